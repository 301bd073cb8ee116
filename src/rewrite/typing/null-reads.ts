import { byWord } from '../../base/word-tables.js';
import { replace, type Edit } from '../../edit/edit.js';
import { UNKNOWN } from '../../facts/facts.js';
import { quietOperator, testOf, type Test } from '../../facts/summary/declarations/lazy-filling.js';
import { isLogical } from '../../facts/summary/expressions/conditions.js';
import { isErrorCaught, isErrorRead } from '../../guards/caught-errors.js';
import type { Expression, FunctionCall, Node, Span } from '../../php/nodes.js';
import type { Call, Field, FunctionInfo, Method, Use } from '../../project/model.js';
import type { Project } from '../../query/project.js';
import { consumersIn, isCall } from '../../query/consumers.js';
import { parameterFor } from '../../types/dispatch.js';
import type { Proven } from '../../types/proof/proof.js';
import { functionName, surroundings } from '../specialiser/syntax.js';
import { excludesNull } from './documented-types.js';
import { isAssignedFirst } from './proofs.js';
import { isStateShown, rejectsNull } from './property-type.js';

/** What the reads of a field would do if it started without its null: uninitialised, or as an empty value. */

/** A start that no read can tell from null. */
export interface Start {
  /** `[]` or `''`. Without it the field starts uninitialised. */
  initial?: string;
  /** They reword the tests for null, which would throw on an uninitialised property. */
  edits: Edit[];
}

/** The starts that one read bears. */
interface Tolerance {
  unset?: Edit[];
  empty?: boolean;
}

const EMPTY_VALUES = new Map([
  ['array', '[]'],
  ['string', "''"],
]);

/** Where PHP's own functions take a string or an array. Given null there, they take it for `''`, or throw. */
const SUBJECT_POSITIONS = byWord([
  ['count sizeof array_keys array_values array_merge array_filter array_unique array_slice array_reverse array_sum', 0],
  ['strlen mb_strlen substr mb_substr substr_count strpos str_contains str_starts_with trim ltrim rtrim', 0],
  ['in_array array_search array_key_exists array_map implode', 1],
]);

const ANY_START: Tolerance = { unset: [], empty: true };

/** `type` is that of the field's values. */
export function findStart(field: Field, type: Proven, getters: Method[], project: Project): Start | undefined {
  const isGuarded = getters.length > 0 && getters.every((getter) => rejectsNull(getter, project));
  if (!isGuarded && !isAssignedFirst(field, project, () => true)) return undefined;
  const reads = project.usesOf(field).filter(({ facts }) => facts.access !== 'write');
  const tolerances = new Map(reads.map((read) => [read, toleranceOf(read, field, type, project)]));
  const edits = [...tolerances.values()].flatMap(({ unset = [] }) => unset);
  if (isAssignedFirst(field, project, (read) => !!tolerances.get(read)?.unset)) return { edits };
  if (!isGuarded || isStateShown(field, project)) return undefined;

  const others = reads.filter(({ scope }) => !getters.some((getter) => getter === scope));
  const allBear = (start: keyof Tolerance): boolean => others.every((read) => tolerances.get(read)?.[start]);
  if (allBear('unset')) return { edits };
  const initial = EMPTY_VALUES.get(type.join());
  return initial !== undefined && allBear('empty') ? { initial, edits: [] } : undefined;
}

function toleranceOf(read: Use, field: Field, type: Proven, project: Project): Tolerance {
  const { file, facts } = read;
  if (!facts.own || !facts.name || file.origin !== 'project') return {};
  const [fetch, parent, ...above] = surroundings(project, read);
  if (fetch?.kind !== 'property' || !parent) return {};

  const test = testAround(fetch, parent, field.facts.name);
  if (test) {
    const edits = test.isQuiet ? [] : quietened(test.node, fetch, quietOperator(test));
    return { unset: file === field.file || test.isQuiet ? edits : undefined, empty: test.by === 'empty' };
  }
  const isElement = parent.kind === 'offset' && parent.base === fetch;
  if (isElement && facts.access === 'isset') return ANY_START;
  // PHP makes an array of null and of an uninitialised property alike, unless it must read an element first.
  if (isElement && facts.access === 'indirect-write' && type.join() === 'array') {
    return isAssigned(parent, above) ? ANY_START : { empty: true };
  }
  if (facts.access === 'isset') return { unset: [] };
  if (parent.kind === 'assign' && parent.target === fetch) {
    return { unset: parent.operator === '??=' ? [] : undefined, empty: parent.operator === '.=' };
  }
  return toleranceOfFault(read, fetch, parent, project);
}

/** Whether the element, or one within it, is the target of `=`. `above` starts with its parent. */
function isAssigned(element: Node, [parent, ...above]: Node[]): boolean {
  if (parent?.kind === 'offset') return parent.base === element && isAssigned(parent, above);
  return parent?.kind === 'assign' && parent.target === element && parent.operator === '=';
}

/** A read that throws or warns on null is not made by a working program while the field is null. */
function toleranceOfFault(read: Use, fetch: Node, parent: Node, project: Project): Tolerance {
  switch (parent.kind) {
    case 'methodCall':
      if (parent.object !== fetch) return toleranceOfArgument(read, project);
      return parent.nullsafe || isErrorRead(read.scope, project) ? {} : { unset: [] };
    case 'offset':
      return { empty: parent.base === fetch && read.facts.access === 'read' };
    case 'foreach':
      return { empty: parent.subject === fetch && !parent.byReference };
    case 'call':
      return toleranceOfBuiltin(read, fetch, parent, project) ?? toleranceOfArgument(read, project);
    case 'staticCall':
    case 'new':
      return toleranceOfArgument(read, project);
    default:
      return {};
  }
}

function toleranceOfBuiltin(read: Use, fetch: Node, call: FunctionCall, project: Project): Tolerance | undefined {
  const position = SUBJECT_POSITIONS.get(functionName(call) ?? '');
  if (position === undefined) return undefined;
  const subject = call.args.items[position];
  return { empty: subject?.value === fetch && !subject.name && !subject.spread && !isErrorCaught(read.scope, project) };
}

/** A function throws where its parameter's type rules null out. */
function toleranceOfArgument(read: Use, project: Project): Tolerance {
  const { reads, of } = consumersIn(read.file);
  const value = reads.get(read) ?? UNKNOWN;
  const call = of.get(value)?.find((consumer): consumer is Call => typeof consumer !== 'number' && isCall(consumer));
  const position = call?.facts.args.indexOf(value) ?? -1;
  if (!call || position < 0 || call.facts.labels || isErrorCaught(read.scope, project)) return {};

  const { functions, unknown, missing } = project.targetsOf(call);
  const throws = (callee: FunctionInfo): boolean => {
    const parameter = parameterFor(callee, call, position);
    return !parameter?.byReference && excludesNull(parameter?.type?.ref);
  };
  return !unknown && !missing && functions.length > 0 && functions.every(throws) ? ANY_START : {};
}

/** The test of whether the field is filled, where the fetch stands in one. */
function testAround(fetch: Expression, parent: Node, name: string): (Test & { node: Span }) | undefined {
  const isCondition =
    'condition' in parent && parent.condition === fetch && (parent.kind !== 'ternary' || !!parent.then);
  if (isCondition || (parent.kind === 'binary' && isLogical(parent))) {
    const test = testOf(fetch, name);
    return test && { ...test, node: fetch };
  }
  const mayTest =
    parent.kind === 'unary' || parent.kind === 'binary' || parent.kind === 'call' || parent.kind === 'construct';
  const test = mayTest ? testOf(parent, name) : undefined;
  return test && { ...test, node: parent };
}

/** The fetch itself stays, since another edit may rename it. */
export function quietened(test: Span, fetch: Span, operator: string): Edit[] {
  return [
    replace({ start: test.start, end: fetch.start }, `${operator}(`),
    replace({ start: fetch.end, end: test.end }, ')'),
  ];
}
