import { append } from '../../base/maps.js';
import { words } from '../../base/word-tables.js';
import { shortName } from '../../facts/type-ref.js';
import { depthsOf, type Origin } from '../../flow/depths.js';
import type { Call, ClassInfo, FunctionInfo } from '../../project/model.js';
import { callsNamed, classCalled, leavesProject } from '../../query/calls.js';
import { argumentsOf, resultOf } from '../../query/class-traces.js';
import { stringAt } from '../../query/literals.js';
import { originsOf, receiverOf, searchOrigins, valuesStoredIn, type FileValue } from '../../query/origins.js';
import { perProject } from '../../query/per-project.js';
import type { Project } from '../../query/project.js';
import type { Sink } from '../../query/sink.js';
import { isOpen } from '../../types/type.js';
import { usesLaravel } from './library.js';

/** A collection holds what the project puts into it, through any number of calls that Laravel answers. */

const COLLECTIONS = /^Illuminate\\.*(?:Collection|Enumerable|Paginator)$/;
const STATIC_MAKERS = words('make wrap times');
/** These put their arguments beside the items. */
const ADDERS = words(`add combine concat crossjoin merge mergerecursive pad prepend push put replace replacerecursive
  union unshift zip offsetset getorput`);
/** These put what their callback gives in the place of the items. */
const MAPPERS = words('map flatmap mapwithkeys mapspread maptogroups maptodictionary transform pipe reduce');
/** These give none of the items. */
const REDUCERS = words(`average avg contains containsstrict count countby doesntcontain every has hasany implode isempty
  isnotempty join keys max median min mode percentage search some sum tojson toprettyjson mapinto`);
/** These give a member of each item. */
const PLUCKERS = words('pluck value');

/** The functions of `Arr` that give the items of their first argument, or some of them. */
const ARRAY_PASSERS = words(`collapse except first flatten keyby last only prepend random reject shuffle sort sortdesc
  sortrecursive take where wherenotnull wrap add`);

function isCollectionClass({ ancestors }: ClassInfo): boolean {
  return [...ancestors].some(({ name }) => COLLECTIONS.test(name));
}

function isMaker(call: Call, project: Project): boolean {
  const { form, name, target } = call.facts;
  if (form === 'function') return shortName(name) === 'collect' && leavesProject(call, project);
  if (form !== 'new' && !(form === 'static' && STATIC_MAKERS.has(name))) return false;
  return project.typeOf(call.file, target).atoms.some((atom) => isCollectionClass(atom.class));
}

export function isArrCall(call: Call): boolean {
  return /^(?:Illuminate\\Support\\)?Arr$/.test(classCalled(call));
}

/** Whether Laravel may answer the call as one on a collection. */
export function mayBeOnCollection(call: Call, project: Project): boolean {
  if (call.facts.form !== 'method' || !leavesProject(call, project)) return false;
  const receiver = project.typeOf(call.file, call.facts.target);
  return isOpen(receiver) || receiver.atoms.some((atom) => isCollectionClass(atom.class));
}

function closuresIn({ file, facts }: Call, project: Project): FunctionInfo[] {
  return facts.args.flatMap((value) => project.typeOf(file, value).atoms).flatMap(({ closure }) => closure ?? []);
}

/** Whether the callback may give the item that it gets, or an array with it. */
function keepsItem(callback: FunctionInfo): boolean {
  const { file, facts } = callback;
  const isItem: Origin = (term) => term[0] === 'parameter' && file.functions[term[1]] === callback && term[2] === 0;
  return depthsOf(file, facts.returns, isItem).length > 0;
}

/** What the result of a call holds: values of the project's, and perhaps the items of its receiver. */
interface Contents {
  added: FileValue[];
  keepsItems: boolean;
}

function contentsAfter(call: Call, project: Project): Contents {
  const { file, facts } = call;
  const { name } = facts;
  if (PLUCKERS.has(name)) {
    const fields = project.catalogue.publicFields.get(stringAt(file, facts.args[0]) ?? '') ?? [];
    const stored = fields.flatMap((field) => valuesStoredIn(field, project));
    return { added: stored, keepsItems: false };
  }
  if (MAPPERS.has(name)) {
    const callbacks = closuresIn(call, project);
    const results = callbacks.map((callback) => resultOf(callback));
    return { added: results, keepsItems: callbacks.length === 0 || callbacks.some(keepsItem) };
  }
  return { added: ADDERS.has(name) ? argumentsOf(call) : [], keepsItems: !REDUCERS.has(name) };
}

/** The calls such as `$items->push($item);` that change a collection in place, by the calls that made it. */
const changesByOrigin = perProject((project) => {
  const changes = new Map<Call, Call[]>();
  for (const call of callsNamed(project, 'push', 'put', 'add', 'prepend', 'unshift', 'transform')) {
    if (!mayBeOnCollection(call, project)) continue;
    for (const origin of originsOf(project, [receiverOf(call)])) append(changes, origin, call);
  }
  return changes;
});

/** What the collections among the values hold, and what `Arr` has passed on to them. */
export function collectedIn(values: Sink[], project: Project): Sink[] {
  if (!usesLaravel(project)) return [];
  const found: Sink[] = [];
  searchOrigins(project, values, (call, { location }) => {
    const { added, further } = stepBack(call, project);
    for (const { file, value } of added) found.push({ file, value, location });
    return [...added, ...further];
  });
  return found;
}

/** The result of a collection's method is typed as the collection itself, even where it holds other items. */
function isDerived({ file, value }: FileValue, project: Project): boolean {
  const term = file.term(value);
  if (term[0] !== 'result') return false;
  const call = file.call(term[1]);
  const isOwn = project.targetsOf(call).functions.some((callee) => callee.file.origin === 'project');
  const isCollection = project.typeOf(file, value).atoms.some((atom) => isCollectionClass(atom.class));
  return isCollection && !isOwn && mayBeOnCollection(call, project);
}

/** The values, with each collection that is derived from another replaced by what it holds. */
export function withDerivedOpened(values: Sink[], project: Project): Sink[] {
  const derived = new Set(values.filter((value) => isDerived(value, project)));
  return [...values.filter((value) => !derived.has(value)), ...collectedIn([...derived], project)];
}

function stepBack(call: Call, project: Project): { added: FileValue[]; further: FileValue[] } {
  if (isArrCall(call)) return { added: addedByArr(call, project), further: [] };
  const makes = isMaker(call, project);
  if (!makes && !mayBeOnCollection(call, project)) return { added: [], further: [] };

  const changes = changesByOrigin(project).get(call) ?? [];
  const later = changes.flatMap((change) => contentsAfter(change, project).added);
  if (makes) {
    const made = closuresIn(call, project).map((closure) => resultOf(closure));
    return { added: [...argumentsOf(call), ...made, ...later], further: [] };
  }
  const { added, keepsItems } = contentsAfter(call, project);
  if (!keepsItems) return { added: [...added, ...later], further: [] };
  // The type of a collection may name its items, as `Collection<int, Product>` does.
  const receiver = receiverOf(call);
  const isTyped = !isOpen(project.typeOf(receiver.file, receiver.value)) && !isDerived(receiver, project);
  const typed = isTyped ? [receiver] : [];
  return { added: [...added, ...later, ...typed], further: [receiver] };
}

function addedByArr(call: Call, project: Project): FileValue[] {
  if (ARRAY_PASSERS.has(call.facts.name)) return argumentsOf(call);
  if (!MAPPERS.has(call.facts.name)) return [];
  const { added, keepsItems } = contentsAfter(call, project);
  return keepsItems ? [...added, ...argumentsOf(call, 0)] : added;
}
