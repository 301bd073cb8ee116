import type {
  DynamicVariable,
  Expression,
  OffsetFetch,
  PropertyFetch,
  StaticPropertyFetch,
  Variable,
} from '../../../php/nodes.js';
import { NULL, UNKNOWN, type Access, type UseFacts, type Value } from '../../facts.js';
import { partOfUrl } from '../builtins/url-parts.js';
import { receiveFrom, recordElementWrite, sendTo, thisAsValue } from '../state/channels.js';
import { observeAtLine } from '../state/observations.js';
import { isPresent, markPresent } from '../state/presence.js';
import type { Effect } from '../state/recorder.js';
import { evaluate, thisValue, type Context, type Scope } from '../state/scope.js';
import { isThis, literalKey, unwrapped } from '../state/shapes.js';
import { assignVariable, globalCell, referenceVariable } from './assignments.js';
import { evaluateClass } from './class-names.js';
import { evaluateKey } from './strings.js';

/**
 * The classifier of uses: variables, properties and elements, each under the access that the code
 * around it makes. An access travels inwards, so `$a->b[1]->c = 2` writes `c`, and `b` indirectly.
 */

const SUPERGLOBAL = /^(?:GLOBALS|_(?:GET|POST|SERVER|SESSION|COOKIE|FILES|ENV|REQUEST))$/;

export function writes(access: Access): boolean {
  return access !== 'read' && access !== 'isset' && access !== 'argument';
}

export function evaluateVariable(scope: Scope, { name, start }: Variable, context: Context): Value {
  const { recorder, variables } = scope;
  if (name === 'this') {
    scope.function.escapesAt ??= start;
    return thisAsValue(scope);
  }
  if ((name.startsWith('_') || name === 'GLOBALS') && SUPERGLOBAL.test(name)) {
    if (context.value !== undefined) recordSuperglobalWrite(scope, name, context.value, start);
    return receiveFrom(scope, `$${name}`);
  }
  if (context.access === 'write') {
    assignVariable(scope, name, context.value ?? UNKNOWN);
    return context.value ?? UNKNOWN;
  }
  let value = variables.get(name);
  if (scope.function.form === 'script') {
    value = recorder.union(value, recorder.intern(`global ${name}`, ['global', 'declared', name]));
  }
  switch (context.access) {
    case 'reference':
      return referenceVariable(scope, name, context.value);
    case 'read-write':
      assignVariable(scope, name, context.value ?? UNKNOWN);
      break;
    case 'indirect-write':
      writeInPlace(scope, name, value, context);
      break;
    case 'unset':
      variables.set(name, NULL);
      break;
    case 'argument':
      if (context.argument) variables.set(name, recorder.add(['passed', variables.get(name), ...context.argument]));
      recorder.effects.push(`pass ${name}`);
      break;
    default:
  }
  return value;
}

/** An element of the variable is written or unset, or one of PHP's functions changes the array. */
function writeInPlace(scope: Scope, name: string, old: Value, { value, byReference }: Context): void {
  const { recorder } = scope;
  if (value === undefined) {
    recorder.filledArrays.delete(old);
    recorder.effects.push(`assign ${name}`);
    return;
  }
  const changed = recorder.union(recorder.add(['isNot', old, ['null']]), value);
  if (!byReference) recorder.filledArrays.add(changed);
  assignVariable(scope, name, changed);
}

function recordSuperglobalWrite(scope: Scope, name: string, value: Value, offset: number): void {
  const { recorder } = scope;
  sendTo(scope, `$${name}`, value);
  // Any global may be written under a computed name.
  if (name === 'GLOBALS') recorder.facts.globals.push(['declared', '', UNKNOWN]);
  // PHP serialises what a session holds.
  if (name === '_SESSION') observeAtLine(scope, 'serialize', value, '$_SESSION', recorder.lineAt(offset));
}

export function evaluateDynamicVariable(scope: Scope, node: DynamicVariable, context: Context): Value {
  const { recorder, variables } = scope;
  evaluate(scope, node.name);
  if (writes(context.access)) widenVariables(scope, context.value ?? UNKNOWN);
  return recorder.add(['derived', ...variables.names().map((name) => variables.get(name))]);
}

/** After `extract` or `$$name = ...` any variable may hold anything, and outside a function any global. */
export function widenVariables({ variables, recorder, function: { form } }: Scope, given: Value): void {
  const value = given === UNKNOWN ? UNKNOWN : recorder.union(UNKNOWN, given);
  variables.widenAll(() => value);
  recorder.facts.globals.push(['exposed', '', given]);
  if (form === 'script') recorder.facts.globals.push(['declared', '', UNKNOWN]);
}

export function evaluateProperty(scope: Scope, node: PropertyFetch, context: Context): Value {
  const { recorder, variables } = scope;
  const firstEffect = recorder.effects.length;
  const computed = node.name.kind === 'identifier' ? undefined : evaluate(scope, node.name);
  const own = isThis(node.object);
  const access = receiverAccess(context.access);
  // A reference to `$a[0]->b` fetches `$a` for writing.
  const inner: Context =
    context.argument && node.object.kind === 'offset'
      ? context
      : { access, quiet: context.quiet, overtakenBy: overtaking(scope, context, firstEffect) };
  const receiver = own ? thisValue(scope) : evaluate(scope, node.object, inner);
  const name = node.name.kind === 'identifier' ? node.name.text : '';
  const narrowed = own ? variables.narrowedProperty(name) : undefined;
  if (writes(context.access) && context.access !== 'object-write') {
    variables.forgetNarrowed((path) => name === '' || path.endsWith(`->${name}`));
  }
  const value = recordUse(scope, { name, computed, receiver, own: own || undefined }, node.name.start, context);
  recorder.place(node, recorder.facts.uses.length - 1);
  // A lazy getter fills its field where it has found null, so no path leaves null in it.
  if (narrowed !== undefined && storesNewObject(scope, context)) {
    variables.narrow(`this->${name}`, recorder.add(['isNot', value, ['null']]));
  }
  return narrowed ?? (node.nullsafe ? recorder.union(value, NULL) : value);
}

function storesNewObject({ recorder }: Scope, { access, value = UNKNOWN }: Context): boolean {
  return access === 'write' && recorder.term(value)[0] === 'new';
}

function receiverAccess(access: Access): Access {
  if (writes(access)) return 'object-write';
  return access === 'isset' ? 'isset' : 'read';
}

export function evaluateStaticProperty(scope: Scope, node: StaticPropertyFetch, context: Context): Value {
  const { recorder } = scope;
  const receiver = evaluateClass(scope, node.class);
  const computed = node.name.kind === 'identifier' ? undefined : evaluate(scope, node.name);
  recorder.place(node, recorder.facts.uses.length);
  const name = node.name.kind === 'identifier' ? node.name.text : '';
  return recordUse(scope, { name, computed, receiver, static: true }, node.name.start, context);
}

export function recordUse(
  scope: Scope,
  subject: Pick<UseFacts, 'name' | 'computed' | 'receiver' | 'own' | 'static'>,
  start: number,
  { access, argument, value }: Context,
): Value {
  const { recorder } = scope;
  const { name, computed, receiver, own } = subject;
  const use: UseFacts = {
    name,
    computed,
    receiver,
    own,
    static: subject.static,
    access,
    argument,
    value,
    scope: scope.index,
    line: recorder.lineAt(start),
    start,
  };
  if (writes(access) && access !== 'object-write') recorder.effects.push('write');
  return recorder.add(['property', recorder.facts.uses.push(use) - 1]);
}

export function evaluateOffset(scope: Scope, node: OffsetFetch, context: Context): Value {
  const { recorder } = scope;
  if (node.base.kind === 'variable' && node.base.name === 'GLOBALS' && node.offset?.kind === 'string') {
    if (writes(context.access)) {
      const stored =
        context.access === 'reference' ? recorder.union(UNKNOWN, context.value ?? UNKNOWN) : (context.value ?? NULL);
      recorder.facts.globals.push(['declared', node.offset.value, stored]);
    }
    return globalCell(scope, node.offset.value);
  }
  const narrowed = writes(context.access)
    ? undefined
    : (scope.variables.narrowedElement(node) ?? partOfUrl(scope, node));
  const firstEffect = recorder.effects.length;
  // PHP fetches variables and properties after the offset, and a getter call may become a property.
  const early = ['variable', 'property', 'offset', 'methodCall', 'staticCall'].includes(unwrapped(node.base).kind);
  let key = node.offset && early ? evaluateKey(scope, node.offset) : UNKNOWN;
  const name = literalKey(node.offset) || symbolicKey(scope, key);
  const base = evaluate(scope, node.base, baseContext(scope, context, firstEffect, name));
  if (node.offset && !early) key = evaluateKey(scope, node.offset);
  if (narrowed !== undefined) return narrowed;
  if (context.access === 'write') recordElementWrite(scope, base, key, context.value ?? UNKNOWN);
  if (context.access === 'write' && recorder.term(context.value ?? NULL)[0] === 'new') markPresent(scope, node);
  if (base === UNKNOWN) return UNKNOWN;
  const isItem = node.offset?.kind === 'number' && /^\d$/.test(node.offset.text);
  const element = isItem
    ? recorder.add(['item', base, Number(recorder.text(node.offset as Expression))])
    : recorder.keyed(['offset', base], [name]);
  return context.access !== 'write' && isPresent(scope, node) ? recorder.add(['isNot', element, ['null']]) : element;
}

/** `$0` for a key that is the function's first parameter, and `$Cart::TOTAL` for a constant. */
function symbolicKey(scope: Scope, key: Value): string {
  const { recorder } = scope;
  const term = recorder.term(key);
  if (term[0] === 'passed' || term[0] === 'isNot') return symbolicKey(scope, term[1]);
  if (term[0] === 'parameter') return recorder.facts.functions[term[1]] === scope.function ? `$${term[2]}` : '';
  if (term[0] !== 'constant') return '';
  const owner = recorder.term(term[1]);
  return owner[0] === 'className' ? `$${owner[1]}::${term[2]}` : '';
}

/** The access that the use of an element makes to its array. */
function baseContext(scope: Scope, context: Context, firstEffect: number, key: string): Context {
  const { access, argument, quiet } = context;
  const overtakenBy = overtaking(scope, context, firstEffect);
  if (access === 'read') return { access, quiet, overtakenBy };
  if (!writes(access)) return { access, argument, quiet, overtakenBy };
  const { recorder } = scope;
  const stored = access === 'reference' ? recorder.union(UNKNOWN, context.value ?? UNKNOWN) : context.value;
  if (stored === undefined) return { access: 'indirect-write', value: undefined, overtakenBy };
  const value = key && !recorder.isScalar(stored) ? recorder.keyed(['array', stored], [key]) : recorder.array(stored);
  return { access: 'indirect-write', value, overtakenBy };
}

function overtaking({ recorder }: Scope, context: Context, firstEffect: number): Effect[] | undefined {
  if (recorder.effects.length === firstEffect && !context.overtakenBy?.length) return undefined;
  return [...(context.overtakenBy ?? []), ...recorder.effects.slice(firstEffect)];
}
