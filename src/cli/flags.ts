export const FORMATS = ['diff', 'json', 'sarif', 'github', 'html', 'markdown'] as const;

export type Format = (typeof FORMATS)[number];

export interface Flag {
  type: 'boolean' | 'string' | 'number';
  describe: string;
  alias?: string;
  choices?: readonly string[];
  /** It may be given several times. */
  repeats?: true;
  whole?: true;
  /** `--no-NAME` is accepted although the flag takes a value. */
  negatable?: true;
}

const ROOT = {
  type: 'string',
  describe: 'The project root (default: the nearest folder with composer.json or .git)',
} as const;

const COLOR = { type: 'boolean', describe: 'Use colour also off a terminal; --no-color never does' } as const;

const QUIET = { type: 'boolean', alias: 'q', describe: 'Print no progress and no summary, only failures' } as const;

const PLANNING = {
  'transform': {
    type: 'string',
    alias: 't',
    repeats: true,
    describe: 'A built-in transform, or the path of your own (default: all built-in)',
  },
  'accessors': {
    type: 'string',
    choices: ['remove', 'keep', 'deprecate'],
    describe: 'What becomes of public getters and setters (default: by package)',
  },
  'callers': {
    type: 'string',
    choices: ['paths', 'project'],
    describe: 'Where call sites may be edited (default: paths)',
  },
  'unsafe': { type: 'boolean', describe: 'Accept the small differences that a migration by hand takes on' },
  'accept': { type: 'string', repeats: true, describe: 'Overrule a reason everywhere, such as null-receiver' },
  'whole-classes': {
    type: 'boolean',
    describe: 'Convert a class only if all its accessors that could be properties go',
  },
  'only': {
    type: 'string',
    repeats: true,
    describe: "Convert only these findings: an id, or a glob such as 'Cart::*'",
  },
  'skip': { type: 'string', repeats: true, describe: 'Leave these findings as they are: an id or a glob' },
  'unprefixed': { type: 'boolean', describe: 'Also convert getters without a prefix, such as name()' },
  'retry': { type: 'boolean', describe: 'Offer again what --verify or a review rejected in earlier runs' },
  'hooks': { type: 'boolean', describe: 'Write property hooks; --no-hooks keeps to plain and asymmetric properties' },
  'root': ROOT,
  'exclude': { type: 'string', repeats: true, describe: 'A glob of files to read but never change' },
  'extensions': {
    type: 'string',
    repeats: true,
    describe: 'Extensions of the PHP files to change (default: php,phtml,inc)',
  },
  'config': {
    type: 'string',
    negatable: true,
    describe: 'The configuration file (default: hookshift.json in the root)',
  },
  'jobs': { type: 'number', describe: 'Threads that parse files (default: by cores and project size, at most 8)' },
  'cache': { type: 'boolean', describe: 'Reuse the analysis of unchanged files; --no-cache turns this off' },
  'verbose': { type: 'boolean', describe: 'List every finding, and show the stack of an error' },
  'quiet': QUIET,
  'color': COLOR,
} as const satisfies Record<string, Flag>;

const MIGRATING = {
  'write': { type: 'boolean', describe: 'Apply the changes' },
  'dry-run': { type: 'boolean', describe: 'Only preview, which is the default' },
  'check': { type: 'boolean', describe: 'Exit with 1 if anything would change' },
  'interactive': { type: 'boolean', describe: 'Accept or reject each finding, then apply the accepted ones' },
  'verify': { type: 'string', negatable: true, describe: 'With --write: keep only what leaves this command passing' },
  'verify-report': {
    type: 'string',
    negatable: true,
    describe: 'The JUnit XML that the command writes: count only tests that passed before',
  },
  'verify-timeout': { type: 'number', describe: 'Seconds that one run of the verify command may take (default: 900)' },
  'trust-tests': { type: 'boolean', describe: 'With --verify: try what only a guess about test code blocks' },
  'php': {
    type: 'string',
    negatable: true,
    describe: 'The PHP 8.4 that lints changed files (default: the one on PATH)',
  },
  'format': { type: 'string', choices: FORMATS, describe: 'What goes to stdout (default: diff)' },
} as const satisfies Record<string, Flag>;

export interface Command {
  /** Its positional arguments, in yargs' notation. */
  operands: string;
  describe: string;
  flags: Record<string, Flag>;
}

/** `migrate` has no word on the command line: it is what runs when no other is named. */
export const COMMANDS = {
  migrate: {
    operands: '[paths..]',
    describe: 'Preview the migration as a diff, or apply it',
    flags: { ...MIGRATING, ...PLANNING },
  },
  status: {
    operands: '[paths..]',
    describe: 'Show progress per directory, and the commonest blockers',
    flags: {
      depth: {
        type: 'number',
        whole: true,
        describe: 'Levels of directories to list (default: as many as fit in 30 rows)',
      },
      format: { type: 'string', choices: ['table', 'json'], describe: 'What goes to stdout (default: table)' },
      ...PLANNING,
    },
  },
  blockers: {
    operands: '[paths..]',
    describe: 'Show the steps that free the most findings, and the lines that block them',
    flags: {
      limit: { type: 'number', whole: true, describe: 'Lines to list (default: 5 as text, all as JSON)' },
      format: { type: 'string', choices: ['text', 'json'], describe: 'What goes to stdout (default: text)' },
      ...PLANNING,
    },
  },
  explain: {
    operands: '[subject] [paths..]',
    describe: 'Explain a reason, or what becomes of Class::$property or Class::method',
    flags: PLANNING,
  },
  undo: {
    operands: '',
    describe: 'Take back the last --write; again for the one before',
    flags: {
      'list': { type: 'boolean', describe: 'List the writes that can be taken back' },
      'skip-changed': { type: 'boolean', describe: 'Leave files that changed since, and restore the others' },
      'root': ROOT,
      'verbose': { type: 'boolean', describe: 'List the files' },
      'quiet': QUIET,
      'color': COLOR,
    },
  },
  init: {
    operands: '',
    describe: 'Write a hookshift.json from what the project shows',
    flags: {
      'dry-run': { type: 'boolean', describe: 'Print the file instead of writing it' },
      'root': ROOT,
      'quiet': QUIET,
      'color': COLOR,
    },
  },
  completion: { operands: '[shell]', describe: 'Print a completion script for bash or zsh', flags: {} },
} as const satisfies Record<string, Command>;

export type CommandName = keyof typeof COMMANDS;

type Flags = (typeof COMMANDS)[CommandName]['flags'];
type NamesIn<Table> = Table extends unknown ? keyof Table : never;
type Types = { boolean: boolean; string: string; number: number };
type Given<Spec extends Flag> = Spec extends { choices: readonly (infer Choice)[] } ? Choice : Types[Spec['type']];
type ValueOf<Spec extends Flag> = Spec extends { repeats: true }
  ? Given<Spec>[]
  : Given<Spec> | (Spec extends { negatable: true } ? false : never);

/** The flags of any command, as they are parsed. */
export type FlagValues = { [Name in NamesIn<Flags>]?: ValueOf<Extract<Flags, Record<Name, Flag>>[Name]> };

export function isCommandName(word: string): word is CommandName {
  return Object.hasOwn(COMMANDS, word);
}

/** Whatever follows `--` is an operand, even if it starts with a dash. */
export function beforeDoubleDash(args: readonly string[]): readonly string[] {
  return args.includes('--') ? args.slice(0, args.indexOf('--')) : args;
}
