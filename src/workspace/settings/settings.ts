import { join, resolve } from 'node:path';
import type { UserTransform } from '../../../transforms/user/define-transform.js';
import { HookshiftError } from '../../base/failure.js';
import { fromRoot } from '../../base/paths.js';
import { findRoot, pathInRoot } from '../discovery/root.js';
import { absolutePath } from '../file-system.js';
import { CONFIG_FILE, isTransformFile, namedConfig, rootConfig, type Config } from './config.js';
import { requirePlanOptions } from './option-checks.js';
import type { PlanOptions, TrustEntry } from './options.js';

const DEFAULT_EXTENSIONS = ['php', 'phtml', 'inc'];

/** What a run goes by: the options, then hookshift.json, then the defaults. */
export interface Settings extends Pick<Config, 'accessors' | 'verify' | 'verifyReport' | 'verifyTimeout' | 'php'> {
  cwd: string;
  root: string;
  /** From the root. It need not exist. */
  configFile?: string;
  /** From the root. */
  paths: string[];
  /** Absent for all the built-in ones. Files are absolute. */
  transforms?: readonly (string | UserTransform)[];
  options: Readonly<Record<string, unknown>>;
  callers: 'paths' | 'project';
  unsafe: boolean;
  accept: string[];
  hooks: boolean;
  wholeClasses: boolean;
  standalone: boolean;
  only: readonly string[];
  skip: readonly string[];
  protect: string[];
  trust: TrustEntry[];
  /** Whether this plan trusts the tests. */
  trustTests: boolean;
  /** `trustTests` in hookshift.json, which counts only together with a verify command. */
  testsRunAll: boolean;
  allBlockers: boolean;
  exclude: string[];
  /** In lower case, without the dot. */
  extensions: string[];
  jobs: number | undefined;
  cache: boolean;
  unprefixed: boolean;
  retry: boolean;
  /** Runs the check of one item of a list. If hookshift.json gave the item, a failure names its line. */
  checking: <Result>(key: ListKey, position: number, check: () => Result) => Result;
}

type ListKey = 'paths' | 'transforms' | 'accept' | 'trust';

export async function resolveSettings(given: PlanOptions): Promise<Settings> {
  requirePlanOptions(given);
  requireChoice('accessors', given.accessors, ['remove', 'keep', 'deprecate']);
  requireChoice('callers', given.callers, ['paths', 'project']);
  if (given.jobs !== undefined && !(Number.isInteger(given.jobs) && given.jobs > 0)) {
    throw new HookshiftError('jobs must be a whole number, at least 1');
  }

  const cwd = absolutePath(given.cwd);
  const named = typeof given.config === 'string' ? await namedConfig(cwd, given.config) : undefined;
  const paths = given.paths?.length ? given.paths : named?.paths;
  const root = findRoot(cwd, given.root, paths ?? ['.']);
  const config = named ?? (given.config === false ? {} : await rootConfig(root));
  const transforms = given.transforms?.map((transform) =>
    typeof transform === 'string' && isTransformFile(transform) ? resolve(cwd, transform) : transform,
  );
  const extensions = given.extensions ?? config.extensions ?? DEFAULT_EXTENSIONS;
  const overridden = { paths: !!given.paths?.length, transforms: !!transforms, accept: false, trust: false };
  const checking: Settings['checking'] = (key, position, check) => {
    try {
      return check();
    } catch (error) {
      const isConfigured = !overridden[key] && position < (config[key]?.length ?? 0) && error instanceof HookshiftError;
      throw (isConfigured && config.errorAt?.([key, position], error.message)) || error;
    }
  };
  return {
    checking,
    cwd,
    root,
    configFile:
      given.config === false ? undefined : fromRoot(root, resolve(cwd, given.config ?? join(root, CONFIG_FILE))),
    paths: (paths ?? config.paths ?? [given.root ?? '.']).map((path, position) =>
      checking('paths', position, () => pathInRoot(root, cwd, path)),
    ),
    transforms: transforms ?? config.transforms,
    options: { ...config.options, ...given.options },
    accessors: given.accessors ?? config.accessors,
    callers: given.callers ?? config.callers ?? 'paths',
    unsafe: given.unsafe ?? config.unsafe ?? false,
    accept: [...(config.accept ?? []), ...(given.accept ?? [])],
    hooks: given.hooks ?? config.hooks ?? true,
    wholeClasses: given.wholeClasses ?? config.wholeClasses ?? false,
    standalone: given.standalone ?? config.standalone ?? false,
    only: given.only ?? [],
    skip: given.skip ?? [],
    protect: [...(config.protect ?? []), ...(given.protect ?? [])],
    trust: [...(config.trust ?? []), ...(given.trust ?? [])].map(asTrustEntry),
    trustTests: given.trustTests ?? (config.verify !== undefined && config.trustTests === true),
    testsRunAll: config.trustTests ?? false,
    allBlockers: Boolean(given.allBlockers) || Boolean(given.steps),
    exclude: [...(config.exclude ?? []), ...(given.exclude ?? [])],
    extensions: extensions.map((extension) => extension.replace(/^\*?\./, '').toLowerCase()),
    jobs: given.jobs ?? config.jobs,
    cache: given.cache ?? config.cache ?? true,
    unprefixed: given.unprefixed ?? config.unprefixed ?? false,
    retry: given.retry ?? false,
    verify: config.verify,
    verifyReport: config.verifyReport,
    verifyTimeout: config.verifyTimeout,
    php: config.php,
  };
}

function asTrustEntry(entry: string | TrustEntry): TrustEntry {
  return typeof entry === 'string' ? { path: entry } : entry;
}

function requireChoice(option: string, value: string | undefined, choices: string[]): void {
  if (value !== undefined && !choices.includes(value)) {
    throw new HookshiftError(`${option} must be ${choices.join(' or ')}, not "${value}"`);
  }
}
