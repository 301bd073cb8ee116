import { removeLines, replace, type Edit } from '../../../src/edit/edit.js';
import type { Block, Expression, If, Match, Node, Span, Switch } from '../../../src/php/nodes.js';
import { walk } from '../../../src/php/walk.js';
import type { Trace } from '../../../src/rewrite/specialiser/frame.js';
import { commentsAbove } from '../../../src/rewrite/specialiser/statements/comments.js';
import type { FileSyntax } from '../../../src/rewrite/specialiser/syntax.js';

/** What the traces show of a method's branches. */
interface Liveness {
  /** A name that stays takes it. */
  isLive(node: object): boolean;
  /** Only converted names take it. */
  isDead(node: object): boolean;
  /** Every name that stays takes a known branch of it. */
  isDecided(node: Node): boolean;
}

function withComments(syntax: FileSyntax, code: Span): Span {
  return { start: commentsAbove(syntax, code)[0]?.start ?? code.start, end: code.end };
}

function pruneSwitch({ cases }: Switch, syntax: FileSyntax, branches: Liveness): Edit[] {
  return cases.flatMap((item) => {
    if (!item.test || branches.isLive(item)) return [];
    const [first] = item.statements;
    if (branches.isDead(first ?? item)) return [removeLines(withComments(syntax, item))];
    if (!first || !branches.isDead(item)) return [];
    // Another case falls through to the statements, so only the label goes.
    const colon = syntax.source.slice(0, first.start).indexOf(':', item.test.end);
    return [removeLines({ start: item.start, end: colon < 0 ? item.start : colon + 1 })];
  });
}

/** Removes the dead conditions of an arm that stays, each with one comma. */
function pruneConditions(conditions: readonly Expression[], branches: Liveness): Edit[] {
  const last = conditions.findLastIndex((condition) => !branches.isDead(condition));
  if (last < 0) return [];
  return conditions.flatMap((condition, position) => {
    if (!branches.isDead(condition)) return [];
    const { start, end } = condition;
    if (position < last) return [replace({ start, end: conditions[position + 1]?.start ?? end })];
    return [replace({ start: conditions[position - 1]?.end ?? start, end })];
  });
}

function pruneMatch({ arms }: Match, syntax: FileSyntax, branches: Liveness): Edit[] {
  const removeArm = ({ start, end }: Span): Edit => {
    const comma = /^[ \t]*,/.exec(syntax.source.slice(end, end + 40))?.[0] ?? '';
    return removeLines(withComments(syntax, { start, end: end + comma.length }));
  };
  return [
    ...arms
      .filter((arm) => !branches.isDead(arm))
      .flatMap(({ conditions = [] }) => pruneConditions(conditions, branches)),
    ...arms.filter((arm) => arm.conditions && branches.isDead(arm)).map(removeArm),
  ];
}

/** An `if` with its `elseif`s, of which the dead ones go. */
function pruneChain(head: If, syntax: FileSyntax, branches: Liveness): Edit[] {
  const links = [head];
  for (let link = head.else; link?.kind === 'if'; link = link.else) links.push(link);
  if (links.some(({ then }) => then.kind === 'block' && syntax.source[then.start] !== '{')) return [];
  const goes = (link: If): boolean => branches.isDecided(link) && branches.isDead(link.then);
  const survivor = links.findIndex((link) => !goes(link));
  const first = links[survivor];
  if (!first) return links.at(-1)?.else ? [] : [removeLines(withComments(syntax, head))];
  const edits = survivor > 0 ? [replace({ start: head.condition.start, end: first.condition.start })] : [];
  links.forEach((link, position) => {
    if (position > survivor && goes(link)) {
      edits.push(replace({ start: links[position - 1]?.then.end ?? link.start, end: link.then.end }));
    }
  });
  return edits;
}

/** Removes the cases, arms and branches that only converted names took, and leaves the rest of a method as it is. */
export function prune(syntax: FileSyntax, body: Block, gone: readonly Trace[], live: readonly Trace[]): Edit[] {
  const isLive = (node: object): boolean => live.some(({ taken }) => taken.has(node));
  const branches: Liveness = {
    isLive,
    isDead: (node) => gone.some(({ taken }) => taken.has(node)) && !isLive(node),
    isDecided: (node) =>
      live.some(({ decided }) => decided.has(node)) && !live.some(({ undecided }) => undecided.has(node)),
  };
  const edits: Edit[] = [];
  const standalone = new Set<Node>();
  walk(body, (node) => {
    if (edits.some(({ start, end }) => node.start >= start && node.end <= end)) return false;
    if (node.kind === 'block') for (const statement of node.statements) standalone.add(statement);
    if (node.kind === 'switch' && branches.isDecided(node)) edits.push(...pruneSwitch(node, syntax, branches));
    else if (node.kind === 'match' && branches.isDecided(node)) edits.push(...pruneMatch(node, syntax, branches));
    else if (node.kind === 'if' && standalone.has(node)) edits.push(...pruneChain(node, syntax, branches));
    return true;
  });
  return edits;
}
