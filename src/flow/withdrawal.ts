import type { Location } from '../base/location.js';
import type { Certainty, Trace } from '../base/trace.js';
import type { ClassInfo, SourceFile } from '../project/model.js';

/** What tells one flow from another on the same line. */
interface Sighting extends Trace {
  class: ClassInfo;
  file: SourceFile;
  by: string;
}

/** The evidence that one guard has given so far. It is kept from the guard, so that its next piece surfaces. */
export class Withdrawal {
  private readonly keys = new Set<string>();
  private served: Sighting[] = [];

  /** Nothing converts on the strength of a listing, so its searches need not be complete. */
  constructor(readonly isListing: boolean) {}

  has(location: Location, certainty: Certainty): boolean {
    return this.keys.has(keyOf(location, certainty));
  }

  hasFlow(flow: Sighting): boolean {
    return this.keys.has(flowKey(flow));
  }

  /** Notes that the guard was given the flow. */
  serve(flow: Sighting): void {
    this.served.push(flow);
  }

  /** The files that do the looking in the flows which the guard was given at the line. */
  observersAt(location: Location): string[] {
    return this.servedAt(location).map(({ file }) => file.path);
  }

  add(evidence: Trace): void {
    for (const key of this.keysOf(evidence)) this.keys.add(key);
    this.served = [];
  }

  /** False for evidence that the guard gives although it is withdrawn. */
  isNew(evidence: Trace): boolean {
    return this.keysOf(evidence).some((key) => !this.keys.has(key));
  }

  private keysOf({ location, certainty }: Trace): string[] {
    return [keyOf(location, certainty), ...this.servedAt(location).map(flowKey)];
  }

  private servedAt({ path, line }: Location): Sighting[] {
    const flows = this.served.filter(({ location }) => location.path === path && location.line === line);
    // A certain flow beside a guess must still be judged by itself.
    const guesses = flows.filter(({ certainty }) => certainty === 'possible');
    return guesses.length > 0 ? guesses : flows;
  }
}

function keyOf({ path, line }: Location, certainty: Certainty): string {
  return `${certainty} ${line} ${path}`;
}

/** A certain flow may make a guess for one class and certain evidence for the next, so each goes by itself. */
function flowKey({ location, certainty, file, by, class: owner }: Sighting): string {
  const particulars = certainty === 'certain' ? `${by} ${owner.name}` : '';
  return `${keyOf(location, certainty)}\n${file.path}\n${particulars}`;
}
