/** A row of a side-by-side diff. A side without a line has the number 0. */
export type DiffRow = [oldLine: number, oldText: string, newLine: number, newText: string];

/** Unchanged lines give their text once. */
export type ContextRow = [oldLine: number, text: string, newLine: number];

export interface PageFile {
  path: string;
  hunks: (DiffRow | ContextRow)[][];
}

export interface PageFinding {
  subject: string;
  /** Its properties and methods, for the search. */
  names: string[];
  place: string;
  transform: string;
  outcome: string;
  verdict: string;
  reasons: string[];
  details: string[];
  files: PageFile[];
}

/** What the HTML report embeds for its script to show. */
export interface PageData {
  title: string;
  subtitle: string;
  figures: { label: string; value: number }[];
  notices: string[];
  reasons: { name: string; meaning: string; bridged: number; skipped: number }[];
  findings: PageFinding[];
}
