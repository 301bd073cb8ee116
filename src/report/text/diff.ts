import type { FileChange, Finding, Migration } from '../../apply/migration.js';
import { readable } from '../../base/latin1.js';
import { bytesOfPath } from '../../base/path-bytes.js';
import { declarationFirst } from './finding-text.js';
import { hunksOf } from './hunks.js';
import { count, printable, type Paint, type Style } from './style.js';

const CONTEXT_LINES = 3;
const HEADER_LINES = 2;

/** By a line's first character. */
const LINE_STYLES: Record<string, Style> = { '@': 'cyan', '-': 'red', '+': 'green' };

/**
 * A unified diff, as latin1 text that is exact to the byte. It has no `diff --git` line: with one,
 * `git apply` would take the paths from the top of the repository, which may lie above the root.
 */
export function unifiedDiff({ path, before, after }: FileChange): string {
  let diff = `--- ${headerName('a', path)}\n+++ ${headerName('b', path)}\n`;
  for (const hunk of hunksOf(before.toString('latin1'), after.toString('latin1'), CONTEXT_LINES)) {
    diff += `@@ -${range(hunk.start, hunk.end)} +${range(hunk.newStart, hunk.newEnd)} @@\n`;
    for (const { sign, text } of hunk.lines) {
      diff += text.endsWith('\n') ? sign + text : `${sign}${text}\n\\ No newline at end of file\n`;
    }
  }
  return diff;
}

/** The same diff for a person at a terminal. */
export function displayedDiff(change: FileChange, paint: Paint): string {
  const lines = readable(unifiedDiff(change)).split(/\r?\n/).map(printable);
  return lines
    .map((line, position) => {
      const style = position < HEADER_LINES ? 'bold' : LINE_STYLES[line.charAt(0)];
      return style ? paint(style, line) : line;
    })
    .join('\n');
}

/** What one finding does on its own. The files of its callers are only counted once the lines are used up. */
export function displayedFinding(migration: Migration, finding: Finding, paint: Paint, lines = Infinity): string {
  const diffs = declarationFirst(finding, migration.changesBy(finding.id)).map((change) =>
    displayedDiff(change, paint),
  );
  let room = lines;
  const shown = diffs.filter((diff, position) => (room -= diff.split('\n').length - 1) >= 0 || position === 0);
  const rest = diffs.length - shown.length;
  return shown.join('') + (rest > 0 ? `It changes ${count(rest, 'more file')}, which --verbose shows.\n` : '');
}

function range(start: number, end: number): string {
  if (end - start === 1) return String(end);
  return `${end === start ? start : start + 1},${end - start}`;
}

/** A tab tells `patch` where a name with spaces ends. Other odd names are quoted as git does. */
function headerName(side: string, path: string): string {
  const name = bytesOfPath(`${side}/${path}`).toString('latin1');
  const escaped = name.replace(
    /[^ !#-[\]-~\x80-\xff]| $/g,
    (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, '0')}`,
  );
  if (escaped !== name) return `"${escaped}"`;
  return name.includes(' ') ? `${name}\t` : name;
}
