import type { Location } from '../base/location.js';
import type {
  CallFacts,
  ClassFacts,
  FieldFacts,
  FileHead,
  FunctionFacts,
  MentionFacts,
  Term,
  UseFacts,
  Value,
} from '../facts/facts.js';
import type { PackedFacts } from '../facts/packing/packed-facts.js';

// The project's model: facts, each joined to the file and class that it belongs to.

/**
 * Room for what a later layer learns of an entity, which this layer never reads.
 * A map from entities would take as long to consult as the rest of a step of inference.
 */
interface HasMemo {
  memo: unknown;
}

/** A PHP file. Its declarations are at hand; its terms, calls and mentions are unpacked as they are asked for. */
export interface SourceFile extends HasMemo {
  readonly path: string;
  readonly origin: 'project' | 'vendor' | 'builtin';
  readonly packed: PackedFacts;
  /** The number of terms in the files opened before it, which sets its terms apart from theirs. */
  readonly firstTerm: number;
  readonly facts: FileHead;
  readonly classes: ClassInfo[];
  readonly functions: FunctionInfo[];
  readonly uses: Use[];
  readonly calls: Call[];
  readonly mentions: MentionFacts[];
  term(value: Value): Term;
  kindOf(value: Value): Term[0];
  /** The values whose terms are of one of these kinds. */
  valuesOf(...kinds: Term[0][]): Value[];
  termsOf<Kind extends Term[0]>(...kinds: Kind[]): (Term & { 0: Kind })[];
  call(position: number): Call;
  callsBetween(from: number, to: number): Call[];
}

/** A class, interface, trait or enum in its hierarchy. A trait counts as an ancestor of its users. */
export interface ClassInfo extends HasMemo {
  readonly file: SourceFile;
  readonly facts: ClassFacts;
  /** It is a stand-in for a name that nothing declares. */
  readonly missing: boolean;
  readonly name: string;
  /** The full name in lower case. */
  readonly key: string;
  readonly inProject: boolean;
  readonly methods: Map<string, Method>;
  readonly fields: Map<string, Field>;
  /** The uses of `$this->name` written in it, with computed names under the empty string. The catalogue fills it. */
  ownUses: Map<string, Use[]> | undefined;

  /** Its ancestors have been looked for. */
  linked: boolean;
  parent: ClassInfo | undefined;
  traits: ClassInfo[];
  interfaces: ClassInfo[];
  /** The other declarations of the same name. */
  twins: ClassInfo[];
  /** Itself and all that it extends, implements or uses. */
  readonly ancestors: Set<ClassInfo>;
  /** The project's classes below it, without itself. */
  readonly descendants: ClassInfo[];
  /** Itself and its descendants. */
  readonly family: ClassInfo[];
  /** The classes that one object can be an instance of together with this one. */
  readonly relatives: ReadonlySet<ClassInfo>;

  is(ancestor: ClassInfo): boolean;
  /** Whether it is or descends from the class of that full name, found or not. */
  isA(name: string): boolean;
  /** Whether one object can be an instance of both. */
  overlaps(other: ClassInfo): boolean;
  /** Whether code in it shares the other's private scope: it is that class, or they are a trait and its user. */
  sharesScopeWith(other: ClassInfo): boolean;
  /** The method that a call by this lower-case name reaches on an instance of exactly this class. */
  findMethod(key: string): Method | undefined;
  /** The methods that the name reaches on this class and on its descendants. */
  implementations(key: string): Method[];
  /** The nearest declaration of a property, whatever its visibility. */
  findField(name: string): Field | undefined;
}

export interface FunctionInfo extends HasMemo {
  file: SourceFile;
  facts: FunctionFacts;
  /** The class that it stands in, also for a closure. */
  owner: ClassInfo | undefined;
}

export function functionInfo(file: SourceFile, facts: FunctionFacts, owner: ClassInfo | undefined): FunctionInfo {
  return { file, facts, owner, memo: undefined };
}

export interface Method extends FunctionInfo {
  owner: ClassInfo;
}

export interface Field {
  file: SourceFile;
  facts: FieldFacts;
  owner: ClassInfo;
}

export interface Call extends HasMemo {
  file: SourceFile;
  facts: CallFacts;
  scope: FunctionInfo;
}

export interface Use {
  file: SourceFile;
  facts: UseFacts;
  scope: FunctionInfo;
}

export function locate({ file, facts }: { file: SourceFile; facts: { line: number } }): Location {
  return { path: file.path, line: facts.line };
}

/** The calls in a function, those of its closures included. */
export function callsIn({ file, facts }: FunctionInfo): Call[] {
  return file.callsBetween(facts.firstCall, facts.endCall);
}

export function usesIn({ file, facts }: FunctionInfo): Use[] {
  return file.uses.slice(facts.firstUse, facts.endUse);
}

export function isWrite({ facts: { access } }: Use): boolean {
  return access !== 'read' && access !== 'isset' && access !== 'object-write' && access !== 'argument';
}

export function bySourceOrder<T extends Call | Use>(items: Iterable<T>): T[] {
  return [...items].sort((a, b) => {
    if (a.file === b.file) return a.facts.line - b.facts.line;
    return a.file.path < b.file.path ? -1 : 1;
  });
}

/** The term of a value as it was before any call that it has been passed to. */
export function unpassedTerm(file: SourceFile, value: Value): Term {
  const term = file.term(value);
  return term[0] === 'passed' ? unpassedTerm(file, term[1]) : term;
}
