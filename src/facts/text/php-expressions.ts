import { anyOf } from '../../base/word-tables.js';
import type { TextReader } from '../dialect.js';
import { hasAccessorPrefix } from '../type-ref.js';
import type { References, TextFile } from './references.js';
import { lastStep, nameBefore, originsOf, stepBefore, textAfter, textBefore } from './scanning.js';

/**
 * Reads a template whose expressions are PHP or close to it. Code can stand in tags, directives and
 * HTML attributes, so all but the comments is read.
 */

const MEMBER = /(->|::)[ \t\r\n]*(?:([A-Za-z_\x80-\xff][\w\x80-\xff]*)|[${])/g;
const QUOTED_ACCESSOR = /['"]((?:get|set|is|has)\w+)['"]/gi;
/** A chain such as `$page->getStories()`. */
const CHAIN = String.raw`\$[\w>()?-]{1,100}`;
const CHAINS = new RegExp(CHAIN, 'g');
const LOOP = new RegExp(String.raw`(${CHAIN})\s{1,9}as\s{1,9}(?:\$\w{1,50}\s{0,9}=>\s{0,9})?\$(\w{1,50})`, 'g');
const PHP_ENCODERS = /\b(?:json_encode|get_object_vars) ?\(/;
const QUIET_BEFORE = /(?:isset|empty|ifset|optional)[ (]+\$[\w>()?-]*$/;
const QUIET_AFTER = /^[\w>-]*\s*(?:\?\?|\|\s*default\b)/;

export interface TemplateSyntax {
  /** Gives the text with its comments turned to spaces. */
  withoutComments(text: string): string;
  /** Matches what writes a value as JSON: a call up to its parenthesis, or a filter. */
  encoders: RegExp;
}

export function phpExpressionReader(syntax: TemplateSyntax): TextReader {
  const encoders = new RegExp(anyOf([syntax.encoders, PHP_ENCODERS]), 'g');
  return (file, references) => {
    const code = syntax.withoutComments(file.text);
    if (!code.includes('$') && !code.includes('->')) return;
    const aliases = new Map<string, string>();
    for (const [, source = '', variable = ''] of code.matchAll(LOOP)) aliases.set(variable, lastStep(source));

    readMembers(file, code, aliases, references);
    for (const { 1: name = '', index } of code.matchAll(QUOTED_ACCESSOR)) references.addMethod(file, index, name);
    for (const { 0: encoder, index: offset } of code.matchAll(encoders)) {
      const isCall = encoder.endsWith('(');
      const steps = isCall ? stepsInArgument(textAfter(code, offset + encoder.length)) : [stepBefore(code, offset)];
      for (const name of steps) references.encoded.push({ file, offset, name, origins: originsOf(name, aliases) });
    }
  };
}

function readMembers(file: TextFile, code: string, aliases: Map<string, string>, references: References): void {
  for (const { 0: whole, 1: operator, 2: name, index: offset } of code.matchAll(MEMBER)) {
    // `-->` closes an HTML comment.
    if (code[offset - 1] === '-') continue;
    const receiver = nameBefore(code, offset);
    const rest = textAfter(code, offset + whole.length);
    const called = /^\s*\(/.test(rest);
    // `{book->isOpen}` calls the method of a registered object.
    const isCall = called || code[offset - receiver.length - 1] === '{';
    if (name && isCall && hasAccessorPrefix(name)) references.addMethod(file, offset, name);
    if (operator === '::' || called) continue;
    if (name) {
      const quiet = QUIET_AFTER.test(rest) || QUIET_BEFORE.test(textBefore(code, offset));
      references.addMember('properties', { file, offset, name, receiver, called, quiet });
    } else {
      references.computed.push({ file, offset, name: receiver, origins: originsOf(stepBefore(code, offset), aliases) });
    }
  }
}

/** The value that the text starts with, or each value of an array that it starts with. */
function stepsInArgument(text: string): string[] {
  const chains = text.match(CHAINS) ?? [];
  return (/^\s*\[/.test(text) ? chains : chains.slice(0, 1)).map(lastStep);
}
