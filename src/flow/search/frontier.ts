import { cached } from '../../base/maps.js';
import type { Value } from '../../facts/facts.js';
import { Holds } from '../../facts/packing/terms.js';
import type { SourceFile } from '../../project/model.js';
import { admitsArray } from './checks.js';
import { atDepth, DOUBT, isGuess, whole, type Demand } from './demand.js';
import type { Passage, Step } from './step.js';
import type { Traversal } from './traversal.js';
import { Visits } from './visits.js';

/** What a search looks for, and how far. */
export interface SearchRules {
  traversal: Traversal;
  /** A class name in a string counts as its class. */
  names: boolean;
  /** The most doubt that a path may have. */
  tolerance: number;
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

  constructor(readonly rules: SearchRules) {}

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
    const least = demand.form === 'name' || this.rules.names ? Holds.names : Holds.anything;
    if (file.packed.holds(value) < least || this.visited.isCovered(file.firstTerm + value, demand)) return;
    const guessed = previous.guessed || isGuess(previous.demand, demand);
    this.queue({ file, value, demand, sink: previous.sink, previous, passage, guessed });
  }

  /** Visits each pending step, and those that the visits add. */
  drain(visit: (step: Step<Sink>, demand: Demand) => void): void {
    for (const steps of this.pending) {
      for (const step of steps) {
        const demand = this.visited.enter(step.file.firstTerm + step.value, step.demand);
        if (!demand) continue;
        this.current = step;
        visit(step, demand);
      }
    }
    for (const steps of this.pending) steps.length = 0;
  }

  tolerates({ doubt }: Demand, more = 0): boolean {
    return doubt + more <= this.rules.tolerance;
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

  /** What is demanded of an array's elements, when this is demanded of the array. */
  within(demand: Demand): Demand | undefined {
    if (demand.depth > 0) return atDepth(demand, demand.depth - 1, demand.keyed && demand.depth > 1);
    const isEntered = this.looksInside && demand.form !== 'reflector' && admitsArray(demand);
    return isEntered ? whole(demand.doubt, demand.entered) : undefined;
  }

  /** What is demanded of an array, when this is of its element. A sink that looks inside takes all depths at once. */
  around(demand: Demand, keyed: boolean): Demand | undefined {
    const depth = this.looksInside ? 1 : demand.depth + 1;
    if (depth > DEEPEST_ARRAY) return undefined;
    return atDepth(demand, depth, keyed || demand.keyed, depth > 1 ? DOUBT.nesting : 0);
  }

  private queue(step: Step<Sink>): void {
    while (this.pending.length <= step.demand.doubt) this.pending.push([]);
    this.pending[step.demand.doubt]?.push(step);
  }
}
