import { words } from '../../base/word-tables.js';
import { IGNORE_TAG } from '../../facts/summary/state/recorder.js';
import { blank } from '../../facts/text/file-roles.js';
import type { TemplateCall, TextFile } from '../../facts/text/references.js';
import { chainBefore, nameBefore, textAfter, textBefore } from '../../facts/text/scanning.js';
import { lower } from '../../facts/type-ref.js';
import { declarersOf, templateCallGuard } from '../../guards/patterns/template-calls.js';
import type { Span } from '../../php/nodes.js';
import type { Project } from '../../query/project.js';

/** The getter calls in Blade that a property can stand for. All else in such a file is text, and must stay. */

export const BLADE_ENDING = '.blade.php';

/** These only read their expression. */
const DIRECTIVES = words(`if elseif unless foreach forelse while switch case json js class style checked selected
  disabled readonly required include includeif includewhen section lang can cannot`);
const OPENER = /(?<!@)\{\{|(?<!@)\{!!|(?<![\w@])@(\w+)[ \t]*\(|(?<![\w@])@php\b|(?<=\s):[\w-]{1,50}="/g;
const CLOSERS: Record<string, string> = { '{{': '}}', '{!!': '!!}', '@php': '@endphp' };
const LONGEST_CODE = 4000;
const STRINGS = /'(?:[^'\\]|\\[^])*'|"(?:[^"\\]|\\[^])*"/g;
/** Code that may read quietly, write or take a reference, or whose strings are not plain to see. */
const DELICATE = /\b(?:isset|empty|unset|list|new|as\s*\[)\b|(?<!&)&(?!&)|\+\+|--|<<<|['"`#]|\/[/*]|\]\s*=(?![=>])/i;
const GETTER_CALL = /->[ \t]*((?:get|is|has)\w+)[ \t]*\([ \t]*\)/gi;
/** The properties and elements that PHP fetches together with a property before them. */
const FETCHES = /^(?:\s*\??->\s*\w+\b(?!\s*\()|\s*\[[^[\]]*\])*\s*/;
/** What may follow them where the value is plainly read. */
const AFTER_READ =
  /^(?:$|[,;:)\]}]|\??->\s*\w+\s*\(|\?(?!\?|->)|[=!]==?|=>|[<>]=?\s|&&|\|\||[-+*/%.](?![=>*])|[a-z]+\b)/i;

/** `code` is the file's text without its comments. */
export function bladeCallsIn(file: TextFile, code: string): TemplateCall[] {
  if (!lower(file.path).endsWith(BLADE_ENDING) || file.text.includes(IGNORE_TAG)) return [];
  return expressionsIn(code).flatMap(({ start, end }) => {
    const expression = code.slice(start, end).replace(STRINGS, blank);
    return DELICATE.test(expression) ? [] : callsInExpression(file, expression, start);
  });
}

function expressionsIn(code: string): Span[] {
  const spans: Span[] = [];
  const opener = new RegExp(OPENER);
  for (let match = opener.exec(code); match; match = opener.exec(code)) {
    const { 0: sign, 1: directive, index } = match;
    const start = opener.lastIndex;
    const rest = code.slice(start, start + LONGEST_CODE);
    const length = directive === undefined ? rest.indexOf(CLOSERS[sign] ?? '"') : closingParenthesis(rest);
    const isAttribute = sign.startsWith(':');
    if (length < 0 || (directive !== undefined && !DIRECTIVES.has(lower(directive)))) continue;
    if (isAttribute && !isInComponent(code, index)) continue;
    spans.push({ start, end: start + length });
    opener.lastIndex = start + length;
  }
  return spans;
}

function closingParenthesis(text: string): number {
  let depth = 0;
  for (const { 0: sign, index } of text.replace(STRINGS, blank).matchAll(/[()]/g)) {
    depth += sign === '(' ? 1 : -1;
    if (depth < 0) return index;
  }
  return -1;
}

/** Only a component's attributes hold PHP. */
function isInComponent(code: string, offset: number): boolean {
  const before = code.slice(Math.max(0, offset - LONGEST_CODE), offset);
  const tag = before.slice(before.lastIndexOf('<')).replace(STRINGS, blank);
  return /^<x[-:][^>]*$/.test(tag);
}

function callsInExpression(file: TextFile, expression: string, start: number): TemplateCall[] {
  return [...expression.matchAll(GETTER_CALL)].flatMap(({ 0: whole, 1: name = '', index }) => {
    const end = index + whole.length;
    const after = textAfter(expression, end).replace(FETCHES, '');
    const callee = /^[,)]/.test(after) ? calleeAround(expression, index) : '';
    if (!AFTER_READ.test(after) || callee === undefined) return [];
    return {
      file,
      offset: start + index,
      name,
      receiver: nameBefore(expression, index),
      chain: chainBefore(expression, index),
      called: true,
      quiet: false,
      span: { start: start + index + whole.indexOf(name), end: start + end },
      fallsBack: false,
      callee: callee || undefined,
    };
  });
}

/** The function whose argument the offset is in: empty where there is none, and nothing for a method or a closure. */
function calleeAround(expression: string, offset: number): string | undefined {
  let depth = 0;
  for (let at = offset; at >= 0; at--) {
    const sign = expression.charAt(at);
    if (sign === ')' || sign === ']') depth++;
    if ((sign !== '(' && sign !== '[') || depth-- > 0) continue;
    if (sign === '[') return '';
    const [, mark, name = ''] = /(->|::|[$)\]])?\s*([\w\\]*)\s*$/.exec(textBefore(expression, at)) ?? [];
    return mark === undefined ? name : undefined;
  }
  return '';
}

export const bladeCall = templateCallGuard(BLADE_ENDING, ({ name, callee }, _, __, project) => {
  if (callee !== undefined && mayTakeReference(callee, project)) return `for ${callee}(), which may take a reference`;
  const { vendor, packages } = project.input;
  if (packages.size > 0 && vendor.isEmpty()) return 'which a dependency that is not installed may have too';
  const foreign = declarersOf(lower(name), project).find(({ inProject }) => !inProject);
  return foreign && `which ${foreign.name} has too`;
});

function mayTakeReference(name: string, { hierarchy }: Project): boolean {
  const functions = hierarchy.functionsNamed(lower(name).replace(/^\\/, ''));
  return (
    functions.length === 0 || functions.some(({ facts }) => facts.parameters.some(({ byReference }) => byReference))
  );
}
