import { replace } from '../../../edit/edit.js';
import { isThis } from '../../../facts/summary/state/shapes.js';
import { lower } from '../../../facts/type-ref.js';
import { certain } from '../../../guards/evidence.js';
import type { Expression, FunctionCall, MethodCall, StaticCall } from '../../../php/nodes.js';
import type { Method } from '../../../project/model.js';
import { boundBy, noteMember, withValue, type Binding, type Code, type Frame, type Trace } from '../frame.js';
import { expressionText } from '../printing.js';
import { isIdentifier, OtherName, truthOf, type Known } from '../values.js';
import { foldFunctionCall } from './function-calls.js';
import { hasMethod } from './lookups.js';
import { classMeant, declaredSpelling, methodFrom } from './members.js';
import { fold, foldParts, type Folded } from './operands.js';
import { spellMember } from './places.js';

/** Calls, and among them those of the object's own methods, which are specialised in turn. */

export function foldCall(frame: Frame, node: FunctionCall | MethodCall | StaticCall): Code {
  const args = node.args.items.map(({ value }): Folded => [value, fold(frame, value)]);
  const isSimple = !node.args.placeholder && node.args.items.every(({ name, spread }) => name === undefined && !spread);
  if (node.kind === 'call') return isSimple ? foldFunctionCall(frame, node, args) : foldParts(frame, node, args);
  const result = isSimple ? foldOwnCall(frame, node, args) : undefined;
  if (result) return result;
  if (node.kind === 'staticCall' || node.name.kind === 'identifier') return foldParts(frame, node, args);
  return foldComputedCall(frame, node, node.name, args);
}

/** What a get hook says in place of `parent::__get($name)`. */
export function parentHook(name: string): string {
  return `parent::$${name}::get()`;
}

function asksParent({ question, stack }: Frame, node: MethodCall | StaticCall, [name]: Code[]): boolean {
  if (node.kind !== 'staticCall' || node.class.kind !== 'name' || node.name.kind !== 'identifier') return false;
  const isInGet = !question.inPlace && stack.every(({ facts }) => facts.key === '__get');
  return isInGet && name?.value === question.name && lower(`${node.class.text}::${node.name.text}`) === 'parent::__get';
}

/** A call that passes the name to a method of `$this`. */
function foldOwnCall(frame: Frame, node: MethodCall | StaticCall, args: Folded[]): Code | undefined {
  const codes = args.map(([, code]) => code);
  const callee = codes.some(({ derived }) => derived) ? ownMethod(frame, node) : undefined;
  if (!callee) return undefined;
  if (callee.facts.parameters.some(({ byReference }, position) => byReference && codes[position]?.derived)) {
    const message = `passes the name to ${callee.facts.name}() by reference.`;
    frame.trace.failure ??= certain('method-only', frame.syntax.locate(node.start), message);
  }
  const result = foldResult(frame, node, callee, codes);
  const { name } = frame.question;
  if (result || typeof name !== 'string' || !asksParent(frame, node, codes)) return result;
  return { node, edits: [replace(node, parentHook(name))] };
}

/** `$object->$method()`, with the name written out where it is known. */
function foldComputedCall(frame: Frame, node: MethodCall, computed: Expression, args: Folded[]): Code {
  const name = fold(frame, computed);
  const isOwn = isThis(node.object);
  if (isOwn) hasMethod(frame, name.value);
  if (name.value === undefined) return foldParts(frame, node, [...args, [computed, name]]);
  const code = foldParts(frame, node, [...args, [computed, { node: computed, edits: [] }]]);
  if (typeof name.value !== 'string' || !isIdentifier(name.value)) return code;
  const spelling = isOwn ? declaredSpelling(frame, name.value) : name.value;
  return { node, edits: [...code.edits, ...spellMember(frame, node, spelling)] };
}

/** The method of `$this` that a call means, where its name is written out. */
export function ownMethod(frame: Frame, node: Expression): Method | undefined {
  if ((node.kind !== 'methodCall' && node.kind !== 'staticCall') || node.name.kind !== 'identifier') return undefined;
  const { instance } = frame.question;
  noteMember(frame, node.name.text);
  if (node.kind === 'methodCall') {
    return isThis(node.object) ? methodFrom(instance, frame.scope, node.name.text) : undefined;
  }
  const holder = classMeant(frame, node.class);
  if (holder) frame.trace.lookups.classes.add(holder);
  return holder && instance.is(holder) ? holder.findMethod(lower(node.name.text)) : undefined;
}

/** The value of a call that does nothing but return a constant, or the condition that `__isset` comes down to. */
function foldResult(frame: Frame, node: Expression, callee: Method, args: Binding[]): Code | undefined {
  if (!args.every(({ value }) => value !== undefined)) return undefined;
  const { trace, stack, question } = frame;
  if (args.some(({ value }) => value instanceof Map)) return attemptResult(frame, node, callee, args);
  const key = `${callee.owner.name} ${callee.facts.key} ${question.insideIsset} ${args.map(keyOf).join()}`;
  // Deeper in the stack, no more can be known of a call.
  if (trace.fruitless.get(key)?.every((running) => stack.includes(running))) return undefined;
  const result = attemptResult(frame, node, callee, args);
  if (!result) trace.fruitless.set(key, stack);
  return result;
}

function keyOf({ value, derived }: Binding): string {
  return `${typeof value === 'string' ? `${value.length}:${value}` : JSON.stringify(value)} ${derived}`;
}

function attemptResult(frame: Frame, node: Expression, callee: Method, args: Binding[]): Code | undefined {
  const attempt: Trace = { ...frame.trace, matched: false, methods: new Set(), failure: undefined };
  const { interpreter, question, stack } = frame;
  const steps = interpreter.enter({ interpreter, question, stack, trace: attempt }, callee, args, false) ?? [];
  keepLookups(frame.trace, attempt);
  const [step, ...others] = steps.filter((candidate) => !boundBy(candidate));
  if (attempt.failure || others.length > 0) return undefined;
  if (step?.kind !== 'return' || !step.code || step.code.slot) return undefined;

  const { value } = step.code;
  const mayBeCondition = value === undefined && callee.facts.key === '__isset' && !question.inPlace;
  const condition = mayBeCondition ? portableCondition(step.frame, step.code) : undefined;
  const isUsable = value === undefined ? condition !== undefined : returnsUnconverted(callee, value);
  if (!isUsable) return undefined;
  for (const method of attempt.methods) frame.trace.methods.add(method);
  const edits = condition === undefined ? foldParts(frame, node).edits : [replace(node, condition)];
  return withValue(frame, { node, edits }, value, true);
}

/** What a callee asked about the name counts, whether or not its result can be used. */
function keepLookups(trace: Trace, attempt: Trace): void {
  trace.matched ||= attempt.matched;
  trace.reflexive ||= attempt.reflexive;
  trace.compared ||= attempt.compared;
  trace.listed ||= attempt.listed;
  trace.doubt ??= attempt.doubt;
}

function returnsUnconverted({ facts }: Method, value: Known): boolean {
  const declared = facts.returnType?.ref.join() ?? 'mixed';
  const actual = typeof value === 'boolean' ? 'bool' : typeof value;
  return declared === 'mixed' || declared === actual;
}

/** The text of a single test for a key that needs nothing but `$this`. */
function portableCondition(frame: Frame, code: Code): string | undefined {
  const text = expressionText(frame, code);
  const isTest = /^(?:isset|array_key_exists)\([^()]*\)$/.test(text);
  return isTest && !/\$(?!this\b)|::/.test(text) ? text : undefined;
}

/** `isset($this->name)` asks `__isset` where no field is visible, unless `__isset` is already running for the name. */
export function foldMagicIsset(frame: Frame, node: Expression, property: string): Code | undefined {
  const { question, stack, trace } = frame;
  const { name } = question;
  if (property !== (name instanceof OtherName ? '' : name)) return undefined;
  const method = question.instance.findMethod('__isset');
  noteMember(frame, '__isset');
  trace.reflexive = true;
  if (!method || stack[0] === method || question.insideIsset) return withValue(frame, { node, edits: [] }, false, true);
  const asking = { ...frame, question: { ...question, insideIsset: true } };
  const result = foldResult(asking, node, method, [{ value: name, derived: true }]);
  return result?.value === undefined ? result : withValue(frame, result, truthOf(result.value), true);
}
