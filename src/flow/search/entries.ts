import { append } from '../../base/maps.js';
import type { FunctionInfo } from '../../project/model.js';
import type { Demand, Entered } from './demand.js';
import type { Step } from './step.js';

export interface Entry<Sink> extends Entered {
  doubt: number;
  /** The step that came to the call. */
  step: Step<Sink>;
}

/** A search that has come to a parameter, without knowing which of the entered calls it came by. */
export interface Exit {
  position: number;
  demand: Demand;
  item: Item | undefined;
}

/** The one position that the function reads of an array parameter, and what is demanded of it. */
export interface Item {
  position: number;
  demand: Demand;
}

/**
 * A function's body is searched once for all the calls whose results the search has entered. What
 * then comes to a parameter leads back to those calls, early and late ones alike, and to no other caller.
 */
export class Entries<Sink> {
  private readonly entries = new Map<FunctionInfo, Entry<Sink>[]>();
  private readonly exits = new Map<FunctionInfo, Exit[]>();

  constructor(private readonly connect: (target: FunctionInfo, entry: Entry<Sink>, exit: Exit) => void) {}

  has(target: FunctionInfo): boolean {
    return this.entries.has(target);
  }

  addEntry(target: FunctionInfo, entry: Entry<Sink>): void {
    append(this.entries, target, entry);
    for (const exit of this.exits.get(target) ?? []) this.connect(target, entry, exit);
  }

  addExit(target: FunctionInfo, exit: Exit): void {
    append(this.exits, target, exit);
    for (const entry of this.entries.get(target) ?? []) this.connect(target, entry, exit);
  }
}
