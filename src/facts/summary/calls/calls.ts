import type { Argument, ArgumentList, FunctionCall, MethodCall, New, StaticCall } from '../../../php/nodes.js';
import { builtinFunction } from '../../builtins/signatures.js';
import { NULL, UNKNOWN, type CallFacts, type Value } from '../../facts.js';
import { hasAccessorPrefix, lower } from '../../type-ref.js';
import { summariseClass } from '../declarations/classes.js';
import { evaluate, evaluateClass, keywordOf, sourceTerm, thisValue } from '../expressions/expressions.js';
import { isThis, READ, type Context, type Scope } from '../state/scope.js';
import { evaluateBuiltinCall, observeBuiltin } from './builtin-calls.js';
import { describeSite } from './call-sites.js';
import { doubleMadeBy, isInert, isKnownCall, observeCall } from './library-calls.js';
import { recordCallable, recordReflectedMethod, recordReflectionMethod, recordStub } from './named-methods.js';

type Callee = Pick<CallFacts, 'form' | 'name' | 'target'>;

export interface RecordedCall {
  index: number;
  call: CallFacts;
}

export function addCall(scope: Scope, { form, name, target }: Callee, offset: number): RecordedCall {
  const call: CallFacts = {
    form,
    name,
    target,
    args: [],
    scope: scope.index,
    line: scope.recorder.lineAt(offset),
    own: undefined,
    computed: undefined,
    labels: undefined,
    keyword: undefined,
    named: undefined,
    site: undefined,
  };
  return { index: scope.recorder.facts.calls.push(call) - 1, call };
}

/** A computed name that is a known string, as in `->{__FUNCTION__}()`, is as good as a written one. */
export function setComputedName({ recorder }: Scope, call: CallFacts, name: Value): void {
  const term = recorder.term(name);
  if (term[0] === 'string' && !term[1].includes('*')) call.name = lower(term[1]);
  else call.computed = name;
}

/** Walks the arguments, and returns the value of the call. */
function finishCall(scope: Scope, { index, call }: RecordedCall, args: ArgumentList | undefined): Value {
  const { recorder } = scope;
  if (args && args.items.length > 0) evaluateArguments(scope, index, call, args.items);
  if (args?.placeholder) {
    call.named = 'callable';
    return recorder.type('\\Closure');
  }
  recorder.effects.push(index);
  if (!isKnownCall(call)) return recorder.add(['result', index]);
  if (args) observeCall(scope, call, args);
  if (call.form === 'method' && call.name.startsWith('newinstance') && call.target !== UNKNOWN) {
    return recorder.add(['new', recorder.add(['reflected', call.target])]);
  }
  return doubleMadeBy(scope, call) ?? recorder.add(['result', index]);
}

function evaluateArguments(scope: Scope, index: number, call: CallFacts, items: Argument[]): void {
  const outer = scope.interpolating;
  scope.interpolating = false;
  const values = new Array<Value>(items.length);
  let isLabelled = false;
  for (let position = 0; position < items.length; position++) {
    const { value, byReference, spread, name } = items[position] as Argument;
    isLabelled ||= spread || name !== undefined;
    if (value.kind === 'string' || value.kind === 'array') {
      values[position] = isInert(call, value, position) ? UNKNOWN : evaluate(scope, value);
    } else {
      values[position] = evaluate(
        scope,
        value,
        byReference ? { access: 'reference' } : { access: 'argument', argument: [index, position] },
      );
    }
  }
  call.args = values;
  scope.interpolating = outer;
  if (isLabelled) call.labels = items.map((item) => (item.spread ? '...' : (item.name ?? null)));
}

export function evaluateMethodCall(scope: Scope, node: MethodCall, context: Context): Value {
  const { recorder } = scope;
  const written = node.name.kind === 'identifier' ? node.name.text : '';
  const hasSite = hasAccessorPrefix(written) && node.args.items.length <= 1;
  const own = isThis(node.object);
  const quiet = hasSite && node.args.items.length === 0 && (context.quiet || context.access === 'isset');
  const target = own ? thisValue(scope) : evaluate(scope, node.object, quiet ? { access: 'read', quiet } : READ);
  const computed = node.name.kind === 'identifier' ? undefined : evaluate(scope, node.name);
  const entry = addCall(scope, { form: 'method', name: lower(written), target }, node.name.start);
  const { index, call } = entry;
  if (computed !== undefined) setComputedName(scope, call, computed);
  if (own) call.own = node.name.start;
  recorder.place(node, index);
  const takesName = node.args.items[0]?.value.kind === 'string';
  if (takesName && (recordStub(scope, node) || recordReflectedMethod(scope, node, target))) {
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
  if (
    node.class.kind === 'staticProperty' &&
    node.class.class.kind === 'name' &&
    /^parent$/i.test(node.class.class.text) &&
    /^[gs]et$/i.test(written)
  ) {
    return evaluateParentHook(scope, node, node.class.name.kind === 'identifier' ? node.class.name.text : '');
  }
  const target = evaluateClass(scope, node.class);
  const computed = node.name.kind === 'identifier' ? undefined : evaluate(scope, node.name);
  const entry = addCall(scope, { form: 'static', name: lower(written), target }, node.name.start);
  const { index, call } = entry;
  if (computed !== undefined) setComputedName(scope, call, computed);
  const keyword = node.class.kind === 'name' ? keywordOf(node.class) : '';
  if (keyword === 'self' || keyword === 'static' || keyword === 'parent') {
    call.keyword = keyword;
    call.own = node.name.start;
  }
  scope.recorder.place(node, index);
  const firstEffect = scope.recorder.effects.length;
  const result = finishCall(scope, entry, node.args);
  if (call.keyword && hasAccessorPrefix(written) && node.args.items.length <= 1) {
    call.site = describeSite(scope, node, context, firstEffect);
  }
  return result;
}

/** `parent::$name::get()` and `parent::$name::set($value)` use the object's own property. */
function evaluateParentHook(scope: Scope, { args, start }: StaticCall, name: string): Value {
  const { recorder } = scope;
  const [value] = args.items.map((item) => evaluate(scope, item.value));
  const access = value === undefined ? 'read' : 'write';
  return recorder.add([
    'property',
    recorder.facts.uses.push({
      name,
      receiver: thisValue(scope),
      own: true,
      access,
      value,
      scope: scope.index,
      line: recorder.lineAt(start),
      start,
    }) - 1,
  ]);
}

export function evaluateNew(scope: Scope, node: New): Value {
  const { recorder } = scope;
  const target =
    node.class.kind === 'class'
      ? recorder.className(summariseClass(scope, node.class).name)
      : evaluateClass(scope, node.class);
  const term = recorder.term(target);
  const special = term[0] === 'className' && /^(?:Reflection|Array)\w+$/i.test(term[1]) ? lower(term[1]) : '';
  if (special === 'reflectionmethod' && recordReflectionMethod(scope, node)) return recorder.add(['new', target]);
  const entry = addCall(scope, { form: 'new', name: '__construct', target }, node.start);
  finishCall(scope, entry, node.args);
  const subject = entry.call.args[0];
  if (subject !== undefined && (special === 'reflectionclass' || special === 'reflectionobject')) {
    return recorder.add(['reflector', subject]);
  }
  if (subject !== undefined && (special === 'arrayobject' || special === 'arrayiterator')) {
    return recorder.add(['container', target, subject]);
  }
  return recorder.instance(target);
}

export function evaluateFunctionCall(scope: Scope, node: FunctionCall, context: Context): Value {
  if (node.callee.kind !== 'name') {
    const target = evaluate(scope, node.callee, { access: 'read', position: 'callee' });
    const entry = addCall(scope, { form: 'invoke', name: '', target }, node.start);
    const result = finishCall(scope, entry, node.args);
    recordCallable(scope, target, node.start);
    const held = sourceTerm(scope, target);
    const named = held[0] === 'is' ? scope.recorder.term(held[1]) : held;
    if (named[0] === 'string') observeBuiltin(scope, lower(named[1]), entry.call.args, node.start);
    return result;
  }
  const global = scope.names.globalFunction(node.callee.text);
  const builtin = global === undefined ? undefined : builtinFunction(global);
  if (builtin && node.args.placeholder) {
    return scope.recorder.add(['is', scope.recorder.string(builtin.name), ['\\Closure']]);
  }
  if (builtin) return evaluateBuiltinCall(scope, node, builtin, context);
  return finishCall(
    scope,
    addCall(scope, { form: 'function', name: scope.names.function(node.callee.text), target: UNKNOWN }, node.start),
    node.args,
  );
}
