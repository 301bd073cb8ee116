import type { ClassInfo } from '../project/model.js';
import type { Reach, Reached } from './reach.js';
import { recordedName, type SearchRecord } from './records.js';
import type { ObservedValue } from './sinks.js';

/**
 * A large search that is put off, because its record answers most questions. A class that it did not find is still not
 * found. One that it found must be found again, since an edit may end a guess, but a few of the sinks do for that.
 */
export class RecalledSearch {
  private readonly asked: Set<string>;
  private readonly unasked: Set<string>;
  private confirmed: Map<ClassInfo, Reached<ObservedValue>> | undefined;

  constructor(
    readonly key: string,
    readonly search: Reach<ObservedValue>,
    private readonly record: SearchRecord,
  ) {
    this.asked = new Set(record.asked);
    this.unasked = new Set(record.unasked);
  }

  /** How the class reaches a sink, if it does. `unsure` where only the whole search can tell. */
  of(owner: ClassInfo): Reached<ObservedValue> | 'unsure' | undefined {
    const name = recordedName(owner);
    if (this.unasked.has(name)) return 'unsure';
    if (!this.asked.has(name)) return undefined;
    this.confirmed ??= this.confirm();
    return this.confirmed.get(owner) ?? 'unsure';
  }

  private confirm(): Map<ClassInfo, Reached<ObservedValue>> {
    const paths = new Set(this.record.paths);
    const found = new Map<ClassInfo, Reached<ObservedValue>>();
    this.search
      .partFrom(({ location }) => paths.has(location.path))
      .forEachClass((owner, way) => found.set(owner, way));
    return found;
  }
}

export function recordOf(id: string, search: Reach<ObservedValue>, askedClasses: ReadonlySet<ClassInfo>): SearchRecord {
  const record: SearchRecord = { id, sinkCount: search.sinkCount, asked: [], paths: [], unasked: [] };
  for (const [owner, { location }] of search.sinksByClass) {
    const isAsked = askedClasses.has(owner);
    record[isAsked ? 'asked' : 'unasked'].push(recordedName(owner));
    if (isAsked && !record.paths.includes(location.path)) record.paths.push(location.path);
  }
  return record;
}
