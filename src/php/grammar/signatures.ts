import type { Head } from '../engine.js';
import type {
  Attribute,
  AttributeGroup,
  Comment,
  Hook,
  HookList,
  Modifier,
  Parameter,
  Span,
  TypeNode,
} from '../nodes.js';
import { SyntaxFault } from '../syntax-fault.js';
import { T, type Token } from '../tokens.js';
import { ChainRules } from './chains.js';

export const MODIFIERS: ReadonlyMap<Token, string> = new Map<Token, string>([
  [T.T_PUBLIC, 'public'],
  [T.T_PROTECTED, 'protected'],
  [T.T_PRIVATE, 'private'],
  [T.T_STATIC, 'static'],
  [T.T_ABSTRACT, 'abstract'],
  [T.T_FINAL, 'final'],
  [T.T_READ_ONLY, 'readonly'],
  [T.T_VAR, 'var'],
]);

const SET_SUFFIX = /\([ \t]*set[ \t]*\)/iy;

/** No modifier comes twice, `var` stands alone, and there is one visibility for reading and one for writing. */
function clash(first: string, second: string): boolean {
  if (first === second || first === 'var' || second === 'var') return true;
  const areVisibilities = first.startsWith('p') && second.startsWith('p');
  return areVisibilities && first.endsWith('(set)') === second.endsWith('(set)');
}

/** A docblock between the brackets of an attribute does not belong to the declaration. */
function lastDocOutside(groups: AttributeGroup[], comments: Comment[]): Span | undefined {
  let found: Span | undefined;
  let position = 0;
  for (const { start, end, doc } of comments) {
    let group = groups[position];
    while (group !== undefined && group.end <= start) group = groups[++position];
    const isInside = group !== undefined && group.start < start;
    if (doc && !isInside) found = { start, end };
  }
  return found;
}

/** Attributes, modifiers, types, parameters and hooks. php-parser keeps modifiers as flags, without spans. */
export class SignatureRules extends ChainRules {
  override read_attribute(): Attribute {
    const name = this.read_namespace_name();
    const args = this.at('(') ? this.read_argument_list() : undefined;
    return { start: name.start, end: this.end, name, args };
  }

  /** The docblock and the attributes; the modifiers are left empty. */
  readAttributes(): Head {
    const { start } = this.lexer;
    let doc = this.docblocks()?.at(-1);
    let attributes: AttributeGroup[] = [];
    if (this.at(T.T_ATTRIBUTE)) {
      const { comments } = this.lexer;
      const firstComment = comments.length;
      attributes = this.read_attr_list();
      doc = lastDocOutside(attributes, comments.slice(firstComment)) ?? doc;
    }
    return { start, doc, attributes, modifiers: [] };
  }

  readHead(): Head {
    const head = this.readAttributes();
    head.modifiers = this.readModifiers();
    return head;
  }

  readModifiers(): Modifier[] {
    const modifiers: Modifier[] = [];
    for (let text = MODIFIERS.get(this.token); text !== undefined; text = MODIFIERS.get(this.token)) {
      const { start } = this.lexer;
      const isVisibility = this.at(T.T_PUBLIC) || this.at(T.T_PROTECTED) || this.at(T.T_PRIVATE);
      this.next();
      if (isVisibility && this.atSetSuffix()) {
        this.next().next().next();
        text += '(set)';
      }
      const modifier: Modifier = { start, end: this.end, text };
      for (const earlier of modifiers) {
        if (clash(earlier.text, text)) throw new SyntaxFault(`unexpected "${text}"`, start);
      }
      modifiers.push(modifier);
    }
    return modifiers;
  }

  /** A parenthesis after a visibility may also open the type `(A&B)|null`. */
  private atSetSuffix(): boolean {
    if (!this.at('(')) return false;
    SET_SUFFIX.lastIndex = this.lexer.start;
    return SET_SUFFIX.test(this.lexer._input);
  }

  readOptionalType(): TypeNode | undefined {
    if (this.at(T.T_VARIABLE) || this.at('&') || this.at(T.T_ELLIPSIS)) return undefined;
    this.accept('?');
    return this.read_types();
  }

  /** php-parser's rules read the `?` of a nullable type before they call this one. */
  override read_types(): TypeNode {
    if (this.lexer._input.charAt(this.end - 1) === '?') {
      const start = this.end - 1;
      const type = this.read_type();
      return { kind: 'nullableType', start, end: this.end, type };
    }
    const { start } = this.lexer;
    const first = this.readUnionMember();
    if (first.kind === 'name' && !this.at('|')) return this.readIntersection(first);
    this.expect('|');
    const types = [first];
    while (this.accept('|')) types.push(this.readUnionMember());
    return { kind: 'unionType', start, end: this.end, types };
  }

  /** The span of `(A&B)` includes its parentheses. */
  private readUnionMember(): TypeNode {
    const { start } = this.lexer;
    if (!this.accept('(')) return this.read_type();
    const types = [this.read_type()];
    do {
      this.skip('&');
      types.push(this.read_type());
    } while (!this.accept(')'));
    return { kind: 'intersectionType', start, end: this.end, types };
  }

  /** An `&` before a variable or `...` makes the parameter a reference. */
  private readIntersection(first: TypeNode): TypeNode {
    if (!this.at('&')) return first;
    const types = [first];
    while (this.at('&') && this.peek() !== '$' && this.peek() !== '.') types.push(this.next().read_type());
    return types.length === 1 ? first : { kind: 'intersectionType', start: first.start, end: this.end, types };
  }

  override read_type(): TypeNode {
    const isKeyword = this.at(T.T_ARRAY) || this.at(T.T_CALLABLE) || this.at(T.T_STATIC);
    return isKeyword ? this.takeName() : this.read_namespace_name();
  }

  override read_parameter(): Parameter {
    this.descend();
    const { start, doc, attributes, modifiers } = this.readHead();
    const type = this.readOptionalType();
    const byReference = this.accept('&');
    const variadic = this.accept(T.T_ELLIPSIS);
    const name = this.readVariableName();
    const value = this.accept('=') ? this.read_expr() : undefined;
    const hooks = this.at('{') ? this.readHooks() : undefined;
    this.depth--;
    return {
      start,
      end: this.end,
      doc,
      attributes,
      modifiers,
      name,
      type,
      default: value,
      byReference,
      variadic,
      hooks,
    };
  }

  /** php-parser's rule gives the hooks without the span of their braces. */
  readHooks(): HookList {
    const { start } = this.lexer;
    this.descend();
    const items = this.read_property_hooks();
    this.depth--;
    return { start, end: this.end, items };
  }

  override read_property_hook(): Hook {
    const { start, doc, attributes, modifiers } = this.readHead();
    const byReference = this.accept('&');
    if (!/^[gs]et$/i.test(this.text())) this.raiseError('expecting a "get" or "set" hook');
    const name = this.readIdentifier();
    const parameters = this.at('(') ? this.readParameters() : [];
    let body: Hook['body'];
    if (this.at('{')) {
      body = this.read_code_block();
    } else {
      if (this.accept(T.T_DOUBLE_ARROW)) body = this.read_expr();
      this.skip(';');
    }
    return { start, end: this.end, doc, attributes, modifiers, name, byReference, parameters, body };
  }

  readParameters(): Parameter[] {
    this.skip('(');
    const parameters = this.read_parameter_list();
    this.skip(')');
    return parameters;
  }
}
