import { applyEdits } from '../apply-edits.js';
import { replace } from '../edit.js';
import { outlineOf } from './outline.js';

const EMPTY_BLOCK = /\{[ \t\r]*\n[ \t\r\n]*\}/;
const EMPTY_BODY = /(?<=\w)[ \t\r\n]*\{[ \t\r\n]*\}$/;

/** The PER Coding Style writes a class that has lost all its members as `{}`, unless the file has it otherwise. */
export function closeEmptyClasses(before: string, after: string): string {
  if (!EMPTY_BLOCK.test(after) || EMPTY_BLOCK.test(before)) return after;
  const classes = outlineOf(after).regions.flatMap((region) => region.classes);
  const edits = classes.flatMap(({ start, end, members }) => {
    const text = members.length === 0 ? after.slice(start, end) : '';
    const body = /\/\/|#(?!\[)/.test(text) ? undefined : EMPTY_BODY.exec(text)?.[0];
    return body && EMPTY_BLOCK.test(body) ? [replace({ start: end - body.length, end }, ' {}')] : [];
  });
  return applyEdits(after, edits);
}
