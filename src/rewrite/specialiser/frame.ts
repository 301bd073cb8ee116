import { replace, type Copy, type Edit } from '../../edit/edit.js';
import { lower } from '../../facts/type-ref.js';
import type { Evidence } from '../../guards/evidence.js';
import type { Expression, Span } from '../../php/nodes.js';
import type { ClassInfo, Field, Method } from '../../project/model.js';
import type { Project } from '../../query/project.js';
import type { FileSyntax } from './syntax.js';
import type { Tables } from './tables.js';
import { literalOf, type Known, type OtherName } from './values.js';

/** A place in `$this` that holds a value: a field, or one key of an array field. */
export interface Slot {
  field: string;
  key?: string;
}

export function sameSlot(one: Slot | undefined, other: Slot | undefined): boolean {
  return one !== undefined && one.field === other?.field && one.key === other.key;
}

/** The expression that `__get` comes down to. */
export interface ReadBack {
  frame: Frame;
  code: Code;
  /** It does so only once its slot has been written. */
  needsWrite: boolean;
}

/** What a magic method is specialised for. */
export interface Question {
  project: Project;
  tables: Tables;
  /** The class of `$this`. */
  instance: ClassInfo;
  name: string | OtherName;
  /** The second argument, where it is known. */
  value?: Known;
  /** What to take for granted about a slot. */
  assumed?: { slot: Slot; isNull: boolean };
  /** The result stays in the magic method, so branches are decided but nothing is substituted or inlined. */
  inPlace?: boolean;
  /** PHP itself has called `__isset` for the name, and will not do so again. */
  insideIsset?: boolean;
  /** What `__set` gets when it reads the name. */
  readBack?: ReadBack;
  /** Bags whose keys become properties of their own. */
  dissolved?: ReadonlySet<string>;
}

/** All that specialising asked about the class of `$this`. */
export interface Lookups {
  /** The names of members of every kind, in lower case. */
  members: Set<string>;
  /** The array fields whose changes counted. */
  tables: Set<Field>;
  /** The classes of which it had to be an instance, or not. */
  classes: Set<ClassInfo>;
  /** It had to be this very class. */
  identity: boolean;
}

export function noteMember({ trace }: Pick<Frame, 'trace'>, name: string): void {
  trace.lookups.members.add(lower(name));
}

/** What specialising found out on the way. */
export interface Trace {
  lookups: Lookups;
  /** The names that `OtherName` was taken to differ from. */
  names: Set<string>;
  /** The code singled the name out. */
  matched: boolean;
  /** It did so by comparing the name with a constant, and not by looking for a member. */
  compared?: boolean;
  /** The answer depends on which properties the object has. */
  reflexive: boolean;
  /** It uses a property of `$this` whose name could be that of any field. */
  anyField: boolean;
  /** The calls that gave no usable result, by callee and arguments, with the methods that were running. */
  fruitless: Map<string, readonly Method[]>;
  /** `__set` reads the name that it serves, and so depends on `__get`. */
  readsBack: boolean;
  /** The methods whose code was run. */
  methods: Set<Method>;
  /** The constants, by name, and the fields that served as lists. */
  lists: Map<string | Field, ClassInfo>;
  /** The labels, arms and branches that were taken. */
  taken: Set<object>;
  /** The `switch`, `match` and `if` nodes that were decided, and those that were not. */
  decided: Set<object>;
  undecided: Set<object>;
  /** The name met a list or bag whose keys are not fixed. */
  doubt?: Evidence;
  /** That list or bag holds the name at first. */
  listed?: boolean;
  /** The result cannot be used. */
  failure?: Evidence;
}

export interface Binding {
  value?: Known;
  /** The value was computed from the name. */
  derived?: boolean;
  /** What the variable is called in the result. */
  alias?: string;
}

/** The two ways in which specialising recurses: into an operand, and into a method that the code calls. */
export interface Interpreter {
  fold(frame: Frame, node: Expression, asCondition: boolean): Code;
  enter(caller: Caller, method: Method, args: Binding[], isVoid: boolean): Step[] | undefined;
}

/** What a method takes over from the code that calls it. */
export interface Caller {
  interpreter: Interpreter;
  question: Question;
  trace: Trace;
  /** The methods that are running, the outermost first. */
  stack: readonly Method[];
}

/** One method being specialised. */
export interface Frame extends Caller {
  method: Method;
  /** The class that `self` means; for a method of a trait, the class that uses it. */
  scope: ClassInfo;
  syntax: FileSyntax;
  variables: Map<string, Binding>;
  /** The values of the parts of conditions that were moved in front of them. */
  hoisted: Map<Expression, Known>;
  /** Its result is thrown away, as that of `__set` is. */
  isVoid: boolean;
}

/** An expression of the source with substitutions. One that has a `value` has no side effect. */
export interface Code extends Binding {
  node: Expression;
  edits: Edit[];
  notNull?: boolean;
  /** It is a `match` with no arm for its subject, and so throws. */
  unmatched?: boolean;
  /** Whether the key of an element is there. */
  exists?: boolean;
  slot?: Slot;
  /** The declaration, where it is a field. */
  field?: Field;
}

/** A residual statement. `comments` are those that belong to it. */
export type Step = { frame: Frame; comments: Span[] } & (
  | { kind: 'expression'; code: Code; /** It only gives this variable a known value. */ binds?: string }
  | { kind: 'return'; code?: Code }
  | { kind: 'if'; code: Code; then: Step[]; else: Step[] }
  | { kind: 'copy'; copy: Copy; binds?: string }
  | { kind: 'binding'; binds: string; text: string }
);

/** Where a step comes from. */
export type Origin = Pick<Step, 'frame' | 'comments'>;

/** The variable to which a step only gives a known value. */
export function boundBy(step: Step): string | undefined {
  return 'binds' in step ? step.binds : undefined;
}

/** The steps with those in their branches. */
export function allSteps(steps: readonly Step[], all: Step[] = []): Step[] {
  for (const step of steps) {
    all.push(step);
    if (step.kind === 'if') allSteps(step.else, allSteps(step.then, all));
  }
  return all;
}

export function copyOf({ node, edits }: Code): Copy {
  return { start: node.start, end: node.end, edits };
}

/** These may need parentheses in the place of a `match`. */
const LOOSE_KINDS: ReadonlySet<string> = new Set(['binary', 'ternary', 'assign', 'instanceof', 'construct']);

/** The edits that turn a node into the code that it was folded to. */
export function editsFor(node: Expression, code: Code): Edit[] {
  if (code.node === node) return code.edits;
  const isLoose = node.kind === 'match' && LOOSE_KINDS.has(code.node.kind);
  return [isLoose ? replace(node, '(', copyOf(code), ')') : replace(node, copyOf(code))];
}

/** Gives code its value, and spells the value out where it came from the name. */
export function withValue(
  frame: Frame,
  code: Pick<Code, 'node' | 'edits' | 'alias'>,
  value: Known | undefined,
  derived: boolean | undefined,
): Code {
  const literal = derived && !frame.question.inPlace ? literalOf(value) : undefined;
  const { node, alias } = code;
  return { node, alias, value, derived, edits: literal === undefined ? code.edits : [replace(node, literal)] };
}
