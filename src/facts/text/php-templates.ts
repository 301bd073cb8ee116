import { hasAccessorPrefix } from '../type-ref.js';
import type { References, TextFile } from './references.js';
import { lastStep, nameBefore, originsOf, stepBefore, textAfter, textBefore, withoutComments } from './scanning.js';

/**
 * Reads Blade, Latte and Smarty, whose expressions are PHP or close to it. Code can stand in tags,
 * directives and HTML attributes, so all but the comments is read.
 */

const MEMBER = /(->|::)[ \t\r\n]*(?:([A-Za-z_\x80-\xff][\w\x80-\xff]*)|[${])/g;
const QUOTED_ACCESSOR = /['"]((?:get|set|is|has)\w+)['"]/gi;
/** A chain such as `$page->getStories()`. */
const CHAIN = String.raw`\$[\w>()?-]{1,100}`;
const CHAINS = new RegExp(CHAIN, 'g');
const LOOP = new RegExp(String.raw`(${CHAIN})\s{1,9}as\s{1,9}(?:\$\w{1,50}\s{0,9}=>\s{0,9})?\$(\w{1,50})`, 'g');
const ENCODER = /(?:@json|@js|\bjson_encode|\bJs::from|\bget_object_vars) ?\(|\|@?json(?:_encode)?\b/g;
const QUIET_BEFORE = /(?:isset|empty|ifset|optional)[ (]+\$[\w>()?-]*$/;
const QUIET_AFTER = /^[\w>-]*\s*(?:\?\?|\|\s*default\b)/;

export function readBlade(file: TextFile, references: References): void {
  readExpressions(file, withoutComments(file.text, '{{--', '--}}'), references);
}

/** Latte and Smarty share their comments. */
export function readBraces(file: TextFile, references: References): void {
  readExpressions(file, withoutComments(file.text, '{*', '*}'), references);
}

function readExpressions(file: TextFile, code: string, references: References): void {
  if (!code.includes('$') && !code.includes('->')) return;
  const aliases = new Map<string, string>();
  for (const [, source = '', variable = ''] of code.matchAll(LOOP)) aliases.set(variable, lastStep(source));
  for (const { 0: whole, 1: operator, 2: name, index: offset } of code.matchAll(MEMBER)) {
    // `-->` closes an HTML comment.
    if (code[offset - 1] === '-') continue;
    const [receiver, rest] = [nameBefore(code, offset), textAfter(code, offset + whole.length)];
    const called = /^\s*\(/.test(rest);
    // Smarty calls the methods of a registered object without parentheses.
    if (name && hasAccessorPrefix(name) && (called || code[offset - receiver.length - 1] === '{')) {
      references.addMethod(file, offset, name);
    }
    if (operator === '::' || called) continue;
    if (!name) {
      references.computed.push({ file, offset, name: receiver, origins: originsOf(stepBefore(code, offset), aliases) });
    } else {
      const quiet = QUIET_AFTER.test(rest) || QUIET_BEFORE.test(textBefore(code, offset));
      references.addMember('properties', { file, offset, name, receiver, called, quiet });
    }
  }
  for (const { 1: name = '', index } of code.matchAll(QUOTED_ACCESSOR)) references.addMethod(file, index, name);
  for (const { 0: encoder, index: offset } of code.matchAll(ENCODER)) {
    const steps = encoder.endsWith('(')
      ? stepsInArgument(textAfter(code, offset + encoder.length))
      : [stepBefore(code, offset)];
    for (const name of steps) references.encoded.push({ file, offset, name, origins: originsOf(name, aliases) });
  }
}

/** The value that the text starts with, or each value of an array that it starts with. */
function stepsInArgument(text: string): string[] {
  const chains = text.match(CHAINS) ?? [];
  return (/^\s*\[/.test(text) ? chains : chains.slice(0, 1)).map(lastStep);
}

/** Mustache tries a method of the very name, then a property, then the enclosing section. */
export function readMustache(file: TextFile, references: References): void {
  for (const { 1: path = '', index: offset } of file.text.matchAll(/\{\{[{#^&]?[ \t]*([\w.]+)/g)) {
    const steps = path.split('.');
    steps.forEach((name, position) => {
      if (hasAccessorPrefix(name)) references.addMethod(file, offset, name);
      references.addMember('properties', {
        file,
        offset,
        name,
        receiver: steps[position - 1] ?? '',
        called: false,
        quiet: true,
      });
    });
  }
}
