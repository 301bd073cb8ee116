import { callsNamed, leavesProject } from '../../query/calls.js';
import { dependsOn, type Library } from '../../query/libraries.js';
import { classNamesIn } from '../../query/literals.js';
import { perProject } from '../../query/per-project.js';

const ILLUMINATE: Library = {
  packages: ['laravel/framework', 'laravel/lumen-framework', 'illuminate/support', 'illuminate/collections'],
  namespace: 'Illuminate\\',
  core: 'Support\\Collection',
};

/** Its helper functions need no import. */
export const usesLaravel = perProject((project) => {
  const helpers = callsNamed(project, 'collect()', 'data_get()');
  return dependsOn(project, ILLUMINATE) || helpers.some((call) => leavesProject(call, project));
});

/** Only an application runs `HandleExceptions`, which reports every error and throws on each warning. */
export const isApplication = perProject(({ hierarchy }) =>
  hierarchy.files.some(
    (file) =>
      file.path.endsWith('bootstrap/app.php') && classNamesIn(file).includes('Illuminate\\Foundation\\Application'),
  ),
);
