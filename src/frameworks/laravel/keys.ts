import { append, cached } from '../../base/maps.js';
import { exactly } from '../../base/word-tables.js';
import { recordLiteralArguments } from '../../facts/summary/state/literals.js';
import type { CallRule } from '../../facts/summary/state/scope.js';
import type { Sink } from '../../graph/ask/reach.js';
import { isExposed, replacesMagic } from '../../guards/change.js';
import type { Guard } from '../../guards/guard.js';
import { suspectedIn } from '../../guards/patterns/class-evidence.js';
import { locate, type Call } from '../../project/model.js';
import { matchesPattern, namePatterns } from '../../project/name-patterns.js';
import { callsNamed, leavesProject } from '../../query/calls.js';
import { argumentsOf, reaching, type ClassTraces } from '../../query/class-traces.js';
import { perProject } from '../../query/per-project.js';
import type { Project } from '../../query/project.js';
import { receiverOf } from '../../query/values.js';
import { ARRAY, OPEN, STRING } from '../../types/type.js';
import { isArrCall, mayBeOnCollection } from './collections.js';
import { usesLaravel } from './library.js';

/** `data_get()` takes a key for a property if `isset` finds one, so a field that is not public gives the default. */

/** The methods of collections and of `Arr` that hand a key to it. */
const METHODS = `average avg contains containsstrict countby doesntcontain duplicates duplicatesstrict every firstorfail
  firstwhere groupby implode keyby max median min mode partition pluck select sole some sort sortby sortbydesc sortdesc
  sum unique uniquestrict value where wherebetween wherein whereinstrict wherenotbetween wherenotin wherenotinstrict
  wherenotnull wherenull wherestrict`.split(/\s+/);
const FUNCTIONS = ['data_get', 'data_has', 'data_set', 'data_fill', 'data_forget', 'object_get', 'array_pluck'];

/** A path with dots is no name, so the facts have it only as a literal. */
export const KEY_PATH_RULE: CallRule = {
  names: exactly([...METHODS, ...FUNCTIONS].join(' ')),
  record(scope, call, args): void {
    const hasPath = args.items.some(({ value }) => value.kind === 'string' && value.value.includes('.'));
    if (hasPath) recordLiteralArguments(scope, call, args);
  },
};

/** The names that an argument may ask for, with `*` for any text. */
function keysAt(call: Call, position: number, project: Project): string[] {
  const { file, facts } = call;
  const value = facts.args[position];
  const literal = facts.literals?.[position];
  if (typeof literal === 'string') return literal.split('.').filter((step) => step !== '*');
  if (value === undefined) return [];
  const patterns = namePatterns(project.hierarchy, file, value);
  if (!patterns.includes('*')) return patterns;
  const { flags, atoms } = project.typeOf(file, value);
  // `contains($item)` takes a value, and most of the others a callback.
  const isKey = atoms.length === 0 && (flags & (STRING | ARRAY | OPEN)) !== 0;
  return isKey && (facts.args.length > 1 || !/contain|^some$/.test(facts.name)) ? ['*'] : [];
}

/** The objects that the call asks, and the keys that it asks them for. */
function lookUpBy(call: Call, project: Project): [objects: Sink[], keys: string[]] {
  const { form, name } = call.facts;
  const hasSubject = form === 'function' ? leavesProject(call, project) : isArrCall(call);
  if (!hasSubject && !mayBeOnCollection(call, project)) return [[], []];
  const first = hasSubject ? 1 : 0;
  const positions = name.endsWith('pluck') || call.facts.labels ? [first, first + 1] : [first];
  const objects = hasSubject ? argumentsOf(call, 0) : [{ ...receiverOf(call), location: locate(call) }];
  return [objects, positions.flatMap((position) => keysAt(call, position, project))];
}

const askedObjects = perProject((project) => {
  const objects = new Map<string, Sink[]>();
  if (!usesLaravel(project)) return objects;
  for (const call of callsNamed(project, ...METHODS, ...FUNCTIONS.map((name) => `${name}()`))) {
    const [sinks, keys] = lookUpBy(call, project);
    for (const key of keys) for (const sink of sinks) append(objects, key, sink);
  }
  return objects;
});

const askedClasses = perProject(() => new Map<string, ClassTraces>());

/** A path leads on through public properties, as JSON does, but `JsonSerializable` does not stop it. */
function classesAskedFor(key: string, project: Project): ClassTraces {
  return cached(askedClasses(project), key, () => {
    const asked = askedObjects(project).get(key) ?? [];
    return reaching(project, asked, key === '*' ? 'json' : 'everything');
  });
}

export const keyedLookUp: Guard = function* (change, { project }) {
  const { owner, name } = change;
  if (!isExposed(change) || (replacesMagic(change) && owner.findMethod('__isset'))) return;
  const message = `may look up ${name} on a ${owner.name}, where it is not set today.`;
  for (const key of askedObjects(project).keys()) {
    if (matchesPattern(key, name)) yield* suspectedIn('state-observed', classesAskedFor(key, project), owner, message);
  }
};
