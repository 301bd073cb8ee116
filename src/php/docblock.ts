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
  for (const line of comment
    .slice(3, -2)
    .replace(/^[ \t]*\*? ?/, '')
    .split(FRAME)) {
    const opening = line.includes('@') ? /^[ \t]{0,3}@([\w\\:-]+)/.exec(line) : null;
    const last = tags.at(-1);
    if (opening) tags.push({ name: opening[1] ?? '', text: line.slice(opening[0].length) });
    else if (last) last.text += `\n${line}`;
    else prose.push(line);
  }
  for (const tag of tags) tag.text = trimBlank(tag.text);
  return { prose: trimBlank(prose.join('\n')), tags };
}

/** Splits a tag's text into the type that opens it and the rest. A type may hold spaces inside brackets and around `|`. */
export function splitType(text: string): [type: string, rest: string] {
  let [depth, end] = [0, 0];
  if (/^&?(?:\.\.\.)?\$(?!this\b)/.test(text)) return ['', text];
  for (; end < text.length; end++) {
    const character = text.charAt(end);
    if ('<({['.includes(character)) depth++;
    else if ('>)}]'.includes(character)) depth--;
    else if (
      depth <= 0 &&
      ' \t\n'.includes(character) &&
      !'|:'.includes(text.charAt(end - 1)) &&
      text[end + 1] !== '|'
    ) {
      break;
    }
  }
  return [text.slice(0, end), trimBlank(text.slice(end))];
}

/** The lines of a docblock, without indentation. One short tag stays on one line. */
export function printDocblock({ prose, tags }: Docblock): string[] {
  const tagLines = tags.flatMap(({ name, text }) =>
    `@${name}${text && !text.startsWith('(') ? ' ' : ''}${text}`.split('\n'),
  );
  const lines = [...(prose ? prose.split('\n') : []), ...(prose && tags.length > 0 ? [''] : []), ...tagLines];
  if (lines.length === 1 && (lines[0]?.length ?? 0) <= 100) return [`/** ${lines[0]} */`];
  return lines.length === 0 ? [] : ['/**', ...lines.map((line) => (line ? ` * ${line}` : ' *')), ' */'];
}
