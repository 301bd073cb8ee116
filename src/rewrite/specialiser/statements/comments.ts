import { cached } from '../../../base/maps.js';
import { endsLine, isBlank, startsLine } from '../../../php/lines.js';
import type { Span } from '../../../php/nodes.js';
import type { FileSyntax } from '../syntax.js';

const known = new WeakMap<Span, Span[]>();

/** The comments directly above the code, and one that closes its last line. They move with it. */
export function commentsOn(syntax: FileSyntax, code: Span): Span[] {
  return cached(known, code, () => {
    const above = commentsAbove(syntax, code);
    const trailing = trailingComment(syntax, code);
    return trailing ? [...above, trailing] : above;
  });
}

export function commentsAbove({ source, tree }: FileSyntax, code: Span): Span[] {
  const comments: Span[] = [];
  let { start } = code;
  for (let at = tree.comments.findLastIndex(({ end }) => end <= code.start); at >= 0; at--) {
    const comment = tree.comments[at];
    if (!comment || !startsLine(source, comment.start) || !isBlank(source.slice(comment.end, start))) break;
    comments.unshift(comment);
    start = comment.start;
  }
  return comments;
}

function trailingComment({ source, tree }: FileSyntax, code: Span): Span | undefined {
  const comment = tree.comments.find(({ start }) => start >= code.end);
  if (!comment || !/^[ \t]*$/.test(source.slice(code.end, comment.start))) return undefined;
  const isOneLine = !source.slice(code.start, code.end).includes('\n');
  return isOneLine && endsLine(source, comment.end) ? comment : undefined;
}
