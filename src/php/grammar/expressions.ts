import type { Reference } from '../engine.js';
import type { Construct, Expression, NumberLiteral } from '../nodes.js';
import { T } from '../tokens.js';
import { DeclarationRules } from './declarations.js';
import { array } from './factory.js';
import { ASSIGNMENTS, CASTS, INFIX, isUnary, LEVEL, type Infix } from './operators.js';

/** What PHP's grammar calls a variable. A call is one, since it may return a reference. */
function isVariable({ kind }: Expression): boolean {
  return (
    kind === 'variable' ||
    kind === 'property' ||
    kind === 'offset' ||
    kind === 'staticProperty' ||
    kind === 'dynamicVariable' ||
    kind === 'methodCall' ||
    kind === 'call' ||
    kind === 'staticCall'
  );
}

/** An integer that does not fit in 64 bits is a float. */
function isFloat(text: string): boolean {
  const prefixed = /^0[xbo]/i.test(text);
  if (!prefixed && /[.e]/i.test(text)) return true;
  if (text.length < 18) return false;
  const digits = text.replaceAll('_', '');
  if (digits.length > 100) return true;
  const isOctal = /^0[0-7]+$/.test(digits);
  return BigInt(isOctal ? `0o${digits}` : digits) >= 2n ** 63n;
}

/**
 * Operators and their operands. php-parser nests every operator to the right and then rotates the
 * tree, which gets some of them wrong and overflows the stack on a long chain; we climb by precedence.
 */
export class ExpressionRules extends DeclarationRules {
  override read_expr(): Expression {
    return this.readExpression(LEVEL.any);
  }

  /** Reads an expression whose operators bind at least as tightly as `level`. */
  private readExpression(level: number): Expression {
    const { peak } = this;
    this.peak = this.depth;
    this.descend();
    const expression = this.readOperators(this.read_expr_item(), level);
    this.depth--;
    if (peak > this.peak) this.peak = peak;
    return expression;
  }

  readOperators(first: Expression, level: number): Expression {
    if (this.at(',') || this.at(')') || this.at(';')) return first;
    let left = first;
    let operator = INFIX.get(this.token);
    while (operator !== undefined && operator.level >= level) {
      left = this.readInfix(left, operator);
      operator = INFIX.get(this.token);
    }
    return left;
  }

  private readInfix(left: Expression, { text, level, rightLevel }: Infix): Expression {
    const { start } = left;
    this.next();
    if (left.kind !== 'binary' || level === LEVEL.ternary || level === LEVEL.instanceof) this.deepen();
    if (level === LEVEL.instanceof) {
      const target = this.read_new_class_name();
      return { kind: 'instanceof', start, end: this.end, operand: left, class: target };
    }
    if (level === LEVEL.ternary) {
      const then = this.at(':') ? undefined : this.read_expr();
      this.skip(':');
      const otherwise = this.readExpression(rightLevel);
      return { kind: 'ternary', start, end: this.end, condition: left, then, else: otherwise };
    }
    const right = this.readExpression(rightLevel);
    // Comparisons do not associate: `$a == $b == $c` is a syntax error.
    if ((level === LEVEL.equality || level === LEVEL.comparison) && INFIX.get(this.token)?.level === level) {
      this.error();
    }
    return { kind: 'binary', start, end: this.end, operator: text, left, right };
  }

  override read_expr_item(): Expression {
    const operand = this.readChain();
    return operand === undefined ? this.readPrefixed() : this.readWrite(operand);
  }

  override read_variable(): Expression | Reference {
    return this.at('&') ? this.read_byref(() => this.readVariable()) : this.readVariable();
  }

  private readVariable(): Expression {
    const { peak } = this;
    this.peak = this.depth;
    this.descend();
    const variable = this.readChain() ?? this.error(T.T_VARIABLE);
    if (!isVariable(variable) && variable.kind !== 'new') this.error();
    this.depth--;
    if (peak > this.peak) this.peak = peak;
    return variable;
  }

  /** An operand that `->`, `::`, `[` or `(` may follow, with all that follows it. */
  private readChain(): Expression | undefined {
    switch (this.token) {
      case T.T_VARIABLE:
      case '$':
        return this.recursive_variable_chain_scan(this.read_simple_variable());
      case T.T_CONSTANT_ENCAPSED_STRING:
        return this.recursive_variable_chain_scan(this.readQuotedString());
      case T.T_STRING:
      case T.T_NAME_FULLY_QUALIFIED:
      case T.T_NAME_QUALIFIED:
        return this.readAfterName(this.takeName());
      case '[':
      case T.T_ARRAY:
        return this.recursive_variable_chain_scan(this.read_array());
      case T.T_LNUMBER:
      case T.T_DNUMBER:
        return this.readNumber();
      case '(':
        return this.recursive_variable_chain_scan(this.readParenthesised());
      case T.T_NEW: {
        const created = this.read_new_expr();
        const takesChain = created.args !== undefined || created.class.kind === 'class';
        return takesChain ? this.recursive_variable_chain_scan(created) : created;
      }
      case '"':
        return this.recursive_variable_chain_scan(this.read_encapsed_string('"'));
      case T.T_STATIC:
        return this.peek() === T.T_DOUBLE_COLON ? this.readAfterName(this.takeName()) : undefined;
      case T.T_READ_ONLY:
        return this.peek() === '(' ? this.readAfterName(this.takeName()) : undefined;
      case T.T_DIR:
      case T.T_FILE:
      case T.T_LINE:
      case T.T_NS_C:
      case T.T_CLASS_C:
      case T.T_TRAIT_C:
      case T.T_METHOD_C:
      case T.T_FUNC_C:
        return this.readAfterName(this.takeName());
      default:
        return undefined;
    }
  }

  private readNumber(): NumberLiteral {
    const { start, offset: end } = this.lexer;
    const text = this.text();
    if (text.includes('_') && /_(?![\da-f])/i.test(text)) this.error();
    this.next();
    return { kind: 'number', start, end, text, float: end - start > 1 && isFloat(text) };
  }

  /** An assignment binds to the variable on its left whatever comes before: `!$a = f()` is `!($a = f())`. */
  private readWrite(target: Expression): Expression {
    const { start } = target;
    const { token } = this;
    if (token === ',' || token === ')' || token === ';') return target;
    if ((token === T.T_INC || token === T.T_DEC) && isVariable(target)) {
      this.deepen();
      return { kind: 'update', start, end: this.next().end, target };
    }
    const operator = ASSIGNMENTS.get(token);
    if (operator === undefined) return target;
    if (!isVariable(target) && !(target.kind === 'array' && operator === '=')) this.error();
    this.deepen();
    this.next();
    const byReference = operator === '=' && this.accept('&');
    const value = byReference ? this.readVariable() : this.readExpression(LEVEL.assignment);
    return { kind: 'assign', start, end: this.end, operator: byReference ? '=&' : operator, target, value };
  }

  private readPrefixed(): Expression {
    const { start } = this.lexer;
    const { token } = this;
    if (isUnary(token)) {
      const operand = this.next().readExpression(token === '!' ? LEVEL.not : LEVEL.prefix);
      return { kind: 'unary', start, end: this.end, operator: token, operand };
    }
    const type = CASTS.get(token);
    if (type !== undefined) {
      // `(void)` discards a whole expression.
      const operand = this.next().readExpression(type === 'void' ? LEVEL.any : LEVEL.prefix);
      return { kind: 'cast', start, end: this.end, type, operand };
    }
    switch (token) {
      case T.T_ISSET:
      case T.T_EMPTY:
      case T.T_EVAL:
      case T.T_INCLUDE:
      case T.T_INCLUDE_ONCE:
      case T.T_REQUIRE:
      case T.T_REQUIRE_ONCE:
        return this.read_internal_functions_in_yacc();
      case T.T_FUNCTION:
      case T.T_FN:
      case T.T_STATIC:
      case T.T_ATTRIBUTE:
        return this.readClosure(this.readAttributes());
      case T.T_THROW:
        return this.construct(start, 'throw', [this.next().read_expr()]);
      case T.T_INC:
      case T.T_DEC: {
        const target = this.next().readVariable();
        return { kind: 'update', start, end: this.end, target };
      }
      case T.T_START_HEREDOC:
        return this.read_encapsed_string(T.T_END_HEREDOC);
      case '`':
        return this.read_encapsed_string('`');
      case T.T_LIST:
        return this.readList();
      case T.T_MATCH:
        return this.read_match_expression();
      case T.T_PRINT:
        return this.construct(start, 'print', [this.next().readExpression(LEVEL.print)]);
      case T.T_YIELD:
        return this.readYield();
      case T.T_CLONE:
        return this.readFunctionLike('clone');
      case T.T_EXIT:
        return this.readFunctionLike('exit');
      default:
        return this.error();
    }
  }

  private construct(start: number, keyword: Construct['keyword'], operands: Expression[]): Construct {
    return { kind: 'construct', start, end: this.end, keyword, operands };
  }

  /** Without `=` after it, a `list()` can only be an item of another. */
  private readList(): Expression {
    const { start } = this.lexer;
    this.next().skip('(');
    const items = this.read_array_pair_list(false);
    this.skip(')');
    const list = array(this, start, items);
    if (!this.at(',') && !this.at(')')) this.expect('=');
    return this.readWrite(list);
  }

  /** `default` may have a trailing comma like any other condition. */
  override read_match_arm_conds(): Expression[] | null {
    if (!this.accept(T.T_DEFAULT)) return super.read_match_arm_conds();
    this.accept(',');
    this.skip(T.T_DOUBLE_ARROW);
    return null;
  }

  /** Any white space or comment may stand between `yield` and `from`. */
  private readYield(): Construct {
    const { start } = this.lexer;
    if (this.peekWord() === 'from') {
      return this.construct(start, 'yield from', [this.next().next().readExpression(LEVEL.print)]);
    }
    this.next();
    if (!this.is('EXPR') && !this.at(T.T_THROW) && !this.at(T.T_ATTRIBUTE)) return this.construct(start, 'yield', []);
    const operands = [this.readExpression(LEVEL.print)];
    if (this.accept(T.T_DOUBLE_ARROW)) operands.push(this.readExpression(LEVEL.print));
    return this.construct(start, 'yield', operands);
  }

  /** `exit` (PHP 8.4) and `clone` (8.5) are functions too: with a named or spread argument they give a call. */
  private readFunctionLike(keyword: 'clone' | 'exit'): Expression {
    const callee = this.takeName();
    const { start } = callee;
    if (!this.at('(')) {
      return this.construct(start, keyword, keyword === 'exit' ? [] : [this.readExpression(LEVEL.clone)]);
    }
    const args = this.read_argument_list();
    if (args.placeholder || args.items.some((item) => item.spread || item.name !== undefined)) {
      return { kind: 'call', start, end: this.end, callee, args };
    }
    const operands = args.items.map((item) => item.value);
    const [inner] = operands;
    if (keyword === 'exit' || inner === undefined || operands.length > 1 || this.endsInComma(inner)) {
      return this.construct(start, keyword, operands);
    }
    // The parentheses of `clone ($a)->b` only start the operand.
    this.deepen();
    const operand = this.recursive_variable_chain_scan({ kind: 'parens', start: args.start, end: args.end, inner });
    return this.construct(start, keyword, [this.readWrite(operand)]);
  }

  private endsInComma(argument: Expression): boolean {
    return this.lexer._input.startsWith(',', this.lexer.triviaEnd(argument.end, false));
  }
}
