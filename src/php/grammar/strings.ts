import { hasLineBreak } from '../lexer/characters.js';
import type { Expression, StringLiteral, Template, Variable } from '../nodes.js';
import { T, type Token } from '../tokens.js';
import { Cursor } from './cursor.js';
import { unescapeInterpolated, unescapeSingleQuoted } from './escapes.js';
import { checkIndentation, dedent } from './heredoc.js';

/** Strings and heredocs. php-parser's values are UTF-16 text and ours are the bytes that PHP sees. */
export class StringRules extends Cursor {
  readQuotedString(): StringLiteral {
    const { start, offset: end, _input: source } = this.lexer;
    const quote = source.charAt(end - 1);
    const text = source.slice(source.charAt(start) === quote ? start + 1 : start + 2, end - 1);
    const value = quote === "'" ? unescapeSingleQuoted(text) : unescapeInterpolated(text, quote, start);
    this.next();
    return { kind: 'string', start, end, value };
  }

  override read_encapsed_string(closing: Token): StringLiteral | Template {
    const { start, offset: bodyStart, curCondition } = this.lexer;
    const parts: Expression[] = [];
    this.descend();
    this.next();
    while (!this.at(closing)) parts.push(this.read_encapsed_string_item());
    this.depth--;

    const heredoc = closing === T.T_END_HEREDOC;
    const indentation = heredoc ? (/[ \t]+/.exec(this.text())?.[0] ?? '') : '';
    if (indentation !== '') checkIndentation(parts, indentation, bodyStart, this.lexer.start);
    const texts = parts.filter((part) => part.kind === 'string');
    const end = this.lexer.offset;
    if (heredoc || texts.some((text) => hasLineBreak(text.value))) this.lexer.multilineText.push({ start, end });
    for (const text of texts) {
      text.value = dedent(text.value, indentation.length, text.start === bodyStart);
      if (curCondition !== 'ST_NOWDOC') {
        text.value = unescapeInterpolated(text.value, heredoc ? '' : closing, text.start);
      }
    }
    this.next();
    if (closing !== '`' && texts.length === parts.length) {
      return { kind: 'string', start, end, value: texts[0]?.value ?? '' };
    }
    return { kind: 'template', start, end, shell: closing === '`', parts };
  }

  /** A text part comes back as written, since a heredoc's indentation is known only at its end. */
  override read_encapsed_string_item(): Expression {
    switch (this.token) {
      case T.T_ENCAPSED_AND_WHITESPACE:
        return this.takeBareString();
      case T.T_VARIABLE:
        return this.readSimpleInterpolation();
      case T.T_DOLLAR_OPEN_CURLY_BRACES:
        return this.readDollarBraces();
      case T.T_CURLY_OPEN: {
        const part = this.next().read_variable();
        if (part.kind === 'reference') return this.error();
        this.skip('}');
        return part;
      }
      default:
        return this.error();
    }
  }

  /** Without braces a variable takes one offset or one property. */
  private readSimpleInterpolation(): Expression {
    const base = this.read_simple_variable();
    const { start } = base;
    if (this.accept('[')) {
      const offset = this.read_encaps_var_offset();
      this.skip(']');
      return { kind: 'offset', start, end: this.end, base, offset };
    }
    const nullsafe = this.at(T.T_NULLSAFE_OBJECT_OPERATOR);
    if (!nullsafe && !this.at(T.T_OBJECT_OPERATOR)) return base;
    const name = this.next().readIdentifier();
    return { kind: 'property', start, end: this.end, object: base, name, nullsafe };
  }

  /** In `"$a[key]"` a word is a string, and so is a number that is not plain decimal. */
  override read_encaps_var_offset(): Expression {
    if (this.at(T.T_VARIABLE)) return this.read_simple_variable();
    if (this.at(T.T_STRING)) return this.takeBareString();
    const { start, _input: source } = this.lexer;
    this.accept('-');
    this.skip(T.T_NUM_STRING);
    const { end } = this;
    const text = source.slice(start, end);
    const isDecimal = /^(?:0|-?[1-9]\d*)$/.test(text);
    return isDecimal ? { kind: 'number', start, end, text, float: false } : { kind: 'string', start, end, value: text };
  }

  /** `${name}` and `${name[0]}` name a variable; anything else between the braces computes its name. */
  private readDollarBraces(): Expression {
    const { start } = this.lexer;
    if (!this.next().at(T.T_STRING_VARNAME)) {
      const name = this.read_expr();
      this.skip('}');
      return { kind: 'dynamicVariable', start, end: this.end, name };
    }
    const word = this.takeName();
    if (this.accept('}')) return { kind: 'variable', start, end: this.end, name: word.text };
    const base: Variable = { kind: 'variable', start: word.start, end: word.end, name: word.text };
    const offset = this.next().read_expr();
    this.skip(']');
    this.skip('}');
    return { kind: 'offset', start, end: this.end, base, offset };
  }

  private takeBareString(): StringLiteral {
    const { start, end, text } = this.takeName();
    return { kind: 'string', start, end, value: text };
  }
}
