import { callsNamed } from './calls.js';
import { stringAt } from './literals.js';
import { perProject } from './per-project.js';

/** Whether the project leaves alone the handler and the level of errors that a framework sets. */
export const keepsErrorHandler = perProject((project) => {
  const changes = callsNamed(project, 'set_error_handler()', 'restore_error_handler()');
  const levels = callsNamed(project, 'error_reporting()').filter(({ facts }) => facts.args.length > 0);
  const settings = callsNamed(project, 'ini_set()').map(({ file, facts }) => stringAt(file, facts.args[0]));
  return changes.length + levels.length === 0 && !settings.includes('error_reporting');
});
