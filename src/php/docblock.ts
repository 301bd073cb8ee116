import { trimBlank } from './lines.js';

export interface DocTag {
  /** Without the `@`. */
  name: string;
  /** The rest of the tag, continuation lines included. */
  text: string;
}

export interface Docblock {
  /** The lines before the first tag. */
  prose: string;
  tags: DocTag[];
}

/** A line break, and the indentation and star after it. */
const FRAME = /\r?\n[ \t]*\*? ?/;

/** Splits a docblock into prose and tags, with `\n` line ends and without its frame of stars. */
export function readDocblock(comment: string): Docblock {
  const prose: string[] = [];
  const tags: DocTag[] = [];
  const body = comment.slice(3, -2).replace(/^[ \t]*\*? ?| \*+$/g, '');
  for (const line of body.split(FRAME)) {
    const opening = line.includes('@') ? /^[ \t]{0,3}@([\w\\:-]+)/.exec(line) : null;
    const last = tags.at(-1);
    if (opening) tags.push({ name: opening[1] ?? '', text: line.slice(opening[0].length) });
    else if (last) last.text += `\n${line}`;
    else prose.push(line);
  }
  for (const tag of tags) tag.text = trimBlank(tag.text);
  return { prose: trimBlank(prose.join('\n')), tags };
}

/**
 * Splits a tag's text into the type that opens it and the rest. A type may hold spaces inside brackets and around `|`.
 */
export function splitType(text: string): [type: string, rest: string] {
  if (/^&?(?:\.\.\.)?\$(?!this\b)/.test(text)) return ['', text];
  let depth = 0;
  let end = 0;
  for (; end < text.length; end++) {
    const character = text.charAt(end);
    if ('<({['.includes(character)) depth++;
    else if ('>)}]'.includes(character)) depth--;
    else if (depth <= 0 && ' \t\n'.includes(character) && !continuesType(text, end)) break;
  }
  return [text.slice(0, end), trimBlank(text.slice(end))];
}

/** A space after `|` or the `:` of a callable, or before `|`, lies within the type. */
function continuesType(text: string, space: number): boolean {
  return '|:'.includes(text.charAt(space - 1)) || text[space + 1] === '|';
}

const LONGEST_ONE_LINER = 100;

/** The lines of a docblock, without indentation. One short tag stays on one line. */
export function printDocblock({ prose, tags }: Docblock): string[] {
  const lines = prose ? prose.split('\n') : [];
  if (prose && tags.length > 0) lines.push('');
  for (const { name, text } of tags) {
    const space = text && !text.startsWith('(') ? ' ' : '';
    for (const line of `@${name}${space}${text}`.split('\n')) lines.push(line);
  }
  const [first] = lines;
  if (first === undefined) return [];
  if (lines.length === 1 && first.length <= LONGEST_ONE_LINER) return [`/** ${first} */`];
  return ['/**', ...lines.map((line) => (line ? ` * ${line}` : ' *')), ' */'];
}

/** What a line of a docblock says, without the frame. */
export function lineContent(line: string): string {
  return trimBlank(line.replace(/\*\/[ \t\r]*$/, '').replace(/^[ \t]*(?:\/\*\*|\*)?/, ''));
}

/** The docblock without some lines of tags and the gaps that they leave; empty if it says nothing else. */
export function withoutLines(lines: string[], goes: (position: number) => boolean): string {
  const last = lines.length - 1;
  const kept = lines.flatMap((line, at) => {
    if (!goes(at)) return [line];
    if (at === 0) return [line.replace(/@[^\r]*/, '').replace(/ +(?=\r?$)/, '')];
    return at === last ? [line.replace(/\*.*/, '*/')] : [];
  });
  if (last === 0 || !kept.some(lineContent)) return '';
  const isGap = (at: number): boolean => at > 0 && at < kept.length - 1 && !lineContent(kept[at] ?? '');
  const separates = (at: number): boolean => !!lineContent(kept[at + 1] ?? '') && kept.slice(0, at).some(lineContent);
  return kept.filter((_, at) => !isGap(at) || separates(at)).join('\n');
}
