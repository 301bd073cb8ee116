import { type ChildProcess, spawn } from 'node:child_process';
import type { Readable } from 'node:stream';
import { stripVTControlCharacters } from 'node:util';
import { attempt, describeError, HookshiftError } from '../../base/failure.js';

const KEPT_BYTES = 16 * 1024;
const KEPT_LINES = 20;

/** The longest delay that a timer takes. */
const MAX_DELAY_MS = 2 ** 31 - 1;

/** How long to wait for output that a process outside the command's group still holds open. */
const DRAIN_MS = 500;

const HAS_PROCESS_GROUPS = process.platform !== 'win32';

export interface CommandFailure {
  /** Follows the command in a sentence: "exits with 1". */
  how: string;
  /** The end of stdout and stderr. */
  output: string;
}

export interface Command {
  line: string;
  cwd: string;
  timeoutSeconds: number;
  signal?: AbortSignal;
}

/** Runs a shell command to its end or its time limit, and leaves none of its processes behind. */
export async function runCommand({ line, cwd, timeoutSeconds, signal }: Command): Promise<CommandFailure | undefined> {
  signal?.throwIfAborted();
  const child = spawn(line, { cwd, shell: true, detached: HAS_PROCESS_GROUPS, stdio: ['ignore', 'pipe', 'pipe'] });
  const lastLines = keepOutput(child.stdout, child.stderr);

  let timedOut = false;
  const stop = (): void => killGroup(child);
  const closeOutput = (): void => {
    child.stdout.destroy();
    child.stderr.destroy();
  };
  const timeOut = (): void => {
    timedOut = true;
    stop();
  };
  const timer = setTimeout(timeOut, Math.min(timeoutSeconds * 1000, MAX_DELAY_MS));
  signal?.addEventListener('abort', stop);
  child.on('exit', () => {
    clearTimeout(timer);
    stop();
    setTimeout(closeOutput, DRAIN_MS).unref();
  });
  try {
    await new Promise((resolve, reject) => child.on('close', resolve).on('error', reject));
  } catch (error) {
    throw new HookshiftError(`cannot run ${line}: ${describeError(error)}`);
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', stop);
  }
  signal?.throwIfAborted();
  if (child.exitCode === 0) return undefined;

  const ending = child.exitCode === null ? `is killed by ${child.signalCode}` : `exits with ${child.exitCode}`;
  return { how: timedOut ? `does not finish in ${timeoutSeconds} s` : ending, output: lastLines() };
}

/** Follows the streams. The result gives the last lines that they have printed so far. */
function keepOutput(...streams: Readable[]): () => string {
  let output = Buffer.alloc(0);
  const keep = (chunk: Buffer): void => {
    output = Buffer.concat([output, chunk]).subarray(-KEPT_BYTES);
  };
  for (const stream of streams) stream.on('data', keep);
  return () => {
    const lines = stripVTControlCharacters(output.toString()).trimEnd().split(/\r?\n/);
    return lines.slice(-KEPT_LINES).join('\n');
  };
}

function killGroup(child: ChildProcess): void {
  const { pid } = child;
  if (HAS_PROCESS_GROUPS && pid !== undefined) attempt(() => process.kill(-pid, 'SIGKILL'));
  else child.kill('SIGKILL');
}
