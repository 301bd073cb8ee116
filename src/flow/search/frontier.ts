import { cached } from '../../base/maps.js';
import type { Value } from '../../facts/facts.js';
import { Holds } from '../../facts/packing/terms.js';
import type { SourceFile } from '../../project/model.js';
import type { Pool } from '../escapes/pool.js';
import { admitsArray } from './checks.js';
import { anywhereAt, atDepth, CROWD, DOUBT, isGuess, stepped, whole, type Demand } from './demand.js';
import type { Passage, Step } from './step.js';
import type { Traversal } from './traversal.js';
import { Visits } from './visits.js';

/** What a search looks for, and how far. */
export interface SearchRules {
  traversal: Traversal;
  /** A class name in a string counts as its class. */
  names: boolean;
  /** The doubt of taking an element by its key, where the search takes in those of all keys. */
  keyDoubt?: number;
  /** The most doubt that a path may have. */
  tolerance: number;
  /** The sink may ask for any member, so a class that is chosen by name as well is a second guess. */
  guessesMember?: boolean;
}

/** How many arrays deep a search looks. */
export const DEEPEST_ARRAY = 3;

/** The values that a search has yet to visit, and the memory of those that it has visited. */
export class Frontier<Sink> {
  /** The step that is being visited. */
  current: Step<Sink> | undefined;
  private readonly visited = new Visits();
  private readonly slotNumbers = new Map<object | string, number>();
  private readonly visitedSlots = new Visits();
  /** By doubt, so that each place is reached by its surest way first. */
  private readonly pending: Step<Sink>[][] = [];

  /** The number of steps so far. */
  size = 0;
  /** A step was left out for its doubt. */
  isCut = false;

  /** With a `budget`, doubt is no bound, and the search is given up after that many steps. */
  constructor(
    readonly rules: SearchRules,
    private readonly budget?: number,
  ) {}

  get isGivenUp(): boolean {
    return this.budget !== undefined && this.size > this.budget;
  }

  start(file: SourceFile, value: Value, demand: Demand, sink: Sink): void {
    this.queue({ file, value, demand, sink, previous: undefined, passage: undefined, guessed: false });
  }

  /** Goes on to a value, unless nothing is demanded of it or it can hold nothing of interest. */
  push(
    file: SourceFile,
    value: Value,
    demand: Demand | undefined,
    passage?: Passage,
    previous: Step<Sink> | undefined = this.current,
  ): void {
    if (!demand || !previous || !this.tolerates(demand)) return;
    const takesText = demand.form === 'name' || demand.form === 'callable' || this.rules.names;
    const least = takesText ? Holds.names : Holds.anything;
    if (file.packed.holds(value) < least || this.visited.isCovered(file.firstTerm + value, demand)) return;
    const guessed = previous.guessed || isGuess(previous.demand, demand);
    this.queue({ file, value, demand, sink: previous.sink, previous, passage, guessed });
  }

  /** Visits each pending step, and those that the visits add. */
  drain(visit: (step: Step<Sink>, demand: Demand) => void): void {
    for (const steps of this.pending) {
      for (const step of steps) {
        if (this.isGivenUp) return;
        const demand = this.visited.enter(step.file.firstTerm + step.value, step.demand);
        if (!demand) continue;
        this.current = step;
        visit(step, demand);
      }
    }
    for (const steps of this.pending) steps.length = 0;
  }

  tolerates({ doubt }: Demand, more = 0): boolean {
    if (this.budget !== undefined) return !this.isGivenUp;
    const isTolerated = doubt + more <= this.rules.tolerance;
    this.isCut ||= !isTolerated;
    return isTolerated;
  }

  /** Goes on to a value that may be what is demanded, hold it, or be one of its elements. */
  pushAnyDepth(file: SourceFile, value: Value, demand: Demand, passage?: Passage): void {
    const deepest = this.tellsDepths(demand) ? Math.min(demand.depth + 2, DEEPEST_ARRAY) : 1;
    // Where a sink looks inside, a check may have been of an array around the object.
    const checks = this.tellsDepths(demand) ? demand.checks : undefined;
    for (let depth = 0; depth <= deepest; depth++) this.push(file, value, anywhereAt(demand, depth, checks), passage);
  }

  /**
   * The search has lost track of a value, which may then be any of the pool. Those of the file at hand are likely,
   * and so are the others if they are few.
   */
  guessFrom<Item extends { file: SourceFile }>(
    pool: () => Pool<Item>,
    demand: Demand,
    visit: (item: Item, demand: Demand) => void,
  ): void {
    const here = this.current?.file;
    if (!here || !this.tolerates(demand, DOUBT.escape)) return;
    const { items } = pool();
    const near = pool().in(here);
    for (const item of near) visit(item, stepped(demand, DOUBT.escape));
    if (near.length === items.length) return;
    const elsewhere = stepped(demand, items.length > CROWD ? DOUBT.remote : DOUBT.byName);
    if (!this.affords(elsewhere, items.length)) return;
    for (const item of items) if (item.file !== here) visit(item, elsewhere);
  }

  /** Whether the search can go on to that many places. */
  affords(demand: Demand, count: number): boolean {
    if (this.budget !== undefined && this.size + count > this.budget) this.size += count;
    return this.tolerates(demand);
  }

  /** Records a visit to something other than a term, and returns how to search it; nothing if that has been done. */
  enterSlot(slot: object | string, position: number, demand: Demand): Demand | undefined {
    if (!this.tolerates(demand)) return undefined;
    const number = cached(this.slotNumbers, slot, () => this.slotNumbers.size);
    return this.visitedSlots.enter(number * 32 + (position % 32), demand);
  }

  /** Whether the sink looks into arrays and objects. */
  get looksInside(): boolean {
    return this.rules.traversal !== 'value';
  }

  /** A sink that looks inside takes all depths at once. */
  private tellsDepths({ form }: Demand): boolean {
    return !this.looksInside || form === 'callable';
  }

  /** What is demanded of an array's elements, when this is demanded of the array. */
  within(demand: Demand): Demand | undefined {
    if (demand.depth > 0) return atDepth(demand, demand.depth - 1, demand.keyed && demand.depth > 1);
    const isEntered = !this.tellsDepths(demand) && demand.form !== 'reflector' && admitsArray(demand);
    return isEntered ? whole(demand.doubt, demand.entered) : undefined;
  }

  /** What is demanded of an array, when this is demanded of its element. */
  around(demand: Demand, keyed: boolean): Demand | undefined {
    const depth = this.tellsDepths(demand) ? demand.depth + 1 : 1;
    if (depth > DEEPEST_ARRAY) return undefined;
    return atDepth(
      demand,
      depth,
      keyed || demand.keyed,
      (depth > 1 ? DOUBT.nesting : 0) + (keyed ? (this.rules.keyDoubt ?? 0) : 0),
    );
  }

  private queue(step: Step<Sink>): void {
    this.size++;
    while (this.pending.length <= step.demand.doubt) this.pending.push([]);
    this.pending[step.demand.doubt]?.push(step);
  }
}
