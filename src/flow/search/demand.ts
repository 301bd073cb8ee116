import type { TypeRef } from '../../facts/type-ref.js';
import type { Call, FunctionInfo } from '../../project/model.js';

/** The call whose result the search has entered: the callee's parameters lead back to that call alone. */
export interface Entered {
  call: Call;
  callee: FunctionInfo;
  outer: Context;
}

/** `shared` stands for all the entered calls of the function at hand. */
export type Context = Entered | 'shared' | undefined;

/** Which part of a value a flow search is after, and how sure it still is of the way that it came. */
export interface Demand {
  /** How many arrays deep it lies. */
  depth: number;
  /** It is one key's element, while the search takes in those of all keys. */
  keyed: boolean;
  /** It is an object, a class name that stands for one as in `new $class`, a reflector of one, or a callable. */
  form: 'object' | 'name' | 'reflector' | 'callable';
  /** What is demanded of the result of a callable. */
  result: Demand | undefined;
  /** The checks that it has passed or failed on its way to the sink. */
  checks: readonly [passed: boolean, type: TypeRef][] | undefined;
  entered: Context;
  doubt: number;
}

/**
 * Each step between functions merges values that the program keeps apart: a function is shared by
 * its callers, a field by all instances, an array by all keys, and a call on an unknown receiver by
 * all methods of its name. After enough steps everything reaches everything, and the flow is no
 * longer something that can be seen. A `remote` step is beyond every bound, so only a search that stays small takes it.
 */
export const DOUBT = { call: 1, field: 1, key: 3, nesting: 1, byName: 4, subclass: 3, crowd: 3, escape: 3, remote: 9 };
export const TOLERATED_DOUBT = { usual: 8, less: 6, slight: 4, least: 3 };
/** More callers, implementations or subclasses than this are a crowd. */
export const CROWD = 8;

/** A member on an unknown receiver stands for those of its name, if they are no more than this. */
export const MOST_NAMESAKES = 4;

/** A plain call or field only merges values. A step that adds as much doubt as this picks some of them by a guess. */
const GUESS = 3;

export function isGuess(before: Demand, after: Demand): boolean {
  return after.keyed || after.doubt - before.doubt >= GUESS;
}

export function whole(doubt: number, entered?: Context): Demand {
  return { depth: 0, keyed: false, form: 'object', result: undefined, checks: undefined, entered, doubt };
}

/** The same part, after a step into the call or, without one, out of any call. */
export function stepped(
  { depth, keyed, form, result, checks, doubt }: Demand,
  more: number,
  entered?: Context,
): Demand {
  return { depth, keyed, form, result, checks, entered, doubt: doubt + more };
}

export function atDepth(
  { form, result, checks, entered, doubt }: Demand,
  depth: number,
  keyed: boolean,
  more = 0,
): Demand {
  return { depth, keyed, form, result, checks, entered, doubt: doubt + more };
}

export function inForm(form: Demand['form'], { doubt, entered }: Demand): Demand {
  return { depth: 0, keyed: false, form, result: undefined, checks: undefined, entered, doubt };
}

export function checked(
  { depth, keyed, form, result, checks = [], entered, doubt }: Demand,
  passed: boolean,
  type: TypeRef,
): Demand {
  return { depth, keyed, form, result, checks: [...checks, [passed, type]], entered, doubt };
}

/** A callable, of whose result this is demanded. */
export function called(result: Demand): Demand {
  return {
    depth: 0,
    keyed: false,
    form: 'callable',
    result,
    checks: undefined,
    entered: result.entered,
    doubt: result.doubt,
  };
}

/** What is demanded of the callable's result, with the doubt of the way to the callable. */
export function ofResult({ result, doubt }: Demand): Demand | undefined {
  return result && stepped(result, doubt - result.doubt + DOUBT.call);
}

/** The same part at another depth, where nothing is known of the way between the two. */
export function anywhereAt({ form, result, entered, doubt }: Demand, depth: number, checks: Demand['checks']): Demand {
  return { depth, keyed: depth > 0, form, result, checks, entered, doubt };
}
