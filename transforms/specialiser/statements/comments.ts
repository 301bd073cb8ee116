import { endsLine, isBlank, startsLine } from '../../../src/php/lines.js';
import type { Span } from '../../../src/php/nodes.js';
import type { FileSyntax } from '../syntax.js';

/** The comments directly above the code, and one that closes its last line. They move with it. */
export function commentsOn({ source, tree }: FileSyntax, code: Span): Span[] {
  const following = tree.comments.findIndex(({ end }) => end > code.start);
  const comments: Span[] = [];
  for (let at = (following < 0 ? tree.comments.length : following) - 1, { start } = code; at >= 0; at--) {
    const comment = tree.comments[at] as Span;
    if (!startsLine(source, comment.start) || !isBlank(source.slice(comment.end, start))) break;
    comments.unshift(comment);
    start = comment.start;
  }
  const trailing = following < 0 ? undefined : tree.comments.find(({ start }) => start >= code.end);
  const isOwn =
    trailing &&
    /^[ \t]*$/.test(source.slice(code.end, trailing.start)) &&
    endsLine(source, trailing.end) &&
    !source.slice(code.start, code.end).includes('\n');
  return isOwn ? [...comments, trailing] : comments;
}
