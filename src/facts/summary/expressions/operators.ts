import type {
  Binary,
  Expression,
  InstanceOf,
  Match,
  NumberLiteral,
  Ternary,
  Unary,
  Update,
} from '../../../php/nodes.js';
import { SMALL_INT, type Value } from '../../facts.js';
import { evaluateCallback } from '../builtins/callbacks.js';
import { observe } from '../state/observations.js';
import { evaluate, READ, type Context, type Scope } from '../state/scope.js';
import { unwrapped } from '../state/shapes.js';
import type { State } from '../state/variables.js';
import { branch, branchOnCase, fixedOutcomeOf, isLogical } from './conditions.js';
import { operatorResult } from './operator-result.js';
import { inspect } from './strings.js';

const LARGEST_SMALL_INT = 2 ** 32;

export function evaluateNumber({ recorder }: Scope, node: NumberLiteral): Value {
  return integerOf(node) <= LARGEST_SMALL_INT ? SMALL_INT : recorder.type(node.float ? 'float' : 'int');
}

export function evaluateInstanceOf(scope: Scope, node: InstanceOf): Value {
  evaluate(scope, node.operand);
  if (node.class.kind !== 'name') evaluate(scope, node.class);
  return scope.recorder.type('bool');
}

export function evaluateUnary(scope: Scope, node: Unary): Value {
  const { recorder } = scope;
  const operand = evaluate(scope, node.operand);
  if (node.operator === '!') return recorder.type('bool');
  const literal = node.operator === '@' || node.operand.kind === 'number';
  return literal ? operand : operatorResult(scope, node.operator === '~' ? '^' : '-', operand, recorder.type('int'));
}

export function evaluateUpdate(scope: Scope, node: Update): Value {
  const { recorder } = scope;
  const stored = recorder.cell();
  const old = evaluate(scope, node.target, { access: 'read-write', value: stored });
  recorder.extend(stored, recorder.add(['arithmetic', '++', old, old]));
  return recorder.union(old, stored);
}

export function evaluateBinary(scope: Scope, node: Binary): Value {
  const { recorder, variables } = scope;
  if (isLogical(node)) {
    variables.state = variables.merge(branch(scope, node));
    return recorder.type('bool');
  }
  if (node.operator === '??') {
    const left = evaluate(scope, node.left, { access: 'isset' });
    const skipped = variables.fork();
    const right = evaluate(scope, node.right);
    variables.state = variables.merge([skipped, variables.state]);
    return recorder.union(recorder.add(['isNot', left, ['null']]), right);
  }
  const links: Binary[] = [];
  let first: Expression = node;
  for (; first.kind === 'binary' && !isLogical(first) && first.operator !== '??'; first = first.left) links.push(first);
  const product = literalProduct(first, links);
  if (Number.isSafeInteger(product)) return product <= LARGEST_SMALL_INT ? SMALL_INT : recorder.type('int');
  let value = evaluate(scope, first);
  for (const { operator, right } of links.reverse()) {
    if (operator === '|>') {
      value = recorder.union(evaluateCallback(scope, unwrapped(right), [value]), recorder.add(['derived', value]));
      continue;
    }
    const other = evaluate(scope, right);
    if (recorder.serializes) inspect(scope, [value, other], right.start, operator !== '.');
    if (/^(?:[<>]=?|<=>)$/.test(operator) && recorder.term(other)[0] !== 'type') {
      observe(scope, 'ordering', value, operator, right.start);
    }
    value = operatorResult(scope, operator, value, other);
  }
  return value;
}

/** A product of integers becomes a float only where it overflows, which `10 * 1024 * 1024` does not. */
function literalProduct(first: Expression, links: Binary[]): number {
  if (first.kind !== 'number' || links.some(({ operator }) => operator !== '*')) return NaN;
  const factors = [first, ...links.map(({ right }) => right)].map(integerOf);
  return factors.reduce((product, factor) => product * factor);
}

function integerOf(node: Expression): number {
  return node.kind === 'number' && !node.float ? Number(node.text.replaceAll('_', '')) : NaN;
}

export function evaluateTernary(scope: Scope, node: Ternary): Value {
  const { recorder, variables } = scope;
  let value: Value;
  let otherwise: State;
  const outcome = node.then && fixedOutcomeOf(scope, node.condition);
  if (node.then) {
    [variables.state, otherwise] = branch(scope, node.condition);
    value = evaluate(scope, node.then);
  } else {
    value = recorder.add(['isNot', evaluate(scope, node.condition), ['null']]);
    otherwise = variables.fork();
  }
  const passed = variables.state;
  variables.state = otherwise;
  const other = evaluate(scope, node.else);
  variables.state = variables.merge([passed, variables.state]);
  if (outcome === undefined) return recorder.union(value, other);
  return outcome ? value : other;
}

export function evaluateMatch(scope: Scope, { subject, arms }: Match, context: Context): Value {
  const { recorder, variables } = scope;
  evaluate(scope, subject);
  const ends: State[] = [];
  let untested = variables.state;
  const values = arms
    .toSorted((a, b) => Number(!a.conditions) - Number(!b.conditions))
    .map(({ conditions = [], body }) => {
      const entries = conditions.map((condition) => {
        variables.state = untested;
        const [passed, failed] = branchOnCase(scope, subject, condition);
        untested = failed;
        return passed;
      });
      variables.state = entries.length > 0 ? variables.merge(entries) : untested;
      // Where the value of the whole is dropped, so is that of each arm.
      const value = evaluate(scope, body, context.position === 'statement' ? context : READ);
      ends.push(variables.state);
      return value;
    });
  variables.state = variables.merge(ends);
  return recorder.unionOf(values);
}
