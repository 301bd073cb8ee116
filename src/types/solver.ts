import { ANYTHING, join, NOTHING, type Type } from './type.js';

/** A type that is computed from others. It only ever grows, and is final once the query that made it ends. */
export interface Cell {
  value: Type;
  compute: (() => Type) | undefined;
  dependents: Cell[] | undefined;
  state: 'new' | 'queued' | 'idle' | 'final';
}

/** Deeper reads go through the queue, so the call stack stays short on any project. */
const DEEPEST_READ = 48;

/** Finds the least fixed point of the cells that a query needs, and of no others. */
export class Solver {
  private queue: Cell[] = [];
  private lastResorts: [cell: Cell, applies: () => boolean][] = [];
  private unfinished: Cell[] = [];
  private current: Cell | undefined;
  private depth = 0;

  cell(compute?: () => Type): Cell {
    return { value: NOTHING, compute, dependents: undefined, state: 'new' };
  }

  constant(value: Type): Cell {
    return { value, compute: undefined, dependents: undefined, state: 'final' };
  }

  /** The cell's value so far. The cell being computed is computed again when that grows. */
  read(cell: Cell): Type {
    if (cell.state === 'final') return cell.value;
    const reader = this.current;
    if (cell.state === 'new') this.start(cell);
    if (reader) addDependent(cell, reader);
    else this.finish();
    return cell.value;
  }

  /** Computes a cell for what it does, without depending on it. */
  start(cell: Cell): void {
    this.unfinished.push(cell);
    if (this.depth < DEEPEST_READ) this.evaluate(cell);
    else this.enqueue(cell);
  }

  /** Wakes the readers of a cell that stands for something other than a type, such as a list of callers. */
  changed(cell: Cell): void {
    const { dependents } = cell;
    cell.dependents = undefined;
    if (dependents) for (const dependent of dependents) this.enqueue(dependent);
  }

  /** A cell that opens if the test holds when nothing else is left to learn. "No caller was found" is such a test. */
  lastResort(applies: () => boolean): Cell {
    const cell = this.cell();
    this.lastResorts.push([cell, applies]);
    return cell;
  }

  /** Runs a function that reads cells, and returns what it gives once they are final. */
  settled<T>(query: () => T): T {
    if (this.current) return query();
    let result: T | undefined;
    const cell = this.cell(() => {
      result = query();
      return NOTHING;
    });
    this.read(cell);
    return result as T;
  }

  private enqueue(cell: Cell): void {
    if (cell.state === 'queued' || cell.state === 'final') return;
    cell.state = 'queued';
    this.queue.push(cell);
  }

  private evaluate(cell: Cell): void {
    const outer = this.current;
    this.current = cell;
    cell.state = 'idle';
    this.depth++;
    const value = cell.compute?.() ?? NOTHING;
    this.depth--;
    this.current = outer;
    this.grow(cell, value);
  }

  private grow(cell: Cell, value: Type): void {
    const grown = join(cell.value, value);
    if (grown === cell.value) return;
    cell.value = grown;
    if (grown === ANYTHING) cell.state = 'final';
    this.changed(cell);
  }

  private finish(): void {
    while (this.queue.length > 0 || this.lastResorts.length > 0) {
      const round = this.queue;
      this.queue = [];
      for (const cell of round) if (cell.state !== 'final') this.evaluate(cell);
      if (round.length === 0) this.applyLastResorts();
    }
    for (const cell of this.unfinished) {
      cell.state = 'final';
      cell.compute = undefined;
      cell.dependents = undefined;
    }
    this.unfinished = [];
  }

  private applyLastResorts(): void {
    const resorts = this.lastResorts;
    this.lastResorts = [];
    // The tests read cells, and a read with no reader would start `finish` again.
    this.current = this.cell();
    const opened = resorts.filter(([, applies]) => applies());
    this.current = undefined;
    for (const [cell] of opened) this.grow(cell, ANYTHING);
  }
}

function addDependent(cell: Cell, reader: Cell): void {
  if (cell.value === ANYTHING) return;
  // Most cells have one reader, and V8 gives an empty array room for 17 on the first push.
  if (!cell.dependents) cell.dependents = [reader];
  else if (cell.dependents.at(-1) !== reader) cell.dependents.push(reader);
}
