import type { Reference } from '../engine.js';
import type { Argument, ArgumentList, DynamicVariable, Expression, Identifier, Name, Variable } from '../nodes.js';
import { T } from '../tokens.js';
import { StringRules } from './strings.js';

/** `$s{0}` is an offset only on a variable: after a constant, the brace opens the hooks of a property. */
function takesBraceOffset(node: Expression): boolean {
  let root = node;
  while (root.kind === 'offset' || root.kind === 'property' || root.kind === 'methodCall') {
    root = root.kind === 'offset' ? root.base : root.object;
  }
  return root.kind === 'variable' || root.kind === 'dynamicVariable' || root.kind === 'staticProperty';
}

/** Variables and what follows them: `->`, `::`, offsets and calls, on any base that PHP allows. */
export class ChainRules extends StringRules {
  override read_simple_variable(): Variable | DynamicVariable {
    if (this.at(T.T_VARIABLE)) {
      const { start, offset: end, _input: source } = this.lexer;
      this.next();
      return { kind: 'variable', start, end, name: source.slice(start + 1, end) };
    }
    this.descend();
    const variable = super.read_simple_variable();
    this.depth--;
    return variable;
  }

  override read_byref(item: () => Expression): Reference {
    if (this.next().at('&')) this.error();
    return { kind: 'reference', target: item() };
  }

  /** A name before `::` is a class, before `(` a function, and otherwise a constant. */
  readAfterName(name: Name): Expression {
    const { start } = name;
    let first: Expression;
    if (this.at(T.T_DOUBLE_COLON)) {
      first = this.readStaticMember(name, true);
    } else if (this.at('(')) {
      const args = this.read_argument_list();
      first = { kind: 'call', start, end: this.end, callee: name, args };
    } else {
      first = { kind: 'constant', start, end: name.end, name };
    }
    return this.recursive_variable_chain_scan(first);
  }

  override recursive_variable_chain_scan(base: Expression): Expression {
    return this.readLinks(base, true);
  }

  /** After `new` and `instanceof` a chain has no calls: the parentheses belong to the constructor. */
  override read_new_class_name(): Name | Expression {
    if (this.at(T.T_VARIABLE) || this.at('$')) return this.readLinks(this.read_simple_variable(), false);
    if (this.at('(')) {
      const parenthesised = this.readParenthesised();
      this.deepen();
      return parenthesised;
    }
    const name = this.at(T.T_STATIC) ? this.takeName() : this.read_namespace_name();
    return this.at(T.T_DOUBLE_COLON) ? this.readLinks(this.readStaticMember(name, false), false) : name;
  }

  readParenthesised(): Expression {
    const { start } = this.lexer;
    const inner = this.next().read_expr();
    this.skip(')');
    return { kind: 'parens', start, end: this.end, inner };
  }

  private readLinks(base: Expression, calls: boolean): Expression {
    const { start } = base;
    let node = base;
    let run = 0;
    let longestRun = 0;
    for (;;) {
      const { token } = this;
      if (token === T.T_OBJECT_OPERATOR || token === T.T_NULLSAFE_OBJECT_OPERATOR) {
        node = this.readMember(node, calls);
      } else if (token === '[' || (token === '{' && takesBraceOffset(node))) {
        const offset = this.next().at(']') ? undefined : this.read_expr();
        this.skip(token === '[' ? ']' : '}');
        node = { kind: 'offset', start, end: this.end, base: node, offset };
      } else if (token === '(' && calls) {
        const args = this.read_argument_list();
        node = { kind: 'call', start, end: this.end, callee: node, args };
      } else if (token === T.T_DOUBLE_COLON) {
        node = this.readStaticMember(node, calls);
      } else {
        return node;
      }
      // A reader can loop from one method call to the next, so only the links between two of them nest.
      run = node.kind === 'methodCall' ? 1 : run + 1;
      if (run > longestRun) {
        longestRun = run;
        this.deepen();
      }
    }
  }

  private readMember(object: Expression, calls: boolean): Expression {
    const { start } = object;
    const nullsafe = this.at(T.T_NULLSAFE_OBJECT_OPERATOR);
    const name = this.next().readMemberName();
    if (!calls || !this.at('(')) return { kind: 'property', start, end: this.end, object, name, nullsafe };
    const args = this.read_argument_list();
    return { kind: 'methodCall', start, end: this.end, object, name, nullsafe, args };
  }

  private readStaticMember(owner: Name | Expression, calls: boolean): Expression {
    const { start } = owner;
    this.next();
    const variable = this.at(T.T_VARIABLE) || this.at('$') ? this.read_simple_variable() : undefined;
    if (variable === undefined && !calls) this.error(T.T_VARIABLE);
    const name = variable ?? this.readMemberName();
    if (calls && this.at('(')) {
      const args = this.read_argument_list();
      return { kind: 'staticCall', start, end: this.end, class: owner, name, args };
    }
    const { end } = this;
    if (variable === undefined) return { kind: 'classConstant', start, end, class: owner, name };
    const property: Identifier | Expression =
      variable.kind === 'variable'
        ? { kind: 'identifier', start: variable.start, end, text: variable.name }
        : variable.name;
    return { kind: 'staticProperty', start, end, class: owner, name: property };
  }

  private readMemberName(): Identifier | Expression {
    if (this.at(T.T_VARIABLE) || this.at('$')) return this.read_simple_variable();
    if (!this.accept('{')) return this.readIdentifier();
    const name = this.read_expr();
    this.skip('}');
    return name;
  }

  /** php-parser refuses a named argument after a spread, so the order of arguments is left unchecked. */
  override read_argument_list(): ArgumentList {
    const { start } = this.lexer;
    this.skip('(');
    const placeholder = this.at(T.T_ELLIPSIS) && this.peek() === ')' && this.accept(T.T_ELLIPSIS);
    const items = this.at(')') ? [] : [this.read_argument()];
    while (items.length > 0 && this.accept(',') && !this.at(')')) items.push(this.read_argument());
    this.skip(')');
    return { start, end: this.end, items, placeholder };
  }

  override read_argument(): Argument {
    const { start } = this.lexer;
    let name: string | undefined;
    if (!this.at(T.T_VARIABLE) && this.atWord() && this.peek() === ':') {
      name = this.text();
      this.next().next();
    }
    const spread = name === undefined && this.accept(T.T_ELLIPSIS);
    const byReference = this.accept('&');
    const value = this.read_expr();
    return { start, end: this.end, name, value, spread, byReference };
  }
}
