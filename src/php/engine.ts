/**
 * php-parser's lexer and parser, with types for the members that we call or override. They are loaded
 * from their own files because the package's entry also loads a hundred node classes that we replace.
 */
import { createRequire } from 'node:module';
import type * as Php from './nodes.js';
import type { NamedTokens, Token } from './tokens.js';

export type LexerState =
  | 'INITIAL'
  | 'ST_IN_SCRIPTING'
  | 'ST_LOOKING_FOR_PROPERTY'
  | 'ST_LOOKING_FOR_VARNAME'
  | 'ST_VAR_OFFSET'
  | 'ST_DOUBLE_QUOTES'
  | 'ST_BACKQUOTE'
  | 'ST_HEREDOC'
  | 'ST_NOWDOC';

export declare class EngineLexer {
  constructor(engine: { tokens: { names: NamedTokens } });
  EOF: Token;
  _input: string;
  size: number;
  /** The end of the current token. */
  offset: number;
  done: boolean;
  version: number;
  curCondition: LexerState;
  conditionStack: LexerState[];
  keywords: Record<string, Token>;
  castKeywords: Record<string, Token | undefined>;
  heredoc_label: { label: string };
  get yytext(): string;
  set yytext(text: string);
  setInput(source: string): this;
  input(): string;
  unput(count: number): this;
  consume(count: number): this;
  begin(state: LexerState): this;
  popState(): void;
  lex(): Token;
  consume_LABEL(): this;
  consume_NUM(): Token;
  consume_TOKEN(): Token;
  is_HEREDOC(): Token | false;
  prematch_ENDOFDOC(): void;
  matchINITIAL(): Token;
  matchST_LOOKING_FOR_PROPERTY(): Token;
  matchST_LOOKING_FOR_VARNAME(): Token | false;
  matchST_VAR_OFFSET(): Token;
  T_CONSTANT_ENCAPSED_STRING(): Token;
  ST_DOUBLE_QUOTES(): Token;
}

/** What comes before the keyword or the name of a declaration. */
export type Head = Omit<Php.Declared, 'end'>;

export interface FunctionHeader extends Php.Signature {
  name?: Php.Identifier;
  uses?: LexicalVariable[];
}

/** php-parser reads `&$a` in a `use` list or a `foreach` as one item. */
export interface Reference<Target extends Php.Expression = Php.Expression> {
  kind: 'reference';
  target: Target;
}

/** A skipped position, as in `[, $b] = $pair`. It cannot be null, which php-parser drops from a list. */
export type Hole = 'hole';

export type LexicalVariable = Php.Variable | Reference<Php.Variable>;

export interface ClassBody extends Php.Span {
  members: Php.Member[];
}

export interface ImportItem {
  name: string;
  alias?: string;
  of: 'function' | 'const' | null;
}

export type Adaptation = Php.TraitUse['adaptations'][number];

/** A `?>` with no statement before it gives null. */
export type MaybeStatement = Php.Statement | null;

export declare class EngineParser {
  constructor(lexer: EngineLexer, factory: object);
  lexer: EngineLexer;
  token: Token;
  version: number;
  parse(source: string): Php.Statement[];
  next(): this;
  peek(): Token;
  text(): string;
  is(group: 'IDENTIFIER' | 'EXPR'): boolean;
  expect(token: Token | Token[]): boolean;
  expectEndOfStatement(): boolean;
  error(expected?: Token | Token[]): never;
  raiseError(message: string): never;
  read_list<Item>(item: () => Item, separator: string): Item[];

  read_namespace_name(): Php.Name;
  read_name_list(): Php.Name[];
  read_types(): Php.TypeNode | undefined;
  read_type(): Php.TypeNode | undefined;
  read_optional_type(): [nullable: boolean, type: Php.TypeNode | undefined];
  read_attr_list(): Php.AttributeGroup[];
  read_attribute(): Php.Attribute;

  read_expr(): Php.Expression;
  read_expr_item(): Php.Expression;
  read_variable(): Php.Expression | Reference;
  read_simple_variable(): Php.Variable | Php.DynamicVariable;
  read_byref(item: () => Php.Expression): Reference;
  recursive_variable_chain_scan(base: Php.Expression): Php.Expression;
  read_argument_list(): Php.ArgumentList;
  read_argument(): Php.Argument;
  read_array(): Php.ArrayLiteral;
  read_array_pair_list(short: boolean): (Php.ArrayItem | Hole)[];
  read_internal_functions_in_yacc(): Php.Construct;
  read_match_expression(): Php.Match;
  read_match_arm_conds(): Php.Expression[] | null;
  read_new_expr(): Php.New;
  read_new_class_name(): Php.Name | Php.Expression;
  read_encapsed_string(closing: Token): Php.StringLiteral | Php.Template;
  read_encapsed_string_item(): Php.Expression;
  read_encaps_var_offset(): Php.Expression;

  /** Form 0 is a function, 1 a closure and 2 a method. */
  read_function_declaration(form: 0 | 2): FunctionHeader & { name: Php.Identifier };
  read_function_declaration(form: 1): FunctionHeader;
  read_parameter_list(): Php.Parameter[];
  read_parameter(): Php.Parameter;
  read_property_hooks(): Php.Hook[];
  read_property_hook(): Php.Hook;

  read_class_declaration_statement(): Php.ClassDeclaration;
  read_interface_declaration_statement(): Php.ClassDeclaration;
  read_trait_declaration_statement(): Php.ClassDeclaration;
  read_enum_declaration_statement(): Php.ClassDeclaration;
  read_class_modifiers(): Php.Modifier[];
  read_extends_from(): Php.Name | null;
  read_implements_list(): Php.Name[] | null;
  read_class_body(): ClassBody;
  read_interface_body(): ClassBody;
  read_constant_list(flags: readonly number[]): Pick<Php.ClassConstantDeclaration, 'type' | 'declarators'>;
  read_trait_use_statement(): Php.TraitUse;
  read_trait_use_alias(): Adaptation;

  read_start(): MaybeStatement;
  read_top_statements(stopAtNamespace?: boolean): Php.Statement[];
  read_top_statement(): MaybeStatement;
  read_inner_statement(): MaybeStatement;
  read_statement(): MaybeStatement;
  read_code_block(): Php.Block;
  read_short_form(closing: Token): Php.Block;
  read_if(): Php.If;
  read_if_expr(): Php.Expression;
  read_declare_list(): Php.ConstantDeclarator[];
  read_variable_declarations(): (Php.Variable | Php.StaticVariables['variables'][number])[];
  read_namespace(): Php.Namespace;
  read_use_declaration(typed: boolean): ImportItem;
  read_use_type(): ImportItem['of'];
  read_use_alias(): Php.Identifier | null;
}

const load: NodeJS.Require = createRequire(import.meta.url);

export const PhpLexer = load('php-parser/src/lexer.js') as typeof EngineLexer;
export const PhpParser = load('php-parser/src/parser.js') as typeof EngineParser;
