import type { ArgumentList, Expression, MethodCall, MethodDeclaration, Statement } from '../../../php/nodes.js';
import {
  UNKNOWN,
  type Access,
  type CallFacts,
  type ClassFacts,
  type FieldFacts,
  type FunctionFacts,
  type Term,
  type Value,
} from '../../facts.js';
import type { TypeRef } from '../../type-ref.js';
import type { Names } from './names.js';
import type { Effect, Recorder } from './recorder.js';
import type { Variables } from './variables.js';

export interface EnclosingClass {
  index: number;
  facts: ClassFacts;
  /** The term for `$this`. */
  self?: Value;
}

/** The two dispatchers of the walk. Code for one kind of node reaches that for the others through them. */
export interface Visitor {
  evaluate(scope: Scope, node: Expression, context: Context): Value;
  /** `listed` says that more statements could stand beside this one, which is not so in `if ($a) b();`. */
  walk(scope: Scope, statement: Statement, listed: boolean): void;
}

/** What is recorded of the calls that are known by their name alone. */
export interface CallRule {
  /** Matches the name in lower case; that of a function without its namespace. */
  names: RegExp;
  /** Records a method call that starts with a string, in place of the walk of its arguments. Returns whether it did. */
  intercept?(scope: Scope, node: MethodCall, receiver: Value): boolean;
  /** Whether a method's string or array argument names nothing to be called, so that it is passed over. */
  isInert?(argument: Expression, position: number): boolean;
  /** Runs once the arguments are walked. */
  record?(scope: Scope, call: CallFacts, args: ArgumentList): void;
  result?(scope: Scope, call: CallFacts): Value | undefined;
  /** Runs after a statement that ends in the method call. */
  statement?(scope: Scope, node: MethodCall): void;
}

/** Records an argument of an attribute, under its name or position, in place of its walk. Returns whether it did. */
export type ArgumentReader = (scope: Scope, annotation: string, option: string, value: Expression) => boolean;

/** Records more of a method, once its body is walked. */
export type MethodReader = (scope: Scope, node: MethodDeclaration) => void;

/** The names that mean something to PHP's own classes or to a framework. */
export interface Vocabulary {
  rulesFor(name: string): readonly CallRule[];
  /** Whether the values given under this name are recorded. */
  isOption(name: string): boolean;
  hasSettings(annotation: string): boolean;
  mappedType(field: FieldFacts, names: Names): TypeRef | undefined;
  readArgument: ArgumentReader;
  readMethod: MethodReader;
  namesProvider(annotation: string): boolean;
  givesOtherArguments(annotation: string): boolean;
  /** Whether a getter may have any name. That takes many more facts, so only a run that converts those asks for it. */
  unprefixed?: boolean;
}

/** Where a declaration stands. */
export interface Surroundings {
  recorder: Recorder;
  visitor: Visitor;
  vocabulary: Vocabulary;
  names: Names;
  class?: EnclosingClass;
  templates: readonly string[];
}

/** The function whose body is being walked. */
export interface Scope extends Surroundings {
  index: number;
  function: FunctionFacts;
  variables: Variables;
  returned: Value[];
  yielded?: Value[];
  /** Variables named in `global`. */
  globals?: Set<string>;
  /** Types from the `@global` tags of the function. */
  globalTypes?: Map<string, TypeRef>;
  tryDepth: number;
  interpolating: boolean;
}

/** How the expression at hand is used by what stands around it. */
export interface Context {
  access: Access;
  argument?: [call: number, position: number];
  /** An indirect write by one of PHP's own functions, which takes the whole value by reference. */
  byReference?: boolean;
  /** What a write stores. */
  value?: Value;
  position?: 'statement' | 'callee';
  /** Side effects that PHP runs before it fetches a property here, though they stand after it. */
  overtakenBy?: Effect[];
  /** A getter call here is read quietly once the call around it becomes a property. */
  quiet?: boolean;
}

export const READ: Context = { access: 'read' };

/** Records what the expression does, and returns where its value comes from. */
export function evaluate(scope: Scope, node: Expression, context: Context = READ): Value {
  return scope.visitor.evaluate(scope, node, context);
}

export function walkStatement(scope: Scope, statement: Statement, listed = false): void {
  scope.visitor.walk(scope, statement, listed);
}

export function walkStatements(scope: Scope, statements: Statement[]): void {
  for (const statement of statements) scope.visitor.walk(scope, statement, true);
}

export function thisValue({ recorder, class: owner }: Scope): Value {
  if (!owner) return UNKNOWN;
  owner.self ??= recorder.add(['this', owner.index]);
  return owner.self;
}

/** The term behind a variable that has had just one value. */
export function sourceTerm({ recorder }: Scope, value: Value): Term {
  let term = recorder.term(value);
  for (let depth = 0; depth < 8; depth++) {
    const source = aliasedBy(recorder, term);
    if (source === undefined) break;
    term = recorder.term(source);
  }
  return term;
}

/** The value that the term merely stands for. Outside a function, each variable is joined with its global. */
function aliasedBy(recorder: Recorder, term: Term): Value | undefined {
  if (term[0] === 'passed' || term[0] === 'documented') return term[1];
  if (term[0] !== 'union') return undefined;
  const isWithGlobal = term.length === 3 && recorder.term(term[2] ?? UNKNOWN)[0] === 'global';
  return term.length === 2 || isWithGlobal ? term[1] : undefined;
}
