import { HookshiftError, plan, type Migration, type PlanOptions } from '../index.js';
import { isTransformFile } from '../workspace/settings/config.js';
import { resolveSettings } from '../workspace/settings/settings.js';
import { tuneEngine } from './engine-settings.js';
import { planOptions, type Invocation } from './invocation.js';
import { withProgress } from './progress.js';

/** Plans as the command line asks, with progress shown. */
export async function planFor(invocation: Invocation, overrides: PlanOptions): Promise<Migration> {
  const options = { ...planOptions(invocation), trustTests: false, ...overrides };
  const [foreign] = Object.keys(invocation.foreign);
  if (foreign !== undefined && !(await hasUserTransform(options))) {
    throw new HookshiftError(`unknown option --${foreign}; see hookshift --help`);
  }
  tuneEngine();
  return withProgress((onProgress) => plan({ ...options, onProgress }));
}

async function hasUserTransform(options: PlanOptions): Promise<boolean> {
  const { transforms = [] } = await resolveSettings(options);
  return transforms.some((transform) => typeof transform !== 'string' || isTransformFile(transform));
}
