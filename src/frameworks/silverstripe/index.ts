import { isSetter } from '../../guards/accessor-names.js';
import type { Framework } from '../../guards/framework.js';
import { builtNameGuard } from '../../guards/method/built-names.js';
import { locate } from '../../project/model.js';
import { dependsOn, type Library } from '../../query/libraries.js';
import { perProject } from '../../query/per-project.js';

const LIBRARY: Library = {
  packages: ['silverstripe/framework'],
  namespace: 'SilverStripe\\',
  core: 'Core\\Injector\\Injector',
};

const usesInjector = perProject((project) => dependsOn(project, LIBRARY));

/** The injector calls a setter for each key of `properties:` in YAML, and of a class's `$dependencies`. */
const injectedSetter = builtNameGuard((method, project) =>
  isSetter(method) && usesInjector(project) ? [locate(method)] : [],
);

export const silverstripe: Framework = { name: 'Silverstripe', methodGuards: [injectedSetter] };
