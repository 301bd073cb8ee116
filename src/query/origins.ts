import { cached } from '../base/maps.js';
import type { Term, Value } from '../facts/facts.js';
import { partName, type TypePart } from '../facts/type-ref.js';
import { isWrite, type Call, type Field, type SourceFile } from '../project/model.js';
import { argumentsFor } from '../types/dispatch.js';
import type { Project } from './project.js';
import type { Sink } from './sink.js';

/** A search for classes stops at a value's type. This one goes on to the calls that made the value. */

export interface FileValue {
  file: SourceFile;
  value: Value;
}

/** Gets each call or `new` that may have made a value, or an element of it. Returns further values to go back from. */
export type OriginVisitor<Start> = (call: Call, start: Start) => FileValue[];

/** How many parameters, fields and results a value is followed through. */
const FARTHEST = 5;

export function searchOrigins<Start extends FileValue>(
  project: Project,
  starts: readonly Start[],
  visit: OriginVisitor<Start>,
  isDone = (): boolean => false,
): void {
  const seen = new Map<SourceFile, Set<Value>>();
  const pending = starts.map((start): [FileValue, Start, distance: number] => [start, start, 0]);
  for (const [{ file, value }, start, distance] of pending) {
    if (isDone()) return;
    const values = cached(seen, file, () => new Set<Value>());
    if (values.has(value)) continue;
    values.add(value);

    const term = file.term(value);
    const local = operandsOf(term).map((operand) => ({ file, value: operand }));
    const chosen = makersOf({ file, value }, term).flatMap((call) => visit(call, start));
    for (const next of [...local, ...chosen]) pending.push([next, start, distance]);
    if (distance === FARTHEST) continue;
    for (const next of sourcesElsewhere(file, term, project)) pending.push([next, start, distance + 1]);
  }
}

/** The calls that may have made one of the values. */
export function originsOf(project: Project, values: readonly FileValue[]): Call[] {
  const calls: Call[] = [];
  searchOrigins(project, values, (call) => {
    calls.push(call);
    return [];
  });
  return calls;
}

/** What the frameworks' containers among the values hold. */
export function contentsOf(values: Sink[], project: Project): Sink[] {
  return project.frameworks.flatMap((framework) => framework.contentsOf?.(values, project) ?? []);
}

export function withContents(values: Sink[], project: Project): Sink[] {
  return [...values, ...contentsOf(values, project)];
}

export function receiverOf({ file, facts }: Call): FileValue {
  return { file, value: facts.target };
}

/** All instances of a class share one term in a file. */
function makersOf({ file, value }: FileValue, term: Term): Call[] {
  if (term[0] === 'result') return [file.call(term[1])];
  if (term[0] === 'type' && term[1].some(isClassPart)) return file.calls.filter(({ facts }) => facts.result === value);
  return term[0] === 'new' ? file.calls.filter(({ facts }) => facts.form === 'new' && facts.target === term[1]) : [];
}

function isClassPart(part: TypePart): boolean {
  return partName(part).startsWith('\\');
}

function operandsOf(term: Term): Value[] {
  switch (term[0]) {
    case 'union':
    case 'derived':
    case 'array':
    case 'tuple': {
      const [, ...operands] = term;
      return operands;
    }
    case 'element':
    case 'offset':
    case 'item':
    case 'passed':
    case 'copy':
    case 'is':
    case 'isNot':
    case 'documented':
      return [term[1]];
    default:
      return [];
  }
}

function sourcesElsewhere(file: SourceFile, term: Term, project: Project): FileValue[] {
  switch (term[0]) {
    case 'result': {
      const callees = project.targetsOf(file.call(term[1])).functions;
      return callees
        .filter((callee) => callee.file.origin === 'project')
        .map((callee) => ({ file: callee.file, value: callee.facts.returns }));
    }
    case 'parameter': {
      const callee = file.functions[term[1]];
      const parameter = callee?.facts.parameters[term[2]];
      return (callee ? project.callsTo(callee) : []).flatMap((call) =>
        argumentsFor(call, parameter, term[2]).map(([value]) => ({ file: call.file, value })),
      );
    }
    case 'property': {
      const use = file.uses[term[1]];
      const fields = (use && project.fieldsOf(use)) ?? [];
      return fields.flatMap((field) => valuesStoredIn(field, project));
    }
    case 'global':
      return project.catalogue.globals(term[1], term[2]).map(([source, value]) => ({ file: source, value }));
    default:
      return [];
  }
}

export function valuesStoredIn(field: Field, project: Project): FileValue[] {
  const writes = field.owner.inProject ? project.usesOf(field).filter(isWrite) : [];
  return writes.flatMap(({ file, facts: { name, value } }) => (name && value !== undefined ? { file, value } : []));
}
