/**
 * The syntax tree that the rest of hookshift reads. Source is latin1 text, so an offset is a byte
 * offset. Every span is exact: it starts at the node's first token and ends after its last.
 */
export interface Span {
  start: number;
  end: number;
}

export interface Comment extends Span {
  doc: boolean;
}

export interface SyntaxTree {
  statements: Statement[];
  /** In source order. A line comment ends before its line break. */
  comments: Comment[];
  /** Strings, heredocs and inline HTML that hold a line break: re-indenting them would change their value. */
  multilineText: Span[];
}

export type ParseResult = { tree: SyntaxTree } | { error: ParseError };

export interface ParseError {
  line: number;
  message: string;
}

/** A class, function or constant name as written: `Foo`, `\A\B`, `namespace\C`, `self`, `static`, `parent`. */
export interface Name extends Span {
  kind: 'name';
  text: string;
}

/** A member name as written, without any `$`. The span of a declared property or parameter includes the `$`. */
export interface Identifier extends Span {
  kind: 'identifier';
  text: string;
}

/** Built-in types such as `int` and `null` are names too. */
export type TypeNode =
  | Name
  | (Span & { kind: 'nullableType'; type: TypeNode })
  | (Span & { kind: 'unionType' | 'intersectionType'; types: TypeNode[] });

// Expressions

export interface Variable extends Span {
  kind: 'variable';
  /** Without the `$`. In a string, the span of `${name}` is all of it and that of `{$name}` leaves out the braces. */
  name: string;
}

/** `$$a` and `${expression}`. */
export interface DynamicVariable extends Span {
  kind: 'dynamicVariable';
  name: Expression;
}

/** A quoted string, heredoc or nowdoc with nothing interpolated, or a text part of a template. */
export interface StringLiteral extends Span {
  kind: 'string';
  /** The bytes that PHP sees, escapes resolved. */
  value: string;
}

/** A string, heredoc or backtick command with interpolation. */
export interface Template extends Span {
  kind: 'template';
  shell: boolean;
  /** The span of an interpolated `{$a->b()}` leaves out the braces. */
  parts: Expression[];
}

export interface NumberLiteral extends Span {
  kind: 'number';
  text: string;
  float: boolean;
}

/** Also `true`, `false`, `null` and the magic constants such as `__METHOD__`. */
export interface Constant extends Span {
  kind: 'constant';
  name: Name;
}

export interface ArrayItem extends Span {
  key?: Expression;
  value: Expression;
  byReference: boolean;
  spread: boolean;
}

/** `[...]`, `array(...)` and `list(...)`. A skipped position is null; a trailing comma adds no item. */
export interface ArrayLiteral extends Span {
  kind: 'array';
  items: (ArrayItem | null)[];
}

export interface PropertyFetch extends Span {
  kind: 'property';
  object: Expression;
  /** The span of a computed `{expression}` leaves out the braces. */
  name: Identifier | Expression;
  nullsafe: boolean;
}

/** The span of the identifier in `A::$b` includes the `$`. In `A::$$b` the name is the variable `$b`. */
export interface StaticPropertyFetch extends Span {
  kind: 'staticProperty';
  class: Name | Expression;
  name: Identifier | Expression;
}

/** Also `Foo::class`. */
export interface ClassConstantFetch extends Span {
  kind: 'classConstant';
  class: Name | Expression;
  name: Identifier | Expression;
}

export interface OffsetFetch extends Span {
  kind: 'offset';
  base: Expression;
  /** Absent in `$a[]`. */
  offset?: Expression;
}

/** The span includes the name or the `...`. */
export interface Argument extends Span {
  name?: string;
  value: Expression;
  spread: boolean;
  /** `f(&$a)`, which PHP 5.4 removed. */
  byReference: boolean;
}

/** The span runs from `(` to `)`, both included. */
export interface ArgumentList extends Span {
  items: Argument[];
  /** `f(...)`, which makes a closure and calls nothing. */
  placeholder: boolean;
}

export interface FunctionCall extends Span {
  kind: 'call';
  callee: Name | Expression;
  args: ArgumentList;
}

export interface MethodCall extends Span {
  kind: 'methodCall';
  object: Expression;
  name: Identifier | Expression;
  nullsafe: boolean;
  args: ArgumentList;
}

/** In `parent::$x::get()` the class is a static property fetch. In `A::$m()` the name is a variable. */
export interface StaticCall extends Span {
  kind: 'staticCall';
  class: Name | Expression;
  name: Identifier | Expression;
  args: ArgumentList;
}

/** The arguments of an anonymous class lie inside the span of that class. */
export interface New extends Span {
  kind: 'new';
  class: Name | Expression | ClassDeclaration;
  args?: ArgumentList;
}

export interface Closure extends Span, Signature {
  kind: 'closure';
  attributes?: AttributeGroup[];
  static: boolean;
  uses: { variable: Variable; byReference: boolean }[];
  body: Block;
}

export interface ArrowFunction extends Span, Signature {
  kind: 'arrowFunction';
  attributes?: AttributeGroup[];
  static: boolean;
  body: Expression;
}

export interface Assignment extends Span {
  kind: 'assign';
  /** `=`, `=&`, `+=`, `??=` and so on. */
  operator: string;
  target: Expression;
  value: Expression;
}

/** Nested by PHP's own precedence. */
export interface Binary extends Span {
  kind: 'binary';
  /** In lower case: `.`, `??`, `&&`, `and`, `===`, `|>` and so on. */
  operator: string;
  left: Expression;
  right: Expression;
}

export interface Unary extends Span {
  kind: 'unary';
  operator: '!' | '-' | '+' | '~' | '@';
  operand: Expression;
}

/** `++` and `--`, before or after. */
export interface Update extends Span {
  kind: 'update';
  target: Expression;
}

export interface Ternary extends Span {
  kind: 'ternary';
  condition: Expression;
  /** Absent in `a ?: b`. */
  then?: Expression;
  else: Expression;
}

export interface Cast extends Span {
  kind: 'cast';
  type: 'int' | 'float' | 'string' | 'bool' | 'array' | 'object' | 'unset' | 'void';
  operand: Expression;
}

export interface InstanceOf extends Span {
  kind: 'instanceof';
  operand: Expression;
  class: Name | Expression;
}

export interface MatchArm extends Span {
  /** Absent for `default`. */
  conditions?: Expression[];
  body: Expression;
}

export interface Match extends Span {
  kind: 'match';
  subject: Expression;
  arms: MatchArm[];
}

/** A keyword with operands. `include` covers `require` and the `_once` forms; `yield k => v` has the key first. */
export interface Construct extends Span {
  kind: 'construct';
  keyword: 'isset' | 'empty' | 'clone' | 'print' | 'throw' | 'include' | 'eval' | 'exit' | 'yield' | 'yield from';
  operands: Expression[];
}

/** Parentheses that group an expression; not those that belong to `if`, `isset` and the like. */
export interface Parenthesised extends Span {
  kind: 'parens';
  inner: Expression;
}

export type Expression =
  | Variable
  | DynamicVariable
  | StringLiteral
  | Template
  | NumberLiteral
  | Constant
  | ArrayLiteral
  | PropertyFetch
  | StaticPropertyFetch
  | ClassConstantFetch
  | OffsetFetch
  | FunctionCall
  | MethodCall
  | StaticCall
  | New
  | Closure
  | ArrowFunction
  | Assignment
  | Binary
  | Unary
  | Update
  | Ternary
  | Cast
  | InstanceOf
  | Match
  | Construct
  | Parenthesised;

// Declarations

export interface Attribute extends Span {
  name: Name;
  args?: ArgumentList;
}

/** One `#[...]`. */
export interface AttributeGroup extends Span {
  attributes: Attribute[];
}

export interface Modifier extends Span {
  /** In lower case, without inner spaces: `public`, `var`, `readonly`, `private(set)`. */
  text: string;
}

/** A declaration's span starts at its first attribute or modifier, and leaves out a docblock before that. */
export interface Declared extends Span {
  /** The last docblock before the declaration or between its attributes and its first keyword. */
  doc?: Span;
  attributes: AttributeGroup[];
  modifiers: Modifier[];
}

export interface Signature {
  byReference: boolean;
  parameters: Parameter[];
  returnType?: TypeNode;
}

export interface Parameter extends Declared {
  name: Identifier;
  type?: TypeNode;
  default?: Expression;
  byReference: boolean;
  variadic: boolean;
  hooks?: HookList;
}

/** The span includes the `;` of a short or abstract hook. */
export interface Hook extends Declared {
  name: Identifier;
  byReference: boolean;
  parameters: Parameter[];
  body?: Block | Expression;
}

/** The span runs from `{` to `}`. */
export interface HookList extends Span {
  items: Hook[];
}

export interface PropertyDeclarator extends Span {
  name: Identifier;
  default?: Expression;
}

/** The span includes the closing `;` or the hooks. */
export interface PropertyDeclaration extends Declared {
  kind: 'propertyDeclaration';
  type?: TypeNode;
  declarators: PropertyDeclarator[];
  hooks?: HookList;
}

export interface MethodDeclaration extends Declared, Signature {
  kind: 'method';
  name: Identifier;
  body?: Block;
}

export interface ConstantDeclarator extends Span {
  name: Identifier;
  value: Expression;
}

export interface ClassConstantDeclaration extends Declared {
  kind: 'classConstantDeclaration';
  type?: TypeNode;
  declarators: ConstantDeclarator[];
}

export interface EnumCase extends Declared {
  kind: 'enumCase';
  name: Identifier;
  value?: Expression;
}

export interface TraitUse extends Span {
  kind: 'traitUse';
  doc?: Span;
  traits: Name[];
  /** Each `as` and `insteadof` rule. */
  adaptations: { trait?: Name; method: Identifier; alias?: Identifier; insteadOf: Name[] }[];
}

export type Member = PropertyDeclaration | MethodDeclaration | ClassConstantDeclaration | EnumCase | TraitUse;

export interface ClassDeclaration extends Declared {
  kind: 'class';
  form: 'class' | 'interface' | 'trait' | 'enum';
  /** Absent for an anonymous class. */
  name?: Identifier;
  /** The `int` or `string` of a backed enum. */
  backingType?: Name;
  parent?: Name;
  /** What a class or enum implements, or an interface extends. */
  interfaces: Name[];
  /** From `{` to `}`. */
  body: Span;
  members: Member[];
}

export interface FunctionDeclaration extends Declared, Signature {
  kind: 'function';
  name: Identifier;
  body: Block;
}

// Statements. A span includes the closing `;`, and leaves out a `?>` that stands in for it.

interface StatementBase extends Span {
  /** The docblocks between the previous token and this statement. */
  docs?: Span[];
}

/** `{ ... }`, or the statements of the `if (...): ... endif;` syntax. An empty statement `;` is an empty block. */
export interface Block extends StatementBase {
  kind: 'block';
  statements: Statement[];
}

export interface ExpressionStatement extends StatementBase {
  kind: 'expression';
  expression: Expression;
}

/** `echo` covers `<?=`. */
export interface ListStatement extends StatementBase {
  kind: 'echo' | 'unset' | 'global';
  operands: Expression[];
}

export interface StaticVariables extends StatementBase {
  kind: 'static';
  variables: { variable: Variable; default?: Expression }[];
}

export interface Return extends StatementBase {
  kind: 'return';
  value?: Expression;
}

/** An `elseif` is an `if` in `else` whose span starts at the keyword. */
export interface If extends StatementBase {
  kind: 'if';
  condition: Expression;
  then: Statement;
  else?: Statement;
}

export interface While extends StatementBase {
  kind: 'while' | 'do';
  condition: Expression;
  body: Statement;
}

export interface For extends StatementBase {
  kind: 'for';
  init: Expression[];
  conditions: Expression[];
  steps: Expression[];
  body: Statement;
}

export interface Foreach extends StatementBase {
  kind: 'foreach';
  subject: Expression;
  key?: Expression;
  value: Expression;
  byReference: boolean;
  body: Statement;
}

export interface SwitchCase extends Span {
  /** Absent for `default`. */
  test?: Expression;
  statements: Statement[];
}

export interface Switch extends StatementBase {
  kind: 'switch';
  subject: Expression;
  cases: SwitchCase[];
}

export interface Catch extends Span {
  types: Name[];
  variable?: Variable;
  body: Block;
}

export interface Try extends StatementBase {
  kind: 'try';
  body: Block;
  catches: Catch[];
  finally?: Block;
}

export interface Jump extends StatementBase {
  kind: 'break' | 'continue';
  levels: number;
}

/** `halt` is `__halt_compiler();`, after which nothing is parsed. */
export interface PlainStatement extends StatementBase {
  kind: 'goto' | 'label' | 'html' | 'halt';
}

/** Holds its statements in both syntaxes, `namespace A;` and `namespace A { }`. */
export interface Namespace extends StatementBase {
  kind: 'namespace';
  /** Empty for the global namespace. */
  name: string;
  statements: Statement[];
}

export interface Imports extends StatementBase {
  kind: 'use';
  /** Names are complete (a group's prefix is joined on) and have no leading backslash. */
  items: { of: 'class' | 'function' | 'const'; name: string; alias?: string }[];
}

export interface Declare extends StatementBase {
  kind: 'declare';
  directives: ConstantDeclarator[];
  body?: Statement;
}

export interface ConstantStatement extends StatementBase {
  kind: 'const';
  attributes?: AttributeGroup[];
  declarators: ConstantDeclarator[];
}

export type Statement =
  | Block
  | ExpressionStatement
  | ListStatement
  | StaticVariables
  | Return
  | If
  | While
  | For
  | Foreach
  | Switch
  | Try
  | Jump
  | PlainStatement
  | Namespace
  | Imports
  | Declare
  | ConstantStatement
  | ClassDeclaration
  | FunctionDeclaration;

/** Everything that has a `kind`. */
export type Node = Expression | Statement | Member | TypeNode | Identifier;
