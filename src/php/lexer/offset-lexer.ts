import { PhpLexer, type LexerState } from '../engine.js';
import type { Comment, Span } from '../nodes.js';
import { SyntaxFault } from '../syntax-fault.js';
import {
  codeAt,
  GREATER,
  HASH,
  isLineBreak,
  isWhitespace,
  labelEnd,
  OPEN_BRACKET,
  QUESTION,
  SLASH,
  STAR,
} from './characters.js';

/**
 * php-parser's lexer with a token reduced to two offsets: the original appends each character to a
 * string and counts lines and columns as it goes. Comments are collected and never become tokens.
 */
export class OffsetLexer extends PhpLexer {
  /** The start of the current token. */
  start = 0;
  comments: Comment[] = [];
  multilineText: Span[] = [];

  override setInput(source: string): this {
    super.setInput(source);
    this.start = 0;
    this.conditionStack = [];
    this.comments = [];
    this.multilineText = [];
    return this;
  }

  override get yytext(): string {
    return this._input.slice(this.start, this.offset);
  }

  override set yytext(_text: string) {
    // The text follows from the offsets.
  }

  override input(): string {
    return this.offset < this.size ? this._input.charAt(this.offset++) : '';
  }

  override unput(count: number): this {
    this.offset -= count;
    return this;
  }

  override consume(count: number): this {
    this.offset += count;
    return this;
  }

  override consume_LABEL(): this {
    this.offset = labelEnd(this._input, this.offset);
    return this;
  }

  override begin(state: LexerState): this {
    this.conditionStack.push(this.curCondition);
    this.curCondition = state;
    return this;
  }

  override popState(): void {
    this.curCondition = this.conditionStack.pop() ?? 'ST_IN_SCRIPTING';
  }

  /** Where the token after the current one starts. */
  nextStart(): number {
    return this.triviaEnd(this.offset, false);
  }

  /** Skips white space and comments. */
  triviaEnd(from: number, collect: boolean): number {
    const source = this._input;
    let offset = from;
    while (offset < source.length) {
      const code = source.charCodeAt(offset);
      if (isWhitespace(code)) {
        offset++;
        continue;
      }
      if (code !== SLASH && code !== HASH) break;
      const end = this.commentEnd(offset);
      if (end === offset) break;
      if (collect) this.comments.push({ start: offset, end, doc: this.isDocblock(offset) });
      offset = end;
    }
    return offset;
  }

  /** `start` itself if no comment starts there. */
  private commentEnd(start: number): number {
    const source = this._input;
    const second = codeAt(source, start + 1);
    if (source.charCodeAt(start) === HASH) return second === OPEN_BRACKET ? start : this.lineCommentEnd(start);
    if (second === SLASH) return this.lineCommentEnd(start);
    if (second !== STAR) return start;
    const close = source.indexOf('*/', start + 2);
    if (close < 0) throw new SyntaxFault('unterminated comment', start);
    return close + 2;
  }

  /** A `?>` ends a line comment too. */
  private lineCommentEnd(start: number): number {
    const source = this._input;
    let offset = start + 1;
    for (; offset < source.length; offset++) {
      const code = source.charCodeAt(offset);
      if (isLineBreak(code) || (code === QUESTION && codeAt(source, offset + 1) === GREATER)) break;
    }
    return offset;
  }

  /** A docblock needs white space after its two stars. */
  private isDocblock(start: number): boolean {
    return this._input.startsWith('/**', start) && isWhitespace(codeAt(this._input, start + 3));
  }
}
