import { lineCounter } from '../../php/lines.js';
import type { FileFacts } from '../facts.js';
import { isName } from '../type-ref.js';
import { emptyFacts, emptyFunction } from './state/recorder.js';

/** Smaller files are configuration more often than data, and cost little to parse. */
const SMALLEST = 2048;
const DEEPEST = 32;

const SPACE = '[ \\t\\r\\n]*';
const SCALAR = "'[^'\\\\]*(?:\\\\'[^'\\\\]*)*'|-?(?:0|[1-9]\\d*)(?:\\.\\d+)?|true|false|null";
const OPENING = /^<\?php[ \t\r\n]+(?:\/\*[^]*?\*\/[ \t\r\n]*)?return \[/;
/** One entry of an array up to its comma or its opening bracket, or a closing bracket. */
const ENTRY = new RegExp(
  `${SPACE}(?:(?:(${SCALAR})${SPACE}=>${SPACE})?(?:(\\[)|(${SCALAR})${SPACE}(?:,|(?=\\])))|\\]${SPACE}(,|;|(?=\\])))`,
  'y',
);
const ACCESSOR_LIKE = /'(?:get|set|is|has)[A-Z_]/;

/**
 * The facts of a file that only returns an array of literals, as tables of locales do. Such files
 * can be a third of a project, and need no syntax tree. Undefined for any other file.
 */
export function summariseData(source: string): FileFacts | undefined {
  const opening = source.length < SMALLEST ? undefined : OPENING.exec(source.slice(0, SMALLEST))?.[0];
  if (opening === undefined || opening.indexOf('*/') !== opening.lastIndexOf('*/')) return undefined;
  if (ACCESSOR_LIKE.test(source) || source.includes('@hookshift')) return undefined;
  const names = new Map<string, number>();
  ENTRY.lastIndex = opening.length;
  for (let depth = 1; depth > 0;) {
    const entry = ENTRY.exec(source);
    if (!entry || depth > DEEPEST) return undefined;
    const { 2: opener, 3: scalar, 4: afterCloser } = entry;
    if (opener) depth++;
    else if (afterCloser !== undefined) depth--;
    if ((afterCloser === ';') !== (depth === 0)) return undefined;
    const value = scalar?.startsWith("'") ? scalar.slice(1, -1) : '';
    if (!isName(value)) {
      if (/->|::|:pr|\0|^[aOC]:\d|[:@.&](?:get|set|is|has)|function /i.test(value)) return undefined;
    } else if (!names.has(value)) names.set(value, ENTRY.lastIndex - 1);
  }
  if (/[^ \t\r\n]/.test(source.slice(ENTRY.lastIndex))) return undefined;
  const facts = emptyFacts();
  const lineAt = lineCounter(source);
  facts.functions = [emptyFunction('script', '', 1)];
  facts.mentions = Array.from(names.keys(), (name) => ['string', name, lineAt(names.get(name) ?? 0)]);
  return facts;
}
