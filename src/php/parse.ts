import { factory } from './grammar/factory.js';
import { StatementRules } from './grammar/statements.js';
import { Lexer } from './lexer/lexer.js';
import { MAX_FILE_SIZE } from './limits.js';
import type { ParseResult, SyntaxTree } from './nodes.js';
import { LimitFault, SyntaxFault } from './syntax-fault.js';

/** Words that older code may use as names, by the version that reserved them: 8.5, 8.1, 8.0, 7.4, 5.5, 5.4. */
const LATER_KEYWORDS: readonly (readonly string[])[] = [
  ['void'],
  ['readonly'],
  ['match'],
  ['fn'],
  ['yield', 'finally'],
  ['trait', 'insteadof', 'callable'],
];

const lexer: Lexer = new Lexer();
const parser: StatementRules = new StatementRules(lexer, factory);
parser.version = lexer.version;

/**
 * Parses PHP 5 to 8.5 from latin1 text, and never throws. A file that fails is read again as older
 * versions would read it, and the error is that of the reading which got furthest.
 */
export function parse(source: string): ParseResult {
  if (source.length > MAX_FILE_SIZE) {
    return { error: { line: 1, message: `larger than ${MAX_FILE_SIZE / 1024 / 1024} MB` } };
  }
  const modern = read(source, []);
  if (!(modern instanceof SyntaxFault)) return { tree: modern };

  let fault = modern;
  const released: string[] = [];
  for (const words of LATER_KEYWORDS) {
    if (fault instanceof LimitFault) break;
    released.push(...words);
    if (!new RegExp(`\\b(?:${words.join('|')})\\b`, 'i').test(source)) continue;
    const older = read(source, released);
    if (!(older instanceof SyntaxFault)) return { tree: older };
    if (older.offset > fault.offset) fault = older;
  }
  return { error: { line: lineAt(source, fault.offset), message: fault.message } };
}

function read(source: string, plainWords: readonly string[]): SyntaxTree | SyntaxFault {
  try {
    lexer.release(plainWords);
    const statements = parser.parse(source);
    // A template is recorded at its end, after any strings inside it.
    const multilineText = lexer.multilineText.sort((a, b) => a.start - b.start);
    return { statements, comments: lexer.comments, multilineText };
  } catch (error) {
    if (error instanceof SyntaxFault) return error;
    if (error instanceof RangeError) return new LimitFault('nested too deeply for the stack', lexer.start);
    return new SyntaxFault(`the parser failed: ${String(error)}`, lexer.start);
  }
}

/** PHP counts LF, CRLF and a lone CR as line breaks. */
function lineAt(source: string, offset: number): number {
  let line = 1;
  for (let index = 0; index < offset; index++) {
    if (source[index] === '\n' || (source[index] === '\r' && source[index + 1] !== '\n')) line++;
  }
  return line;
}
