import { anyOf } from '../../base/word-tables.js';
import type { TextReader } from '../dialect.js';
import { hasAccessorPrefix } from '../type-ref.js';
import { chainsIn, expressionAt, readBindings, type BindingSyntax } from './php-values.js';
import type { References, TemplateCall, TextFile } from './references.js';
import { chainBefore, nameBefore, textAfter, textBefore } from './scanning.js';

/**
 * Reads a template whose expressions are PHP or close to it. Code can stand in tags, directives and
 * HTML attributes, so all but the comments is read.
 */

const MEMBER = /(->|::)[ \t\r\n]*(?:([A-Za-z_\x80-\xff][\w\x80-\xff]*)|[${])/g;
const QUOTED_ACCESSOR = /['"]((?:get|set|is|has)\w+)['"]/gi;
const PHP_ENCODERS = /\b(?:json_encode|get_object_vars) ?\(/;
const QUIET_BEFORE = /(?:isset|empty|ifset|optional)[ (]+\$[\w>()?-]*$/;
const QUIET_AFTER = /^[\w>-]*\s*(?:\?\?|\|\s*default\b)/;

export interface TemplateSyntax extends BindingSyntax {
  /** Gives the text with its comments, and the blocks that do not run, turned to spaces. */
  codeIn(text: string): string;
  /** Matches what writes a value as JSON: a call up to its parenthesis, or what follows the value. */
  encoders: RegExp;
  /** Finds the calls that may be rewritten, in the text that `codeIn` gives. */
  callsIn?(file: TextFile, code: string): TemplateCall[];
}

export function phpExpressionReader(syntax: TemplateSyntax): TextReader {
  const encoders = new RegExp(anyOf([syntax.encoders, PHP_ENCODERS]), 'g');
  return (file, references) => {
    const code = syntax.codeIn(file.text);
    if (!code.includes('$') && !code.includes('->')) return;
    readBindings(file, code, syntax, references);
    const calls = syntax.callsIn?.(file, code) ?? [];
    for (const call of calls) references.addCall(call);
    readMembers(file, code, new Set(calls.map(({ offset }) => offset)), references);
    for (const { 1: name = '', index } of code.matchAll(QUOTED_ACCESSOR)) references.addMethod(file, index, name);
    for (const { 0: encoder, index: offset } of code.matchAll(encoders)) {
      const encoded = encoder.endsWith('(') ? expressionAt(code, offset + encoder.length) : tagBefore(code, offset);
      for (const name of chainsIn(encoded)) references.encoded.push({ file, offset, name });
    }
  };
}

/** A filter takes all that stands before it in its tag. */
function tagBefore(code: string, offset: number): string {
  const before = textBefore(code, offset);
  return before.slice(before.lastIndexOf('{') + 1);
}

function readMembers(file: TextFile, code: string, recorded: Set<number>, references: References): void {
  for (const { 0: whole, 1: operator, 2: name, index: offset } of code.matchAll(MEMBER)) {
    // `-->` closes an HTML comment.
    if (code[offset - 1] === '-' || recorded.has(offset)) continue;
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
      references.computed.push({ file, offset, name: chainBefore(code, offset) });
    }
  }
}
