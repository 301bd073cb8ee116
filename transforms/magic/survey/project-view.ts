import { cached } from '../../../src/base/maps.js';
import { overlaid } from '../../../src/base/overlay.js';
import type { Flow, Observers } from '../../../src/graph/ask/observers.js';
import type { ClassInfo, Field, FunctionInfo, Use } from '../../../src/project/model.js';
import type { Project } from '../../../src/query/project.js';
import { isMagic } from '../../../src/rewrite/specialiser/tables.js';

export function isPropertyMagic(scope: FunctionInfo | undefined): boolean {
  return !!scope && isMagic(scope) && scope.facts.key !== '__call';
}

/**
 * The index takes `$this->$name` and `property_exists($this, $name)` in a magic method for uses of every
 * property. This is the project without them, for callers that know better from the specialised code.
 */
export function withoutMagicUses(project: Project, isHidden: (use: Use, field: Field) => boolean): Project {
  const usesOf = (field: Field): Use[] =>
    project.usesOf(field).filter((use) => !(use.facts.own && isPropertyMagic(use.scope) && isHidden(use, field)));
  const usesSeenOn = (owner: ClassInfo, name: string): Use[] =>
    project.usesSeenOn(owner, name).filter(({ facts, scope }) => !(facts.own && !facts.name && isPropertyMagic(scope)));
  const all: Observers['all'] = function* (kind, owner, name) {
    for (const flow of project.observers.all(kind, owner, name)) {
      if (kind !== 'property-check' || !isCheckInMagic(flow)) yield flow;
    }
  };
  const observers = overlaid(project.observers, { all });
  return overlaid(project, { usesOf, usesSeenOn, observers });
}

const withoutUnsets = new WeakMap<Project, Project>();

export function withoutComputedUnsets(project: Project): Project {
  return cached(withoutUnsets, project, () =>
    withoutMagicUses(project, ({ facts }) => !facts.name && facts.access === 'unset'),
  );
}

/** Whether all checks on the flow's line stand in a magic method. */
function isCheckInMagic({ file, location }: Flow): boolean {
  const checks = file.facts.observations.filter(
    ({ kind, line }) => kind === 'property-check' && line === location.line,
  );
  return checks.length > 0 && checks.every(({ scope }) => isPropertyMagic(file.functions[scope]));
}
