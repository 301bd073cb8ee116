import parseArguments from 'yargs-parser';
import { nearMiss } from '../base/near-miss.js';
import { HookshiftError, type PlanOptions } from '../index.js';
import { beforeDoubleDash, COMMANDS, isCommandName, type CommandName, type Flag, type FlagValues } from './flags.js';

export interface Invocation {
  command: CommandName;
  operands: string[];
  flags: FlagValues;
  /** Flags that hookshift does not know, which belong to users' transforms. */
  foreign: Record<string, unknown>;
  /** The command line as it was typed. */
  args: readonly string[];
}

/** Uses yargs' parser alone: the rest of yargs takes as long to load as a small run takes in all. */
export function parseInvocation(args: readonly string[]): Invocation {
  const command = commandOf(args);
  const known: Record<string, Flag> = COMMANDS[command].flags;
  const { _: words, ...given } = parse(args, known);
  const flags: Record<string, unknown> = {};
  const foreign: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(given)) {
    const flag = Object.hasOwn(known, name) ? known[name] : undefined;
    if (flag) flags[name] = checked(name, flag, value);
    else foreign[name] = requireForeign(name, command, value);
  }
  const operands = words.slice(command === 'migrate' ? 0 : 1).map(String);
  return { command, operands, flags, foreign, args };
}

export function planOptions({ flags, foreign }: Invocation): PlanOptions {
  const list = (values?: string[]): string[] | undefined =>
    values
      ?.flatMap((value) => value.split(','))
      .map((item) => item.trim())
      .filter(Boolean);
  const { root, config, accessors, callers, unsafe, exclude, jobs, cache, only, skip, hooks, retry, unprefixed } =
    flags;
  const same = { root, config, accessors, callers, unsafe, exclude, jobs, cache, only, skip, hooks, retry, unprefixed };
  return {
    ...same,
    accept: list(flags.accept),
    wholeClasses: flags['whole-classes'],
    transforms: list(flags.transform),
    extensions: list(flags.extensions),
    options: foreign,
  };
}

export function commandOf(args: readonly string[]): CommandName {
  const everyFlag = Object.fromEntries(Object.values(COMMANDS).flatMap(({ flags }) => Object.entries<Flag>(flags)));
  const [first = ''] = parse(beforeDoubleDash(args), everyFlag)._;
  const word = String(first);
  return isCommandName(word) ? word : 'migrate';
}

function parse(
  args: readonly string[],
  flags: Record<string, Flag>,
): { _: (string | number)[]; [name: string]: unknown } {
  const entries = Object.entries(flags);
  return parseArguments([...args], {
    boolean: entries.filter(([, flag]) => flag.type === 'boolean').map(([name]) => name),
    string: entries.filter(([, flag]) => flag.type !== 'boolean').map(([name]) => name),
    alias: Object.fromEntries(entries.flatMap(([name, { alias }]) => (alias ? [[name, alias]] : []))),
    configuration: {
      'camel-case-expansion': false,
      'dot-notation': false,
      'parse-numbers': false,
      'parse-positional-numbers': false,
      'strip-aliased': true,
    },
  });
}

function checked(name: string, flag: Flag, given: unknown): unknown {
  const values = [given].flat().map((value) => checkedValue(name, flag, value));
  return flag.repeats ? values : values.at(-1);
}

function checkedValue(name: string, flag: Flag, value: unknown): unknown {
  if (flag.type === 'boolean' || (value === false && flag.negatable)) return value;
  if (typeof value !== 'string') throw new HookshiftError(`unknown option --no-${name}`);
  if (value.trim() === '') throw new HookshiftError(`--${name} needs a value`);
  if (flag.choices && !flag.choices.includes(value)) {
    throw new HookshiftError(`--${name} must be one of ${flag.choices.join(', ')}, not "${value}"`);
  }
  if (flag.type !== 'number') return value;
  if (!(Number(value) > 0)) throw new HookshiftError(`--${name} must be a number above 0, not "${value}"`);
  if (flag.whole && !Number.isInteger(Number(value))) {
    throw new HookshiftError(`--${name} must be a whole number, not "${value}"`);
  }
  return Number(value);
}

/** A slip such as `--verfy` must not pass for an option of a transform. */
function requireForeign(name: string, command: CommandName, value: unknown): unknown {
  const spelt = `${name.length === 1 ? '-' : '--'}${name}`;
  const meant = nearMiss(name, Object.keys(COMMANDS[command].flags));
  if (meant !== undefined) throw new HookshiftError(`unknown option ${spelt}; did you mean --${meant}?`);
  if (Object.values(COMMANDS).some(({ flags }) => Object.hasOwn(flags, name))) {
    const running = command === 'migrate' ? 'a migration' : `hookshift ${command}`;
    throw new HookshiftError(`${spelt} is not an option of ${running}`);
  }
  if (!('transform' in COMMANDS[command].flags) || name.length === 1) {
    throw new HookshiftError(`unknown option ${spelt}`);
  }
  return value;
}
