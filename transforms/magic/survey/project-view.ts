import { cached } from '../../../src/base/maps.js';
import { overlaid } from '../../../src/base/overlay.js';
import type { Flow, Observers } from '../../../src/graph/ask/observers.js';
import type { Call, ClassInfo, Field, FunctionInfo, Use } from '../../../src/project/model.js';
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
      const isForOthers = kind === 'reflect-property' && name !== undefined && asksForOtherFields(project, flow, name);
      if (!isForOthers && !(kind === 'property-check' && isCheckInMagic(flow))) yield flow;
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

/**
 * Whether reflection happens in a helper such as `readAttribute($object, 'items')`, to which the file only passes
 * other fields.
 */
function asksForOtherFields(project: Project, { location, class: owner }: Flow, name: string): boolean {
  const file = project.hierarchy.files.find(({ path }) => path === location.path);
  if (!file) return false;
  const fieldsIn = ({ facts }: Call): string[] =>
    facts.args.flatMap((value) => {
      const term = file.term(value);
      return term[0] === 'string' && (term[1] === name || owner.findField(term[1])) ? [term[1]] : [];
    });
  const callee = file.calls.find((call) => call.facts.line === location.line && fieldsIn(call).length > 0)?.facts.name;
  const asked = file.calls.filter(({ facts }) => facts.name === callee).map(fieldsIn);
  return !!callee && asked.every((fields) => fields.length > 0 && !fields.includes(name));
}

/** Whether all checks on the flow's line stand in a magic method. */
function isCheckInMagic({ file, location }: Flow): boolean {
  const checks = file.facts.observations.filter(
    ({ kind, line }) => kind === 'property-check' && line === location.line,
  );
  return checks.length > 0 && checks.every(({ scope }) => isPropertyMagic(file.functions[scope]));
}
