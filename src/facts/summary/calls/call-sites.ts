import type { Expression, MethodCall, Span, StaticCall } from '../../../php/nodes.js';
import { walk } from '../../../php/walk.js';
import type { CallSite, Link, Overtaking } from '../../facts.js';
import { hasAccessorPrefix } from '../../type-ref.js';
import { writes } from '../expressions/places.js';
import { spanOf, type Effect, type Recorder } from '../state/recorder.js';
import type { Context, Scope } from '../state/scope.js';
import { isThis, unwrapped } from '../state/shapes.js';

/**
 * Describes a call named like an accessor, once its arguments are walked: all that decides whether it can become a
 * property access.
 */
export function describeSite(
  scope: Scope,
  node: MethodCall | StaticCall,
  context: Context,
  firstEffect: number,
): CallSite {
  const { recorder } = scope;
  const site: CallSite = {
    start: node.start,
    nameStart: node.name.start,
    open: node.args.start,
    end: node.end,
    access: context.byReference ? 'reference' : context.access,
    argument: context.argument,
    position: node.args.placeholder ? 'closure' : context.position,
    interpolated: scope.interpolating || undefined,
    nullsafe: (node.kind === 'methodCall' && node.nullsafe) || undefined,
    checked: undefined,
    quiet: context.quiet || undefined,
    followsSetter: undefined,
    followsCall: (node.kind === 'methodCall' && node.object.kind === 'methodCall') || undefined,
    comments: undefined,
    companions: undefined,
    nextCall: undefined,
    chain: undefined,
    unwritable: undefined,
    overtaken: undefined,
    value: undefined,
    fluent: undefined,
  };

  const value = node.args.items[0]?.value;
  if (value) site.value = describeValue(scope, value, node.args);
  const commentsInValue = site.value ? recorder.commentsIn(site.value.start, site.value.end).length : 0;
  const rewrittenFrom = node.kind === 'staticCall' ? node.start : node.name.end;
  if (recorder.commentsIn(rewrittenFrom, node.end).length > commentsInValue) site.comments = true;

  const isSetter = 'sS'.includes(recorder.source.charAt(node.name.start)) && /^set/i.test(recorder.text(node.name));
  const effects = isSetter ? recorder.effects.slice(firstEffect, -1) : (context.overtakenBy ?? []);
  if (effects.length > 0) {
    site.overtaken = overtaking(scope, node.kind === 'methodCall' ? node.object : undefined, effects);
  }
  const matters =
    isSetter || effects.length > 0 || writes(context.access) || context.access === 'isset' || context.quiet;
  if (matters && node.kind === 'methodCall') describeReceiver(scope, node, site);
  return site;
}

/** The statement `$isNew && $o->setX(1);` drops the setter's result, as does each branch of `? :`. */
export function markConditionalSetters(recorder: Recorder, expression: Expression): void {
  const pending = branchesOf(expression);
  for (const branch of pending) {
    const node = unwrapped(branch);
    pending.push(...branchesOf(node));
    if (node.kind !== 'methodCall' || !/^set/i.test(recorder.text(node.name))) continue;
    const site = recorder.facts.calls[recorder.positionOf(node)]?.site;
    if (!site) continue;
    site.position ??= 'statement';
    // PHP would read `$a ? $o->x = $b ? 1 : 2 : f()` as it is meant, but a person would not.
    if (site.value && node.args.items[0]?.value.kind === 'ternary') site.value.loose = true;
  }
}

/** The operands whose value, where they run, only becomes that of the whole. */
function branchesOf(node: Expression): Expression[] {
  if (node.kind === 'ternary') return node.then ? [node.then, node.else] : [node.else];
  return node.kind === 'binary' && ['&&', '||', 'and', 'or', '??'].includes(node.operator) ? [node.right] : [];
}

/** A block comment beside the argument, on its line, can move with it. */
const COMMENT_BEFORE = /\/\*(?:(?!\*\/).)*\*\/[ \t]*$/;
const COMMENT_AFTER = /^[ \t]*\/\*.*?\*\//;

function describeValue({ recorder }: Scope, node: Expression, args: Span): CallSite['value'] {
  const value: CallSite['value'] = spanOf(node);
  if (recorder.commentsIn(args.start, args.end).length > 0) {
    value.start -= COMMENT_BEFORE.exec(recorder.source.slice(args.start, node.start))?.[0].length ?? 0;
    value.end += COMMENT_AFTER.exec(recorder.source.slice(node.end, args.end))?.[0].length ?? 0;
  }
  if (node.kind === 'binary' && ['and', 'or', 'xor'].includes(node.operator)) value.loose = true;
  const verbatim = recorder.multilineTextIn(node.start, node.end);
  if (verbatim.length > 0) value.verbatim = verbatim;
  return value;
}

function describeReceiver({ recorder }: Scope, call: MethodCall, site: CallSite): void {
  const chain: Link[] = [];
  let node = unwrapped(call.object);
  for (;;) {
    const position = recorder.positionOf(node);
    if (node.kind === 'offset') chain.push(['offset']);
    else if (node.kind === 'property' || node.kind === 'staticProperty') chain.push(['property', position]);
    else if ((node.kind === 'methodCall' || node.kind === 'staticCall') && isGetterCall(recorder, node)) {
      chain.push(['call', position]);
    } else break;
    if (node.kind === 'staticCall' || node.kind === 'staticProperty') break;
    node = unwrapped(node.kind === 'offset' ? node.base : node.object);
  }
  if (chain.length > 0) site.chain = chain;
  else if (node.kind === 'methodCall' && /^set/i.test(recorder.text(node.name))) site.followsSetter = true;
  // PHP compiles some of its own functions to temporary values, and no element of those can be written.
  const writable =
    ['variable', 'staticProperty', 'methodCall', 'staticCall'].includes(node.kind) ||
    (node.kind === 'call' && chain.at(-1)?.[0] !== 'offset');
  if (!writable || holdsNullsafe(call)) site.unwritable = true;
}

export function isGetterCall(recorder: Recorder, node: MethodCall | StaticCall): boolean {
  return node.args.items.length === 0 && mayCallAccessor(recorder, node);
}

export function mayCallAccessor({ unprefixed }: Recorder, { name, args }: MethodCall | StaticCall): boolean {
  if (name.kind !== 'identifier' || args.items.length > 1) return false;
  return hasAccessorPrefix(name.text) || (unprefixed && args.items.length === 0);
}

function holdsNullsafe(call: MethodCall): boolean {
  for (let node: Expression = call; ;) {
    if (node.kind === 'offset') node = unwrapped(node.base);
    else if (node.kind !== 'methodCall' && node.kind !== 'property') return false;
    else if (node.nullsafe) return true;
    else node = unwrapped(node.object);
  }
}

export function variablesIn(nodes: Expression[]): string[] {
  const names = new Set<string>();
  walk(nodes, (node) => {
    if (node.kind === 'variable' && node.name !== 'this') names.add(node.name);
  });
  return [...names];
}

export function overtaking(scope: Scope, receiver: Expression | undefined, effects: Effect[]): Overtaking {
  const names = receiver && !isThis(receiver) ? variablesIn([receiver]) : [];
  const calls = effects.filter((effect) => typeof effect === 'number');
  const result: Overtaking = { calls };
  if (effects.includes('write')) result.writes = true;
  const rebound = (name: string): boolean =>
    effects.includes(`assign ${name}`) ||
    (calls.length > 0 && scope.variables.isReference(name) && !scope.globals?.has(name));
  if (names.some(rebound)) result.rebinds = true;
  if (names.some((name) => effects.includes(`pass ${name}`))) result.passes = true;
  const globals = names.filter((name) => scope.function.form === 'script' || scope.globals?.has(name));
  if (globals.length > 0) result.globals = globals;
  return result;
}
