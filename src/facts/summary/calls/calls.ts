import { words } from '../../../base/word-tables.js';
import type {
  Argument,
  ArgumentList,
  Expression,
  FunctionCall,
  MethodCall,
  New,
  StaticCall,
} from '../../../php/nodes.js';
import { builtinFunction } from '../../builtins/signatures.js';
import { NULL, UNKNOWN, type CallFacts, type UseFacts, type Value } from '../../facts.js';
import { hasAccessorPrefix, lower, shortName, type TypeRef } from '../../type-ref.js';
import { evaluateBuiltinCall } from '../builtins/calls.js';
import { observeBuiltin } from '../builtins/observers.js';
import { summariseClass } from '../declarations/classes.js';
import { evaluateClass, keywordOf } from '../expressions/class-names.js';
import { evaluateCloneCall } from '../expressions/cloning.js';
import { evaluateReceiver } from '../expressions/long-chains.js';
import { recordOptionsIn } from '../state/literals.js';
import { isPresent, markPresent } from '../state/presence.js';
import type { Recorder } from '../state/recorder.js';
import { evaluate, READ, sourceTerm, thisValue, type CallRule, type Context, type Scope } from '../state/scope.js';
import { isParent, isThis } from '../state/shapes.js';
import { describeSite, mayCallAccessor } from './call-sites.js';
import { recordCompanions, versionOf } from './companions.js';
import { recordCallable, recordReflectionMethod } from './named-methods.js';
import { addCall, setComputedName, type RecordedCall } from './recorded-call.js';

/** PHP's classes whose elements are those of the first argument of their constructor. */
const CONTAINERS = words(
  'arrayobject arrayiterator iteratoriterator limititerator infiniteiterator norewinditerator callbackfilteriterator',
);

const LISTS_FILES = words('directoryiterator filesystemiterator recursivedirectoryiterator globiterator');
/** Over a list of files, these give files too. */
const FILTERS = words('recursiveiteratoriterator recursivecallbackfilteriterator regexiterator recursiveregexiterator');
/** A mode makes it the path, or the matches of a pattern. */
const FILE_ENTRY: TypeRef = ['\\SplFileInfo', 'string', ['array', ['string']]];

function listsFiles(recorder: Recorder, value: Value): boolean {
  const term = recorder.term(value);
  if (term[0] === 'passed' || term[0] === 'documented') return listsFiles(recorder, term[1]);
  const name = term[0] === 'container' ? recorder.term(term[1]) : undefined;
  return name?.[0] === 'className' && (LISTS_FILES.has(lower(name[1])) || FILTERS.has(lower(name[1])));
}

/** Walks the arguments, and returns the value of the call. */
function finishCall(scope: Scope, { index, call }: RecordedCall, args: ArgumentList | undefined): Value {
  const { recorder } = scope;
  const rules = scope.vocabulary.rulesFor(call.form === 'function' ? shortName(call.name) : call.name);
  if (args && args.items.length > 0) evaluateArguments(scope, { index, call }, args.items, rules);
  if (args?.placeholder) {
    call.named = 'callable';
    return recorder.add(['callable', index]);
  }
  recorder.effects.push(index);
  let result: Value | undefined;
  for (const rule of rules) {
    if (args) rule.record?.(scope, call, args);
    result ??= rule.result?.(scope, call);
  }
  call.result = result;
  return result ?? recorder.add(['result', index]);
}

function evaluateArguments(
  scope: Scope,
  { index, call }: RecordedCall,
  items: Argument[],
  rules: readonly CallRule[],
): void {
  const outer = scope.interpolating;
  scope.interpolating = false;
  call.args = items.map(({ value, byReference }, position) => {
    if (value.kind !== 'string' && value.kind !== 'array') {
      const context: Context = byReference
        ? { access: 'reference' }
        : { access: 'argument', argument: [index, position] };
      return evaluate(scope, value, context);
    }
    const isInert = call.form !== 'function' && rules.some((rule) => rule.isInert?.(value, position));
    return isInert ? UNKNOWN : evaluate(scope, value);
  });
  scope.interpolating = outer;
  if (items.some(isLabelled)) call.labels = items.map((item) => (item.spread ? '...' : (item.name ?? null)));
  recordOptionsIn(scope, items);
}

function isLabelled({ spread, name }: Argument): boolean {
  return spread || name !== undefined;
}

/** Whether a rule has recorded the call in place of its arguments. */
function isIntercepted(scope: Scope, node: MethodCall, { name, target }: CallFacts): boolean {
  if (node.name.kind !== 'identifier' || node.args.items[0]?.value.kind !== 'string') return false;
  return scope.vocabulary.rulesFor(name).some((rule) => rule.intercept?.(scope, node, target));
}

export function evaluateMethodCall(scope: Scope, node: MethodCall, context: Context): Value {
  const { recorder } = scope;
  const written = node.name.kind === 'identifier' ? node.name.text : '';
  const hasSite = mayCallAccessor(recorder, node);
  const own = isThis(node.object);
  const quiet = hasSite && node.args.items.length === 0 && (context.quiet || context.access === 'isset');
  const target = own ? thisValue(scope) : evaluateReceiver(scope, node, quiet ? { access: 'read', quiet } : READ);
  const computed = node.name.kind === 'identifier' ? undefined : evaluate(scope, node.name);
  const entry = addCall(scope, { form: 'method', name: lower(written), target }, node.name.start);
  const { index, call } = entry;
  if (computed !== undefined) setComputedName(scope, call, computed);
  if (own) call.own = node.name.start;
  recorder.place(node, index);
  if (isIntercepted(scope, node, call)) {
    recorder.effects.push(index);
    return recorder.add(['result', index]);
  }
  const firstEffect = recorder.effects.length;
  const version = versionOf(scope, node.object);
  const isChecked = hasSite && isPresent(scope, node.object);
  const result = finishCall(scope, entry, node.args);
  if (hasSite) call.site = describeSite(scope, node, context, firstEffect);
  if (isChecked && call.site) call.site.checked = true;
  if (!node.nullsafe && mayBeAbsent(scope, node.object, target) && version === versionOf(scope, node.object)) {
    markPresent(scope, node.object);
  }
  if (!node.args.placeholder) recordCompanions(scope, node, call, version);
  if (own && !(hasSite && hasAccessorPrefix(written))) scope.variables.forgetNarrowed(() => true);
  return node.nullsafe ? recorder.union(result, NULL) : result;
}

/** A call on a variable that may be null shows, once it returns, that it is not. */
function mayBeAbsent(scope: Scope, receiver: Expression, value: Value): boolean {
  if (receiver.kind !== 'variable') return false;
  const term = sourceTerm(scope, value);
  const type = term[0] === 'parameter' ? scope.recorder.facts.functions[term[1]]?.parameters[term[2]]?.type : undefined;
  return term[0] !== 'new' && term[0] !== 'this' && (!type || type.ref.includes('null'));
}

export function evaluateStaticCall(scope: Scope, node: StaticCall, context: Context): Value {
  const written = node.name.kind === 'identifier' ? node.name.text : '';
  if (node.class.kind === 'staticProperty' && isParent(node.class.class) && /^[gs]et$/i.test(written)) {
    const property = node.class.name.kind === 'identifier' ? node.class.name.text : '';
    return evaluateParentHook(scope, node, property);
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
  if (call.keyword && mayCallAccessor(scope.recorder, node)) {
    call.site = describeSite(scope, node, context, firstEffect);
  }
  return result;
}

/** `parent::$name::get()` and `parent::$name::set($value)` use the object's own property. */
function evaluateParentHook(scope: Scope, { args, start }: StaticCall, name: string): Value {
  const { recorder } = scope;
  const [value] = args.items.map((item) => evaluate(scope, item.value));
  const access = value === undefined ? 'read' : 'write';
  const use: UseFacts = {
    name,
    receiver: thisValue(scope),
    own: true,
    access,
    value,
    scope: scope.index,
    line: recorder.lineAt(start),
    start,
  };
  return recorder.add(['property', recorder.facts.uses.push(use) - 1]);
}

export function evaluateNew(scope: Scope, node: New): Value {
  const { recorder } = scope;
  const target =
    node.class.kind === 'class'
      ? recorder.className(summariseClass(scope, node.class).name)
      : evaluateClass(scope, node.class);
  const term = recorder.term(target);
  const special =
    term[0] === 'className' && /^(?:Reflection\w+|ArrayObject|\w+Iterator)$/i.test(term[1]) ? lower(term[1]) : '';
  if (special === 'reflectionmethod' && recordReflectionMethod(scope, node)) return recorder.add(['new', target]);
  const entry = addCall(scope, { form: 'new', name: '__construct', target }, node.start);
  finishCall(scope, entry, node.args);
  entry.call.result = madeBy(scope, target, special, entry.call.args[0]);
  return entry.call.result;
}

/** `special` is the lower-case name of a class of PHP's that has a term of its own. */
function madeBy({ recorder }: Scope, target: Value, special: string, subject: Value | undefined): Value {
  if (subject !== undefined && (special === 'reflectionclass' || special === 'reflectionobject')) {
    return recorder.add([
      'reflector',
      special === 'reflectionobject' ? recorder.add(['is', subject, ['object']]) : subject,
    ]);
  }
  if (LISTS_FILES.has(special) || (subject !== undefined && FILTERS.has(special) && listsFiles(recorder, subject))) {
    return recorder.add(['container', target, recorder.array(recorder.add(['type', FILE_ENTRY]))]);
  }
  if (subject !== undefined && CONTAINERS.has(special)) {
    return recorder.add(['container', target, subject]);
  }
  return recorder.add(['new', target]);
}

export function evaluateFunctionCall(scope: Scope, node: FunctionCall, context: Context): Value {
  if (node.callee.kind !== 'name') return evaluateInvocation(scope, node, node.callee);
  const global = scope.names.globalFunction(node.callee.text);
  const builtin = global === undefined ? undefined : builtinFunction(global);
  if (global !== undefined && (builtin || global === 'clone') && node.args.placeholder) {
    scope.recorder.mention('string', global, node.start);
    return scope.recorder.add(['is', scope.recorder.string(global), ['\\Closure']]);
  }
  if (global === 'clone') return evaluateCloneCall(scope, node.args.items, node.start);
  if (builtin) return evaluateBuiltinCall(scope, node, builtin, context);
  const name = scope.names.function(node.callee.text);
  const entry = addCall(scope, { form: 'function', name, target: UNKNOWN }, node.start);
  return finishCall(scope, entry, node.args);
}

/** A call of a value: a closure, a callable pair or the name of a function. */
function evaluateInvocation(scope: Scope, node: FunctionCall, callee: Expression): Value {
  const target = evaluate(scope, callee, { access: 'read', position: 'callee' });
  const entry = addCall(scope, { form: 'invoke', name: '', target }, node.start);
  const result = finishCall(scope, entry, node.args);
  recordCallable(scope, target, node.start);
  const held = sourceTerm(scope, target);
  const named = held[0] === 'is' ? scope.recorder.term(held[1]) : held;
  if (named[0] === 'string') observeBuiltin(scope, lower(named[1]), entry.call.args, node.start);
  return result;
}
