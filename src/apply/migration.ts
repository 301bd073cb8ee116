import type { Outcome } from '../rewrite/finding.js';
import type { AccessorPolicy } from '../rewrite/transform.js';
import type { Location } from '../base/location.js';
import type { Certainty } from '../base/trace.js';
import type { Notice } from '../workspace/notice.js';
import type { TrustEntry } from '../workspace/settings/options.js';

/** Why a finding is bridged or skipped. */
export interface Blocker {
  reason: string;
  location: Location;
  /** `possible` when the evidence rests on a guess. */
  certainty: Certainty;
  /** Set where trust in the line would overrule it, if the plan lists all blockers. */
  overrulable?: boolean;
  /** Set where the reason marks methods that are meant to stay, and here holds back a real accessor. */
  isObstacle?: boolean;
  /** The way from the object to the code that observes it. It ends with `location`, which may be all of it. */
  trace: Location[];
  /** Continues the location as a sentence. It says "may" when the evidence is only possible. */
  evidence: string;
  advice: string;
  /** The method that stays. */
  method?: string;
  /** The end of what a failing command printed. */
  output?: string;
}

/** A declaration with all its callers. Any subset of a run's findings leaves a working program. */
export interface Finding {
  /** Stays the same from run to run while the subject keeps its name and file. */
  id: string;
  transform: string;
  subject: string;
  /** Every property that the finding covers. */
  properties: string[];
  /** The methods that it is about, whether they go or stay, as `App\Cart::getItems`. */
  methods: string[];
  /** Those that its edits remove. */
  removedMethods: string[];
  location: Location;
  outcome: Outcome;
  /** The main cause first. */
  blockers: Blocker[];
  /** The one reason whose acceptance would end all its blockers, if there is one. */
  freedBy?: string;
  /** Differences that no visible code observes. */
  notes: { kind: string; message: string }[];
  /** The files that it edits. Empty when it is skipped, or when an earlier run did all that can be done. */
  files: string[];
  callSites: number;
  /** Calls that could be rewritten but lie in files that this run may not change. */
  outsideCalls: Location[];
}

/** What to do next. The keys from `comments` on say what, and a step may have several. */
export interface Step {
  /** How many more findings convert with it, after the steps before it. */
  frees: number;
  /** Their ids. */
  findings: string[];
  /** The evidence that it ends, one piece for each line and reason. */
  lines: StepLine[];
  /** The lines to change, or to put `@hookshift-trust` above. */
  comments: Location[];
  /** Entries for `trust`, for files that take no comment. */
  trust: TrustEntry[];
  accept: string[];
  /** Each names a package and a version. */
  upgrade: string[];
  /** To add to those of the run. */
  paths: string[];
  callers?: 'project';
}

export interface StepLine extends Pick<Blocker, 'location' | 'reason' | 'evidence' | 'advice'> {
  /** The line's text. */
  source: string;
}

export interface FileChange {
  /** From the root, with forward slashes. */
  path: string;
  before: Buffer;
  after: Buffer;
}

export interface Migration {
  /** An absolute path. */
  root: string;
  accessors: AccessorPolicy;
  filesAnalysed: number;
  /** Sorted by location. */
  findings: Finding[];
  notices: Notice[];
  /** Empty unless the plan was asked for them. */
  steps: Step[];
  /** Whether the changes have been written. */
  applied: boolean;
  /** How often the verify command ran. */
  verifyRuns: number;
  /** The files as all findings leave them, or as those with the given ids do. Sorted by path. */
  changes(only?: readonly string[]): FileChange[];
  /** What one finding does. */
  changesBy(id: string): FileChange[];
}
