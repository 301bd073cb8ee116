#!/usr/bin/env node
import { Console } from 'node:console';
import { describeError, errorCode, HookshiftError } from '../base/failure.js';
import { printable } from '../report/text/style.js';
import { complete, COMPLETE_FLAG, completionScript } from './commands/completion.js';
import { explain } from './commands/explain.js';
import { migrate } from './commands/migrate.js';
import { status } from './commands/status.js';
import { undoLastWrite } from './commands/undo.js';
import { help } from './help.js';
import { parseInvocation } from './invocation.js';
import { print, tell } from './terminal.js';
import { toolVersion } from './version.js';

const FAILURE = 2;

async function run(args: string[]): Promise<number> {
  const flags = args.includes('--') ? args.slice(0, args.indexOf('--')) : args;
  if (args[0] === COMPLETE_FLAG) return complete(args.slice(1));
  if (flags.includes('--help') || flags.includes('-h')) return help(args);
  if (flags.includes('--version')) {
    await print(`${toolVersion()}\n`);
    return 0;
  }
  const invocation = parseInvocation(args);
  // What a user's transform logs must not end up in the diff.
  globalThis.console = new Console(process.stderr);
  return { migrate, status, explain, undo: undoLastWrite, completion: completionScript }[invocation.command](
    invocation,
  );
}

function report(error: unknown, verbose: boolean): void {
  const isExpected = error instanceof HookshiftError || errorCode(error) !== undefined;
  const message = error instanceof HookshiftError ? error.message : describeError(error);
  tell(
    `hookshift: ${printable(isExpected ? message : `internal error: ${message}${verbose ? '' : ' (--verbose shows where)'}`)}\n`,
  );
  if (verbose && !(error instanceof HookshiftError) && error instanceof Error) {
    tell(`${printable(error.stack ?? '')}\n`);
  }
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
