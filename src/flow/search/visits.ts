import type { Demand } from './demand.js';

/** A place is searched in this many ways with checks or a call in hand, and then in the one way that covers them. */
const MOST_VARIANTS = 2;
const COVERED = 3;
/** The place has been searched for all entered calls at once. */
const SHARED = 4;

/** Remembers how each place, given as a number, has been searched: for each form, in three bits for each depth. */
export class Visits {
  private readonly states = new Map<number, number>();

  isCovered(place: number, demand: Demand): boolean {
    return covers(this.states.get(keyOf(place, demand)) ?? 0, demand);
  }

  /** Records a visit, and returns how to search the place; nothing if an earlier visit covers it. */
  enter(place: number, demand: Demand): Demand | undefined {
    const key = keyOf(place, demand);
    const state = this.states.get(key) ?? 0;
    if (covers(state, demand)) return undefined;
    const { depth, keyed, form, result, checks, entered, doubt } = demand;
    const isSpecial = checks !== undefined || (entered !== undefined && entered !== 'shared');
    if (isSpecial && ((state >> (depth * 3)) & COVERED) < MOST_VARIANTS) {
      this.states.set(key, state + (1 << (depth * 3)));
      return demand;
    }
    this.states.set(key, state | ((entered ? SHARED : COVERED) << (depth * 3)));
    return isSpecial ? { depth, keyed, form, result, checks: undefined, entered: entered && 'shared', doubt } : demand;
  }
}

/** A callable counts once for each depth of its result, and once more for a result that is called in turn. */
const FORMS = { object: 0, name: 1, reflector: 2, callable: 3 };
const VARIANTS = 8;

function keyOf(place: number, { form, result }: Demand): number {
  const variant = result?.form === 'callable' ? VARIANTS - 1 : FORMS[form] + (result?.depth ?? 0);
  return place * VARIANTS + variant;
}

function covers(state: number, { depth, entered }: Demand): boolean {
  const bits = state >> (depth * 3);
  return (bits & COVERED) === COVERED || (entered !== undefined && (bits & SHARED) !== 0);
}
