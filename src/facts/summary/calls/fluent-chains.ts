import { isBlank } from '../../../php/lines.js';
import type { Assignment, Expression, ExpressionStatement, MethodCall, Return, Span } from '../../../php/nodes.js';
import type { FluentLink } from '../../facts.js';
import { hasAccessorPrefix } from '../../type-ref.js';
import type { Scope } from '../state/scope.js';
import { ownField } from '../state/shapes.js';
import { overtaking, variablesIn } from './call-sites.js';

interface Chain {
  root: Expression;
  /** From the root outwards, each with the gap before its `->`. */
  links: { node: MethodCall; call: number; gap: Span; isSetter: boolean }[];
}

/** Each setter lists the calls before it, so a longer chain would fill the memory. It keeps its setters. */
const MOST_LINKS = 500;

/** Tells each setter call in a chain how the statement can be cut so that the call stands alone. */
export function markFluentChain(scope: Scope, statement: ExpressionStatement | Return, firstEffect: number): void {
  const top = statement.kind === 'return' ? statement.value : statement.expression;
  const assigned = top?.kind === 'assign' && top.operator === '=' && statement.kind === 'expression' ? top : undefined;
  const end = assigned?.value ?? top;
  let link = end;
  while (link?.kind === 'methodCall' && !isSetter(link)) link = link.object;
  if (end && link?.kind === 'methodCall') markChain(scope, statement, chainOf(scope, end), assigned, firstEffect);
}

function isSetter({ name, args }: MethodCall): boolean {
  return (
    name.kind === 'identifier' &&
    args.items.length <= 1 &&
    'sS'.includes(name.text.charAt(0)) &&
    /^set./i.test(name.text)
  );
}

function markChain(
  scope: Scope,
  statement: ExpressionStatement | Return,
  chain: Chain,
  assigned: Assignment | undefined,
  firstEffect: number,
): void {
  if (chain.links.length > MOST_LINKS) return;
  // A lone setter is a statement as it stands.
  if (!assigned && statement.kind === 'expression' && chain.links.length === 1) return;
  const subject = assigned?.target ?? chain.root;
  const field = assigned || ownField(subject) === undefined ? undefined : scope.recorder.positionOf(subject);
  if (field === undefined) {
    if (subject.kind !== 'variable') return;
    if (assigned && !mayAssignEarly(scope, subject.name, chain)) return;
  }
  // The last effect of an assignment is the assignment itself.
  const overtaken = overtaking(scope, subject, scope.recorder.effects.slice(firstEffect, assigned ? -1 : undefined));

  chain.links.forEach((link, position) => {
    const site = scope.recorder.facts.calls[link.call]?.site;
    if (!site || !link.isSetter) return;
    const cut = assigned ? cutAssigned(chain, position) : cutUnassigned(scope, chain, position, statement);
    if (!cut) return;
    const gaps = cut.returned ? [...cut.cuts, cut.returned] : cut.cuts;
    if (!gaps.every((gap) => isBlank(scope.recorder.text(gap)))) return;
    const dropped = cut.dropped.filter(
      (span) => span.start < span.end && scope.recorder.commentsIn(span.start, span.end).length === 0,
    );
    if (cut.returned && scope.recorder.commentsIn(statement.start, chain.root.start).length > 0) return;
    site.fluent = {
      through: cut.through,
      cuts: cut.cuts,
      dropped,
      returned: cut.returned,
      subject: scope.recorder.text(subject),
      field,
      statement: statement.start,
      overtaken,
    };
  });
}

function chainOf({ recorder }: Scope, top: Expression): Chain {
  const links: Chain['links'] = [];
  let node = top;
  for (; node.kind === 'methodCall' && node.name.kind === 'identifier' && !node.nullsafe; node = node.object) {
    const gap = { start: node.object.end, end: recorder.source.lastIndexOf('->', node.name.start) };
    links.push({ node, call: recorder.positionOf(node), gap, isSetter: isSetter(node) });
  }
  return { root: node, links: links.reverse() };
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

type Cut = Pick<FluentLink, 'through' | 'cuts' | 'dropped' | 'returned'>;

function cutUnassigned(
  scope: Scope,
  chain: Chain,
  position: number,
  statement: ExpressionStatement | Return,
): Cut | undefined {
  return statement.kind === 'return' ? cutReturned(scope, chain, statement) : cutStatement(chain, position);
}

function cutStatement({ links }: Chain, position: number): Cut | undefined {
  // A last setter on something that is no setter's result is a statement as it stands.
  if (position === links.length - 1 && !links[position - 1]?.isSetter) return undefined;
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

/** The `return` moves behind the last setter, so every setter of the chain asks for the same cuts. */
function cutReturned(scope: Scope, { root, links }: Chain, statement: Return): Cut | undefined {
  // An accessor that ends in another's call would change its shape, and so its verdict on the next run.
  if (scope.function.byReference || (scope.function.form === 'method' && hasAccessorPrefix(scope.function.name))) {
    return undefined;
  }
  const count = links.findLastIndex((link) => link.isSetter) + 1;
  const [first, ...others] = links.slice(0, count).map((link) => link.gap);
  const end = links.at(-1)?.node.end ?? root.end;
  return {
    through: links.slice(0, count).map((link) => link.call),
    cuts: others,
    dropped: [{ start: statement.start, end: root.start }, ...(first ? [first] : [])],
    returned: links[count]?.gap ?? { start: end, end },
  };
}
