import { SyntaxFault } from '../syntax-fault.js';
import { EOF, T, type Token } from '../tokens.js';
import {
  BACKSLASH,
  blanksEnd,
  codeAt,
  DOLLAR,
  DOUBLE_QUOTE,
  hasLineBreak,
  isLabelPart,
  isLabelStart,
  isLineBreak,
  labelEnd,
  lineBreakEnd,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
  type BACKTICK,
} from './characters.js';
import { OffsetLexer } from './offset-lexer.js';

/** A short tag opens code unless it is an XML instruction: `<?xml`, or the like of `<?xpacket begin="`. */
const OPEN_TAG = /<\?(?:php(?=[ \t\r\n]|$)|=|(?!xml|[\w-]+ +\w+=["']))/gi;

const PROPERTY_IN_STRING = /\??->[A-Za-z_\x80-\uffff]/y;

function startsInterpolation(source: string, offset: number, code: number): boolean {
  if (code === OPEN_BRACE) return codeAt(source, offset + 1) === DOLLAR;
  if (code !== DOLLAR) return false;
  const next = codeAt(source, offset + 1);
  return next === OPEN_BRACE || isLabelStart(next);
}

/**
 * The lexer states that read text: inline HTML, strings and heredocs. php-parser's own miss `?->` in
 * a string, most characters after a heredoc's closing label, and a heredoc inside a heredoc.
 */
export abstract class TextLexer extends OffsetLexer {
  private heredocs: { label: string; start: number; bodyStart: number }[] = [];
  /** Where the last `?>` ended, before the line break that it swallows. */
  private closeTagEnd = 0;

  override setInput(source: string): this {
    this.heredocs = [];
    this.closeTagEnd = 0;
    return super.setInput(source);
  }

  override matchINITIAL(): Token {
    const source = this._input;
    OPEN_TAG.lastIndex = this.offset;
    const tag = OPEN_TAG.exec(source);
    const end = tag?.index ?? this.size;
    if (this.closeTagEnd < end && hasLineBreak(source.slice(this.closeTagEnd, end))) {
      this.multilineText.push({ start: this.closeTagEnd, end });
    }
    this.closeTagEnd = end;
    if (end > this.offset) {
      this.offset = end;
      return T.T_INLINE_HTML;
    }
    if (tag === null) return EOF;
    this.offset += tag[0].length;
    this.curCondition = 'ST_IN_SCRIPTING';
    return tag[0] === '<?=' ? T.T_ECHO : this.lex();
  }

  /** `?>` stands for a semicolon. */
  protected closeTag(): Token {
    this.closeTagEnd = this.start + 2;
    this.offset = lineBreakEnd(this._input, this.closeTagEnd);
    this.curCondition = 'INITIAL';
    return ';';
  }

  override T_CONSTANT_ENCAPSED_STRING(): Token {
    const source = this._input;
    let multiline = false;
    for (let offset = this.offset; offset < source.length; offset++) {
      const code = source.charCodeAt(offset);
      if (code === QUOTE) return this.quotedString(offset + 1, multiline);
      if (code === BACKSLASH && !isLineBreak(codeAt(source, offset + 1))) offset++;
      else if (isLineBreak(code)) multiline = true;
    }
    throw new SyntaxFault('unterminated string', this.start);
  }

  override ST_DOUBLE_QUOTES(): Token {
    const end = this.quotedTextEnd(DOUBLE_QUOTE);
    if (this._input.charCodeAt(end) === DOUBLE_QUOTE) {
      return this.quotedString(end + 1, hasLineBreak(this._input.slice(this.offset, end)));
    }
    this.begin('ST_DOUBLE_QUOTES');
    return '"';
  }

  private quotedString(end: number, multiline: boolean): Token {
    if (multiline) this.multilineText.push({ start: this.start, end });
    this.offset = end;
    return T.T_CONSTANT_ENCAPSED_STRING;
  }

  private quotedTextEnd(quote: number): number {
    const source = this._input;
    for (let offset = this.offset; offset < source.length; offset++) {
      const code = source.charCodeAt(offset);
      if (code === BACKSLASH) offset++;
      else if (code === quote || startsInterpolation(source, offset, code)) return offset;
    }
    throw new SyntaxFault('unterminated string', this.start);
  }

  /** The next token between double quotes or backticks. */
  protected matchQuoted(quote: typeof DOUBLE_QUOTE | typeof BACKTICK): Token {
    const end = this.quotedTextEnd(quote);
    if (end > this.offset) return this.text(end);
    if (this._input.charCodeAt(end) !== quote) return this.interpolation();
    this.popState();
    return this.input();
  }

  /** php-parser calls this after the line that opens a heredoc, to look ahead for its end. */
  override prematch_ENDOFDOC(): void {
    this.offset = lineBreakEnd(this._input, this.offset - 1);
    this.heredocs.push({ label: this.heredoc_label.label, start: this.start, bodyStart: this.offset });
  }

  /** The closing token is the last line break, the indentation and the label. */
  protected matchHeredoc(interpolates: boolean): Token {
    const source = this._input;
    const { label, start, bodyStart } = this.heredocs.at(-1)!;
    for (let offset = this.offset; offset < source.length; offset++) {
      const code = source.charCodeAt(offset);
      if (offset === bodyStart || isLineBreak(code)) {
        const labelStart = blanksEnd(source, lineBreakEnd(source, offset));
        if (source.startsWith(label, labelStart) && !isLabelPart(codeAt(source, labelStart + label.length))) {
          if (offset > this.offset) return this.text(offset);
          this.offset = labelStart + label.length;
          this.heredocs.pop();
          this.popState();
          return T.T_END_HEREDOC;
        }
      }
      if (!interpolates) continue;
      if (code === BACKSLASH && !isLineBreak(codeAt(source, offset + 1))) offset++;
      else if (startsInterpolation(source, offset, code)) {
        return offset > this.offset ? this.text(offset) : this.interpolation();
      }
    }
    throw new SyntaxFault('unterminated heredoc', start);
  }

  private text(end: number): Token {
    this.offset = end;
    return T.T_ENCAPSED_AND_WHITESPACE;
  }

  private interpolation(): Token {
    const source = this._input;
    if (source.charCodeAt(this.offset) === OPEN_BRACE) {
      this.consume(1).begin('ST_IN_SCRIPTING');
      return T.T_CURLY_OPEN;
    }
    if (source.charCodeAt(this.offset + 1) === OPEN_BRACE) {
      this.consume(2).begin('ST_LOOKING_FOR_VARNAME');
      return T.T_DOLLAR_OPEN_CURLY_BRACES;
    }
    this.offset = labelEnd(source, this.offset + 1);
    PROPERTY_IN_STRING.lastIndex = this.offset;
    if (codeAt(source, this.offset) === OPEN_BRACKET) this.begin('ST_VAR_OFFSET');
    else if (PROPERTY_IN_STRING.test(source)) this.begin('ST_LOOKING_FOR_PROPERTY');
    return T.T_VARIABLE;
  }
}
