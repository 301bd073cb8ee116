import type { Location } from '../base/location.js';
import type { Value } from '../facts/facts.js';
import { partArguments, partName, type TypeRef } from '../facts/type-ref.js';
import { locate, type ClassInfo, type SourceFile } from '../project/model.js';
import { parameterFor } from '../types/dispatch.js';
import type { Services } from './reach.js';

/** The classes that code expects `unserialize()` to give: by a check, a docblock, a declared type or a call on the result. */
export function expectedFromStorage({ hierarchy, catalogue, inference }: Services): Map<ClassInfo, Location> {
  const expected = new Map<ClassInfo, Location>();
  for (const observation of catalogue.observations.get('unserialize') ?? []) {
    const { file } = observation;
    const add = (owner: ClassInfo): void =>
      owner.family.forEach((member) => expected.has(member) || expected.set(member, locate(observation)));
    const expect = (type: TypeRef | undefined, self?: ClassInfo): void =>
      type?.forEach((part) => {
        const name = partName(part);
        const owner = name.startsWith('\\')
          ? hierarchy.projectClass(name)
          : name === 'self' || name === 'static'
            ? self
            : undefined;
        if (owner) add(owner);
        for (const argument of partArguments(part)) expect(argument, self);
      });
    const isLoaded = (value: Value | undefined): boolean => value !== undefined && comesFromStorage(file, value, 0);

    for (const term of file.termsOf('is', 'documented')) if (isLoaded(term[1])) expect(term[2]);
    for (const { facts, owner } of file.functions.filter(({ facts: { returns } }) => isLoaded(returns))) {
      expect([...(facts.returnType?.ref ?? []), ...(facts.docReturn ?? [])], owner);
    }
    for (const { facts, scope } of file.uses) {
      const field = facts.own && isLoaded(facts.value) ? scope.owner?.findField(facts.name) : undefined;
      expect([...(field?.facts.type?.ref ?? []), ...(field?.facts.docType ?? [])], field?.owner);
    }
    for (const call of file.calls) {
      const namesakes =
        call.facts.form === 'method' && isLoaded(call.facts.target)
          ? (catalogue.methods.get(call.facts.name) ?? [])
          : [];
      for (const { owner } of namesakes) add(owner);
      call.facts.args.forEach((value, position) => {
        const callees = isLoaded(value) ? inference.dispatch.settledTargets(call).functions : [];
        for (const callee of callees) expect(parameterFor(callee, call, position)?.type?.ref, callee.owner);
      });
    }
  }
  return expected;
}

function comesFromStorage(file: SourceFile, value: Value, depth: number): boolean {
  const term = depth < 8 ? file.term(value) : undefined;
  switch (term?.[0]) {
    case 'unserialized':
      return true;
    case 'union':
    case 'array':
      return term.length < 8 && (term.slice(1) as Value[]).some((inner) => comesFromStorage(file, inner, depth + 2));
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
