import type { AccessorPolicy } from '../../rewrite/transform.js';
import type { UserTransform } from '../../../transforms/user/define-transform.js';

export interface Progress {
  stage: 'analyse' | 'plan' | 'check' | 'lint' | 'write' | 'verify';
  /** A line for a person, with counts where there are any. */
  message: string;
}

export interface TrustEntry {
  /** A glob from the root. */
  path: string;
  /** The name of a reason, such as `computed-name`, limits the entry to that evidence. Other text counts as `why`. */
  reason?: string;
  /** Why the evidence is harmless. The notes repeat it. */
  why?: string;
}

export interface RootOptions {
  /** What relative paths start from. Default: the working directory. */
  cwd?: string;
  /** Default: the nearest folder at or above the paths with a composer.json, else with .git. */
  root?: string;
}

/** Each option that is left out comes from hookshift.json, or else has the command line's default. */
export interface PlanOptions extends RootOptions {
  /** The files and folders that may change. */
  paths?: readonly string[];
  /** The configuration file, or `false` to read none. */
  config?: string | false;
  /** Names of built-in transforms, paths of transform files, or transforms themselves. */
  transforms?: readonly (string | UserTransform)[];
  /** What users' transforms receive as their third argument. */
  options?: Readonly<Record<string, unknown>>;
  accessors?: AccessorPolicy;
  callers?: 'paths' | 'project';
  /** Accepts the small differences that a migration by hand takes on. */
  unsafe?: boolean;
  /** The reasons that are overruled everywhere, such as `null-receiver`. */
  accept?: readonly string[];
  /** `false` writes only plain properties and asymmetric visibility. */
  hooks?: boolean;
  /** Converts a class only if all its accessors that could be properties go. */
  wholeClasses?: boolean;
  /** Says that no code outside the root uses it, so that none is read. */
  standalone?: boolean;
  /** The findings that may convert: ids, or globs such as `Cart::*`. Default: all. */
  only?: readonly string[];
  /** The findings to leave as they are: ids or globs. */
  skip?: readonly string[];
  /** Globs of classes or namespaces, and `@api`, for code that is treated as under `keep`. */
  protect?: readonly string[];
  /** The places whose possible evidence is overruled. */
  trust?: readonly TrustEntry[];
  /** Overrules possible evidence in test code. Such a plan can be applied only with a verify command. */
  trustTests?: boolean;
  /** Whether a finding lists every blocker, and not only those that settle its outcome. It takes longer. */
  allBlockers?: boolean;
  /** Works out the migration's `steps`, and lists every blocker. Each step takes another plan. */
  steps?: boolean;
  /** Globs, from the root, of files that are read but never changed. */
  exclude?: readonly string[];
  extensions?: readonly string[];
  jobs?: number;
  cache?: boolean;
  /** Also converts getters without a prefix, such as `name()`. */
  unprefixed?: boolean;
  /** Plans again the findings that the decisions file holds back. */
  retry?: boolean;
  onProgress?: (progress: Progress) => void;
}

export interface ApplyOptions {
  /** The ids of the findings to apply. Default: all. */
  only?: readonly string[];
  /** The ids of findings that are not to be applied, now or later. They go into the decisions file. */
  reject?: readonly string[];
  /** A shell command that must pass in the root, or `false` to run none. */
  verify?: string | false;
  /** Where the command writes JUnit XML, from the root. Only the tests that passed before count then. */
  verifyReport?: string | false;
  /** Seconds that one run of the command may take. */
  verifyTimeout?: number;
  /** The PHP that lints the changed files, or `false` to lint nothing. */
  php?: string | false;
  /** Stops the write and puts every file back. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

export interface UndoOptions extends RootOptions {
  /** Restores the other files where some have changed since the write, instead of refusing. */
  skipChanged?: boolean;
}
