import type { ParseError, Span } from '../php/nodes.js';
import type { TypeRef } from './type-ref.js';

/**
 * All that the index knows of one file. Facts depend on the file's content alone and are plain
 * data, so they cross threads and are cached. Numbers named after a table are positions in it.
 */
export interface FileFacts extends FileHead {
  terms: Term[];
  calls: CallFacts[];
  mentions: MentionFacts[];
  literals: LiteralFacts;
  keyed: KeyedFacts[];
}

/** The literal key of an `offset` term, or of each element of an `array` term: `$0` for the first parameter, else empty. Of a `union`, the key that has been unset. */
export type KeyedFacts = [value: Value, keys: string[]];

/** Literal text that the terms do not keep. It is unpacked only for the files that a guard asks about. */
export interface LiteralFacts {
  /** The array keys that are names, each with the function that it stands in. */
  keys: [key: string, function_: number][];
  /** The strings and constants given under a name that a framework lists: as a key, an argument or in an annotation. */
  options: [name: string, value: string, line: number][];
  /** All strings, with a space for each computed part, where a call shows that they may be templates. */
  strings: [text: string, line: number][];
  /** The words with a capital, where a string spells out a dump or stored data. */
  words: string[];
  /** How strings are made that may become a member's name: by `.`, by a function such as `ucfirst`, or as `keys`. */
  spellings: [value: Value, operation: string, operands: Value[]][];
}

/** A string, with `*` for each computed part; a `Name::class`; or null for anything else. */
export type Scalar = string | { className: string } | null;
export type LiteralEntry = [key: Scalar, value: Scalar];
export type Literal = Scalar | LiteralEntry[];

export type MentionFacts = [kind: MentionKind, word: string, line: number];

/** A `@hookshift-trust` comment, with the lines of code that it speaks for. */
export interface TrustComment {
  line: number;
  first: number;
  last: number;
  why: string;
}

/** The facts that are unpacked as soon as the file is linked. */
export interface FileHead {
  /** Set when the file could not be parsed; `mentions` then holds every word in it. */
  error?: ParseError;
  strictTypes?: true;
  /** `@hookshift-ignore` covers the whole file. */
  ignored?: true;
  trusted?: TrustComment[];
  /** One of its functions `catchesErrors`. */
  catchesErrors?: true;
  /** It rebinds closures, so a closure here may run in any class's scope. */
  bindsClosures?: true;
  classes: ClassFacts[];
  /** Position 0 is the code outside any function. */
  functions: FunctionFacts[];
  uses: UseFacts[];
  observations: ObservationFacts[];
  /** Assignments to variables that other files can see. */
  globals: [kind: GlobalKind, name: string, value: Value][];
  /** `class_alias` calls with literal names. */
  aliases: [original: string, alias: string][];
}

/** A position in `FileFacts.terms`. */
export type Value = number;

/** The first terms of every file. */
export const UNKNOWN: Value = 0;
export const NULL: Value = 1;
/** An integer that is far from overflowing: a small literal, a length or a time. */
export const SMALL_INT: Value = 2;

/** Where a value comes from, in terms that the index resolves once it knows the whole project. */
export type Term =
  | [kind: 'unknown']
  /** A literal or the result of an operator. */
  | [kind: 'type', type: TypeRef]
  /** A string that could be a name. `*` stands for a part that is computed. */
  | [kind: 'string', pattern: string]
  | [kind: 'className', name: string]
  | [kind: 'classOf', of: Value]
  | [kind: 'new', className: Value]
  /** An `ArrayObject` or one of PHP's iterators, over the array or the inner iterator. */
  | [kind: 'container', className: Value, array: Value]
  /** Another object of the same class. */
  | [kind: 'copy', of: Value]
  | [kind: 'this', class_: number]
  | [kind: 'closure', function_: number]
  /** The closure that `name(...)` makes. */
  | [kind: 'callable', call: number]
  | [kind: 'parameter', function_: number, position: number]
  | [kind: 'result', call: number]
  | [kind: 'property', use: number]
  | [kind: 'constant', className: Value, name: string]
  /** A tuple is a short list whose positions are kept apart. */
  | [kind: 'array' | 'tuple', ...elements: Value[]]
  /** Any element, as `foreach` gives them, or the one under some key. */
  | [kind: 'element' | 'offset', of: Value]
  | [kind: 'item', of: Value, position: number]
  | [kind: 'key', of: Value]
  | [kind: 'generator', yielded: Value]
  | [kind: 'union', ...alternatives: Value[]]
  /** Unknown, but made from these. */
  | [kind: 'derived', ...sources: Value[]]
  /** An array of an object's property values. */
  | [kind: 'fields', of: Value]
  /** A `ReflectionClass` or `ReflectionObject` of the value, and the value that such an object stands for. */
  | [kind: 'reflector' | 'reflected', of: Value]
  /** The string that `serialize()` made. */
  | [kind: 'serialized', of: Value]
  | [kind: 'unserialized']
  | [kind: 'arithmetic', operator: string, left: Value, right: Value]
  /** After a check such as `instanceof` or `is_array` passed, or failed. */
  | [kind: 'is' | 'isNot', of: Value, type: TypeRef]
  | [kind: 'documented', of: Value, type: TypeRef]
  /** A variable after it was an argument, which the callee may take by reference. */
  | [kind: 'passed', of: Value, call: number, position: number]
  /** Unknown, but perhaps one of the values that code hands to the channel. */
  | [kind: 'escaped', channel: Channel]
  /** A variable named in `global` or `$GLOBALS`. */
  | [kind: 'sharedVariable', name: string]
  /** What other code assigns to the variable in the given way. */
  | [kind: 'global', how: GlobalKind, name: string];

/**
 * Assigned through `global` or `$GLOBALS`; only named there; assigned outside any function; or held by a
 * variable that an included file can read. The empty name stands for any. Or handed to a `Channel`.
 */
export type GlobalKind = 'declared' | 'named' | 'top-level' | 'exposed' | 'escaped';

/**
 * A way by which PHP itself carries values from one place to another: a superglobal by its name, a constant, a thrown
 * object, the objects in a backtrace, the `$this` of a bound closure or an included file, what a file returns, what a
 * generator is sent, returns or has for keys, a write to an element of what may be an object (as a tuple of the object,
 * the key and the value), a static variable, and what a reference or a `goto` carries.
 */
export type Channel =
  | `$${string}`
  | `const ${string}`
  | 'thrown'
  | 'trace'
  | 'bound'
  | `included ${string}`
  | 'generator'
  | 'element'
  | 'static'
  | `&${string}`;

/**
 * `string`: a whole string literal. `code`: a member named inside a longer string or an annotation.
 * `own-call`: an accessor that such a string calls on `$this`. `argument-call`: one that it passes an argument.
 * `provider`: a method of its own class that a test gets its arguments from.
 * `declaration`: a method declared inside a string. `unparsed`: any word of a file that was not parsed.
 */
export type MentionKind = 'string' | 'code' | 'own-call' | 'argument-call' | 'provider' | 'declaration' | 'unparsed';

export type Visibility = 'public' | 'protected' | 'private';

export interface DeclaredType extends Span {
  ref: TypeRef;
}

export interface NameContext {
  namespace: string;
  /** Class imports: the alias as written and the full name. */
  imports: [alias: string, name: string][];
}

/** What classes and members have in common. */
export interface Annotated {
  line: number;
  ignored?: true;
  /** Full names of attributes and of docblock annotations, and the other docblock tags with their `@`. */
  annotations?: string[];
  /** What they are given, where a framework asks for it. */
  settings?: Setting[];
}

/**
 * An argument of an attribute or annotation, under its name or position; of a list, each item. The value is a string, the
 * name of a class, `true`, `false` or `null`, `::NAME` for a class constant, or `*`.
 */
export type Setting = [annotation: string, option: string, value: string];

export interface ClassFacts extends Annotated {
  /** The full name without a leading backslash. An anonymous class is `class@anonymous:` and an identity. */
  name: string;
  form: 'class' | 'interface' | 'trait' | 'enum';
  abstract?: true;
  final?: true;
  readonly?: true;
  parent?: string;
  interfaces: string[];
  traits: string[];
  /** Methods named in `as` and `insteadof` rules, in lower case, each with its alias. */
  adapted?: [method: string, alias: string | null][];
  fields: FieldFacts[];
  methods: number[];
  constants?: [name: string, value: Value][];
  /** The digits of those that are a decimal integer. */
  integers?: [name: string, digits: string][];
  /** Those that are not public. */
  hiddenConstants?: string[];
  templates?: string[];
  /** Generic ancestors from `@extends`, `@implements` and `@use`, and each template with its bound. */
  extended?: TypeRef;
  /** Types from `@property` tags, and from `@method` tags under the lower-case name and `()`. */
  tagged?: [member: string, type: TypeRef][];
  layout?: ClassLayout;
}

export interface ClassLayout {
  start: number;
  body: Span;
  /** Where a new property goes: after the members that precede the first method. */
  anchor: number;
  /** The start of the first member. */
  firstMember: number;
  names: NameContext;
}

export interface FieldFacts extends Annotated {
  name: string;
  visibility: Visibility;
  setVisibility?: Visibility;
  static?: true;
  readonly?: true;
  abstract?: true;
  type?: DeclaredType;
  docType?: TypeRef;
  default?: Span & {
    value: Value;
    /** It names nothing, so it means the same in any file. */
    portable: boolean;
  };
  /** The constructor and position of a promoted parameter. */
  promoted?: [function_: number, position: number];
  hooks?: { get?: number; set?: number; virtual: boolean };
  layout?: FieldLayout;
}

export interface FieldLayout {
  /** From the first attribute or modifier to the `;`, the hooks or the end of the parameter. */
  declaration: Span;
  /** The start of the comments and docblock directly above. */
  lead: number;
  doc?: Span;
  modifiers: Span;
  /** With the `$`. */
  name: Span;
  /** The end of the name or default. */
  end: number;
  /** In `private $a, $b;`: the gaps to the neighbours. */
  group?: { before?: Span; after?: Span };
  hooks?: Span;
  attributes?: true;
  /** It is promoted, and neither the constructor nor its docblock spells the parameter again. */
  alone?: true;
}

export interface ParameterFacts {
  name: string;
  type?: DeclaredType;
  docType?: TypeRef;
  default?: Span & { value: Value; portable: boolean };
  byReference?: true;
  /** What the function leaves in a reference. */
  assigned?: Value;
  variadic?: true;
  /** By their full names. */
  attributes?: string[];
}

export interface FunctionFacts extends Annotated {
  form: 'script' | 'function' | 'method' | 'hook' | 'closure';
  /** As written; with its namespace for a function; `$name::get` for a hook. */
  name: string;
  /** The name in lower case. */
  key: string;
  /** The class that it stands in, also for a closure. */
  class?: number;
  /** The function that a closure stands in. */
  outer?: number;
  /** The class whose scope a closure is given where it is written. */
  boundTo?: string;
  /** The variables that a closure captures. */
  captured?: Value;
  hasStaticVariables?: true;
  /** The lower-case names of the class's methods whose results are all the arguments that a test runner gives it. */
  providers?: string[];
  visibility?: Visibility;
  static?: true;
  final?: true;
  abstract?: true;
  byReference?: true;
  parameters: ParameterFacts[];
  returnType?: DeclaredType;
  docReturn?: TypeRef;
  templates?: string[];
  returns: Value;
  /**
   * It expects `Error`, `TypeError` or `Throwable`, or catches one and goes on, so it can tell one failure from
   * another.
   */
  catchesErrors?: true;
  /** It also looks at more of the error than its class. */
  readsErrors?: true;
  /** It tells a `TypeError` from any other `Error`. */
  catchesTypeErrors?: true;
  /** It tells an `ErrorException`, which a handler may make of a warning, from an `Error`. */
  catchesWarnings?: true;
  /** The ranges of `calls` and `uses` inside it, closures included. */
  firstCall: number;
  endCall: number;
  firstUse: number;
  endUse: number;
  /**
   * What runs on every path, with the ends of its statement and of the calls so far: `$this->name = ...`, an own call
   * as `name()`, or one of several as `a|b()`.
   */
  always?: [step: string, end: number, endCall: number][];
  /** Where `$this` is first handed to other code. */
  escapesAt?: number;
  /** It runs a file or a string as code, in its own scope. */
  includes?: true;
  /** The braces of a constructor. */
  block?: Span;
  /** For a method named like an accessor. */
  accessor?: AccessorFacts;
}

export interface AccessorFacts {
  /** With the docblock and the comments attached to it. */
  extent: Span;
  /** The first attribute or modifier. */
  start: number;
  doc?: Span;
  /** From its first attribute to its last, where each takes one line and no comment stands among them. */
  attributes?: Span & { count: number };
  /** Other comments in the extent and outside the body. */
  comments: Span[];
  body?: AccessorBody;
}

export interface AccessorBody extends Span {
  /** The field of a body that is just `return $this->field;` or `$this->field = $parameter;`. */
  plain?: string;
  /** It only calls the method that it overrides. */
  relays?: true;
  /** The expression of a body that only returns it, or only assigns it to `target`. */
  single?: Span & { target?: string };
  /** `return $this;` and `return null;` statements, which a set hook cannot hold. */
  emptyReturns: (Span & { last: boolean })[];
  /** One of those is `return $this;`. */
  returnsThis?: true;
  /** The keyword of a closing `return parent::setName(...);`, which counts as `return $this;`. */
  parentReturn?: Span;
  /** It returns something else. */
  returnsValue?: true;
  /** Its end can be reached without a `return`. */
  fallsThrough?: true;
  /** It has neither a statement nor a comment, as the getter of a fake may. */
  isEmpty?: true;
  /** A construct that means something else in a hook. */
  methodOnly?: { what: string; line: number };
  /** A construct that is more than a cheap read; calls are judged by the index. */
  work?: { what: string; line: number };
  /** The field that it fills on first use and returns. */
  lazy?: string;
  /** It fills that field before any read but a test, which needs the operator on an uninitialised property. */
  fills?: { test?: Span & { fetch: Span; operator: string } };
  /** The uses of the first parameter; absent where it cannot be renamed to `$value`. */
  parameterUses?: Span[];
  comments: Span[];
  verbatim: Span[];
}

export interface CallFacts {
  /** `invoke` calls a value, such as a closure. */
  form: 'method' | 'static' | 'function' | 'new' | 'invoke';
  /**
   * In lower case; empty when computed. An unqualified function has its namespace, and falls back to the global
   * one.
   */
  name: string;
  computed?: Value;
  /** The receiver, the class name, or the value that is invoked. */
  target: Value;
  args: Value[];
  /** The name of each argument, `...` for a spread, where any has one. */
  labels?: (string | null)[];
  scope: number;
  line: number;
  /** The offset of the name, for calls on `$this`, `self`, `static` and `parent`. */
  own?: number;
  keyword?: 'self' | 'static' | 'parent';
  /** The method is named in a string, not called: as a callable, for a check, or to be stubbed. */
  named?: 'callable' | 'check' | 'stub';
  /** For a call named like an accessor. */
  site?: CallSite;
  /** What the arguments spell, where a framework asks for it and any of them spells something. */
  literals?: Literal[];
  /** The object that `new` makes, or what a framework's rule gives the call for a value in place of its result. */
  result?: Value;
  /** For a stub that only gives its method one result. */
  stub?: StubSite;
}

/** A statement such as `$double->method('getName')->willReturn('Ada');`. */
export interface StubSite {
  /** From the end of the double's expression to the end of the last call. */
  calls: Span;
  /** The string that names the method. */
  name: Span;
  /** The argument that is the result, or the constant that the last call stands for. */
  answer: Span | string;
  value: Value;
}

/** How an expression is used. One classifier gives this for properties and for accessor calls. */
export type Access =
  | 'read'
  | 'write'
  /** `+=`, `++`, `??=`. */
  | 'read-write'
  /** An element is written, or an object within it. */
  | 'indirect-write'
  /** A property of the object that it holds is written. */
  | 'object-write'
  | 'reference'
  | 'unset'
  /** `isset`, `empty` and the left of `??`. */
  | 'isset'
  /** A read or a reference, as the callee decides. */
  | 'argument';

/** One step of the expression that a call is made on. */
export type Link = ['offset'] | ['property', use: number] | ['call', call: number];

export interface CallSite {
  start: number;
  nameStart: number;
  /** The `(`. */
  open: number;
  end: number;
  access: Access;
  argument?: [call: number, position: number];
  /** `statement`: its value is dropped. `callee`: its value is called. `closure`: it is `name(...)`. */
  position?: 'statement' | 'callee' | 'closure';
  interpolated?: true;
  nullsafe?: true;
  /** A test or an earlier call has shown that its receiver is an object. */
  checked?: true;
  /** Its receiver is the result of another setter. */
  followsSetter?: true;
  /** Its receiver is written as a method call. */
  followsCall?: true;
  /** There is a comment or other text between the parentheses that is not the argument. */
  comments?: true;
  /** The other methods that are called on the same object whenever this one is, in lower case. */
  companions?: string[];
  /** The lower-case name of the method that is called on its result. */
  nextCall?: string;
  /** The receiver, from the outside in, as far as PHP would fetch it together with the property. */
  chain?: Link[];
  /** The receiver cannot be written through: it starts with `new` or a constant, or holds a `?->`. */
  unwritable?: true;
  overtaken?: Overtaking;
  /** It is read quietly once a call around it becomes a property under `isset` or `??`. */
  quiet?: true;
  value?: Span & { /** It binds looser than `=`. */ loose?: true; verbatim?: Span[] };
  fluent?: FluentLink;
}

/** PHP fetches a property after the right side of `=` and after offsets, where it made a call before them. */
export interface Overtaking {
  calls: number[];
  /** That code writes a property, or runs an included file. */
  writes?: true;
  /** It assigns a variable of the receiver. */
  rebinds?: true;
  /** It hands a variable of the receiver to a call. */
  passes?: true;
  /** The receiver's variables, where they are globals. */
  globals?: string[];
}

/** A call in a chain like `$box->setWidth(2)->setHeight(3);` that can be cut into statements. */
export interface FluentLink {
  /** What the chain starts from or is assigned to: `$box`, `$this->box` or `$page->getBox()`. */
  subject: Span;
  /** Where the subject is a `new`, the variable that it is put in. */
  variable?: string;
  /** The properties and getters in the subject, from the outside in. */
  fetches: Link[];
  statement: number;
  /** All that the statement does, any of which may come before the subject is read again. */
  overtaken: Overtaking;
  /** The calls that must return `$this` for the cuts to hold. */
  through: number[];
  /** The gaps before a `->` at which a new statement starts. */
  cuts: Span[];
  /** Text that goes: the line break after the subject, the parentheses around `new`, the `return`. */
  dropped: Span[];
  /** Where the chain's value is used, the text before it moves to its end: `return ` or `show(1, `. */
  resumed?: { at: number; opening: string; argument?: [call: number, position: number] };
}

export interface UseFacts {
  /** Empty when computed. */
  name: string;
  computed?: Value;
  /** The object, or the class name of a static property. */
  receiver: Value;
  static?: true;
  /** The receiver is `$this`. */
  own?: true;
  access: Access;
  argument?: [call: number, position: number];
  /** What is stored: for an element write, an array of it. */
  value?: Value;
  scope: number;
  line: number;
  /** The offset of the name. */
  start: number;
}

/** Ways in which code looks at an object as a whole, or at a class from outside. */
export type ObservationKind =
  | 'ordering'
  | 'json'
  | 'walk'
  | 'vars'
  | 'foreach'
  | 'foreach-reference'
  | 'lazy-proxy'
  | 'cast'
  | 'column'
  | 'dump'
  | 'serialize'
  | 'serialized-text'
  | 'unserialize'
  | 'property-check'
  | 'reflect-property'
  | 'reflect-properties'
  | 'reflect-methods'
  | 'bare-instance'
  | 'double'
  | 'include'
  | 'unread';

export interface ObservationFacts {
  kind: ObservationKind;
  value: Value;
  /** The function or construct, for messages. For an `include`, the name of the file if it is spelt out. */
  by: string;
  /** The property that it asks for. */
  name?: Value;
  /** A partial double replaces only these methods, in lower case, and the abstract ones. */
  only?: string[];
  /** The call that makes a double. */
  call?: number;
  scope: number;
  line: number;
}

/** The key of the elements that keep the keys which they had in another array. */
export const SAME_KEY = '$=';
/** The same where only string keys are kept, and the others are numbered anew. */
export const SAME_NAME = '$~';
