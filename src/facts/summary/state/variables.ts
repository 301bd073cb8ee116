import type { Expression } from '../../../php/nodes.js';
import { NULL, UNKNOWN, type CallFacts, type Value } from '../../facts.js';
import type { Recorder } from './recorder.js';
import { elementPath } from './shapes.js';

/** What the variables hold at one point of a function. A key with `->` is a narrowed property or element. */
export interface State {
  values: Map<string, Value>;
  /** Where a variable that is not in `values` gets its value. */
  loop?: Loop;
  unreachable: boolean;
  /** The latest of the calls on variables that every path to this point has made. */
  lastCall: MadeCall | undefined;
}

export interface MadeCall {
  call: CallFacts;
  variable: string;
  /** How often the variable had been assigned, and how often the code had branched. */
  version: number;
  stretch: number;
  previous: MadeCall | undefined;
  /** The number of calls before it. */
  depth: number;
}

interface Loop {
  entry: State;
  /** The value of each variable at the start of any round, made on first use. */
  heads: Map<string, Value>;
}

type Assignments = Map<string, Value[]>;

const alwaysNull = (): Value => NULL;
const NO_WIDENINGS: never[] = [];
const MOST_WIDENINGS = 4;

/** Follows the values of one function's variables through its control flow. */
export class Variables {
  state: State = { values: new Map(), loop: undefined, unreachable: false, lastCall: undefined };
  /** Counts the places where paths part or meet, so that it stays the same along straight code. */
  stretch = 0;
  narrowsProperties = false;
  /** A variable that is bound by reference holds, everywhere, all that it is ever given. */
  private cells: Map<string, Value> | undefined;
  /** What the last includes and calls of `extract` may have given to a variable that is not assigned here. */
  private widenings: readonly ((name: string) => Value)[] = NO_WIDENINGS;
  /** How often each variable has been assigned. */
  private readonly versions = new Map<string, number>();
  private readonly logs: Assignments[] = [];

  /**
   * `unassigned` gives the value of a variable before any assignment. Never assign a function literal to it:
   * V8 makes such a closure in the old generation, where it keeps the file's tree until a full collection.
   */
  constructor(
    private readonly recorder: Recorder,
    private readonly unassigned: (name: string) => Value = alwaysNull,
  ) {}

  get(name: string, state = this.state): Value {
    const value = state.values.get(name) ?? this.cells?.get(name);
    if (value !== undefined) return value;
    return state.loop ? this.head(state.loop, name) : this.initial(name);
  }

  set(name: string, value: Value): void {
    if (this.narrowsProperties) this.forgetElements(name);
    const cell = this.cells?.get(name);
    if (cell !== undefined) this.recorder.extend(cell, value);
    const stored = cell ?? value;
    this.versions.set(name, this.versionOf(name) + 1);
    this.state.values.set(name, stored);
    for (const log of this.logs) {
      const values = log.get(name);
      if (values) values.push(stored);
      else log.set(name, [stored]);
    }
  }

  /** Records what a check has shown. It holds on this path only, and never for a reference. */
  narrow(name: string, value: Value): void {
    this.narrowsProperties ||= name.includes('->');
    if (!this.isReference(name)) this.state.values.set(name, value);
  }

  narrowed(path: string): Value | undefined {
    return this.state.values.get(path);
  }

  narrowedProperty(name: string): Value | undefined {
    return this.narrowsProperties ? this.narrowed(`this->${name}`) : undefined;
  }

  narrowedElement(node: Expression): Value | undefined {
    const element = this.narrowsProperties ? elementPath(node) : undefined;
    return element && this.narrowed(element.path);
  }

  private forgetElements(name: string): void {
    this.forgetNarrowed((path) => path.includes(`$${name}->`));
  }

  forgetNarrowed(matches: (path: string) => boolean): void {
    if (!this.narrowsProperties) return;
    for (const key of this.state.values.keys()) {
      if (key.includes('->') && matches(key)) this.state.values.delete(key);
    }
  }

  isReference(name: string): boolean {
    return this.cells?.has(name) ?? false;
  }

  /** Makes the variable a reference, and returns the cell that holds its values. */
  bind(name: string, cell = this.cells?.get(name) ?? this.recorder.cell(this.get(name))): Value {
    const earlier = this.cells?.get(name);
    if (earlier !== undefined) this.recorder.extend(earlier, cell);
    this.cells ??= new Map();
    this.cells.set(name, cell);
    this.set(name, cell);
    return cell;
  }

  /** Gives every variable a further possible value, as `extract` or an included file can. */
  widenAll(extra: (name: string) => Value): void {
    for (const name of this.names()) this.set(name, this.recorder.union(this.get(name), extra(name)));
    this.widenings = [...this.widenings.slice(1 - MOST_WIDENINGS), extra];
  }

  names(): string[] {
    return [...this.versions.keys()];
  }

  versionOf(name: string): number {
    return this.versions.get(name) ?? 0;
  }

  fork(state = this.state): State {
    const values = new Map<string, Value>();
    state.values.forEach((value, name) => values.set(name, value));
    this.stretch++;
    return { values, loop: state.loop, unreachable: state.unreachable, lastCall: state.lastCall };
  }

  merge(states: State[]): State {
    this.stretch++;
    const live = states.filter((state) => !state.unreachable);
    const first = live[0] ?? states[0] ?? this.state;
    if (live.length <= 1) return first;
    const values = new Map<string, Value>();
    const visit = (_: Value, name: string): void => {
      if (values.has(name)) return;
      const isProperty = this.narrowsProperties && name.includes('->');
      if (isProperty && !live.every((other) => other.values.has(name))) return;
      values.set(name, this.merged(name, live));
    };
    for (const state of live) state.values.forEach(visit);
    return { values, loop: first.loop, unreachable: false, lastCall: lastCommonCall(live) };
  }

  private merged(name: string, states: State[]): Value {
    const value = this.get(name, states[0]);
    for (let position = 1; position < states.length; position++) {
      if (this.get(name, states[position]) !== value) {
        return this.recorder.unionOf(states.map((state) => this.get(name, state)));
      }
    }
    return value;
  }

  /** Walks code that may be left at any point, and returns the state that covers every such exit. */
  anyExitOf(walk: () => void): State {
    const entry = this.fork();
    return this.covering(entry, this.logged(walk));
  }

  /** Walks code that may run any number of times. */
  repeat(walk: () => void): void {
    const loop: Loop = { entry: this.state, heads: new Map() };
    this.state = { values: new Map(), loop, unreachable: loop.entry.unreachable, lastCall: undefined };
    this.stretch++;
    const assigned = this.logged(walk);
    for (const [name, head] of loop.heads) {
      for (const value of assigned.get(name) ?? []) this.recorder.extend(head, value);
    }
    this.state = this.covering(loop.entry, assigned);
  }

  private initial(name: string): Value {
    const value = this.unassigned(name);
    if (this.widenings.length === 0) return value;
    return this.recorder.unionOf([UNKNOWN, value, ...this.widenings.map((extra) => extra(name))]);
  }

  private head(loop: Loop, name: string): Value {
    let head = loop.heads.get(name);
    if (head === undefined) {
      head = this.recorder.cell(this.get(name, loop.entry));
      loop.heads.set(name, head);
    }
    return head;
  }

  private logged(walk: () => void): Assignments {
    const log: Assignments = new Map();
    this.logs.push(log);
    walk();
    this.logs.pop();
    return log;
  }

  private covering(entry: State, assigned: Assignments): State {
    this.stretch++;
    for (const key of this.narrowsProperties ? entry.values.keys() : []) {
      if (key.includes('->')) entry.values.delete(key);
    }
    for (const [name, values] of assigned) {
      entry.values.set(name, this.recorder.unionOf([this.get(name, entry), ...values]));
    }
    return entry;
  }
}

function lastCommonCall(states: State[]): MadeCall | undefined {
  let common = states[0]?.lastCall;
  for (let { lastCall: other } of states) {
    while (common && other && common !== other) {
      if (common.depth >= other.depth) common = common.previous;
      else other = other.previous;
    }
    if (!other) return undefined;
  }
  return common;
}
