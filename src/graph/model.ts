import type { Value } from '../facts/facts.js';
import type { Call, ClassInfo, Field, FunctionInfo, Use } from '../project/model.js';
import { SEVERAL, type Arrival, type Edge, type Network, type Node } from './core/network.js';
import type { Path } from './core/paths.js';
import type { Token } from './core/tokens.js';

/** What has a line in a function. */
export type Place = Pick<Call, 'file' | 'scope'> & { facts: { line: number } };

/**
 * `unread` code may list, store and call by name what it is given. A `script` is unread code that is written for the
 * project, and so goes on to what those calls give. An unknown `callback` is one of the project's own, or else may list.
 * What is `lost` may get to any sink. A cache, a session or a queue keeps what is `stored`.
 */
export type ExitKind = 'unread' | 'script' | 'callback' | 'lost' | 'stored';

/** A value that leaves the code which is read. */
export interface Exit {
  place: Place;
  node: Node;
  /** What takes it, for messages. */
  by: string;
  kind: ExitKind;
}

/**
 * `isGeneral` says that the token stands for all objects of its type, so that its way there tells nothing more.
 * `doubt` is 1 where it is a guess that the value passes.
 */
export type Emit = (token: Token, path: Path, isGeneral: boolean, doubt?: number) => void;

export type Stated = [token: Token, path: Path][];

/** What a type does to the values that pass it. */
export interface Sieve extends Edge {
  /** The tokens for any value of the type. */
  readonly stated: Stated;
  apply(arrival: Arrival, token: Token, path: Path, emit: Emit): void;
}

/** A read or a write of properties. */
export interface Access {
  place: Place;
  use: Use | undefined;
  /** The names, with `*` for any text. */
  names: string[];
  receiver: Node;
  /** What is stored. */
  value: Node;
  /** The array that the name is a key of, where the value is the element of that key. */
  table?: Node;
  result: Node;
  /** Visibility does not hold, as in reflection. */
  seesAll: boolean;
}

/** A call as the graph sees it. Some stand for a call that PHP or a library makes. */
export interface Site {
  place: Place;
  /** The call that is written there, if it is this one. */
  call: Call | undefined;
  /** The lower-case name with `*` for any text; empty where the receiver itself is called. */
  key: string;
  receiver: Node;
  args: Node[];
  /** The name of each argument, `...` for a spread. */
  labels: (string | null)[] | undefined;
  result: Node;
  /** It is made on `$this`. */
  isOwn: boolean;
  /** It hands the arguments of a group to its members. */
  isRelay: boolean;
  /** Visibility does not hold, as in reflection. */
  seesAll: boolean;
  /** How many libraries have called back on the way to it. */
  nesting: number;
  connections: Connection[];
  /** Something has been done for a receiver. */
  isDispatched: boolean;
}

/** A function, or a group of functions that one call may reach. */
export interface Routine {
  info: FunctionInfo | undefined;
  /** Only a group has any. */
  relays: Site[];
  parameters: Node[];
  filters: (Sieve | undefined | null)[];
  returned: Node;
  lookups: Lookup[];
  insertions: Insertion[];
  callers: Connection[];
  /** It may give its receiver back. That is taken from the call, and not from its `$this`. */
  givesReceiver: boolean;
  /** Unread code may call it. */
  isOpen: boolean;
}

export interface Connection {
  id: number;
  site: Site;
  routine: Routine;
  /** The receiver. */
  holder: Token;
  guesses: number;
  /** The routine is `__call`, and gets all arguments in one array. */
  packs: boolean;
}

export function siteAt(place: Place, key: string, receiver: Node, args: Node[], result: Node): Site {
  return {
    place,
    call: undefined,
    key,
    receiver,
    args,
    labels: undefined,
    result,
    isOwn: false,
    isRelay: false,
    seesAll: false,
    nesting: 0,
    connections: [],
    isDispatched: false,
  };
}

/** The project's classes whose objects arrive at the nodes, themselves or in arrays. */
export function ownClassesAt(nodes: Iterable<Node>, network: Network, mostGuesses = SEVERAL): ClassInfo[] {
  const arrivals = [...new Set(nodes)].flatMap((node) => network.arrivalsAt(node));
  const tokens = arrivals
    .filter((arrival) => network.guesses(arrival) <= mostGuesses)
    .map((arrival) => network.token(arrival));
  return [...new Set(tokens.flatMap(({ isOwn, class: owner }) => (isOwn && owner ? owner : [])))];
}

/** A method that returns an element of the array. */
export interface Lookup {
  /** The returned term. */
  value: Value;
  array: Value;
  /** The position of the parameter that is the key. */
  key: number;
}

/** A method that puts a parameter into an array. */
export interface Insertion {
  use: Use;
  field: Field;
  position: number;
  key: number;
  /** What it may put there in place of the parameter. */
  others: Value[];
}

/** What is known of the callee. */
export interface Callee {
  /** How many it takes to say that it is the callee. */
  guesses?: number;
  /** The object, or the class of a static call. */
  receiver?: Token;
  declaration?: FunctionInfo;
}
