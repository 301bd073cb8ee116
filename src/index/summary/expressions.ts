import type { ArrayLiteral, Binary, Cast, ClassConstantFetch, Constant, Construct, Expression, InstanceOf, Match, Name, StringLiteral, Template, Ternary, Unary, Update } from '../../php/nodes.js';
import { builtinConstantType, isBuiltinClass } from '../builtins/signatures.js';
import type { Term, Value } from '../facts.js';
import { NULL, UNKNOWN } from '../facts.js';
import { lower } from '../type-ref.js';
import { evaluateAssignment } from './assignments.js';
import { evaluateFunctionCall, evaluateMethodCall, evaluateNew, evaluateStaticCall } from './calls.js';
import { branch, isLogical } from './conditions.js';
import { summariseClosure } from './functions.js';
import { isName, mentionString } from './mentions.js';
import { evaluateCallableArray } from './named-methods.js';
import { evaluateDynamicVariable, evaluateOffset, evaluateProperty, evaluateStaticProperty, evaluateVariable } from './places.js';
import { isConstant, observe, READ, type Context, type Scope } from './scope.js';
import type { State } from './variables.js';

type Evaluator<Kind> = (scope: Scope, node: Expression & { kind: Kind }, context: Context) => Value;

/** A table and not a switch, which V8 would compile anew each time that it meets a kind for the first time. */
const EVALUATORS = new Map<string, unknown>(Object.entries({
  variable: evaluateVariable,
  string: (scope, node) => evaluateString(scope, node, false),
  methodCall: evaluateMethodCall,
  property: evaluateProperty,
  call: evaluateFunctionCall,
  staticCall: evaluateStaticCall,
  new: evaluateNew,
  array: evaluateArray,
  assign: evaluateAssignment,
  binary: evaluateBinary,
  offset: evaluateOffset,
  number: ({ recorder }, node) => recorder.type(node.float ? 'float' : 'int'),
  constant: evaluateConstant,
  classConstant: evaluateClassConstant,
  staticProperty: evaluateStaticProperty,
  dynamicVariable: evaluateDynamicVariable,
  parens: (scope, node, context) => evaluate(scope, node.inner, context.position ? { ...context, position: undefined } : context),
  template: evaluateTemplate,
  closure: (scope, node) => summariseClosure(scope, node),
  arrowFunction: (scope, node) => summariseClosure(scope, node),
  ternary: evaluateTernary,
  match: evaluateMatch,
  cast: evaluateCast,
  construct: evaluateConstruct,
  instanceof: evaluateInstanceOf,
  unary: evaluateUnary,
  update: evaluateUpdate,
} satisfies { [Kind in Expression['kind']]: Evaluator<Kind> }));

/** Records what the expression does, and returns where its value comes from. */
export function evaluate(scope: Scope, node: Expression, context: Context = READ): Value {
  return (EVALUATORS.get(node.kind) as Evaluator<string>)(scope, node, context);
}

function evaluateInstanceOf(scope: Scope, node: InstanceOf): Value {
  evaluate(scope, node.operand);
  if (node.class.kind !== 'name') evaluate(scope, node.class);
  return scope.recorder.type('bool');
}

function evaluateUnary(scope: Scope, node: Unary): Value {
  const { recorder } = scope;
  const operand = evaluate(scope, node.operand);
  if (node.operator === '!') return recorder.type('bool');
  const literal = node.operator === '@' || node.operand.kind === 'number';
  return literal ? operand : operatorResult(scope, node.operator === '~' ? '^' : '-', operand, recorder.type('int'));
}

function evaluateUpdate(scope: Scope, node: Update): Value {
  const { recorder } = scope;
  const stored = recorder.cell();
  const old = evaluate(scope, node.target, { access: 'read-write', value: stored });
  recorder.extend(stored, recorder.add(['arithmetic', '++', old, old]));
  return recorder.union(old, stored);
}

/** An array key is data far more often than it is a name. */
export function evaluateKey(scope: Scope, node: Expression): Value {
  return node.kind === 'string' ? evaluateString(scope, node, true) : evaluate(scope, node);
}

function evaluateString({ recorder }: Scope, { value, start }: StringLiteral, isKey: boolean): Value {
  const named = mentionString(recorder, value, start, isKey);
  if (!named && value.startsWith(':', 1)) observeStoredData(recorder, value, start);
  return isKey ? UNKNOWN : named ? recorder.string(value) : recorder.type('string');
}

function observeStoredData(recorder: Scope['recorder'], text: string, offset: number): void {
  const stored = /^[aOC]:\d+:/.test(text) ? [...text.matchAll(/[OC]:\d+:"([\w\\]+)"/g)].map((match) => recorder.className(match[1] ?? '')) : [];
  if (stored.length > 0) recorder.facts.observations.push({ kind: 'unserialize', value: recorder.unionOf(stored), by: 'stored data', scope: 0, line: recorder.lineAt(offset) });
}

export function stringValue(recorder: Scope['recorder'], text: string): Value {
  return isName(text) ? recorder.string(text) : recorder.type('string');
}

export function thisValue({ recorder, class: owner }: Scope): Value {
  return owner ? (owner.self ??= recorder.add(['this', owner.index])) : UNKNOWN;
}

/** The class that a name stands for; for `static`, the one that it is written in. */
export function classNameOf(scope: Pick<Scope, 'class' | 'names'>, name: Name): string | undefined {
  const keyword = keywordOf(name);
  if (keyword === 'self' || keyword === 'static') return scope.class?.facts.name;
  return keyword === 'parent' ? scope.class?.facts.parent : scope.names.class(name.text);
}

/** In lower case, where the name is short enough to be `self`, `static` or `parent`. */
export function keywordOf({ text }: Name): string {
  return text.length > 6 ? '' : lower(text);
}

/** The class to the left of `::` or after `new`. */
export function evaluateClass(scope: Scope, node: Name | Expression): Value {
  const { recorder } = scope;
  if (node.kind !== 'name') return recorder.add(['classOf', evaluate(scope, node)]);
  const keyword = keywordOf(node);
  const late = keyword === 'static' || (keyword === 'self' && scope.class?.facts.form === 'trait');
  if (late && scope.class) return recorder.intern(`static ${scope.class.index}`, ['classOf', thisValue(scope)]);
  const name = classNameOf(scope, node);
  return name === undefined ? UNKNOWN : recorder.className(name);
}

function evaluateClassConstant(scope: Scope, node: ClassConstantFetch): Value {
  const className = evaluateClass(scope, node.class);
  if (node.name.kind !== 'identifier') return scope.recorder.add(['derived', evaluate(scope, node.name)]);
  const { text } = node.name;
  if (!/^class$/i.test(text)) return scope.recorder.intern(`constant ${className} ${text}`, ['constant', className, text]);
  const term = scope.recorder.term(className);
  if (term[0] === 'className') scope.recorder.mention('string', term[1], node.start);
  return className;
}

function evaluateConstant(scope: Scope, { name }: Constant): Value {
  const { recorder } = scope;
  const text = name.text.startsWith('\\') ? name.text.slice(1) : name.text;
  switch (lower(text)) {
    case 'null': return NULL;
    case 'true': case 'false': return recorder.type(lower(text));
    case '__line__': return recorder.type('int');
    case '__class__': return scope.class ? recorder.className(scope.class.facts.name) : recorder.type('string');
    // A method that forwards `__FUNCTION__` names just itself.
    case '__function__': return stringValue(recorder, scope.function.name);
    case '__method__': case '__dir__': case '__file__': case '__namespace__': case '__trait__': return recorder.type('string');
    default: {
      const type = builtinConstantType(text);
      return type === undefined ? UNKNOWN : recorder.type(type);
    }
  }
}

/** Elements beyond this many distinct strings are just strings: such an array is data, not a list of names. */
const MOST_NAMES = 60;

/** `'SplFileInfo' => ['getPath' => 'string']` speaks of that class of PHP's, and of no method of the project. */
function isMemberTable(key: string, value: Expression): boolean {
  return value.kind === 'array' && /^[A-Z]/.test(key) && value.items.every((item) => item?.key?.kind === 'string' && item.value.kind === 'string') && isBuiltinClass(lower(key));
}

function isTuple({ items }: ArrayLiteral): boolean {
  const isPlain = items.length >= 2 && items.length <= 5 && items.every((item) => item && !item.key && !item.spread && (!item.byReference || (item.value.kind === 'variable' && item.value.name === 'this')));
  return isPlain && items.some((item) => item?.value.kind !== 'string' && item?.value.kind !== 'number');
}

function evaluateArray(scope: Scope, node: ArrayLiteral): Value {
  const { recorder } = scope;
  if (node.items.length === 0) return recorder.array();
  const callable = evaluateCallableArray(scope, node);
  if (callable !== undefined) return callable;
  if (isTuple(node)) return recorder.tuple(node.items.map((item) => (item ? evaluate(scope, item.value) : NULL)));
  const elements = new Set<Value>();
  for (const item of node.items) {
    if (!item) continue;
    if (item.key) evaluateKey(scope, item.key);
    if (item.key?.kind === 'string' && isMemberTable(item.key.value, item.value)) {
      elements.add(recorder.array(recorder.type('string')));
      continue;
    }
    if (item.value.kind === 'string' && elements.size > MOST_NAMES) {
      mentionString(recorder, item.value.value, item.start, false);
      elements.add(recorder.type('string'));
      continue;
    }
    const value = evaluate(scope, item.value, item.byReference ? { access: 'reference' } : READ);
    elements.add(item.spread ? recorder.element(value) : value);
  }
  return elements.size > MOST_NAMES ? recorder.array(recorder.unionOf([...elements])) : recorder.arrayOf([...elements]);
}

/** The term behind a variable that has had just one value. */
export function sourceTerm({ recorder }: Scope, value: Value): Term {
  let term = recorder.term(value);
  for (let depth = 0; depth < 8; depth++) {
    const isAlias = term[0] === 'passed' || (term[0] === 'union' && (term.length === 2 || (term.length === 3 && recorder.term(term[2] ?? UNKNOWN)[0] === 'global')));
    if (!isAlias) break;
    term = recorder.term(term[1] as Value);
  }
  return term;
}

/** The value that `serialize()` made the string from, where that is plain to see. */
export function serializedBy(scope: Scope, value: Value): Value | undefined {
  const term = sourceTerm(scope, value);
  return term[0] === 'serialized' ? term[1] : undefined;
}

/** Notes that the bytes of these strings are looked at, which matters when `serialize()` made one. Two such strings change alike. */
export function inspect(scope: Scope, values: Value[], offset: number, compared = false): void {
  const stored = values.map((value) => serializedBy(scope, value)).filter((value) => value !== undefined);
  for (const value of compared && stored.length > 1 ? [] : stored) observe(scope, 'serialized-text', value, 'serialize(), whose text is read', offset);
}

function concatenation(scope: Scope, parts: Value[]): Value {
  const { recorder } = scope;
  const pattern = parts.length > 8 ? '*' : parts.map((part) => {
    const term = recorder.term(part);
    return term[0] === 'string' ? term[1] : '*';
  }).join('').replace(/\*+/g, '*');
  return pattern === '*' ? recorder.type('string') : recorder.string(pattern);
}

function evaluateTemplate(scope: Scope, { parts, start }: Template): Value {
  const outer = scope.interpolating;
  scope.interpolating = true;
  const values = parts.map((part) => evaluate(scope, part));
  scope.interpolating = outer;
  inspect(scope, values, start);
  values.forEach((value, position) => {
    const before = parts[position - 1];
    if (before?.kind === 'string' && /\b(?:extends|implements) \\?$/.test(before.value.slice(-12))) observe(scope, 'double', value, 'generated code', start);
  });
  return concatenation(scope, values);
}

function evaluateBinary(scope: Scope, node: Binary): Value {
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
  let value = evaluate(scope, first);
  for (const { operator, right } of links.reverse()) {
    const other = evaluate(scope, right);
    if (recorder.serializes) inspect(scope, [value, other], right.start, operator !== '.');
    if (/^(?:[<>]=?|<=>)$/.test(operator) && recorder.term(other)[0] !== 'type') observe(scope, 'ordering', value, operator, right.start);
    value = operatorResult(scope, operator, value, other);
  }
  return value;
}

export function operatorResult(scope: Scope, operator: string, left: Value, right: Value): Value {
  const { recorder } = scope;
  switch (operator) {
    case '.': return concatenation(scope, [left, right]);
    case '%': case '<<': case '>>': case '<=>': return recorder.type('int');
    case '+': case '-': case '*': case '/': case '**': case '&': case '|': case '^': return recorder.add(['arithmetic', operator, left, right]);
    case '|>': return recorder.add(['derived', left]);
    default: return recorder.type('bool');
  }
}

function evaluateTernary(scope: Scope, node: Ternary): Value {
  const { recorder, variables } = scope;
  let value: Value;
  let otherwise: State;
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
  return recorder.union(value, other);
}

function evaluateMatch(scope: Scope, { subject, arms }: Match): Value {
  const { recorder, variables } = scope;
  evaluate(scope, subject);
  const ends: State[] = [];
  let untested = variables.state;
  const values = arms.toSorted((a, b) => Number(!a.conditions) - Number(!b.conditions)).map(({ conditions = [], body }) => {
    const entries = conditions.map((condition) => {
      variables.state = untested;
      const [passed, failed] = branch(scope, condition);
      // Only `match (true)` tests its conditions for truth.
      untested = isConstant(subject, 'true') ? failed : variables.merge([variables.fork(passed), failed]);
      return isConstant(subject, 'true') ? passed : variables.fork(untested);
    });
    variables.state = entries.length > 0 ? variables.merge(entries) : untested;
    const value = evaluate(scope, body);
    ends.push(variables.state);
    return value;
  });
  variables.state = variables.merge(ends);
  return recorder.unionOf(values);
}

function evaluateCast(scope: Scope, { type, operand, start }: Cast): Value {
  const { recorder } = scope;
  const value = evaluate(scope, operand);
  switch (type) {
    case 'array':
      observe(scope, 'cast', value, 'an array cast', start);
      return recorder.add(['fields', value]);
    case 'object': {
      const receiver = recorder.add(['new', recorder.className('stdClass')]);
      recorder.facts.uses.push({ name: '', computed: UNKNOWN, receiver, access: 'write', value: recorder.element(value), scope: scope.index, line: recorder.lineAt(start), start });
      return recorder.union(recorder.add(['is', value, ['object']]), receiver);
    }
    case 'unset': case 'void': return NULL;
    default: return recorder.type(type);
  }
}

function evaluateConstruct(scope: Scope, { keyword, operands, start }: Construct, context: Context): Value {
  const { recorder, variables } = scope;
  const quiet = keyword === 'isset' || keyword === 'empty';
  const byReference = keyword === 'yield' && scope.function.byReference;
  const values = operands.map((operand) => evaluate(scope, operand, quiet ? { access: 'isset' } : byReference ? { access: 'reference' } : READ));
  const last = values.at(-1) ?? NULL;
  if (!quiet && keyword !== 'clone' && keyword !== 'throw') recorder.effects.push('write');
  switch (keyword) {
    case 'isset': case 'empty': return recorder.type('bool');
    case 'clone': return recorder.add(['copy', last]);
    case 'print':
      inspect(scope, values, start);
      return recorder.type('int');
    case 'throw': case 'exit':
      variables.state.unreachable = true;
      return context.position ? NULL : recorder.cell();
    case 'yield': case 'yield from':
      (scope.yielded ??= []).push(keyword === 'yield' ? last : recorder.element(last));
      return UNKNOWN;
    case 'eval':
      variables.widenAll(() => UNKNOWN);
      return UNKNOWN;
    case 'include':
      for (const name of variables.names()) recorder.facts.globals.push(['exposed', name, variables.get(name)]);
      variables.widenAll((name) => recorder.intern(`included ${name}`, ['global', 'top-level', name]));
      return UNKNOWN;
  }
}
