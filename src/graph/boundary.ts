import type { Call, ClassInfo, FunctionInfo } from '../project/model.js';

/**
 * All that a library does with what it is given, beside what its framework's guards look for.
 *
 * - `ignores`: nothing.
 * - `maps`: its callbacks get it, and the result holds what they return.
 * - `passes`: its callbacks and its result get it.
 * - `keeps`: so do those of later calls on the receiver.
 * - `stores`: it keeps it in serialised form.
 * - `registers`: it is a callback, whose caller is unread code.
 * - `unread`: not known.
 * - `script`: not known, and the code is written for the project.
 */
export type Role = 'ignores' | 'maps' | 'passes' | 'keeps' | 'stores' | 'registers' | 'unread' | 'script';

/** Calls into a library whose code the graph does not enter. The first boundary that names the method counts, or else the first for its class. */
export interface Boundary {
  /** Matches the full names of its classes and functions. */
  names?: RegExp;
  /** Matches the lower-case names of its methods, and those of its functions followed by `()`. Default: all. */
  calls?: RegExp;
  /** Those names tell the library also where the receiver is not known. */
  isKnownByName?: boolean;
  /** The class of the result, where its types do not tell. `mixed` says that it need not be one of the library's. */
  gives?: string;
  /** Whether what it holds comes back as one value or in a list. Default: either. */
  shape?: 'one' | 'list';
  role: Role;
  /** How many guesses it takes to say that unread code runs. */
  guesses?: number;
  /** The positions of the arguments that the role speaks of. It ignores the others. */
  takes?: readonly number[];
  /** The hub that it writes to, and the one that it reads, in place of the receiver. Facades and interfaces share one. */
  into?: string;
  from?: string;
  /** Its first argument is the key under which the hub has the value. Under another key it may have an alias. */
  isKeyed?: boolean;
  /** It makes no object of a class whose name it is given. */
  keepsNames?: boolean;
  /** It may write what it is given as JSON. */
  encodes?: boolean;
  /** Where it gets no class of the project, it gives objects of any that passes this. */
  makes?: (instance: ClassInfo) => boolean;
  /** The lower-case names of the methods that it calls on the objects which it is given, makes, or gets so. */
  runs?: readonly string[];
  /** The project's functions that it calls with what it is given. */
  listeners?: readonly FunctionInfo[];
  /** What differs for one call. */
  at?(call: Call): Partial<Boundary> | undefined;
}
