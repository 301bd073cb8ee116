import type { Location } from '../base/location.js';
import { cached } from '../base/maps.js';
import type { Value } from '../facts/facts.js';
import { partArguments, partName, type TypeRef } from '../facts/type-ref.js';
import type { Hierarchy } from '../project/hierarchy.js';
import { locate, type ClassInfo, type SourceFile } from '../project/model.js';
import { parameterFor } from '../types/dispatch.js';
import { CROWD } from './search/demand.js';
import type { Services } from './services.js';

const DEEPEST = 8;
const LONGEST_UNION = 8;

/** The classes that code expects `unserialize()` to give: by a check, a docblock, a type or a call on the result. */
export function expectedFromStorage(services: Services): Map<ClassInfo, Location> {
  const expected = new Map<ClassInfo, Location>();
  for (const observation of services.catalogue.observations.get('unserialize') ?? []) {
    for (const owner of expectedIn(observation.file, services)) {
      for (const member of owner.family) cached(expected, member, () => locate(observation));
    }
  }
  return expected;
}

function* expectedIn(file: SourceFile, { hierarchy, catalogue, inference }: Services): Generator<ClassInfo> {
  const isLoaded = (value: Value | undefined): boolean => value !== undefined && comesFromStorage(file, value, 0);
  for (const term of file.termsOf('is', 'documented')) {
    if (isLoaded(term[1])) yield* classesIn(term[2], undefined, hierarchy);
  }
  for (const { facts, owner } of file.functions) {
    if (!isLoaded(facts.returns)) continue;
    yield* classesIn(facts.returnType?.ref, owner, hierarchy);
    yield* classesIn(facts.docReturn, owner, hierarchy);
  }
  for (const { facts, scope } of file.uses) {
    const field = facts.own && isLoaded(facts.value) ? scope.owner?.findField(facts.name) : undefined;
    if (!field) continue;
    yield* classesIn(field.facts.type?.ref, field.owner, hierarchy);
    yield* classesIn(field.facts.docType, field.owner, hierarchy);
  }
  for (const call of file.calls) {
    const { form, name, target, args } = call.facts;
    const namesakes = form === 'method' && isLoaded(target) ? (catalogue.methods.get(name) ?? []) : [];
    if (namesakes.length <= CROWD) yield* namesakes.map(({ owner }) => owner);
    for (const [position, value] of args.entries()) {
      if (!isLoaded(value)) continue;
      for (const callee of inference.dispatch.settledTargets(call).functions) {
        yield* classesIn(parameterFor(callee, call, position)?.type?.ref, callee.owner, hierarchy);
      }
    }
  }
}

function* classesIn(
  type: TypeRef | undefined,
  self: ClassInfo | undefined,
  hierarchy: Hierarchy,
): Generator<ClassInfo> {
  for (const part of type ?? []) {
    const name = partName(part);
    const named = name.startsWith('\\') ? hierarchy.projectClass(name) : undefined;
    if (named) yield named;
    if (self && (name === 'self' || name === 'static')) yield self;
    for (const argument of partArguments(part)) yield* classesIn(argument, self, hierarchy);
  }
}

function comesFromStorage(file: SourceFile, value: Value, depth: number): boolean {
  if (depth >= DEEPEST) return false;
  const term = file.term(value);
  switch (term[0]) {
    case 'unserialized':
      return true;
    case 'union':
    case 'array': {
      const [, ...operands] = term;
      return term.length < LONGEST_UNION && operands.some((inner) => comesFromStorage(file, inner, depth + 2));
    }
    case 'passed':
    case 'isNot':
    case 'element':
    case 'offset':
    case 'item':
      return comesFromStorage(file, term[1], depth + 1);
    default:
      return false;
  }
}
