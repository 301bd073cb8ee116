import { diffLines } from 'diff/lib/diff/line.js';
import { replace, type Edit } from '../../src/edit/edit.js';

/** The diff is quadratic in the changed lines. A file with more of them becomes one edit. */
const MAX_EDIT_LENGTH = 2000;

/** Narrow edits that turn one text into the other, so that they seldom meet another finding's. */
export function editsBetween(before: string, after: string): Edit[] {
  const parts = diffLines(before, after, { maxEditLength: MAX_EDIT_LENGTH });
  if (!parts) return [narrowed(0, before, after)];
  const edits: Edit[] = [];
  let offset = 0;
  let removed = '';
  let added = '';
  for (const part of [...parts, { value: '', added: false, removed: false }]) {
    if (part.removed) removed += part.value;
    else if (part.added) added += part.value;
    else {
      if (removed !== added) edits.push(narrowed(offset, removed, added));
      offset += removed.length + part.value.length;
      removed = '';
      added = '';
    }
  }
  return edits;
}

function narrowed(offset: number, old: string, fresh: string): Edit {
  const shorter = Math.min(old.length, fresh.length);
  let head = 0;
  while (head < shorter && old[head] === fresh[head]) head++;
  // New text takes the file's line ends, so a CR must stay with its LF.
  if (old[head - 1] === '\r') head--;
  let tail = 0;
  while (tail < shorter - head && old.at(-1 - tail) === fresh.at(-1 - tail)) tail++;
  return replace({ start: offset + head, end: offset + old.length - tail }, fresh.slice(head, fresh.length - tail));
}
