import { removeLines, replace, type Edit } from '../../../src/edit/edit.js';
import { endsLine, isBlank, startsLine } from '../../../src/php/lines.js';
import type { Block, If, Match, Node, Span, Switch } from '../../../src/php/nodes.js';
import { walk } from '../../../src/php/walk.js';
import type { Trace } from '../../specialiser/frame.js';
import type { FileSyntax } from '../../specialiser/syntax.js';

/** Removes the cases, arms and branches that only converted names took, and leaves the rest of a method as it is. */
export function prune(syntax: FileSyntax, body: Block, gone: readonly Trace[], live: readonly Trace[]): Edit[] {
  const { source } = syntax;
  const isDead = (node: object | undefined): boolean =>
    !!node && gone.some(({ taken }) => taken.has(node)) && !live.some(({ taken }) => taken.has(node));
  const isDecided = (node: Node): boolean =>
    live.some(({ decided }) => decided.has(node)) && !live.some(({ undecided }) => undecided.has(node));
  const edits: Edit[] = [];
  const standalone = new Set<Node>();

  const withComments = ({ start, end }: Span): Span => {
    const above = syntax.tree.comments.findLast((comment) => comment.end <= start);
    const isAttached =
      above &&
      isBlank(source.slice(above.end, start)) &&
      startsLine(source, above.start) &&
      endsLine(source, above.end);
    return isAttached ? withComments({ start: above.start, end }) : { start, end };
  };
  const pruneSwitch = ({ cases }: Switch): void => {
    for (const item of cases.filter((candidate) => candidate.test && !live.some(({ taken }) => taken.has(candidate)))) {
      const [first] = item.statements;
      if (first ? isDead(first) : isDead(item)) edits.push(removeLines(withComments(item)));
      else if (first && isDead(item)) {
        edits.push(
          removeLines({
            start: item.start,
            end: source.slice(0, first.start).indexOf(':', item.test?.end) + 1 || item.start,
          }),
        );
      }
    }
  };
  const pruneMatch = ({ arms }: Match): void => {
    for (const { conditions = [] } of arms.filter((arm) => !isDead(arm))) {
      const last = conditions.findLastIndex((condition) => !isDead(condition));
      conditions.forEach((condition, position) => {
        if (last < 0 || !isDead(condition)) return;
        edits.push(
          replace(
            position < last
              ? { start: condition.start, end: conditions[position + 1]?.start ?? condition.end }
              : { start: conditions[position - 1]?.end ?? condition.start, end: condition.end },
          ),
        );
      });
    }
    for (const arm of arms.filter((candidate) => candidate.conditions && isDead(candidate))) {
      edits.push(
        removeLines(
          withComments({
            start: arm.start,
            end: arm.end + (/^[ \t]*,/.exec(source.slice(arm.end, arm.end + 40))?.[0].length ?? 0),
          }),
        ),
      );
    }
  };
  /** An `if` with its `elseif`s, of which the dead ones go. */
  const pruneChain = (head: If): void => {
    const links = [head];
    for (let link = head.else; link?.kind === 'if'; link = link.else) links.push(link);
    if (links.some(({ then }) => then.kind === 'block' && source[then.start] !== '{')) return;
    const goes = (link: If): boolean => isDecided(link) && isDead(link.then);
    const survivor = links.findIndex((link) => !goes(link));
    const last = links.at(-1) ?? head;
    if (survivor < 0 && !last.else) return void edits.push(removeLines(withComments(head)));
    const first = links[survivor];
    if (!first) return;
    if (survivor > 0) edits.push(replace({ start: head.condition.start, end: first.condition.start }));
    links.forEach((link, position) => {
      if (position > survivor && goes(link)) {
        edits.push(replace({ start: links[position - 1]?.then.end ?? link.start, end: link.then.end }));
      }
    });
  };

  walk(body, (node) => {
    if (edits.some(({ start, end }) => node.start >= start && node.end <= end)) return false;
    if (node.kind === 'block') for (const statement of node.statements) standalone.add(statement);
    if (node.kind === 'switch' && isDecided(node)) pruneSwitch(node);
    else if (node.kind === 'match' && isDecided(node)) pruneMatch(node);
    else if (node.kind === 'if' && standalone.has(node)) pruneChain(node);
    return true;
  });
  return edits;
}
