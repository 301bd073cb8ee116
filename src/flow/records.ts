import type { ClassInfo } from '../project/model.js';

/**
 * A rewrite does not change which objects reach a sink. So what a large search has found still holds for the edited
 * project, as plain data that names classes and files.
 */
export interface SearchRecord {
  /** The kind of its sinks, and what tells them from others of that kind. */
  id: string;
  sinkCount: number;
  /** The classes that it found and that the plan asked about. */
  asked: string[];
  /** The files of the sinks that those reach. They are few. */
  paths: string[];
  /** The other classes that it found. */
  unasked: string[];
}

export interface FlowRecords {
  searches: SearchRecord[];
  /** The only files that may hand objects to a dependency which looks at them. */
  escaping?: string[];
}

export function recordedName({ name, file, facts }: ClassInfo): string {
  return name === facts.name ? name : `${file.path} ${facts.parent} ${facts.interfaces.join()}`;
}

/** The records for the next round, in which the files at the paths have changed. */
export function carriedOver(earlier: SearchRecord[], latest: FlowRecords, paths: readonly string[]): FlowRecords {
  const searches = new Map([...earlier, ...latest.searches].map((record) => [record.id, record]));
  if (searches.size === 0) return { searches: [] };
  return {
    searches: [...searches.values()],
    escaping: latest.escaping && [...new Set([...latest.escaping, ...paths])],
  };
}
