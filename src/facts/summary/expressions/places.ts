import type { DynamicVariable, OffsetFetch, PropertyFetch, StaticPropertyFetch, Variable } from '../../../php/nodes.js';
import { NULL, UNKNOWN, type Access, type UseFacts, type Value } from '../../facts.js';
import type { Effect } from '../state/recorder.js';
import { evaluate, thisValue, type Context, type Scope } from '../state/scope.js';
import { isThis, unwrapped } from '../state/shapes.js';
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
    return thisValue(scope);
  }
  if ((name.startsWith('_') || name === 'GLOBALS') && SUPERGLOBAL.test(name)) {
    // Any global may be written under a computed name.
    if (name === 'GLOBALS' && context.value !== undefined) recorder.facts.globals.push(['declared', '', UNKNOWN]);
    // PHP serialises what a session holds.
    if (name === '_SESSION' && context.value !== undefined) {
      recorder.facts.observations.push({
        kind: 'serialize',
        value: context.value,
        by: '$_SESSION',
        scope: scope.index,
        line: recorder.lineAt(start),
      });
    }
    return UNKNOWN;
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
      if (context.value !== undefined) {
        assignVariable(scope, name, recorder.union(recorder.add(['isNot', value, ['null']]), context.value));
      } else recorder.effects.push(`assign ${name}`);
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

export function evaluateDynamicVariable(scope: Scope, node: DynamicVariable, context: Context): Value {
  const { recorder, variables } = scope;
  evaluate(scope, node.name);
  if (writes(context.access)) widenVariables(scope);
  return recorder.add(['derived', ...variables.names().map((name) => variables.get(name))]);
}

/** After `extract` or `$$name = ...` any variable may hold anything, and outside a function any global. */
export function widenVariables({ variables, recorder, function: { form } }: Scope): void {
  variables.widenAll(() => UNKNOWN);
  if (form === 'script') recorder.facts.globals.push(['declared', '', UNKNOWN]);
}

export function evaluateProperty(scope: Scope, node: PropertyFetch, context: Context): Value {
  const { recorder, variables } = scope;
  const firstEffect = recorder.effects.length;
  const computed = node.name.kind === 'identifier' ? undefined : evaluate(scope, node.name);
  const own = isThis(node.object);
  const access = writes(context.access) ? 'object-write' : context.access === 'isset' ? 'isset' : 'read';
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
  return narrowed ?? (node.nullsafe ? recorder.union(value, NULL) : value);
}

export function evaluateStaticProperty(scope: Scope, node: StaticPropertyFetch, context: Context): Value {
  const { recorder } = scope;
  const receiver = evaluateClass(scope, node.class);
  const computed = node.name.kind === 'identifier' ? undefined : evaluate(scope, node.name);
  recorder.place(node, recorder.facts.uses.length);
  return recordUse(
    scope,
    { name: node.name.kind === 'identifier' ? node.name.text : '', computed, receiver, static: true },
    node.name.start,
    context,
  );
}

function recordUse(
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
      recorder.facts.globals.push([
        'declared',
        node.offset.value,
        context.access === 'reference' ? UNKNOWN : (context.value ?? NULL),
      ]);
    }
    return globalCell(scope, node.offset.value);
  }
  const firstEffect = recorder.effects.length;
  // PHP fetches variables and properties after the offset, and a getter call may become a property.
  const early = ['variable', 'property', 'offset', 'methodCall', 'staticCall'].includes(unwrapped(node.base).kind);
  if (node.offset && early) evaluateKey(scope, node.offset);
  const overtakenBy = overtaking(scope, context, firstEffect);
  let inner: Context = { access: 'read', quiet: context.quiet, overtakenBy };
  if (writes(context.access)) {
    const stored = context.access === 'reference' ? UNKNOWN : context.value;
    inner = { access: 'indirect-write', value: stored === undefined ? undefined : recorder.array(stored), overtakenBy };
  } else if (context.access !== 'read') {
    inner = { access: context.access, argument: context.argument, quiet: context.quiet, overtakenBy };
  }
  const base = evaluate(scope, node.base, inner);
  if (node.offset && !early) evaluateKey(scope, node.offset);
  if (base !== UNKNOWN && node.offset?.kind === 'number' && /^\d$/.test(node.offset.text)) {
    return recorder.add(['item', base, Number(node.offset.text)]);
  }
  return base === UNKNOWN ? UNKNOWN : recorder.add(['offset', base]);
}

function overtaking({ recorder }: Scope, context: Context, firstEffect: number): Effect[] | undefined {
  if (recorder.effects.length === firstEffect && !context.overtakenBy?.length) return undefined;
  return [...(context.overtakenBy ?? []), ...recorder.effects.slice(firstEffect)];
}
