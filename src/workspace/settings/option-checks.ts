import { HookshiftError } from '../../base/failure.js';
import { nearMiss } from '../../base/near-miss.js';
import type { ApplyOptions, PlanOptions, UndoOptions } from './options.js';

/** A caller in JavaScript has no compiler to catch a misspelt option, which would silently get its default. */

const KINDS = {
  'a string': (value: unknown) => typeof value === 'string',
  'a string or false': (value: unknown) => typeof value === 'string' || value === false,
  'true or false': (value: unknown) => typeof value === 'boolean',
  'a number': (value: unknown) => typeof value === 'number',
  'a list': (value: unknown) => Array.isArray(value),
  'an object': (value: unknown) => typeof value === 'object',
  'a function': (value: unknown) => typeof value === 'function',
};

type Kind = keyof typeof KINDS;

const PLAN_OPTIONS: Record<keyof PlanOptions, Kind> = {
  cwd: 'a string',
  root: 'a string',
  paths: 'a list',
  config: 'a string or false',
  transforms: 'a list',
  options: 'an object',
  accessors: 'a string',
  callers: 'a string',
  unsafe: 'true or false',
  accept: 'a list',
  hooks: 'true or false',
  wholeClasses: 'true or false',
  standalone: 'true or false',
  steps: 'true or false',
  only: 'a list',
  skip: 'a list',
  protect: 'a list',
  trust: 'a list',
  trustTests: 'true or false',
  allBlockers: 'true or false',
  exclude: 'a list',
  extensions: 'a list',
  jobs: 'a number',
  cache: 'true or false',
  unprefixed: 'true or false',
  retry: 'true or false',
  onProgress: 'a function',
};

const APPLY_OPTIONS: Record<keyof ApplyOptions, Kind> = {
  only: 'a list',
  reject: 'a list',
  verify: 'a string or false',
  verifyReport: 'a string or false',
  verifyTimeout: 'a number',
  php: 'a string or false',
  signal: 'an object',
  onProgress: 'a function',
};

const UNDO_OPTIONS: Record<keyof UndoOptions, Kind> = {
  cwd: 'a string',
  root: 'a string',
  skipChanged: 'true or false',
};

export function requirePlanOptions(options: PlanOptions): void {
  requireOptions('plan', options, PLAN_OPTIONS);
}

export function requireApplyOptions(options: ApplyOptions): void {
  requireOptions('apply', options, APPLY_OPTIONS);
}

/** The options of the plan name the same root, so they may be passed again. */
export function requireUndoOptions(options: UndoOptions): void {
  requireOptions('undo', options, { ...PLAN_OPTIONS, ...UNDO_OPTIONS });
}

function requireOptions(callee: string, options: unknown, kinds: Record<string, Kind>): void {
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    throw new HookshiftError(`${callee}() takes its options as an object`);
  }
  for (const [name, value] of Object.entries(options)) {
    const kind = Object.hasOwn(kinds, name) ? kinds[name] : undefined;
    if (kind === undefined) throw new HookshiftError(`${callee}() has no option "${name}"${hint(name, kinds)}`);
    if (value !== undefined && value !== null && !KINDS[kind](value)) {
      throw new HookshiftError(`the option "${name}" of ${callee}() must be ${kind}`);
    }
  }
}

function hint(name: string, kinds: Record<string, Kind>): string {
  if (Object.hasOwn(PLAN_OPTIONS, name)) return '; it belongs to plan()';
  if (Object.hasOwn(APPLY_OPTIONS, name)) return '; it belongs to apply()';
  const meant = nearMiss(name, Object.keys(kinds));
  return meant === undefined ? '' : `; did you mean "${meant}"?`;
}
