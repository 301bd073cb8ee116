import type { Span } from '../../../php/nodes.js';
import type { MentionKind } from '../../facts.js';
import { methodLikeWords } from '../../text/method-like-words.js';
import { hasAccessorPrefix, isName } from '../../type-ref.js';
import { recordCapitalisedWords } from './literals.js';
import type { Recorder } from './recorder.js';

export const WORD = /[A-Za-z_\x80-\xff][\w\x80-\xff]*/g;
/** `->name`, `Class::name`, `service:getName`, `Controller@getName`, `object.getName` and `function getName`. */
const MEMBER = /(->|function[ \t]+&?|[:@.])([A-Za-z_]\w*)/g;

const OPERATOR_WORD =
  '(?!(?:and|or|xor|not|in|as|is|instanceof|matches|contains|new|return|echo|print|throw|' +
  'else|yield|use|function|public|protected|private|static|class|extends|implements)\\b)';
/** Two words in a row, or a word after a call, that no programming language would have. */
const PROSE = new RegExp(
  `(?:\\(\\)["'\`]?|(?:^| )${OPERATOR_WORD}[A-Za-z]{2,20}) ${OPERATOR_WORD}[a-z]{2,20}(?:[ ,]|\\.?$)`,
);

/**
 * Records the members that a string may name: as a whole, or as code to be compiled or called later. Returns
 * whether it is a name.
 */
export function mentionString(recorder: Recorder, text: string, offset: number, isKey: boolean): boolean {
  if (isName(text)) {
    if (!isKey || hasAccessorPrefix(text)) {
      recorder.mention('string', text.startsWith('\\') ? text.slice(1) : text, offset);
    }
    return true;
  }
  if (recorder.unprefixed) mentionAnyMethods(recorder, text, offset);
  if (MAY_NAME_MEMBER.test(text)) mentionMembers(recorder, text, offset);
  return false;
}

const MAY_NAME_MEMBER = /->|::|[:@. &](?:get|set|is|has)|\0|:pr| \{/i;

function mentionMembers(recorder: Recorder, text: string, offset: number): void {
  mentionStoredNames(recorder, text, offset);
  const isProse = PROSE.test(text);
  for (const { 1: opening = '', 2: word = '', index } of text.matchAll(MEMBER)) {
    // A message speaks of `Class::getName()` or `->getName()`, with nothing to call it on.
    if (isProse && opening === ':') continue;
    if (isProse && opening === '->' && !/[\w)\]]/.test(text.charAt(index - 1))) continue;
    if (opening.startsWith('function')) recorder.mention('declaration', word, offset);
    else if (opening === '->' || hasAccessorPrefix(word) || (opening === ':' && text.endsWith(`::${word}`))) {
      recorder.mention(opening === '->' ? kindOfAccess(text, index, word) : 'code', word, offset);
    }
  }
}

/** `index` is that of the arrow. */
function kindOfAccess(text: string, index: number, word: string): MentionKind {
  const end = index + '->'.length + word.length;
  if (!hasAccessorPrefix(word) || text[end] !== '(') return 'code';
  if (/[\w$'"[]/.test(text.charAt(end + 1))) return 'argument-call';
  return text.endsWith('$this', index) ? 'own-call' : 'code';
}

/**
 * `\0Class\0name` of `serialize()` and casts, `[name:protected]` of `print_r` and `var_dump`, and `-name:` of
 * other dumpers.
 */
const STORED_NAME = /\0([A-Za-z_]\w*)(?="|$)|\["?(\w+)"?:(?:"?[\w\\]+"?:)?(?:private|protected)\]|\n +[-#](\w+): /g;

/** Records the properties that a string spells with their visibility, under their name with a NUL before it. */
function mentionStoredNames(recorder: Recorder, text: string, offset: number): void {
  if (!text.includes('\0') && !text.includes(':pr') && !text.includes(' {')) return;
  for (const [, stored, printed, dumped] of text.matchAll(STORED_NAME)) {
    recorder.mention('code', `\0${stored ?? printed ?? dumped}`, offset);
    recordCapitalisedWords(recorder);
  }
}

/** Records each word of an annotation that is named like an accessor. */
export function mentionAccessorsIn(recorder: Recorder, text: string, offset: number): void {
  if (recorder.unprefixed) mentionAnyMethods(recorder, text, offset);
  for (const [word] of text.matchAll(WORD)) {
    if (hasAccessorPrefix(word)) recorder.mention('code', word, offset);
  }
}

function mentionAnyMethods(recorder: Recorder, text: string, offset: number): void {
  for (const { name } of methodLikeWords(text)) recorder.mention('code', name, offset);
}

/** The word under which a method that is only spoken of is recorded. No guard asks for it: the method need not stay. */
export function spokenOf(method: string): string {
  return `#${method}`;
}

/** Whether an attribute of this name tells a test runner which method a test covers. */
export function isCoverageOfMethod(attribute: string): boolean {
  return /(?:^|\\)(?:Covers|Uses)Method$/.test(attribute);
}

const ACCESSOR_WORD = /(?<![\w$])(?:get|set|is|has)[A-Z_]\w*/g;

/** `name()`, `Cart::name` and `'name'`: an ordinary word names a method only in such a shape. */
const UNPREFIXED_WORD = /(?<![\w$])\w+(?=\(\))|(?<=::|')\w+/g;

/** The words under which the signs of a published package are recorded. */
export const API_SIGN = spokenOf('@api');
export const PLUGIN_SIGN = spokenOf('plugin header');

/** `@api {get} /orders` documents a route. */
const API_TAG = /[\s*]@api(?![\w-]|[ \t]*\{)/;
const PLUGIN_HEADER = /^[ \t/*#@]*Plugin Name:/im;

export function mentionSigns(recorder: Recorder, comment: Span): void {
  const text = recorder.text(comment);
  if (text.startsWith('/**') && API_TAG.test(text)) recorder.mention('code', API_SIGN, comment.start);
  if (comment.start < 8192 && PLUGIN_HEADER.test(text)) recorder.mention('code', PLUGIN_SIGN, comment.start);
}

/** Records the accessors that a comment or a coverage attribute names. */
export function mentionSpokenOf(recorder: Recorder, span: Span): void {
  const text = recorder.text(span);
  const unprefixed = recorder.unprefixed ? text.match(UNPREFIXED_WORD) : undefined;
  for (const word of [...(text.match(ACCESSOR_WORD) ?? []), ...(unprefixed ?? [])]) {
    recorder.mention('code', spokenOf(word), span.start);
  }
}
