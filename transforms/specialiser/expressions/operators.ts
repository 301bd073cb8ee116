import { replace } from '../../../src/edit/edit.js';
import type { Binary, Construct, Expression, Match } from '../../../src/php/nodes.js';
import { copyOf, editsFor, withValue, type Code, type Frame } from '../frame.js';
import { concatenated, negated, truthOf } from '../values.js';
import { foldMagicIsset } from './calls.js';
import { combine, fold, foldParts, type Folded } from './expressions.js';
import { compare, isNeverNull } from './lookups.js';

/** The expressions that decide something: `isset`, `empty`, operators and `match`. */

/** Folds an operand of `isset` or `??`, and says whether it is set. */
function foldQuietly(frame: Frame, node: Expression): [code: Code, isSet: boolean | undefined] {
  const code = fold(frame, node);
  if (code.exists === false) return [code, false];
  if (code.value !== undefined || code.notNull) return [code, code.value !== null];
  return [
    code,
    code.field && node.kind === 'property' && node.name.kind !== 'identifier' && isNeverNull(frame, code.field)
      ? true
      : undefined,
  ];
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
  const isUndeclared = operand.kind === 'property' && code.slot && !code.field;
  return (
    (isUndeclared ? foldMagicIsset(frame, node, code.slot?.field ?? '') : undefined) ??
    withValue(frame, { node, edits }, isSet, true)
  );
}

const ORDERINGS = new Map<string, (left: number, right: number) => boolean>([
  ['<', (a, b): boolean => a < b],
  ['>', (a, b): boolean => a > b],
  ['<=', (a, b): boolean => a <= b],
  ['>=', (a, b): boolean => a >= b],
]);

export function foldBinary(frame: Frame, node: Binary, asCondition: boolean): Code {
  const { operator } = node;
  if (operator === '??') {
    const [left, isSet] = foldQuietly(frame, node.left);
    return isSet === undefined
      ? foldParts(frame, node, [[node.left, left]])
      : isSet
        ? left
        : fold(frame, node.right, asCondition);
  }
  const decisive =
    operator === '&&' || operator === 'and' ? false : operator === '||' || operator === 'or' ? true : undefined;
  const left = fold(frame, node.left, decisive !== undefined);
  if (decisive !== undefined && truthOf(left.value) === decisive) {
    return withValue(frame, { node, edits: [] }, decisive, true);
  }
  const right = fold(frame, node.right, decisive !== undefined);
  const parts: Folded[] = [
    [node.left, left],
    [node.right, right],
  ];
  if (decisive !== undefined) {
    const [first, second] = [truthOf(left.value), truthOf(right.value)];
    if (first !== undefined) return asCondition && second === undefined ? right : combine(frame, node, parts, second);
    return asCondition && second === !decisive ? left : combine(frame, node, parts, undefined);
  }
  if (operator === '.') return combine(frame, node, parts, concatenated(left.value, right.value));
  if (typeof left.value === 'number' && typeof right.value === 'number' && ORDERINGS.has(operator)) {
    return combine(frame, node, parts, ORDERINGS.get(operator)?.(left.value, right.value));
  }
  const equal = /^(?:[=!]==?|<>)$/.test(operator) ? compare(frame, left, right, operator.length === 3) : undefined;
  return combine(frame, node, parts, operator.startsWith('=') ? equal : negated(equal));
}

export function foldMatch(frame: Frame, node: Match): Code {
  const { trace } = frame;
  const subject = fold(frame, node.subject);
  const tests = node.arms.flatMap((arm) =>
    (arm.conditions ?? []).map((condition) => ({
      arm,
      condition,
      equal: compare(frame, subject, fold(frame, condition), true),
    })),
  );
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
