import type { References, TextFile } from '../../facts/text/references.js';
import { lastStep, nameBefore, originsOf, stepBefore, textAfter, textBefore } from '../../facts/text/scanning.js';

/** Reads Twig: only what stands in `{{ }}` and `{% %}` is code. */

interface Tag {
  file: TextFile;
  /** Of `code` in the file. */
  start: number;
  /** With the strings that are mere text turned to spaces. */
  code: string;
  /** The file's loop and `set` variables so far, each with the name that it comes from. */
  aliases: Map<string, string>;
  /** The names under which the file has imported macros. */
  macros: Set<string>;
}

const ATTRIBUTE = /(?<!\.)\.[ \t\r\n]*(?:([A-Za-z_\x80-\xff][\w\x80-\xff]*)|\()/g;
const QUIET = /^[\w.]*\s*(?:is\s+(?:not\s+)?defined\b|\?\?|\|\s*default\b)/;
const NAME_ARGUMENT = /^\s*(['"])(\w+)\1\s*([,)])/;
const ALIAS = /^[-~]?\s*(?:for\s+(?:\w+\s*,\s*)?(\w+)\s+in\s|set\s+(\w+)\s*=)\s*([\w.]+)/;
const IMPORT = /^[-~]?\s*import\s[^%]*\sas\s+(\w+)/;
/** The function and the filters that read members which the template does not spell after a dot. */
const MEMBER_READER = /\battribute\s*\(|\|\s*(?:json_encode\b|yaml_encode\b|serialize\b|column\s*\()/g;
const DESTRUCTURING = /\{([\w\s,:]+)\}\s*=(?![=>])/g;

export function readTwig(file: TextFile, references: References): void {
  const { text } = file;
  const aliases = new Map<string, string>();
  const macros = new Set(['_self']);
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
      readTag({ file, start, code, aliases, macros }, references);
      opener.lastIndex = start + code.length;
    }
  }
}

/** The code up to the closer, or to the end of the text. `unclosed` remembers the quotes that have no partner. */
function codeAt(text: string, start: number, closer: string, unclosed: Set<string>): string {
  const token = /['"{}%]/g;
  let code = '';
  let done = start;
  let depth = 0;
  let interpolates = false;
  token.lastIndex = start;
  for (let match = token.exec(text); match; match = token.exec(text)) {
    const { 0: sign, index } = match;
    if ((depth === 0 || closer === '%}') && text.startsWith(closer, index)) return code + text.slice(done, index);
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
    interpolates ||= /#\{|\{[{%]/.test(content);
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
  const { code, aliases, macros } = tag;
  const head = textAfter(code, 0);
  const alias = ALIAS.exec(head);
  const imported = IMPORT.exec(head)?.[1];
  if (imported) macros.add(imported);
  if (alias) aliases.set(alias[1] ?? alias[2] ?? '', lastStep(alias[3] ?? ''));
  for (const { 0: whole, 1: name, index } of code.matchAll(ATTRIBUTE)) {
    const receiver = nameBefore(code, index);
    const rest = textAfter(code, index + whole.length);
    const callsMacro = macros.has(receiver) && rest.startsWith('(') && code[index - receiver.length - 1] !== '.';
    if (callsMacro) continue;
    if (name) addAttribute(tag, index, receiver, name, rest, references);
    else addChosen(tag, index, stepBefore(code, index), rest, references);
  }
  if (code.includes('(') || code.includes('|')) readFunctions(tag, references);
  if (!code.includes('{')) return;
  for (const { 1: names = '', index } of code.matchAll(DESTRUCTURING)) {
    for (const name of names.split(/\W+/).filter(Boolean)) addAttribute(tag, index, '', name, '', references);
  }
}

function readFunctions(tag: Tag, references: References): void {
  const { file, start, code, aliases } = tag;
  for (const { 0: whole, index } of code.matchAll(MEMBER_READER)) {
    const rest = textAfter(code, index + whole.length);
    const receiver = nameBefore(code, index);
    if (whole.startsWith('attribute')) {
      const [subject = '', chain = ''] = /^\s*([\w.]+)\s*,/.exec(rest) ?? [];
      addChosen(tag, index, lastStep(chain), subject ? rest.slice(subject.length) : '', references);
    } else if (whole.endsWith('(')) {
      // `column` is `array_column`, which passes over objects that have no such public property.
      const name = NAME_ARGUMENT.exec(rest)?.[2];
      if (name) {
        references.addMember('properties', { file, offset: start + index, name, receiver, called: false, quiet: true });
      }
    } else {
      for (const name of stepsFiltered(code, index)) {
        references.encoded.push({ file, offset: start + index, name, origins: originsOf(name, aliases) });
      }
    }
  }
}

/** The value before a filter, or each value of the list or hash before it. */
function stepsFiltered(code: string, index: number): string[] {
  const before = textBefore(code, index).trimEnd();
  if (!/[}\]]$/.test(before)) return [stepBefore(code, index)];
  const chains = before.match(/[A-Za-z_][\w.]*(?![\w.]|\s*:)/g) ?? [];
  return chains.map(lastStep);
}

function addAttribute(
  { file, start }: Tag,
  index: number,
  receiver: string,
  name: string,
  rest: string,
  references: References,
): void {
  references.addMember('attributes', {
    file,
    offset: start + index,
    name,
    receiver,
    called: /^\s*\(/.test(rest),
    quiet: QUIET.test(rest),
  });
}

/** `attribute(a, name)` and `a.(name)`, given the text from the name on. */
function addChosen(tag: Tag, index: number, receiver: string, rest: string, references: References): void {
  const [literal, , name = '', next] = NAME_ARGUMENT.exec(rest) ?? [];
  if (literal) {
    const after = next === ',' ? '(' : rest.slice(literal.length);
    addAttribute(tag, index, receiver.replace('.', ''), name, after, references);
  } else {
    references.computed.push({
      file: tag.file,
      offset: tag.start + index,
      name: receiver,
      origins: originsOf(receiver, tag.aliases),
    });
  }
}
