import type { Adaptation, ClassBody, Head } from '../engine.js';
import type * as Php from '../nodes.js';
import { T } from '../tokens.js';
import { classLike } from './factory.js';
import { MODIFIERS, SignatureRules } from './signatures.js';

/** The forms of php-parser's rule for the header of a function. */
const FUNCTION = 0;
const CLOSURE = 1;
const METHOD = 2;

/** Functions, closures, and the bodies of classes. */
export class DeclarationRules extends SignatureRules {
  readFunction({ start, doc, attributes, modifiers }: Head): Php.FunctionDeclaration {
    // A function may be named `readonly`, which only the rule for methods accepts.
    const form = this.wordAfterFunction() === 'readonly' ? METHOD : FUNCTION;
    this.descend();
    const { name, byReference, parameters, returnType } = this.read_function_declaration(form);
    const body = this.read_code_block();
    this.depth--;
    return {
      kind: 'function',
      start,
      end: this.end,
      doc,
      attributes,
      modifiers,
      name,
      byReference,
      parameters,
      returnType,
      body,
    };
  }

  /** The name after `function` or `function &` in lower case, or the empty string before a closure's `(`. */
  wordAfterFunction(): string {
    const { lexer } = this;
    const { offset } = lexer;
    if (this.peek() === '&') lexer.offset = lexer.nextStart() + 1;
    const word = this.peekWord();
    lexer.offset = offset;
    return word;
  }

  readClosure(head: Head): Php.Closure | Php.ArrowFunction {
    const { start } = head;
    const attributes = head.attributes.length > 0 ? head.attributes : undefined;
    const isStatic = this.accept(T.T_STATIC);
    if (this.accept(T.T_FN)) {
      const byReference = this.accept('&');
      const parameters = this.readParameters();
      const returnType = this.accept(':') ? (this.readOptionalType() ?? this.error()) : undefined;
      this.skip(T.T_DOUBLE_ARROW);
      const body = this.read_expr();
      return {
        kind: 'arrowFunction',
        start,
        end: this.end,
        attributes,
        static: isStatic,
        byReference,
        parameters,
        returnType,
        body,
      };
    }
    const { byReference, parameters, returnType, uses: variables = [] } = this.read_function_declaration(CLOSURE);
    const uses = variables.map((use) =>
      use.kind === 'reference' ? { variable: use.target, byReference: true } : { variable: use, byReference: false },
    );
    const body = this.read_code_block();
    return {
      kind: 'closure',
      start,
      end: this.end,
      attributes,
      static: isStatic,
      byReference,
      parameters,
      returnType,
      uses,
      body,
    };
  }

  /** php-parser's rule loses where the attributes and modifiers of an anonymous class start. */
  override read_new_expr(): Php.New {
    const word = this.peekWord();
    if (word !== 'class' && !this.beforeAnonymousModifier(word)) {
      return this.peek() === '(' ? this.readNewOfExpression() : super.read_new_expr();
    }
    const { start } = this.lexer;
    const head = this.next().readHead();
    this.skip(T.T_CLASS);
    const args = this.at('(') ? this.read_argument_list() : undefined;
    const parent = this.read_extends_from();
    const interfaces = this.read_implements_list();
    this.skip('{');
    const body = this.read_class_body();
    const declaration = Object.assign(classLike(head.start, 'class', undefined, parent, interfaces, body), head);
    return { kind: 'new', start, end: this.end, class: declaration, args };
  }

  private beforeAnonymousModifier(word: string): boolean {
    return word === '' ? this.peek() === '#' : word === 'readonly' && this.lexer.reserves('readonly');
  }

  /** php-parser's rule drops the parentheses of `new ($name)`. */
  private readNewOfExpression(): Php.New {
    const { start } = this.lexer;
    const target = this.next().read_new_class_name();
    const args = this.at('(') ? this.read_argument_list() : undefined;
    return { kind: 'new', start, end: this.end, class: target, args };
  }

  override read_class_modifiers(): Php.Modifier[] {
    return this.readModifiers();
  }

  /** Called after the opening brace. */
  override read_class_body(): ClassBody {
    const start = this.end - 1;
    const members: Php.Member[] = [];
    this.descend();
    this.descend();
    while (!this.accept('}')) members.push(this.readClassMember());
    this.depth -= 2;
    return { start, end: this.end, members };
  }

  /** Since PHP 8.4 an interface has properties too. */
  override read_interface_body(): ClassBody {
    return this.read_class_body();
  }

  private readClassMember(): Php.Member {
    const head = this.readHead();
    const { start, doc, attributes, modifiers } = head;
    if (this.at(T.T_FUNCTION)) return this.readMethod(head);
    if (this.at(T.T_CONST)) {
      const { type, declarators } = this.read_constant_list([]);
      this.skip(';');
      return { kind: 'classConstantDeclaration', start, end: this.end, doc, attributes, modifiers, type, declarators };
    }
    if (modifiers.length > 0) return this.readProperty(head);
    if (this.accept(T.T_CASE)) {
      const name = this.readIdentifier();
      const value = this.accept('=') ? this.read_expr() : undefined;
      this.skip(';');
      return { kind: 'enumCase', start, end: this.end, doc, attributes, modifiers, name, value };
    }
    if (!this.at(T.T_USE) || attributes.length > 0) this.error();
    return Object.assign(this.read_trait_use_statement(), { doc });
  }

  private readMethod({ start, doc, attributes, modifiers }: Head): Php.MethodDeclaration {
    const { name, byReference, parameters, returnType } = this.read_function_declaration(METHOD);
    const body = this.accept(';') ? undefined : this.read_code_block();
    return {
      kind: 'method',
      start,
      end: this.end,
      doc,
      attributes,
      modifiers,
      name,
      byReference,
      parameters,
      returnType,
      body,
    };
  }

  /** php-parser asks for this after `const`, where a word before `=` is the constant's name. */
  override read_optional_type(): [boolean, Php.TypeNode | undefined] {
    return [false, this.peek() === '=' ? undefined : this.readOptionalType()];
  }

  private readProperty({ start, doc, attributes, modifiers }: Head): Php.PropertyDeclaration {
    const type = this.readOptionalType();
    const declarators = this.read_list(() => this.readPropertyDeclarator(), ',');
    const hooks = this.at('{') ? this.readHooks() : undefined;
    if (hooks === undefined) this.skip(';');
    return { kind: 'propertyDeclaration', start, end: this.end, doc, attributes, modifiers, type, declarators, hooks };
  }

  private readPropertyDeclarator(): Php.PropertyDeclarator {
    const name = this.readVariableName();
    const value = this.accept('=') ? this.read_expr() : undefined;
    return { start: name.start, end: this.end, name, default: value };
  }

  /** php-parser's rule gives a bare string, with no span, for a method without a trait. */
  override read_trait_use_alias(): Adaptation {
    let trait: Php.Name | undefined;
    if (this.peek() === T.T_DOUBLE_COLON) {
      trait = this.read_namespace_name();
      this.next();
    }
    const method = this.readIdentifier();
    if (trait !== undefined && this.accept(T.T_INSTEADOF)) {
      return { trait, method, alias: undefined, insteadOf: this.read_name_list() };
    }
    this.skip(T.T_AS);
    // After one modifier, any keyword is the new name.
    const onlyVisibility = MODIFIERS.has(this.token) && !this.at(T.T_VAR) && this.next().at(';');
    return { trait, method, alias: onlyVisibility ? undefined : this.readIdentifier(), insteadOf: [] };
  }
}
