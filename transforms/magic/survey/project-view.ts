import { cached } from '../../../src/base/maps.js';
import { overlaid } from '../../../src/base/overlay.js';
import type { Flow, Observers } from '../../../src/flow/observers.js';
import {
  locate,
  type Call,
  type ClassInfo,
  type Field,
  type FunctionInfo,
  type Use,
} from '../../../src/project/model.js';
import { matchesPattern, namePatterns } from '../../../src/project/name-patterns.js';
import type { Project } from '../../../src/query/project.js';
import { mayBe } from '../../../src/types/type.js';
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
  // A view of this one may withdraw flows, so the search runs on `this`.
  const findProperty: Observers['findProperty'] = function (this: Observers, kind, owner, name, test) {
    const applies = (found: Flow): boolean =>
      (test?.(found) ?? true) && !(kind === 'reflect-property' && asksForOtherFields(project, found, name));
    const first = project.observers.findProperty.call(this, kind, owner, name, applies);
    return first && kind === 'property-check'
      ? checkOutsideMagic(project, first, (other) => matchesPattern(other.pattern, name) && (test?.(other) ?? true))
      : first;
  };
  const observers = overlaid(project.observers, { findProperty });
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

/** The observers keep one flow for each pattern, so one inside a magic method may hide another. */
function checkOutsideMagic(project: Project, first: Flow, test: (flow: Flow) => boolean): Flow | undefined {
  const outside = (project.catalogue.observations.get('property-check') ?? []).filter(
    ({ file, facts }) => !isPropertyMagic(file.functions[facts.scope]),
  );
  if (outside.some(({ file, facts }) => file.path === first.location.path && facts.line === first.location.line)) {
    return first;
  }
  return outside
    .filter(({ file, facts }) => project.typeOf(file, facts.value).atoms.some((atom) => mayBe(atom, first.class)))
    .flatMap((check) =>
      namePatterns(project.hierarchy, check.file, check.facts.name ?? 0).map((pattern) => ({
        ...first,
        file: check.file,
        location: locate(check),
        pattern,
      })),
    )
    .find(test);
}
