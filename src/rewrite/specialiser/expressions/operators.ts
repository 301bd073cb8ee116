import { replace } from '../../../edit/edit.js';
import type { Binary, Cast, Construct, Expression, InstanceOf, Match, Ternary, Unary } from '../../../php/nodes.js';
import { copyOf, editsFor, withValue, type Code, type Frame } from '../frame.js';
import { concatenated, negated, truthOf, type Known } from '../values.js';
import { foldMagicIsset } from './calls.js';
import { compare, isNeverNull } from './lookups.js';
import { combine, fold, foldParts, type Folded } from './operands.js';

/** The expressions that decide something: `isset`, `empty`, operators and `match`. */

/** Folds an operand of `isset` or `??`, and says whether it is set. */
function foldQuietly(frame: Frame, node: Expression): [code: Code, isSet: boolean | undefined] {
  const code = fold(frame, node);
  if (code.exists === false) return [code, false];
  if (code.value !== undefined || code.notNull) return [code, code.value !== null];
  const isComputed = node.kind === 'property' && node.name.kind !== 'identifier';
  if (code.field && isComputed && isNeverNull(frame, code.field)) return [code, true];
  return [code, undefined];
}

export function foldConstruct(frame: Frame, node: Construct): Code {
  const [operand, ...others] = node.operands;
  if (!operand || others.length > 0 || (node.keyword !== 'isset' && node.keyword !== 'empty')) {
    return foldParts(frame, node);
  }
  const [code, isSet] = foldQuietly(frame, operand);
  const edits = code.value !== undefined && code.derived ? [] : editsFor(operand, code);
  if (node.keyword === 'empty') {
    return withValue(frame, { node, edits }, isSet === false || negated(truthOf(code.value)), true);
  }
  const undeclared = operand.kind === 'property' && !code.field ? code.slot : undefined;
  const magic = undeclared && foldMagicIsset(frame, node, undeclared.field);
  return magic ?? withValue(frame, { node, edits }, isSet, true);
}

export function foldUnary(frame: Frame, node: Unary): Code {
  const operand = fold(frame, node.operand, node.operator === '!');
  let value: Known | undefined;
  if (node.operator === '!') value = negated(truthOf(operand.value));
  else if (node.operator === '-' && typeof operand.value === 'number') value = -operand.value;
  return combine(frame, node, [[node.operand, operand]], value);
}

/** No known value is an object, and only a cast to a string is carried out. */
export function foldTypeOperator(frame: Frame, node: Cast | InstanceOf): Code {
  const operand = fold(frame, node.operand);
  const parts: Folded[] = [[node.operand, operand]];
  if (operand.value === undefined) return foldParts(frame, node, parts);
  if (node.kind === 'instanceof') return combine(frame, node, parts, false);
  return combine(frame, node, parts, node.type === 'string' ? concatenated('', operand.value) : undefined);
}

export function foldTernary(frame: Frame, node: Ternary, asCondition: boolean): Code {
  const condition = fold(frame, node.condition, !!node.then);
  const truth = truthOf(condition.value);
  if (truth === undefined) return foldParts(frame, node, [[node.condition, condition]]);
  if (!truth) return fold(frame, node.else, asCondition);
  return node.then ? fold(frame, node.then, asCondition) : condition;
}

const ORDERINGS = new Map<string, (left: number, right: number) => boolean>([
  ['<', (a, b): boolean => a < b],
  ['>', (a, b): boolean => a > b],
  ['<=', (a, b): boolean => a <= b],
  ['>=', (a, b): boolean => a >= b],
]);

export function foldBinary(frame: Frame, node: Binary, asCondition: boolean): Code {
  const { operator } = node;
  if (operator === '??') return foldCoalesce(frame, node, asCondition);
  if (operator === '&&' || operator === 'and') return foldShortCircuit(frame, node, false, asCondition);
  if (operator === '||' || operator === 'or') return foldShortCircuit(frame, node, true, asCondition);
  const left = fold(frame, node.left);
  const right = fold(frame, node.right);
  return combine(frame, node, bothSides(node, left, right), applyOperator(frame, operator, left, right));
}

function bothSides(node: Binary, left: Code, right: Code): Folded[] {
  return [
    [node.left, left],
    [node.right, right],
  ];
}

function foldCoalesce(frame: Frame, node: Binary, asCondition: boolean): Code {
  const [left, isSet] = foldQuietly(frame, node.left);
  if (isSet === undefined) return foldParts(frame, node, [[node.left, left]]);
  return isSet ? left : fold(frame, node.right, asCondition);
}

/** `decisive` is the truth of the left side at which PHP skips the right. */
function foldShortCircuit(frame: Frame, node: Binary, decisive: boolean, asCondition: boolean): Code {
  const left = fold(frame, node.left, true);
  const leftTruth = truthOf(left.value);
  if (leftTruth === decisive) return withValue(frame, { node, edits: [] }, decisive, true);
  const right = fold(frame, node.right, true);
  const rightTruth = truthOf(right.value);
  const parts = bothSides(node, left, right);
  if (leftTruth === undefined) {
    return asCondition && rightTruth === !decisive ? left : combine(frame, node, parts, undefined);
  }
  return asCondition && rightTruth === undefined ? right : combine(frame, node, parts, rightTruth);
}

function applyOperator(frame: Frame, operator: string, left: Code, right: Code): Known | undefined {
  if (operator === '.') return concatenated(left.value, right.value);
  const ordering = ORDERINGS.get(operator);
  if (ordering && typeof left.value === 'number' && typeof right.value === 'number') {
    return ordering(left.value, right.value);
  }
  if (!/^(?:[=!]==?|<>)$/.test(operator)) return undefined;
  const equal = compare(frame, left, right, operator.length === 3);
  return operator.startsWith('=') ? equal : negated(equal);
}

export function foldMatch(frame: Frame, node: Match): Code {
  const { trace } = frame;
  const subject = fold(frame, node.subject);
  const tests = node.arms
    .flatMap((arm) => (arm.conditions ?? []).map((condition) => ({ arm, condition })))
    .map((test) => ({ ...test, equal: compare(frame, subject, fold(frame, test.condition), true) }));
  const first = tests.find(({ equal }) => equal !== false);
  const arm = first ? first.equal && first.arm : node.arms.find(({ conditions }) => !conditions);
  if (first && !first.equal) trace.undecided.add(node);
  else trace.decided.add(node);
  const unmatched = !arm && !first && subject.value !== undefined;
  if (unmatched && !frame.question.inPlace) {
    return { node, unmatched, edits: [replace(node, 'match (', copyOf(subject), ') {}')] };
  }
  if (!arm) return { ...foldParts(frame, node, [[node.subject, subject]]), unmatched };
  trace.taken.add(arm).add(first?.condition ?? arm);
  return fold(frame, arm.body);
}
