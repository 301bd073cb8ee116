import type { Binary, Expression, FunctionCall, InstanceOf } from '../../../php/nodes.js';
import type { Value } from '../../facts.js';
import type { TypeRef } from '../../type-ref.js';
import { partOfUrl } from '../builtins/url-parts.js';
import { markKeyPresent, markPresent } from '../state/presence.js';
import { evaluate, type Scope } from '../state/scope.js';
import { elementPath, isConstant, ownField, unwrapped } from '../state/shapes.js';
import type { State } from '../state/variables.js';
import { classNameOf } from './class-names.js';

const TYPE_CHECKS = new Map<string, TypeRef>(
  Object.entries({
    is_array: ['array'],
    is_string: ['string'],
    is_int: ['int'],
    is_integer: ['int'],
    is_long: ['int'],
    is_double: ['float'],
    is_float: ['float'],
    is_bool: ['bool'],
    is_null: ['null'],
    is_object: ['object'],
    is_scalar: ['scalar'],
    is_iterable: ['iterable'],
    is_resource: ['resource'],
    is_callable: ['callable'],
    is_numeric: ['scalar'],
  }),
);

const TYPE_NAMES = new Map<string, TypeRef>(
  Object.entries({
    'gettype array': ['array'],
    'gettype object': ['object'],
    'gettype string': ['string'],
    'gettype integer': ['int'],
    'gettype double': ['float'],
    'gettype boolean': ['bool'],
    'gettype NULL': ['null'],
    'gettype resource': ['resource'],
    'get_debug_type array': ['array'],
    'get_debug_type string': ['string'],
    'get_debug_type int': ['int'],
    'get_debug_type float': ['float'],
    'get_debug_type bool': ['bool'],
    'get_debug_type null': ['null'],
  }),
);

type Outcomes = [passed: State, failed: State];

export function isLogical({ operator }: Binary): boolean {
  return operator === '&&' || operator === '||' || operator === 'and' || operator === 'or';
}

/** Walks a condition, and returns the states in which it is true and false. */
export function branch(scope: Scope, condition: Expression): Outcomes {
  const node = unwrapped(condition);
  if (node.kind === 'unary' && node.operator === '!') {
    const [passed, failed] = branch(scope, node.operand);
    return [failed, passed];
  }
  if (node.kind === 'binary' && isLogical(node)) return branchOnChain(scope, node);
  const firstUse = scope.recorder.facts.uses.length;
  evaluate(scope, node);
  const outcomes = outcomesOf(scope, checkIn(scope, node), firstUse);
  notePresence(scope, node, outcomes);
  return outcomes;
}

/** Marks what the condition shows to be there, in the outcome in which it is. */
function notePresence(scope: Scope, node: Expression, [passed, failed]: Outcomes): void {
  const mark = (state: State, subject: Expression | undefined): void => {
    const tested = subject && unwrapped(subject);
    scope.variables.state = state;
    if (tested) markPresent(scope, tested.kind === 'assign' ? tested.target : tested);
  };
  if (node.kind === 'instanceof') return mark(passed, node.operand);
  if (node.kind === 'construct') {
    for (const operand of node.operands) mark(node.keyword === 'isset' ? passed : failed, operand);
  } else if (node.kind === 'binary') {
    const sides = /^[=!]==?$/.test(node.operator) ? [node.left, node.right] : [];
    const absent = sides.findIndex((side) => isConstant(side, 'null') || isConstant(side, 'false'));
    if (absent >= 0) mark(node.operator.startsWith('!') ? passed : failed, sides[1 - absent]);
  } else if (node.kind === 'call') {
    const name = node.callee.kind === 'name' ? scope.names.globalFunction(node.callee.text) : undefined;
    const [first, second] = node.args.items.map(({ value }) => value);
    if (name === 'is_null' || name === 'is_object') mark(name === 'is_null' ? failed : passed, first);
    scope.variables.state = passed;
    if (name === 'array_key_exists' && first && second) markKeyPresent(scope, second, first);
  } else mark(passed, node);
}

/** The outcome of a test for null on a parameter whose type has ruled null out. */
export function fixedOutcomeOf(scope: Scope, condition: Expression): boolean | undefined {
  const node = unwrapped(condition);
  const check = node.kind === 'binary' ? nullComparison(node) : undefined;
  if (!check || check.sure || check.subject.kind !== 'variable') return undefined;
  const term = scope.recorder.term(scope.variables.get(check.subject.name));
  const type =
    term[0] === 'parameter' && term[1] === scope.index ? scope.function.parameters[term[2]]?.type : undefined;
  return type && !type.ref.includes('null') && !type.ref.includes('mixed') ? !!check.negated : undefined;
}

function outcomesOf(scope: Scope, check: Check | undefined, firstUse: number): Outcomes {
  const { variables } = scope;
  const outcomes: Outcomes = [variables.state, variables.fork()];
  if (check) {
    const holds = outcomes[check.negated ? 1 : 0];
    const fails = outcomes[check.negated ? 0 : 1];
    if (check.sure !== 'fails') narrow(scope, holds, check, 'is', firstUse);
    if (check.sure !== 'holds') narrow(scope, fails, check, 'isNot', firstUse);
  }
  return outcomes;
}

function branchOnChain(scope: Scope, chain: Binary): Outcomes {
  const { variables } = scope;
  const links: Binary[] = [];
  let first: Expression = chain;
  for (; first.kind === 'binary' && isLogical(first); first = first.left) links.push(first);
  let [passed, failed] = branch(scope, first);
  for (const { operator, right } of links.reverse()) {
    const both = operator === '&&' || operator === 'and';
    variables.state = both ? passed : failed;
    const next = branch(scope, right);
    passed = both ? next[0] : variables.merge([passed, next[0]]);
    failed = both ? variables.merge([failed, next[1]]) : next[1];
  }
  return [passed, failed];
}

/** A test of whether the subject has a type. `sure` names the one outcome that tells anything, where only one does. */
interface Check {
  subject: Expression;
  type: TypeRef;
  negated?: boolean;
  sure?: 'holds' | 'fails';
}

function checkIn(scope: Scope, node: Expression): Check | undefined {
  switch (node.kind) {
    case 'variable':
    case 'property':
    case 'assign':
      return looseNullCheck(node, true);
    case 'instanceof':
      return instanceCheck(scope, node);
    case 'construct': {
      const [subject] = node.operands;
      const tests = subject && (node.keyword === 'empty' || (node.keyword === 'isset' && node.operands.length === 1));
      return tests ? looseNullCheck(subject, node.keyword === 'isset') : undefined;
    }
    case 'binary':
      return typeNameComparison(scope, node) ?? nullComparison(node);
    case 'call':
      return functionCheck(scope, node);
    default:
      return undefined;
  }
}

/** A test that other values than null pass too, so that it can only rule null out. */
function looseNullCheck(subject: Expression, negated: boolean): Check {
  return { subject, type: ['null'], negated, sure: 'fails' };
}

function instanceCheck(scope: Scope, node: InstanceOf): Check | undefined {
  if (node.class.kind !== 'name') return undefined;
  const name = classNameOf(scope, node.class);
  if (name === undefined) return undefined;
  const late = /^static$/i.test(node.class.text);
  return { subject: node.operand, type: [`\\${name}`], sure: late ? 'holds' : undefined };
}

/** `gettype($value) === 'array'`. */
function typeNameComparison(scope: Scope, { left, operator, right }: Binary): Check | undefined {
  if (!/^[=!]==?$/.test(operator)) return undefined;
  const check = typeNameCheck(scope, left, right) ?? typeNameCheck(scope, right, left);
  return check && { ...check, negated: operator.startsWith('!') };
}

function typeNameCheck({ names }: Scope, call: Expression, typeName: Expression): Check | undefined {
  if (call.kind !== 'call' || call.callee.kind !== 'name' || typeName.kind !== 'string') return undefined;
  const subject = call.args.items[0]?.value;
  const type = TYPE_NAMES.get(`${names.globalFunction(call.callee.text)} ${typeName.value}`);
  return subject && type && { subject, type };
}

/** Walks a case of a `switch` or an arm of a `match`, and returns the states in which it is taken and not. */
export function branchOnCase(scope: Scope, subject: Expression, test: Expression): Outcomes {
  if (isConstant(subject, 'true')) return branch(scope, test);
  const firstUse = scope.recorder.facts.uses.length;
  evaluate(scope, test);
  return outcomesOf(scope, typeNameCheck(scope, subject, test), firstUse);
}

function nullComparison({ left, operator, right }: Binary): Check | undefined {
  const nullFirst = isConstant(left, 'null');
  if (!nullFirst && !isConstant(right, 'null')) return undefined;
  if (!/^[=!]==?$/.test(operator)) return undefined;
  const isStrict = operator.length === 3;
  return {
    subject: nullFirst ? right : left,
    type: ['null'],
    negated: operator.startsWith('!'),
    sure: isStrict ? undefined : 'fails',
  };
}

function functionCheck(scope: Scope, { callee, args }: FunctionCall): Check | undefined {
  const name = callee.kind === 'name' ? scope.names.globalFunction(callee.text) : undefined;
  const subject = args.items[0]?.value;
  if (!subject || name === undefined) return undefined;
  if (name === 'is_a' && args.items.length === 2) {
    const second = args.items[1]?.value;
    if (second?.kind !== 'classConstant' || second.class.kind !== 'name') return undefined;
    const className = classNameOf(scope, second.class);
    return className === undefined ? undefined : { subject, type: [`\\${className}`], sure: 'holds' };
  }
  const type = TYPE_CHECKS.get(name);
  return type && { subject, type, sure: name === 'is_callable' || name === 'is_numeric' ? 'holds' : undefined };
}

function narrow(scope: Scope, state: State, { subject, type }: Check, kind: 'is' | 'isNot', firstUse: number): void {
  const { recorder, variables } = scope;
  let node = unwrapped(subject);
  if (node.kind === 'assign' && node.operator === '=') node = node.target;
  const field = ownField(node);
  variables.state = state;
  if (node.kind === 'variable' && node.name !== 'this') {
    variables.narrow(node.name, recorder.add([kind, variables.get(node.name), type]));
  }
  const element = elementPath(node);
  const part = partOfUrl(scope, node);
  if (element && (type[0] !== 'null' || part !== undefined) && !variables.isReference(element.variable)) {
    const current =
      variables.narrowed(element.path) ??
      part ??
      recorder.keyed(['offset', variables.get(element.variable)], [element.key]);
    variables.narrow(element.path, recorder.add([kind, current, type]));
  }
  if (field === undefined) return;
  const use = recorder.facts.uses.findLastIndex(
    (candidate, position) => position < firstUse || (candidate.own && candidate.name === field),
  );
  if (use < firstUse) return;
  const current: Value = variables.narrowedProperty(field) ?? recorder.add(['property', use]);
  variables.narrow(`this->${field}`, recorder.add([kind, current, type]));
}
