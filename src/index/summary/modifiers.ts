import { isBlank, startsLine } from '../../edit/lines.js';
import type { Declared, Span } from '../../php/nodes.js';
import type { Marked, Visibility } from '../facts.js';
import type { Docs } from './docs.js';
import { evaluate } from './expressions.js';
import { mentionAccessorsIn } from './mentions.js';
import { IGNORE_TAG, type Recorder } from './recorder.js';
import type { Scope } from './scope.js';

/** What stands in front of a declaration: modifiers, attributes and comments. */

export function hasModifier({ modifiers }: Declared, text: string): boolean {
  return modifiers.some((modifier) => modifier.text === text);
}

export function visibilityOf(node: Declared): Visibility {
  return hasModifier(node, 'private') ? 'private' : hasModifier(node, 'protected') ? 'protected' : 'public';
}

export function marks(scope: Scope, node: Declared, docs: Docs): Omit<Marked, 'line'> {
  const { recorder, names } = scope;
  const markers = [...docs.markers];
  for (const { name, args } of node.attributes.flatMap((group) => group.attributes)) {
    markers.push(names.class(name.text));
    for (const { value } of args?.items ?? []) evaluate(scope, value);
    if (args && !/(?:^|\\)Deprecated$/i.test(name.text)) mentionAccessorsIn(recorder, recorder.text(args), args.start);
  }
  const result: Omit<Marked, 'line'> = {};
  if (markers.length > 0) result.markers = markers;
  if (recorder.mayIgnore && recorder.text({ start: leadOf(recorder, node), end: node.modifiers[0]?.start ?? node.start }).includes(IGNORE_TAG)) result.ignored = true;
  return result;
}

/** A comment that heads a part of the class, not the member below it. */
const SECTION_MARK = /^(?:#|\/\/|\/\*(?!\*\s))[ \t]*(?:(?:end)?region\b|<\/?editor-fold|[-=*#]{3}|\{\{\{|\}\}\})/i;

/** The start of the docblock, and of the comments on the lines directly above. */
export function leadOf(recorder: Recorder, node: Span & { doc?: Span }): number {
  const { source } = recorder;
  let start = Math.min(node.start, node.doc?.start ?? node.start);
  for (let comment = recorder.commentBefore(start); comment; comment = recorder.commentBefore(start)) {
    const gap = source.slice(comment.end, start);
    if (!isBlank(gap) || gap.split('\n').length > 2 || !startsLine(source, comment.start) || SECTION_MARK.test(recorder.text(comment))) break;
    start = comment.start;
  }
  return start;
}

/** The end of the node, or of a comment that follows on the same line and closes it. */
export function trailOf(recorder: Recorder, { end }: Span): number {
  const match = /^[ \t]*(?=\/\/|#(?!\[))/.exec(recorder.source.slice(end, end + 80));
  const start = end + (match?.[0].length ?? 0);
  return (match && recorder.commentsIn(start, start + 1)[0]?.end) ?? end;
}
