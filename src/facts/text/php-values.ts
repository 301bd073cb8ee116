import type { References, TextFile } from './references.js';

/** What the values are made from, in a template whose expressions are PHP or close to it. */

/** An engine's own ways to give a value a name. */
export interface BindingSyntax {
  /** Match up to an expression whose value the first group names. */
  bindings?: readonly RegExp[];
  /** Match a chain as the group `source`, and the variable that gets its elements as the group `name`. */
  loops?: readonly RegExp[];
}

const LONGEST_EXPRESSION = 2000;

/** Such as `$page->getStories()` and `$page['stories']`. */
export const CHAIN = String.raw`\$\w{1,50}(?:\??->\w{1,50}(?:\(\))?|\[[^[\]]{0,50}\]){0,8}`;
const CHAINS = new RegExp(String.raw`(?<!\b(?:count|isset|empty|array_keys)\()${CHAIN}`, 'g');
const PARAMETERS = /\b(?:fn|function) ?\([^()]*\)/g;
/** The methods of a collection that give none of its items. */
const REDUCED = /\.(?:count|sum|avg|pluck|keys|implode|join|isEmpty|map|flatMap|mapWithKeys)$/;

const BINDINGS = [/\$(\w{1,50})(?:\[[^[\]]{0,50}\]){0,4}\s{0,9}(?:\?\?|\+)?=(?![=>])/g, /['"](\w{1,50})['"]\s{0,9}=>/g];
const LOOPS = [
  String.raw`(?<source>${CHAIN})[^$\n]{0,60}?\sas\s{1,9}(?:\$\w{1,50}\s{0,9}=>\s{0,9})?\$(?<name>\w{1,50})`,
  String.raw`(?<source>${CHAIN})[^$\n]{0,60}?\((?:static )?(?:fn|function) ?\([\w\\? ]{0,80}\$(?<name>\w{1,50})`,
].map((source) => new RegExp(source, 'g'));

export function readBindings(file: TextFile, code: string, syntax: BindingSyntax, references: References): void {
  for (const pattern of [...BINDINGS, ...(syntax.bindings ?? [])]) {
    for (const { 0: whole, 1: written = '', index } of code.matchAll(pattern)) {
      const name = written.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());
      references.bind(file, name, () => chainsIn(expressionAt(code, index + whole.length)));
    }
  }
  for (const pattern of [...LOOPS, ...(syntax.loops ?? [])]) {
    for (const { groups: { source = '', name = '' } = {} } of code.matchAll(pattern)) {
      references.bind(file, name, () => [dotted(source).replace(REDUCED, '')]);
    }
  }
}

/** The text up to the comma, semicolon or bracket that ends the expression, or the end of its attribute or block. */
export function expressionAt(code: string, start: number): string {
  const text = code.slice(start, start + LONGEST_EXPRESSION);
  let depth = 0;
  for (const { 0: sign, index } of text.matchAll(/'[^'\n]*'|"[^"$\n]*"(?!\$)|[()[\]{},;"]|@end|\?>/g)) {
    if (/^[([{]/.test(sign)) depth++;
    else if (depth > 0 && /^[)\]}]/.test(sign)) depth--;
    else if (depth === 0 && !/^['"]./.test(sign)) return text.slice(0, index);
  }
  return text;
}

/** The chains whose values may be in that of the expression, as in `page.getStories`. */
export function chainsIn(expression: string): string[] {
  const chains = expression.replace(PARAMETERS, '').match(CHAINS) ?? [];
  return [...new Set(chains)].map(dotted).filter((chain) => !REDUCED.test(chain));
}

function dotted(chain: string): string {
  return (chain.replace(/\[[^\]]*\]/g, '').match(/\w+/g) ?? []).join('.');
}
