import type { ArgumentList, FunctionCall, MethodCall, New, StaticCall } from '../../php/nodes.js';
import { builtinFunction } from '../builtins/signatures.js';
import type { CallFacts, Value } from '../facts.js';
import { NULL, UNKNOWN } from '../facts.js';
import { ACCESSOR_PREFIX, lower } from '../type-ref.js';
import { evaluateBuiltinCall, observeBuiltin } from './builtin-calls.js';
import { describeSite } from './call-sites.js';
import { summariseClass } from './classes.js';
import { evaluate, evaluateClass, sourceTerm, thisValue } from './expressions.js';
import { doubleMadeBy, isInert, observeCall } from './library-calls.js';
import { evaluateMethodName, recordCallable, recordNamedMethod, recordReflectedMethod, recordStub } from './named-methods.js';
import { isThis, observe, READ, type Context, type Scope } from './scope.js';

type Callee = Pick<CallFacts, 'form' | 'name' | 'target'>;

export function addCall(scope: Scope, { form, name, target }: Callee, offset: number): [index: number, call: CallFacts] {
  const call: CallFacts = { form, name, target, args: [], scope: scope.index, line: scope.recorder.lineAt(offset) };
  return [scope.recorder.facts.calls.push(call) - 1, call];
}

/** A computed name that is a known string, as in `->{__FUNCTION__}()`, is as good as a written one. */
export function setComputedName({ recorder }: Scope, call: CallFacts, name: Value): void {
  const term = recorder.term(name);
  if (term[0] === 'string' && !term[1].includes('*')) call.name = lower(term[1]);
  else call.computed = name;
}

/** Walks the arguments, and returns the value of the call. */
function finishCall(scope: Scope, [index, call]: [number, CallFacts], args: ArgumentList | undefined): Value {
  const { recorder } = scope;
  const items = args?.items ?? [];
  const outer = scope.interpolating;
  scope.interpolating = false;
  call.args = items.map(({ value, byReference }, position) => (
    isInert(call, value, position) ? UNKNOWN : evaluate(scope, value, byReference ? { access: 'reference' } : { access: 'argument', argument: [index, position] })));
  scope.interpolating = outer;
  if (items.some((item) => item.spread || item.name)) call.labels = items.map((item) => (item.spread ? '...' : (item.name ?? null)));
  if (args?.placeholder) {
    call.named = 'callable';
    return recorder.type('\\Closure');
  }
  recorder.effects.push(index);
  if (args) observeCall(scope, call, args);
  if (call.form === 'method' && call.name.startsWith('newinstance') && call.target !== UNKNOWN) return recorder.add(['new', recorder.add(['reflected', call.target])]);
  return doubleMadeBy(scope, call) ?? recorder.add(['result', index]);
}

export function evaluateMethodCall(scope: Scope, node: MethodCall, context: Context): Value {
  const { recorder } = scope;
  const written = node.name.kind === 'identifier' ? node.name.text : '';
  const hasSite = ACCESSOR_PREFIX.test(written) && node.args.items.length <= 1;
  const own = isThis(node.object);
  const quiet = hasSite && node.args.items.length === 0 && (context.quiet || context.access === 'isset');
  const target = own ? thisValue(scope) : evaluate(scope, node.object, quiet ? { access: 'read', quiet } : READ);
  const computed = node.name.kind === 'identifier' ? undefined : evaluate(scope, node.name);
  const entry = addCall(scope, { form: 'method', name: lower(written), target }, node.name.start);
  const [index, call] = entry;
  if (computed !== undefined) setComputedName(scope, call, computed);
  if (own) call.own = node.name.start;
  recorder.positions.set(node, index);
  if (recordStub(scope, node) || recordReflectedMethod(scope, node, target)) {
    recorder.effects.push(index);
    return recorder.add(['result', index]);
  }
  const firstEffect = recorder.effects.length;
  const result = finishCall(scope, entry, node.args);
  if (hasSite) call.site = describeSite(scope, node, context, firstEffect);
  if (own && !hasSite) scope.variables.forgetNarrowed(() => true);
  return node.nullsafe ? recorder.union(result, NULL) : result;
}

export function evaluateStaticCall(scope: Scope, node: StaticCall, context: Context): Value {
  const written = node.name.kind === 'identifier' ? node.name.text : '';
  if (node.class.kind === 'staticProperty' && node.class.class.kind === 'name' && /^parent$/i.test(node.class.class.text) && /^[gs]et$/i.test(written)) {
    return evaluateParentHook(scope, node, node.class.name.kind === 'identifier' ? node.class.name.text : '');
  }
  const target = evaluateClass(scope, node.class);
  const computed = node.name.kind === 'identifier' ? undefined : evaluate(scope, node.name);
  const entry = addCall(scope, { form: 'static', name: lower(written), target }, node.name.start);
  const [index, call] = entry;
  if (computed !== undefined) setComputedName(scope, call, computed);
  const keyword = node.class.kind === 'name' ? lower(node.class.text) : '';
  if (keyword === 'self' || keyword === 'static' || keyword === 'parent') [call.keyword, call.own] = [keyword, node.name.start];
  scope.recorder.positions.set(node, index);
  const firstEffect = scope.recorder.effects.length;
  const result = finishCall(scope, entry, node.args);
  if (call.keyword && ACCESSOR_PREFIX.test(written) && node.args.items.length <= 1) call.site = describeSite(scope, node, context, firstEffect);
  return result;
}

/** `parent::$name::get()` and `parent::$name::set($value)` use the object's own property. */
function evaluateParentHook(scope: Scope, { args, start }: StaticCall, name: string): Value {
  const { recorder } = scope;
  const [value] = args.items.map((item) => evaluate(scope, item.value));
  const access = value === undefined ? 'read' : 'write';
  return recorder.add(['property', recorder.facts.uses.push({ name, receiver: thisValue(scope), own: true, access, value, scope: scope.index, line: recorder.lineAt(start), start }) - 1]);
}

export function evaluateNew(scope: Scope, node: New): Value {
  const { recorder } = scope;
  const target = node.class.kind === 'class' ? recorder.className(summariseClass(scope, node.class).name) : evaluateClass(scope, node.class);
  const [reflected, method] = node.args?.items ?? [];
  if (reflected && method && node.class.kind === 'name' && /^ReflectionMethod$/i.test(scope.names.class(node.class.text))) {
    const [subject, name] = [evaluate(scope, reflected.value), evaluateMethodName(scope, method.value)];
    recordNamedMethod(scope, 'callable', subject, name, method.start);
    if (recorder.term(name)[0] !== 'string') observe(scope, 'reflect-methods', subject, 'reflection', node.start, { name });
    return recorder.add(['new', target]);
  }
  const entry = addCall(scope, { form: 'new', name: '__construct', target }, node.start);
  finishCall(scope, entry, node.args);
  const [subject] = entry[1].args;
  if (subject !== undefined && node.class.kind === 'name' && /^Reflection(?:Class|Object)$/i.test(scope.names.class(node.class.text))) return recorder.add(['reflector', subject]);
  const isContainer = subject !== undefined && node.class.kind === 'name' && /^(?:Array(?:Object|Iterator))$/i.test(scope.names.class(node.class.text));
  if (isContainer) return recorder.add(['container', target, subject]);
  return recorder.intern(`new ${target}`, ['new', target]);
}

export function evaluateFunctionCall(scope: Scope, node: FunctionCall, context: Context): Value {
  if (node.callee.kind !== 'name') {
    const target = evaluate(scope, node.callee, { access: 'read', position: 'callee' });
    const entry = addCall(scope, { form: 'invoke', name: '', target }, node.start);
    const result = finishCall(scope, entry, node.args);
    recordCallable(scope, target, node.start);
    const held = sourceTerm(scope, target);
    const named = held[0] === 'is' ? scope.recorder.term(held[1]) : held;
    if (named[0] === 'string') observeBuiltin(scope, lower(named[1]), entry[1].args, node.start);
    return result;
  }
  const { name, global } = scope.names.function(node.callee.text);
  const builtin = global === undefined ? undefined : builtinFunction(global);
  if (builtin && node.args.placeholder) return scope.recorder.add(['is', scope.recorder.string(builtin.name), ['\\Closure']]);
  if (builtin) return evaluateBuiltinCall(scope, node, builtin, context);
  return finishCall(scope, addCall(scope, { form: 'function', name, target: UNKNOWN }, node.start), node.args);
}
