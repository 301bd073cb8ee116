#!/usr/bin/env node
import { Console } from 'node:console';
import { describeError, errorCode, HookshiftError } from '../base/failure.js';
import { printable } from '../report/text/style.js';
import { blockers } from './commands/blockers.js';
import { complete, COMPLETE_FLAG, completionScript } from './commands/completion.js';
import { explain } from './commands/explain.js';
import { init } from './commands/init.js';
import { migrate } from './commands/migrate.js';
import { status } from './commands/status.js';
import { undoLastWrite } from './commands/undo.js';
import { beforeDoubleDash, type CommandName } from './flags.js';
import { help } from './help.js';
import { parseInvocation, type Invocation } from './invocation.js';
import { configureOutput, print, tell } from './terminal.js';
import { toolVersion } from './version.js';

const FAILURE = 2;

/** Each resolves to the exit code. */
const HANDLERS: Record<CommandName, (invocation: Invocation) => Promise<number>> = {
  migrate,
  status,
  blockers,
  explain,
  undo: undoLastWrite,
  init,
  completion: completionScript,
};

async function run(args: string[]): Promise<number> {
  const flags = beforeDoubleDash(args);
  if (args[0] === COMPLETE_FLAG) return complete(args.slice(1));
  if (flags.includes('--help') || flags.includes('-h')) return help(args);
  if (flags.includes('--version')) {
    await print(`${toolVersion()}\n`);
    return 0;
  }
  const invocation = parseInvocation(args);
  configureOutput(invocation.flags);
  // What a user's transform logs must not end up in the diff.
  globalThis.console = new Console(process.stderr);
  return HANDLERS[invocation.command](invocation);
}

function report(error: unknown, verbose: boolean): void {
  tell(`hookshift: ${printable(failureText(error, verbose))}\n`);
  if (verbose && !(error instanceof HookshiftError) && error instanceof Error) {
    tell(`${printable(error.stack ?? '')}\n`);
  }
}

function failureText(error: unknown, verbose: boolean): string {
  if (error instanceof HookshiftError) return error.message;
  if (errorCode(error) !== undefined) return describeError(error);
  const hint = verbose ? '' : ' (--verbose shows where)';
  return `internal error: ${describeError(error)}${hint}`;
}

// `print` deals with a failed write, and nothing can be said about one to stderr.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

const args = process.argv.slice(2);
// Set first, since Node ends quietly if a user's transform never settles its promise.
process.exitCode = FAILURE;
run(args).then(
  (code) => (process.exitCode = code),
  (error: unknown) => report(error, args.includes('--verbose')),
);
