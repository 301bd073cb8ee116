import { exactly } from '../../base/word-tables.js';
import type { Boundary } from '../../graph/boundary.js';
import type { Call, ClassInfo } from '../../project/model.js';
import { classCalled, leavesProject } from '../../query/calls.js';
import type { Project } from '../../query/project.js';
import { isOpen } from '../../types/type.js';

/** A collection holds what the project puts into it, through any number of calls that Laravel answers. */

const COLLECTIONS = /^Illuminate\\.*(?:Collection|Enumerable|Paginator)$/;
/** These give none of the items, unless a callback returns one. */
const REDUCERS = exactly(
  `average avg contains containsstrict count countby doesntcontain every has hasany implode isempty isnotempty join keys max median min mode percentage search some sum tojson toprettyjson
  map flatmap mapwithkeys mapspread maptogroups`,
);

const COLLECTION = 'Illuminate\\Support\\Collection';

export const COLLECTION_BOUNDARIES: Boundary[] = [
  { calls: /^collect\(\)$/, role: 'passes', gives: COLLECTION },
  { names: COLLECTIONS, calls: REDUCERS, role: 'maps' },
  { names: COLLECTIONS, calls: exactly('mapinto pipeinto'), role: 'passes', runs: ['__construct'] },
  { names: COLLECTIONS, calls: exactly('push put add prepend unshift transform offsetset getorput'), role: 'keeps' },
  { names: COLLECTIONS, role: 'passes' },
  { names: /^(?:Illuminate\\Support\\)?Arr$/, role: 'passes' },
];

function isCollectionClass({ ancestors }: ClassInfo): boolean {
  return [...ancestors].some(({ name }) => COLLECTIONS.test(name));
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
