import { IGNORE_TAG } from '../../facts/summary/state/recorder.js';
import type { MemberReference, References, TemplateCall, TextFile } from '../../facts/text/references.js';
import { chainBefore, nameBefore, textAfter } from '../../facts/text/scanning.js';
import { ValueReader } from './values.js';

/** Reads Twig: only what stands in `{{ }}` and `{% %}` is code. */

interface Tag {
  file: TextFile;
  /** Of `code` in the file. */
  start: number;
  /** With the strings that are mere text turned to spaces. */
  code: string;
  /** The names under which the file has imported macros. */
  macros: Set<string>;
  /** Its calls may be rewritten. */
  isEditable: boolean;
}

const ATTRIBUTE = /(?<!\.)\.[ \t\r\n]*(?:([A-Za-z_\x80-\xff][\w\x80-\xff]*)|\()/g;
const QUIET = /^[\w.]*\s*(?:is\s+(?:not\s+)?defined\b|\?\?|\|\s*default\b)/;
const NAME_ARGUMENT = /^\s*(['"])(\w+)\1\s*([,)])/;
const PROBED = /^\s*(?:\)\s*)?is\s+(?:not\s+)?defined\b/;
const VERBATIM = /^[-~]?\s*(verbatim|raw)\s*[-~]?$/;
const IMPORT = /^[-~]?\s*import\s[^%]*\sas\s+(\w+)/;
/** The function and the filter that read members which the template does not spell after a dot. */
const MEMBER_READER = /\battribute\s*\(|\|\s*column\s*\(/g;
const DESTRUCTURING = /\{([\w\s,:]+)\}\s*=(?![=>])/g;

const INTERPOLATION = /#\{|\{[{%]/;
const NO_ARGUMENTS = /^[ \t]*\([ \t]*\)/;
const QUIET_CHAIN = /^(?:[\w.]|\(\)|\[[^\]]*\])*[\s)]*(?:is\s+(?:not\s+)?defined\b|\?\?|\|\s*default\b|=(?![=>]))/;

export const TWIG_ENDING = '.twig';

export function readTwig(file: TextFile, references: References): void {
  const { text } = file;
  const macros = new Set(['_self']);
  const isOwn = file.path.toLowerCase().endsWith(TWIG_ENDING) && !text.includes(IGNORE_TAG);
  const values = new ValueReader(file, references);
  const unclosed = new Set<string>();
  const opener = /\{[{%#]/g;
  for (let match = opener.exec(text); match; match = opener.exec(text)) {
    const start = match.index + 2;
    if (match[0] === '{#') {
      const end = unclosed.has('#}') ? -1 : text.indexOf('#}', start);
      if (end < 0) unclosed.add('#}');
      else opener.lastIndex = end + 2;
    } else {
      const code = codeAt(text, start, match[0] === '{{' ? '}}' : '%}', unclosed);
      values.read(start, code);
      readTag({ file, start, code, macros, isEditable: isOwn && !INTERPOLATION.test(code) }, references);
      const block = match[0] === '{%' ? VERBATIM.exec(code.trim())?.[1] : undefined;
      opener.lastIndex = block ? endOfBlock(text, start + code.length, block, unclosed) : start + code.length;
    }
  }
}

/** Twig looks for neither tags nor comments in a `verbatim` block. One that is never closed hides nothing. */
function endOfBlock(text: string, start: number, block: string, unclosed: Set<string>): number {
  const closer = new RegExp(String.raw`\{%[-~]?\s*end${block}\b`, 'g');
  closer.lastIndex = start;
  if (!unclosed.has(block) && closer.test(text)) return closer.lastIndex;
  unclosed.add(block);
  return start;
}

/** The code up to the closer, or to the end of the text. `unclosed` remembers the quotes that have no partner. */
function codeAt(text: string, start: number, closer: string, unclosed: Set<string>): string {
  const token = /['"{}%#]/g;
  let code = '';
  let done = start;
  let depth = 0;
  let interpolates = false;
  token.lastIndex = start;
  for (let match = token.exec(text); match; match = token.exec(text)) {
    const { 0: sign, index } = match;
    if ((depth === 0 || closer === '%}') && text.startsWith(closer, index)) return code + text.slice(done, index);
    // `{{#` opens a section in other engines.
    if (sign === '#' && !interpolates && index > start) {
      const lineEnd = text.indexOf('\n', index);
      token.lastIndex = lineEnd < 0 ? text.length : lineEnd;
      code += text.slice(done, index) + ' '.repeat(token.lastIndex - index);
      done = token.lastIndex;
    }
    if (sign === '{' || sign === '}') depth = Math.max(0, depth + (sign === '{' ? 1 : -1));
    if (!(sign === '"' || sign === "'") || unclosed.has(sign)) continue;
    const end = closingQuote(text, index);
    if (end < 0) {
      unclosed.add(sign);
      continue;
    }
    token.lastIndex = end + 1;
    const content = text.slice(index + 1, end);
    // An interpolation may hold quotes of its own, so after one no string is known to be text.
    interpolates ||= INTERPOLATION.test(content);
    if (interpolates || /^\w*$/.test(content)) continue;
    code += text.slice(done, index + 1) + ' '.repeat(content.length);
    done = end;
  }
  return code + text.slice(done);
}

function closingQuote(text: string, start: number): number {
  for (let at = start + 1; at < text.length; at++) {
    if (text[at] === '\\') at++;
    else if (text[at] === text[start]) return at;
  }
  return -1;
}

function readTag(tag: Tag, references: References): void {
  const { code, macros } = tag;
  const imported = IMPORT.exec(textAfter(code, 0))?.[1];
  if (imported) macros.add(imported);
  for (const { 0: whole, 1: name, index } of code.matchAll(ATTRIBUTE)) {
    const receiver = nameBefore(code, index);
    const rest = textAfter(code, index + whole.length);
    const callsMacro = macros.has(receiver) && rest.startsWith('(') && code[index - receiver.length - 1] !== '.';
    if (callsMacro) continue;
    if (!name) {
      addChosen(tag, index, chainBefore(code, index), rest, references);
      continue;
    }
    const read = attributeAt(tag, index, receiver, name, rest);
    const call = tag.isEditable ? callAt(read, tag.start + index + whole.length, rest) : undefined;
    if (call) references.addCall({ ...call, chain: chainBefore(code, index) });
    references.addMember('attributes', { ...read, isCallSite: call !== undefined });
  }
  if (code.includes('(') || code.includes('|')) readFunctions(tag, references);
  if (!code.includes('{')) return;
  for (const { 1: names = '', index } of code.matchAll(DESTRUCTURING)) {
    for (const name of names.split(/\W+/).filter(Boolean)) {
      references.addMember('attributes', attributeAt(tag, index, '', name, ''));
    }
  }
}

function readFunctions(tag: Tag, references: References): void {
  const { file, start, code } = tag;
  for (const { 0: whole, index } of code.matchAll(MEMBER_READER)) {
    const rest = textAfter(code, index + whole.length);
    const receiver = nameBefore(code, index);
    if (whole.startsWith('attribute')) {
      const [subject = '', chain = ''] = /^\s*([\w.]+)\s*,/.exec(rest) ?? [];
      addChosen(tag, index, chain, subject ? rest.slice(subject.length) : '', references);
    } else {
      // `column` is `array_column`, which passes over objects that have no such public property.
      const name = NAME_ARGUMENT.exec(rest)?.[2];
      if (name) {
        references.addMember('properties', { file, offset: start + index, name, receiver, called: false, quiet: true });
      }
    }
  }
}

function attributeAt(
  { file, start }: Tag,
  index: number,
  receiver: string,
  name: string,
  rest: string,
): MemberReference {
  return {
    file,
    offset: start + index,
    name,
    receiver,
    called: /^\s*\(/.test(rest),
    quiet: QUIET.test(rest) || PROBED.test(rest),
    probed: PROBED.test(rest),
  };
}

/** `a.getB()`, `a.getB`, `a.b()` and `a.b`, unless the template allows for an `a` that has no such member. */
function callAt(read: MemberReference, nameEnd: number, rest: string): Omit<TemplateCall, 'chain'> | undefined {
  const parentheses = NO_ARGUMENTS.exec(rest)?.[0] ?? '';
  if ((read.called && !parentheses) || QUIET_CHAIN.test(rest.slice(parentheses.length))) return undefined;
  return { ...read, span: { start: nameEnd - read.name.length, end: nameEnd + parentheses.length }, fallsBack: true };
}

/** `attribute(a, name)` and `a.(name)`, given the text from the name on. */
function addChosen(tag: Tag, index: number, receiver: string, rest: string, references: References): void {
  const [literal, , name = '', next] = NAME_ARGUMENT.exec(rest) ?? [];
  if (literal) {
    const after = next === ',' ? '(' : rest.slice(literal.length);
    const last = receiver.slice(receiver.lastIndexOf('.') + 1);
    references.addMember('attributes', attributeAt(tag, index, last, name, after));
  } else {
    references.computed.push({ file: tag.file, offset: tag.start + index, name: receiver });
  }
}
