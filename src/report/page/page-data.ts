/** A row of a side-by-side diff. A side without a line has the number 0. */
export type DiffRow = [oldLine: number, oldText: string, newLine: number, newText: string];

/** Unchanged lines give their text once. */
export type ContextRow = [oldLine: number, text: string, newLine: number];

export interface PageFile {
  path: string;
  hunks: (DiffRow | ContextRow)[][];
}

export interface PageFinding {
  /** `$items`. */
  member: string;
  /** Its properties, methods and place, in lower case, for the search. */
  words: string;
  outcome: string;
  reasons: string[];
  details: string[];
  isMeantToStay: boolean;
}

export interface PageClass {
  name: string;
  folder: string;
  /** Its properties that are done, or will be with this run. */
  converted: number;
  /** Those and the ones that are held back. */
  total: number;
  findings: PageFinding[];
  /** What its findings change, its own file first. */
  files: PageFile[];
}

export interface PageStep {
  title: string;
  frees: number;
  details: string[];
}

/** What the HTML report embeds for its script to show. */
export interface PageData {
  title: string;
  subtitle: string;
  applied: boolean;
  figures: { label: string; value: number }[];
  notices: string[];
  steps: PageStep[];
  /** By reason. */
  meanings: Record<string, string>;
  classes: PageClass[];
}
