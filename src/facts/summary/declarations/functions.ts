import type {
  ArrowFunction,
  Block,
  Closure,
  Declared,
  Expression,
  FunctionDeclaration,
  Hook,
  MethodDeclaration,
  Parameter,
  Signature,
  Statement,
  Switch,
} from '../../../php/nodes.js';
import { findNode, walk } from '../../../php/walk.js';
import { NULL, UNKNOWN, type FunctionFacts, type ParameterFacts, type Value } from '../../facts.js';
import { lower } from '../../type-ref.js';
import { serializedBy } from '../expressions/strings.js';
import { sendTo } from '../state/channels.js';
import { observeAtLine } from '../state/observations.js';
import { recordProviders } from '../state/providers.js';
import { emptyFunction, spanOf } from '../state/recorder.js';
import { evaluate, thisValue, walkStatement, walkStatements, type Scope, type Surroundings } from '../state/scope.js';
import { isParent, isThis, ownField } from '../state/shapes.js';
import { Variables } from '../state/variables.js';
import { describeAccessor } from './accessor-shape.js';
import { readDocs, type Docs } from './docs.js';
import { hasModifier, parameterAttributes, recordAnnotations, visibilityOf } from './modifiers.js';

/** Registers a function, and returns the scope of its body. */
export function openScope(
  around: Surroundings,
  form: FunctionFacts['form'],
  name: string,
  offset: number,
  unassigned?: (name: string) => Value,
): Scope {
  const { recorder, visitor, vocabulary, names, templates } = around;
  const { calls, uses, functions } = recorder.facts;
  const facts = emptyFunction(form, name, recorder.lineAt(offset));
  facts.firstCall = calls.length;
  facts.firstUse = uses.length;
  if (around.class) facts.class = around.class.index;
  return {
    recorder,
    visitor,
    vocabulary,
    names,
    templates,
    class: around.class,
    index: functions.push(facts) - 1,
    function: facts,
    variables: new Variables(recorder, unassigned),
    returned: [],
    yielded: undefined,
    globals: undefined,
    globalTypes: undefined,
    tryDepth: 0,
    interpolating: false,
  };
}

export function closeScope(scope: Scope): void {
  const { recorder, function: facts, returned, yielded, variables } = scope;
  if (yielded) for (const value of returned) sendTo(scope, 'generator', value);
  facts.endCall = recorder.facts.calls.length;
  facts.endUse = recorder.facts.uses.length;
  // `Serializable::serialize()` hands its text back to PHP. Any other caller may look at it.
  if (recorder.serializes && facts.key !== 'serialize') inspectReturned(scope);
  if (yielded) facts.returns = recorder.add(['generator', recorder.unionOf(yielded)]);
  else facts.returns = recorder.unionOf(variables.state.unreachable ? returned : [...returned, NULL]);
}

/** A default or a constant's value, which runs in no function of its own. */
export function describeDefault(scope: Scope, node: Expression): NonNullable<ParameterFacts['default']> {
  let portable = true;
  walk(node, (inner) => {
    const isNamedConstant = inner.kind === 'constant' && !/^(?:null|true|false)$/i.test(inner.name.text);
    if (isNamedConstant || inner.kind === 'classConstant' || inner.kind === 'new') portable = false;
    return portable && inner.kind !== 'constant';
  });
  return { start: node.start, end: node.end, value: evaluate(scope, node), portable };
}

/** `given` holds the arguments of a closure that one of PHP's array functions calls. */
function enter(scope: Scope, signature: Signature, docs: Docs | undefined, given: Value[] = []): void {
  const { recorder, names, function: facts, variables } = scope;
  if (signature.byReference) facts.byReference = true;
  if (signature.returnType) facts.returnType = names.type(signature.returnType);
  if (docs?.returns) facts.docReturn = docs.returns;
  if (docs?.templates.length) {
    facts.templates = docs.templates;
    scope.templates = [...scope.templates, ...docs.templates];
  }
  facts.parameters = signature.parameters.map((node, position) => {
    const parameter = describeParameter(scope, node, docs);
    const bound = node.variadic ? undefined : given[position];
    let value = bound ?? recorder.add(['parameter', scope.index, position]);
    if (bound !== undefined && parameter.type) value = recorder.add(['is', bound, parameter.type.ref]);
    variables.set(parameter.name, value);
    if (parameter.byReference) parameter.assigned = variables.bind(parameter.name);
    return parameter;
  });
  docs?.variables.forEach((type, name) => {
    if (facts.parameters.some((parameter) => parameter.name === name)) return;
    scope.globalTypes ??= new Map();
    scope.globalTypes.set(name, type);
  });
}

function describeParameter(scope: Scope, node: Parameter, docs: Docs | undefined): ParameterFacts {
  const name = node.name.text;
  const type = node.type && scope.names.type(node.type);
  const initial = node.default && describeDefault(scope, node.default);
  // `Foo $a = null` is nullable without saying so.
  if (type && initial?.value === NULL && !type.ref.includes('null') && !type.ref.includes('mixed')) {
    type.ref.push('null');
  }
  return {
    name,
    type,
    default: initial,
    docType: docs?.variables.get(name),
    assigned: undefined,
    byReference: node.byReference || undefined,
    variadic: node.variadic || undefined,
    attributes: parameterAttributes(scope, node),
  };
}

function enterDeclared(scope: Scope, node: Declared & Signature): void {
  const docs = readDocs(scope, node.doc);
  recordAnnotations(scope, scope.function, node, docs);
  recordProviders(scope, node, docs.providers);
  enter(scope, node, docs);
}

export function summariseFunction(around: Surroundings, node: FunctionDeclaration): void {
  const scope = openScope(around, 'function', around.names.declared(node.name.text), node.name.start);
  enterDeclared(scope, node);
  walkStatements(scope, node.body.statements);
  closeScope(scope);
}

/** `before` records what PHP does ahead of the body: a constructor assigns its promoted parameters. */
export function summariseMethod(
  around: Surroundings,
  node: MethodDeclaration,
  before?: (scope: Scope) => void,
): number {
  const scope = openScope(around, 'method', node.name.text, node.name.start);
  const facts = scope.function;
  facts.visibility = visibilityOf(node);
  if (hasModifier(node, 'static')) facts.static = true;
  if (hasModifier(node, 'final')) facts.final = true;
  enterDeclared(scope, node);
  before?.(scope);
  if (node.body) walkMethodBody(scope, node.body);
  else {
    facts.abstract = true;
    scope.variables.state.unreachable = true;
  }
  if (node.body && before) facts.block = spanOf(node.body);
  const accessor = describeAccessor(scope, node);
  if (accessor) facts.accessor = accessor;
  scope.vocabulary.readMethod(scope, node);
  closeScope(scope);
  return scope.index;
}

function walkMethodBody(scope: Scope, body: Block): void {
  // Steps matter in a constructor and what it calls, and a test method is neither.
  const mayInitialise = !scope.function.name.startsWith('test');
  for (const statement of body.statements) {
    walkStatement(scope, statement, true);
    if (scope.returned.length > 0 || !mayInitialise) continue;
    for (const step of stepsOf(statement) ?? []) {
      scope.function.always ??= [];
      scope.function.always.push([step, statement.end, scope.recorder.facts.calls.length]);
    }
  }
}

/** What the statement does on every path that goes on after it; undefined when none does. */
function stepsOf(statement: Statement, depth = 0): string[] | undefined {
  if (statement.kind === 'block') return stepsOfAll(statement.statements, depth);
  if (statement.kind === 'if' && statement.else && depth < 16) {
    const one = stepsOf(statement.then, depth + 1);
    const other = stepsOf(statement.else, depth + 1);
    return one && other ? stepsOfEither(one, other) : (one ?? other);
  }
  if (statement.kind === 'switch' && depth < 16) return stepsOfSwitch(statement, depth + 1);
  if (statement.kind !== 'expression') return [];
  let node = statement.expression;
  if (node.kind === 'construct' && node.keyword === 'throw') return undefined;
  const steps: string[] = [];
  for (; node.kind === 'assign' && node.operator === '='; node = node.value) {
    const targets = node.target.kind === 'array' ? node.target.items.map((item) => item?.value) : [node.target];
    steps.push(...targets.flatMap((target) => ownField(target) ?? []));
  }
  while (node.kind === 'methodCall' && node.object.kind === 'methodCall') node = node.object;
  if (node.kind === 'methodCall' && isThis(node.object) && node.name.kind === 'identifier') {
    steps.push(`${lower(node.name.text)}()`);
  }
  if (node.kind === 'staticCall' && isParent(node.class) && node.name.kind === 'identifier') {
    steps.push(`parent::${lower(node.name.text)}()`);
  }
  return steps;
}

/** With a `default`, some case runs up to its closing `break`. Any other jump may skip a step. */
function stepsOfSwitch({ cases }: Switch, depth: number): string[] | undefined {
  if (cases.every(({ test }) => test)) return [];
  const entered = cases.filter((each) => each.statements.length > 0 || each === cases.at(-1));
  const bodies = entered.map(({ statements }) =>
    statements.at(-1)?.kind === 'break' ? statements.slice(0, -1) : statements,
  );
  if (findNode(bodies.flat(), ({ kind }) => kind === 'break' || kind === 'continue' || kind === 'goto')) return [];
  const [first, ...others] = bodies.map((body) => stepsOfAll(body, depth)).filter((steps) => steps !== undefined);
  return first && others.reduce(stepsOfEither, first);
}

function stepsOfAll(statements: Statement[], depth: number): string[] | undefined {
  const steps = statements.map((inner) => stepsOf(inner, depth));
  return steps.includes(undefined) ? undefined : steps.flatMap((inner) => inner ?? []);
}

const MOST_ALTERNATIVES = 16;

/** One branch may assign a field itself where the other calls a method that does. */
function stepsOfEither(one: string[], other: string[]): string[] {
  const shared = one.filter((step) => other.includes(step));
  if (one.length * other.length > MOST_ALTERNATIVES) return shared;
  const own = (steps: string[]): string[] => steps.filter((step) => !shared.includes(step));
  const pairs = own(one).flatMap((first) => own(other).map((second) => `${first}|${second}`));
  return [...shared, ...pairs.filter((pair) => pair.includes('()'))];
}

export function summariseHook(around: Surroundings, property: string, node: Hook): number {
  const { recorder } = around;
  const kind = lower(node.name.text);
  const scope = openScope(around, 'hook', `$${property}::${kind}`, node.name.start);
  enterDeclared(scope, node);
  if (kind === 'set' && node.parameters.length === 0) {
    scope.function.parameters.push({ name: 'value' });
    scope.variables.set('value', recorder.add(['parameter', scope.index, 0]));
  }
  if (node.body?.kind === 'block') walkStatements(scope, node.body.statements);
  else {
    const value = node.body && evaluate(scope, node.body);
    if (value !== undefined && kind === 'get') scope.returned.push(value);
    if (value !== undefined && kind === 'set') recordOwnWrite(scope, property, value, node.start);
    scope.variables.state.unreachable = true;
  }
  closeScope(scope);
  return scope.index;
}

/** A write to `$this->name` that the code implies and does not spell out. */
export function recordOwnWrite(
  scope: Scope,
  name: string,
  value: Value,
  start: number,
  access: 'write' | 'reference' = 'write',
): void {
  scope.recorder.facts.uses.push({
    name,
    receiver: thisValue(scope),
    own: true,
    access,
    value,
    scope: scope.index,
    line: scope.recorder.lineAt(start),
    start,
  });
}

export function summariseClosure(outer: Scope, node: Closure | ArrowFunction, given?: Value[]): Value {
  const { recorder } = outer;
  const captured: Value[] = [];
  const capture = (name: string): Value => {
    const value = outer.variables.get(name);
    captured.push(value);
    return value;
  };
  const scope = openScope(
    outer,
    'closure',
    '{closure}',
    node.start,
    node.kind === 'arrowFunction' ? capture : undefined,
  );
  scope.function.outer = outer.index;
  if (node.static) scope.function.static = true;
  else outer.function.escapesAt ??= node.start;
  const firstEffect = recorder.effects.length;
  if (node.kind === 'closure') {
    for (const { variable, byReference } of node.uses) {
      const { name } = variable;
      const value = capture(name);
      if (byReference) scope.variables.bind(name, outer.variables.bind(name));
      else scope.variables.set(name, value);
    }
  }
  enter(scope, node, undefined, given);
  if (node.kind === 'closure') walkStatements(scope, node.body.statements);
  else {
    scope.returned.push(evaluate(scope, node.body, { access: node.byReference ? 'reference' : 'read' }));
    scope.variables.state.unreachable = true;
  }
  closeScope(scope);
  if (captured.length > 0) scope.function.captured = recorder.unionOf(captured);
  // Making a closure runs none of it.
  recorder.effects.length = firstEffect;
  return recorder.add(['closure', scope.index]);
}

/** The variables of a script may come from whatever includes it. */
export function openScript(around: Surroundings): Scope {
  const { recorder } = around;
  return openScope(around, 'script', '', 0, (name) =>
    recorder.intern(`exposed ${name}`, [
      'union',
      UNKNOWN,
      recorder.intern(`seen ${name}`, ['global', 'exposed', name]),
      recorder.intern('extracted', ['global', 'exposed', '']),
    ]),
  );
}

function inspectReturned(scope: Scope): void {
  for (const value of scope.returned) {
    const stored = serializedBy(scope, value);
    if (stored !== undefined) {
      observeAtLine(scope, 'serialized-text', stored, 'serialize(), whose text is returned', scope.function.line);
    }
  }
}
