/**
 * All that a library does with what it is given, beside what its framework's guards look for. It `ignores` it; `passes`
 * it on to its callbacks and its result; `keeps` it in the receiver as well; `stores` it, which is to keep it in
 * serialised form; or does what is not known, so that it is `unread` code, or a `script` that is written for the project. */
export type Role = 'ignores' | 'passes' | 'keeps' | 'stores' | 'unread' | 'script';

/** Calls into a library whose code the graph does not enter. The first boundary that matches a call counts. */
export interface Boundary {
  /** Matches the full names of its classes and functions. */
  names?: RegExp;
  /** Matches the lower-case names of its methods, and those of its functions followed by `()`. Default: all. */
  calls?: RegExp;
  /** Those names tell the library also where the receiver is not known. */
  isKnownByName?: boolean;
  /** The class of the result, where the library is not installed to tell it. */
  gives?: string;
  role: Role;
}
