import type { Head, ImportItem, MaybeStatement } from '../engine.js';
import type * as Php from '../nodes.js';
import { T, type Token } from '../tokens.js';
import { ExpressionRules } from './expressions.js';
import { block, body } from './factory.js';
import { LEVEL } from './operators.js';

/** After one of these, `enum` is a constant. */
const WORD_OPERATORS: ReadonlySet<string> = new Set(['', 'and', 'or', 'xor', 'instanceof']);

function withDocs(statement: MaybeStatement, docs: Php.Span[] | undefined): MaybeStatement {
  if (docs !== undefined && statement !== null && statement.kind !== 'class' && statement.kind !== 'function') {
    statement.docs = docs;
  }
  return statement;
}

/** The statements that php-parser misreads or gives no span for; its own rules read the others. */
export class StatementRules extends ExpressionRules {
  override read_start(): MaybeStatement {
    return this.read_top_statement();
  }

  override read_top_statement(): MaybeStatement {
    const docs = this.docblocks(true);
    return withDocs(this.readDeclaration(true) ?? super.read_top_statement(), docs);
  }

  override read_inner_statement(): MaybeStatement {
    return this.readDeclaration(false) ?? this.read_statement();
  }

  private readDeclaration(top: boolean): MaybeStatement | undefined {
    if (this.at(T.T_VARIABLE)) return undefined;
    if (!this.at(T.T_ATTRIBUTE) && !this.atDeclaration()) {
      // php-parser takes these for declarations also where they start a closure or a call.
      return this.at(T.T_FUNCTION) || this.at(T.T_READ_ONLY) ? this.read_statement() : undefined;
    }
    const docs = this.docblocks(true);
    const head = this.readAttributes();
    if (this.atDeclaration()) return this.at(T.T_FUNCTION) ? this.readFunction(head) : this.readClassLike(head);
    if (top && this.at(T.T_CONST)) return this.readAttributedConstants(head);
    this.peak = this.depth;
    this.descend();
    this.descend();
    const expression = this.readOperators(this.readClosure(head), LEVEL.any);
    this.depth -= 2;
    return withDocs(this.finishExpressionStatement(expression), docs);
  }

  private readAttributedConstants({ start, attributes }: Head): Php.ConstantStatement {
    const statement = super.read_top_statement();
    if (statement?.kind !== 'const') return this.error();
    return Object.assign(statement, { start, attributes });
  }

  private atDeclaration(): boolean {
    switch (this.token) {
      case T.T_STRING:
        return (
          this.lexer.offset - this.lexer.start === 4 &&
          this.text().toLowerCase() === 'enum' &&
          !WORD_OPERATORS.has(this.peekWord())
        );
      case T.T_FUNCTION:
        return this.wordAfterFunction() !== '';
      case T.T_READ_ONLY:
        return this.peek() !== '(';
      case T.T_CLASS:
      case T.T_ABSTRACT:
      case T.T_FINAL:
      case T.T_INTERFACE:
      case T.T_TRAIT:
        return true;
      default:
        return false;
    }
  }

  private readClassLike({ start, doc, attributes }: Head): Php.ClassDeclaration {
    let declaration: Php.ClassDeclaration;
    if (this.at(T.T_INTERFACE)) {
      declaration = this.read_interface_declaration_statement();
    } else if (this.at(T.T_TRAIT)) {
      declaration = this.read_trait_declaration_statement();
    } else if (this.at(T.T_STRING)) {
      this.token = T.T_ENUM;
      declaration = this.read_enum_declaration_statement();
    } else {
      declaration = this.read_class_declaration_statement();
    }
    return Object.assign(declaration, { start, doc, attributes });
  }

  override read_statement(): MaybeStatement {
    const docs = this.docblocks(true);
    if (this.at('{')) return withDocs(this.read_code_block(), docs);
    this.descend();
    const statement = this.readPlainStatement();
    this.depth--;
    return withDocs(statement, docs);
  }

  private readPlainStatement(): MaybeStatement {
    const { start } = this.lexer;
    switch (this.token) {
      case T.T_VARIABLE:
      case T.T_THROW:
        return this.finishExpressionStatement(this.read_expr());
      case T.T_STRING:
        if (this.peek() !== ':') return this.finishExpressionStatement(this.read_expr());
        return { kind: 'label', start, end: this.next().next().end };
      case T.T_STATIC:
        return this.peek() === '$' ? this.readStaticVariables() : this.finishExpressionStatement(this.read_expr());
      case T.T_DECLARE:
        return this.readDeclare();
      case ';': {
        const isCloseTag = this.atCloseTag();
        this.next();
        return isCloseTag ? null : { kind: 'block', start, end: this.end, statements: [] };
      }
      default:
        return super.read_statement();
    }
  }

  private finishExpressionStatement(expression: Php.Expression): Php.ExpressionStatement {
    this.skip(';');
    return { kind: 'expression', start: expression.start, end: this.end, expression };
  }

  private readStaticVariables(): Php.StaticVariables {
    const { start } = this.lexer;
    const variables = this.next()
      .read_variable_declarations()
      .map((item) => ('kind' in item ? { variable: item } : item));
    this.skip(';');
    return { kind: 'static', start, end: this.end, variables };
  }

  /** Any statement may be the body, where php-parser wants a block. */
  private readDeclare(): Php.Declare {
    const { start } = this.lexer;
    this.next().skip('(');
    const directives = this.read_declare_list();
    this.skip(')');
    let inner: Php.Statement | undefined;
    if (this.at(':')) inner = this.read_short_form(T.T_ENDDECLARE);
    else if (!this.accept(';')) inner = body(this, this.read_statement());
    return { kind: 'declare', start, end: this.end, directives, body: inner };
  }

  override read_code_block(): Php.Block {
    this.descend();
    const braces = super.read_code_block();
    this.depth--;
    return braces;
  }

  override read_short_form(closing: Token): Php.Block {
    this.descend();
    const statements = super.read_short_form(closing);
    this.depth--;
    return statements;
  }

  /** A loop, because generated code has chains of `elseif` far longer than the stack allows. */
  override read_if(): Php.If {
    const branches: Php.If[] = [];
    let colons = false;
    let otherwise: Php.Statement | undefined;
    let docs: Php.Span[] | undefined;
    for (;;) {
      const { start } = this.lexer;
      const isElseIf = this.at(T.T_ELSEIF);
      const condition = this.next().read_if_expr();
      if (!isElseIf) colons = this.at(':');
      const then = this.readBranch(colons);
      const branch: Php.If = { kind: 'if', start, end: 0, condition, then, else: undefined };
      withDocs(branch, docs);
      branches.push(branch);
      if (!this.at(T.T_ELSEIF)) {
        if (!this.accept(T.T_ELSE)) break;
        if (colons || !this.at(T.T_IF)) {
          otherwise = this.readBranch(colons);
          break;
        }
      }
      docs = this.docblocks(true);
    }
    if (colons) {
      this.skip(T.T_ENDIF);
      this.skip(';');
    }
    for (const branch of branches.reverse()) {
      branch.end = this.end;
      branch.else = otherwise;
      otherwise = branch;
    }
    return otherwise as Php.If;
  }

  private readBranch(colons: boolean): Php.Statement {
    return colons ? this.readColonBranch() : body(this, this.read_statement());
  }

  private readColonBranch(): Php.Block {
    const { start } = this.lexer;
    const statements: MaybeStatement[] = [];
    this.skip(':');
    this.descend();
    while (!this.at(T.T_ELSEIF) && !this.at(T.T_ELSE) && !this.at(T.T_ENDIF)) {
      statements.push(this.read_inner_statement());
    }
    this.depth--;
    return block(this, start, statements);
  }

  /** A keyword may name a namespace. */
  override read_namespace(): Php.Namespace {
    const { start } = this.lexer;
    if (this.depth > 0) this.raiseError('a namespace cannot be nested');
    this.next();
    const name = this.atWord() || this.at(T.T_NAME_QUALIFIED) ? this.takeName().text : '';
    const braces = name === '' || this.at('{');
    this.skip(braces ? '{' : ';');
    this.descend();
    const statements = this.read_top_statements(!braces);
    this.depth--;
    if (braces) this.skip('}');
    return { kind: 'namespace', start, end: this.end, name, statements };
  }

  /** The backslash before the brace of a group is a token of its own. */
  override read_use_declaration(typed: boolean): ImportItem {
    const of = typed ? this.read_use_type() : null;
    const name = this.read_namespace_name().text;
    if (this.accept(T.T_NS_SEPARATOR)) this.expect('{');
    else if (this.at('{')) this.error();
    return { of, name, alias: this.read_use_alias()?.text };
  }
}
