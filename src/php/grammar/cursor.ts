import { PhpParser } from '../engine.js';
import { labelEnd } from '../lexer/characters.js';
import type { Lexer } from '../lexer/lexer.js';
import { MAX_NESTING, MAX_TOKENS } from '../limits.js';
import type { Identifier, Name, Span, Statement } from '../nodes.js';
import { LimitFault, SyntaxFault } from '../syntax-fault.js';
import { EOF, T, type Token } from '../tokens.js';

const SHOWN_LENGTH = 30;

const EXPECTED: ReadonlyMap<Token, string> = new Map<Token, string>([
  [T.T_STRING, 'a name'],
  ['IDENTIFIER', 'a name'],
  [T.T_VARIABLE, 'a variable'],
  [T.T_DOUBLE_ARROW, '"=>"'],
  [T.T_AS, '"as"'],
  [T.T_ENDIF, '"endif"'],
]);

/** The parser's place in the source: the current token, the end of the last one, the depth, and errors there. */
export class Cursor extends PhpParser {
  declare lexer: Lexer;
  /** The end of the last token read. A `?>` does not count. */
  end = 0;
  /** How many nodes lie above the one being read. */
  depth = 0;
  /** The deepest level that the expression being read has reached. */
  peak = 0;
  private tokenCount = 0;

  override parse(source: string): Statement[] {
    this.token = EOF;
    this.end = 0;
    this.depth = 0;
    this.peak = 0;
    this.tokenCount = 0;
    return super.parse(source);
  }

  override next(): this {
    if (!this.atCloseTag()) this.end = this.lexer.offset;
    if (this.tokenCount++ > MAX_TOKENS) throw new LimitFault(`more than ${MAX_TOKENS / 1e6} million tokens`, this.end);
    this.token = this.lexer.lex();
    return this;
  }

  /** The first character of the next token; `::` is given whole. */
  override peek(): Token {
    const { _input: source } = this.lexer;
    const start = this.lexer.nextStart();
    if (start >= source.length) return EOF;
    const character = source.charAt(start);
    return character === ':' && source.startsWith('::', start) ? T.T_DOUBLE_COLON : character;
  }

  /** The next token in lower case if it is a word, else the empty string. */
  peekWord(): string {
    const { _input: source } = this.lexer;
    const start = this.lexer.nextStart();
    const end = labelEnd(source, start);
    return source.startsWith('\\', end) ? '' : source.slice(start, end).toLowerCase();
  }

  at(token: Token): boolean {
    return this.token === token;
  }

  atCloseTag(): boolean {
    return this.token === ';' && this.lexer.offset - this.lexer.start > 1;
  }

  /** Members, labels of arguments and namespaces may be named by any keyword. */
  atWord(): boolean {
    return this.token === T.T_STRING || this.is('IDENTIFIER');
  }

  /** php-parser's list of the keywords that may be names lacks `__TRAIT__`. */
  override is(group: 'IDENTIFIER' | 'EXPR'): boolean {
    return super.is(group) || (group === 'IDENTIFIER' && this.token === T.T_TRAIT_C);
  }

  atName(): boolean {
    const { token } = this;
    return token === T.T_STRING || token === T.T_NAME_QUALIFIED || token === T.T_NAME_FULLY_QUALIFIED;
  }

  accept(token: Token): boolean {
    if (this.token !== token) return false;
    this.next();
    return true;
  }

  skip(token: Token): void {
    if (this.token !== token) this.error(token);
    this.next();
  }

  override expect(token: Token | Token[]): boolean {
    if (this.token !== token && !(Array.isArray(token) && token.includes(this.token))) this.error(token);
    return true;
  }

  override expectEndOfStatement(): boolean {
    this.skip(';');
    return true;
  }

  /** Takes the current token as a name, whatever it is. */
  takeName(): Name {
    const name: Name = { kind: 'name', start: this.lexer.start, end: this.lexer.offset, text: this.text() };
    this.next();
    return name;
  }

  override read_namespace_name(): Name {
    if (!this.atName()) this.error(T.T_STRING);
    return this.takeName();
  }

  readIdentifier(): Identifier {
    if (!this.atWord()) this.error(T.T_STRING);
    return this.takeIdentifier(0);
  }

  readVariableName(): Identifier {
    this.expect(T.T_VARIABLE);
    return this.takeIdentifier(1);
  }

  private takeIdentifier(sigilLength: number): Identifier {
    const { start, offset: end, _input: source } = this.lexer;
    this.next();
    return { kind: 'identifier', start, end, text: source.slice(start + sigilLength, end) };
  }

  /** The docblocks between the last token and the current one. Those before a `?>` go to what follows it. */
  docblocks(withLooseTags = false): Span[] | undefined {
    if (this.atCloseTag()) return undefined;
    const { comments, _input: source } = this.lexer;
    let docs: Span[] | undefined;
    for (let index = comments.length - 1; index >= 0; index--) {
      const { start, end, doc } = comments[index]!;
      if (start < this.end) break;
      // Older editors read `/* @var Cart $cart */` before a statement, with its one star.
      if (!doc && !(withLooseTags && source.startsWith('/* @var ', start))) continue;
      docs ??= [];
      docs.push({ start, end });
    }
    return docs?.reverse();
  }

  /** Goes down one level; the caller decrements `depth` afterwards. */
  descend(): void {
    if (++this.depth > this.peak) this.deepen();
  }

  /** Accounts for a node that is put on top of what was read, as each link of a chain is. */
  deepen(): void {
    if (++this.peak > MAX_NESTING) {
      throw new LimitFault(`nested more than ${MAX_NESTING} levels deep`, this.lexer.start);
    }
  }

  override error(expected?: Token | Token[]): never {
    const unexpected = `unexpected ${this.describeToken()}`;
    const expectation = typeof expected === 'string' ? describeExpected(expected) : undefined;
    return this.raiseError(expectation === undefined ? unexpected : `${unexpected}, expecting ${expectation}`);
  }

  override raiseError(message: string): never {
    const plain = message.replace(/^(?:Fatal|Parse) Error *: */, '');
    throw new SyntaxFault(plain.charAt(0).toLowerCase() + plain.slice(1), this.lexer.start);
  }

  /** Source text is reduced to printable ASCII, since the message goes to a terminal. */
  private describeToken(): string {
    if (this.token === EOF) return 'end of file';
    if (this.token === T.T_CONSTANT_ENCAPSED_STRING || this.token === '"') return 'string';
    const opening = this.text().slice(0, SHOWN_LENGTH + 1);
    const line = opening.replace(/[\r\n][^]*/, '');
    const shown = line.length > SHOWN_LENGTH ? `${line.slice(0, SHOWN_LENGTH)}...` : line;
    return `"${shown.replace(/[^ -~]/g, '?')}"`;
  }
}

function describeExpected(token: Token): string | undefined {
  return token.length === 1 ? `"${token}"` : EXPECTED.get(token);
}
