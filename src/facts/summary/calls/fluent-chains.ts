import type {
  Assignment,
  Expression,
  ExpressionStatement,
  FunctionCall,
  MethodCall,
  New,
  Node,
  Return,
  Span,
  StaticCall,
} from '../../../php/nodes.js';
import { findNode } from '../../../php/walk.js';
import type { FluentLink, Link } from '../../facts.js';
import { hasAccessorPrefix, lower, shortName } from '../../type-ref.js';
import { spanOf, type Effect } from '../state/recorder.js';
import type { Scope } from '../state/scope.js';
import { isThis, LISTS_VARIABLES } from '../state/shapes.js';
import { isGetterCall, overtaking, variablesIn } from './call-sites.js';

/** A run of setter calls, each on the result of the one before. */
interface Chain {
  root: Expression;
  /** From the root outwards, each with the gap before its `->`. */
  links: { node: MethodCall; call: number; gap: Span }[];
}

type Holder = ExpressionStatement | Return;
type Cut = Pick<FluentLink, 'through' | 'cuts' | 'dropped' | 'resumed'>;

/** Each setter lists the calls before it, so a longer chain would fill the memory. It keeps its setters. */
const MOST_LINKS = 500;

/** Tells each setter call in a chain how the statement can be cut so that the call stands alone. */
export function markFluentChain(scope: Scope, statement: Holder, firstEffect: number): void {
  const top = statement.kind === 'return' ? statement.value : statement.expression;
  const assigned = top?.kind === 'assign' && top.operator === '=' && statement.kind === 'expression' ? top : undefined;
  const value = assigned?.value ?? top;
  if (!value) return;
  const end = isSetter(value) ? value : leadingChainIn(scope, value, assigned);
  const chain = end && chainOf(scope, end);
  if (!chain || chain.links.length > MOST_LINKS) return;

  const effects = scope.recorder.effects.slice(firstEffect);
  if (end !== value || statement.kind === 'return') {
    const cut = cutUsed(scope, chain, statement, end !== value);
    const variable = cut && freshVariable(scope, chain.root);
    if (cut) mark(scope, statement, chain, chain.root, effects, () => cut, variable);
  } else if (assigned) {
    if (assigned.target.kind !== 'variable' || !mayAssignEarly(scope, assigned.target.name, chain)) return;
    // The last effect of an assignment is the assignment itself.
    mark(scope, statement, chain, assigned.target, effects.slice(0, -1), (position) => cutAssigned(chain, position));
  } else if (chain.links.length > 1) {
    mark(scope, statement, chain, chain.root, effects, (position) => cutStatement(chain, position));
  }
}

function isSetter(node: Expression): node is MethodCall {
  if (node.kind !== 'methodCall' || node.name.kind !== 'identifier' || node.nullsafe) return false;
  const { text } = node.name;
  return node.args.items.length <= 1 && 'sS'.includes(text.charAt(0)) && /^set./i.test(text) && !node.args.placeholder;
}

function chainOf({ recorder }: Scope, top: Expression): Chain {
  const links: Chain['links'] = [];
  let node = top;
  for (; isSetter(node); node = node.object) {
    const gap = { start: node.object.end, end: recorder.source.lastIndexOf('->', node.name.start) };
    links.push({ node, call: recorder.positionOf(node), gap });
  }
  return { root: node, links: links.reverse() };
}

function mark(
  scope: Scope,
  statement: Holder,
  { links }: Chain,
  subject: Expression,
  effects: Effect[],
  cutAt: (position: number) => Cut,
  variable?: string,
): void {
  const { recorder } = scope;
  const fetches = variable ? [] : fetchesIn(scope, subject);
  if (!fetches || recorder.text(subject).includes('\n')) return;
  // No other code knows a fresh variable.
  const overtaken = variable ? { calls: [] } : overtaking(scope, subject, effects);
  links.forEach((link, position) => {
    const site = recorder.facts.calls[link.call]?.site;
    const cut = cutAt(position);
    if (!site) return;
    const dropped = cut.dropped.filter(({ start, end }) => start < end && recorder.commentsIn(start, end).length === 0);
    site.fluent = {
      ...cut,
      dropped,
      subject: spanOf(subject),
      variable,
      fetches,
      statement: statement.start,
      overtaken,
    };
  });
}

/** For `(new Grant())`, `$grant`, where the function has no such variable and no way to see one. */
function freshVariable({ recorder, function: facts }: Scope, root: Expression): string | undefined {
  const made = root.kind === 'parens' && root.inner.kind === 'new' ? root.inner.class : undefined;
  if (made?.kind !== 'name' || facts.form === 'script' || /^(?:self|static|parent|this)$/i.test(made.text)) {
    return undefined;
  }
  const variable = `$${shortName(made.text).replace(/^[A-Z]+(?![a-z])|^[A-Z]/, lower)}`;
  const isAround = (node: Node): boolean =>
    (node.kind === 'method' || node.kind === 'function') && node.start < root.start && root.end < node.end;
  const around = findNode(recorder.tree.statements, isAround);
  const text = around ? recorder.text(around) : recorder.source;
  return LISTS_VARIABLES.test(text) || new RegExp(`\\${variable}\\b`).test(text) ? undefined : variable;
}

/** The steps of a subject that can be written again: a variable, and properties and getters after it. */
function fetchesIn({ recorder }: Scope, subject: Expression): Link[] | undefined {
  const fetches: Link[] = [];
  let node = subject;
  for (; node.kind === 'property' || node.kind === 'methodCall'; node = node.object) {
    if (node.nullsafe || node.name.kind !== 'identifier') return undefined;
    if (node.kind === 'methodCall' && !isGetterCall(recorder, node)) return undefined;
    fetches.push([node.kind === 'property' ? 'property' : 'call', recorder.positionOf(node)]);
  }
  return node.kind === 'variable' ? fetches : undefined;
}

/**
 * In `$a = (new A())->setB(1);` the variable would take its value before the setters run, and keep it if one
 * throws.
 */
function mayAssignEarly(scope: Scope, name: string, { links }: Chain): boolean {
  const args = links.flatMap(({ node }) => node.args.items.map((item) => item.value));
  const readsByName = args.some((argument) =>
    /compact|get_defined_vars|\$\$|\$\{/i.test(scope.recorder.text(argument)),
  );
  return (
    scope.tryDepth === 0 && !readsByName && !scope.variables.isReference(name) && !variablesIn(args).includes(name)
  );
}

const LITERALS = new Set<Expression['kind']>(['string', 'number', 'constant', 'classConstant']);

/** The chain among a call's arguments that can run before the statement, since nothing ahead of it can tell. */
function leadingChainIn(scope: Scope, call: Expression, assigned: Assignment | undefined): MethodCall | undefined {
  if (call.kind !== 'call' && call.kind !== 'methodCall' && call.kind !== 'staticCall' && call.kind !== 'new') {
    return undefined;
  }
  const items = call.args?.items ?? [];
  const position = items.findIndex(({ value }) => isSetter(value));
  const chain = items[position];
  if (!chain || !isSetter(chain.value) || (assigned && assigned.target.kind !== 'variable')) return undefined;
  if (items.slice(0, position + 1).some(({ spread }) => spread) || !hasFixedCallee(call)) return undefined;

  const inChain = variablesIn(argumentsIn(chain.value));
  const isLocal = (name: string): boolean =>
    scope.function.form !== 'script' && !scope.variables.isReference(name) && !inChain.includes(name);
  const root = scope.recorder.text(chainOf(scope, chain.value).root);
  // The root is read again after the setters in any case.
  const isRoot = (node: Expression): boolean => node.kind === 'property' && scope.recorder.text(node) === root;
  const isInert = (node: Expression): boolean =>
    LITERALS.has(node.kind) || isRoot(node) || (node.kind === 'variable' && (isThis(node) || isLocal(node.name)));
  const ahead = [
    ...(call.kind === 'methodCall' ? [call.object] : []),
    ...items.slice(0, position).map(({ value }) => value),
  ];
  return ahead.every(isInert) ? chain.value : undefined;
}

function argumentsIn(end: MethodCall): Expression[] {
  const args: Expression[] = [];
  for (let node: Expression = end; isSetter(node); node = node.object) {
    args.push(...node.args.items.map(({ value }) => value));
  }
  return args;
}

/** Whether the call names what it runs, always runs it, and is no setter that may be rewritten itself. */
function hasFixedCallee(call: FunctionCall | MethodCall | StaticCall | New): boolean {
  if (call.kind === 'call') return call.callee.kind === 'name' && !/^\\?assert$/i.test(call.callee.text);
  if (call.kind === 'new') return call.class.kind === 'name';
  const isNamed = call.name.kind === 'identifier' && !/^set./i.test(call.name.text);
  return isNamed && (call.kind === 'methodCall' ? !call.nullsafe : call.class.kind === 'name');
}

function cutStatement({ links }: Chain, position: number): Cut {
  const [own, next] = links.slice(position).map((link) => link.gap);
  return {
    through: links.slice(0, next ? position + 1 : position).map((link) => link.call),
    cuts: [position > 0 ? own : undefined, next].filter((gap) => gap !== undefined),
    dropped: position === 0 && own ? [own] : [],
  };
}

function cutAssigned({ root, links }: Chain, position: number): Cut {
  const bare = position === 0 && root.kind === 'parens' && root.inner.kind === 'new';
  return {
    through: links.slice(position).map((link) => link.call),
    cuts: links.slice(position, position + 2).map((link) => link.gap),
    dropped: bare
      ? [
          { start: root.start, end: root.inner.start },
          { start: root.inner.end, end: root.end },
        ]
      : [],
  };
}

/** What stands before the chain moves behind its last setter, so every setter asks for the same cuts. */
function cutUsed(scope: Scope, { root, links }: Chain, statement: Holder, isArgument: boolean): Cut | undefined {
  const { recorder, function: facts } = scope;
  // An accessor that ends in another's call would change its shape, and so its verdict on the next run.
  if (facts.byReference || (facts.form === 'method' && hasAccessorPrefix(facts.name))) return undefined;
  const opening = { start: statement.start, end: root.start };
  const last = links.at(-1);
  const site = last && recorder.facts.calls[last.call]?.site;
  if (!site || site.access === 'reference' || site.access === 'indirect-write') return undefined;
  if (recorder.commentsIn(opening.start, opening.end).length > 0) return undefined;
  const [first, ...others] = links.map((link) => link.gap);
  return {
    through: links.map((link) => link.call),
    cuts: others,
    dropped: first ? [opening, first] : [opening],
    resumed: { at: last.node.end, opening: isArgument ? recorder.text(opening) : 'return ', argument: site.argument },
  };
}
