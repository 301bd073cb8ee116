import { MAX_NAME_LENGTH } from '../limits.js';
import { LimitFault, SyntaxFault } from '../syntax-fault.js';
import { EOF, T, type Token } from '../tokens.js';
import {
  BACKSLASH,
  BACKTICK,
  blanksEnd,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  CLOSE_PAREN,
  codeAt,
  COLON,
  COMMA,
  DOLLAR,
  DOT,
  DOUBLE_QUOTE,
  EQUALS,
  GREATER,
  HASH,
  isDigit,
  isLabelStart,
  labelEnd,
  LESS,
  LOWER_B,
  MINUS,
  OPEN_BRACE,
  OPEN_BRACKET,
  OPEN_PAREN,
  QUESTION,
  QUOTE,
  SEMICOLON,
  UPPER_B,
} from './characters.js';
import { KeywordTable } from './keywords.js';
import { TextLexer } from './text-lexer.js';

const OPERATOR_CHARACTERS = ':.|^&+-/*=%!~<>?@';
const OFFSET_IN_STRING = /[\]\w\x80-\uffff[-]|\$[A-Za-z_\x80-\uffff]/y;

function commonPair(code: number, next: number): Token | undefined {
  if (code === MINUS && next === GREATER) return T.T_OBJECT_OPERATOR;
  if (code === EQUALS && next === GREATER) return T.T_DOUBLE_ARROW;
  if (code === COLON && next === COLON) return T.T_DOUBLE_COLON;
  return undefined;
}

/** Picks the lexer state and takes the commonest tokens; other operators and numbers go to php-parser. */
export class Lexer extends TextLexer {
  private words: KeywordTable;
  private readonly allWords: KeywordTable;

  constructor() {
    super({ tokens: { names: T } });
    this.EOF = EOF;
    this.version = 805;
    this.allWords = this.tableWithout([]);
    this.words = this.allWords;
  }

  /** Reads these words as plain names, as the PHP versions before their reservation did. */
  release(words: readonly string[]): void {
    this.words = words.length === 0 ? this.allWords : this.tableWithout(words);
    this.castKeywords['void'] = words.includes('void') ? undefined : T.T_VOID_CAST;
  }

  reserves(word: string): boolean {
    return this.words.find(word, 0, word.length) !== undefined;
  }

  /** `enum` is a keyword only at the start of a declaration, which the parser decides. */
  private tableWithout(words: readonly string[]): KeywordTable {
    const keywords = Object.entries({ ...this.keywords, fn: T.T_FN, yield: T.T_YIELD });
    return new KeywordTable(keywords.filter(([word]) => word !== 'enum' && !words.includes(word)));
  }

  override lex(): Token {
    if (this.curCondition !== 'ST_IN_SCRIPTING' || this.done) return this.lexOutsideCode();
    const source = this._input;
    const start = this.startToken();
    if (start >= source.length) return EOF;
    const code = source.charCodeAt(this.offset++);
    if (isLabelStart(code)) return this.word();
    switch (code) {
      case DOLLAR:
        if (!isLabelStart(codeAt(source, start + 1))) return '$';
        this.offset = labelEnd(source, start + 2);
        return T.T_VARIABLE;
      case OPEN_PAREN:
        return this.cast() ?? '(';
      case CLOSE_PAREN:
        return ')';
      case COMMA:
        return ',';
      case SEMICOLON:
        return ';';
      case OPEN_BRACKET:
        return '[';
      case CLOSE_BRACKET:
        return ']';
      case QUOTE:
        return this.T_CONSTANT_ENCAPSED_STRING();
      case OPEN_BRACE:
        this.begin('ST_IN_SCRIPTING');
        return '{';
      case CLOSE_BRACE:
        this.popState();
        return '}';
      default:
        return this.operator(code, codeAt(source, start + 1));
    }
  }

  /** Moves past white space and comments to where the next token starts. */
  private startToken(): number {
    const start = this.triviaEnd(this.offset, true);
    this.start = start;
    this.offset = start;
    return start;
  }

  private operator(code: number, next: number): Token {
    if (code === EQUALS && next !== EQUALS && next !== GREATER) return '=';
    const pair = commonPair(code, next);
    if (pair === undefined) return this.rarerToken(code, next);
    this.offset++;
    if (code === MINUS) this.begin('ST_LOOKING_FOR_PROPERTY');
    return pair;
  }

  private rarerToken(code: number, next: number): Token {
    switch (code) {
      case DOUBLE_QUOTE:
        return this.ST_DOUBLE_QUOTES();
      case BACKTICK:
        this.begin('ST_BACKQUOTE');
        return '`';
      case HASH:
        this.offset++;
        return T.T_ATTRIBUTE;
      case BACKSLASH:
        if (!isLabelStart(next)) return T.T_NS_SEPARATOR;
        this.offset = this.nameEnd(this.start);
        return T.T_NAME_FULLY_QUALIFIED;
    }
    if (code === QUESTION && next === GREATER) return this.closeTag();
    if (isDigit(code) || (code === DOT && isDigit(next))) return this.consume_NUM();
    if (OPERATOR_CHARACTERS.includes(String.fromCharCode(code))) return this.consume_TOKEN();
    throw new SyntaxFault(`unexpected character 0x${code.toString(16).padStart(2, '0')}`, this.start);
  }

  private word(): Token {
    const source = this._input;
    const end = this.withinLimit(labelEnd(source, this.offset));
    this.offset = end;
    const next = codeAt(source, end);
    if (next === BACKSLASH) {
      this.offset = this.nameEnd(end);
      if (this.offset > end) return T.T_NAME_QUALIFIED;
    }
    if (end - this.start > 1) return this.words.find(source, this.start, end) ?? T.T_STRING;
    const letter = source.charCodeAt(this.start);
    return letter === LOWER_B || letter === UPPER_B ? this.afterBinaryPrefix(next) : T.T_STRING;
  }

  /** A `b` may stand before any string or heredoc, and means nothing. */
  private afterBinaryPrefix(next: number): Token {
    this.offset++;
    if (next === QUOTE) return this.T_CONSTANT_ENCAPSED_STRING();
    if (next === DOUBLE_QUOTE) return this.ST_DOUBLE_QUOTES();
    if (next === LESS && this.is_HEREDOC()) return T.T_START_HEREDOC;
    this.offset--;
    return T.T_STRING;
  }

  private nameEnd(from: number): number {
    const source = this._input;
    let offset = from;
    while (codeAt(source, offset) === BACKSLASH && isLabelStart(codeAt(source, offset + 1))) {
      offset = labelEnd(source, offset + 1);
    }
    return this.withinLimit(offset);
  }

  private withinLimit(nameEnd: number): number {
    if (nameEnd - this.start > MAX_NAME_LENGTH) {
      throw new LimitFault(`a name of more than ${MAX_NAME_LENGTH} bytes`, this.start);
    }
    return nameEnd;
  }

  /** Every cast is one word of three to seven letters in parentheses. */
  private cast(): Token | undefined {
    const source = this._input;
    const start = blanksEnd(source, this.offset);
    const end = labelEnd(source, start);
    const close = blanksEnd(source, end);
    if (end - start < 3 || end - start > 7 || codeAt(source, close) !== CLOSE_PAREN) return undefined;
    const token = this.castKeywords[source.slice(start, end).toLowerCase()];
    if (token !== undefined) this.offset = close + 1;
    return token;
  }

  private lexOutsideCode(): Token {
    this.start = this.offset;
    if (this.done) return EOF;
    switch (this.curCondition) {
      case 'ST_LOOKING_FOR_PROPERTY':
        return this.matchST_LOOKING_FOR_PROPERTY();
      case 'ST_DOUBLE_QUOTES':
        return this.matchQuoted(DOUBLE_QUOTE);
      case 'ST_BACKQUOTE':
        return this.matchQuoted(BACKTICK);
      case 'ST_HEREDOC':
        return this.matchHeredoc(true);
      case 'ST_NOWDOC':
        return this.matchHeredoc(false);
      case 'ST_LOOKING_FOR_VARNAME':
        return this.offset < this.size ? this.matchST_LOOKING_FOR_VARNAME() || this.lex() : EOF;
      case 'ST_VAR_OFFSET':
        OFFSET_IN_STRING.lastIndex = this.offset;
        if (!OFFSET_IN_STRING.test(this._input)) throw new SyntaxFault('invalid offset in a string', this.start);
        return this.matchST_VAR_OFFSET();
      default:
        return this.matchINITIAL();
    }
  }

  /** After `->` a keyword is a plain name, also with comments between. A string enters this state before its arrow. */
  override matchST_LOOKING_FOR_PROPERTY(): Token {
    const source = this._input;
    const start = this.startToken();
    if (isLabelStart(codeAt(source, start))) {
      this.consume_LABEL().popState();
      return T.T_STRING;
    }
    if (source.startsWith('->', start)) {
      this.offset += 2;
      return T.T_OBJECT_OPERATOR;
    }
    if (source.startsWith('?->', start)) {
      this.offset += 3;
      return T.T_NULLSAFE_OBJECT_OPERATOR;
    }
    this.popState();
    return this.lex();
  }
}
