import { type ChildProcess, spawn } from 'node:child_process';
import type { Readable } from 'node:stream';
import { stripVTControlCharacters } from 'node:util';
import { attempt, describeError, HookshiftError } from '../../base/failure.js';
import { childFolder } from '../../workspace/file-system.js';

const KEPT_BYTES = 1024 * 1024;

/** The longest delay that a timer takes. */
const MAX_DELAY_MS = 2 ** 31 - 1;

/** How long to wait for output that a process outside the command's group still holds open. */
const DRAIN_MS = 500;

const HAS_PROCESS_GROUPS = process.platform !== 'win32';

export interface CommandResult {
  /** Follows the command in a sentence: "exits with 1". Absent if it passed. */
  failure?: string;
  /** A signal or the time limit ended it. */
  isCutShort?: boolean;
  /** What it printed, up to the last megabyte. */
  lines: string[];
}

export interface Command {
  line: string;
  cwd: string;
  timeoutSeconds: number;
  signal?: AbortSignal;
}

/** Runs a shell command to its end or its time limit, and leaves none of its processes behind. */
export async function runCommand({ line, cwd, timeoutSeconds, signal }: Command): Promise<CommandResult> {
  signal?.throwIfAborted();
  const child = spawn(line, {
    cwd: childFolder(cwd),
    shell: true,
    detached: HAS_PROCESS_GROUPS,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const printed = keepOutput(child.stdout, child.stderr);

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
  const lines = printed();
  if (child.exitCode === 0) return { lines };

  const ending = child.exitCode === null ? `is killed by ${child.signalCode}` : `exits with ${child.exitCode}`;
  const failure = timedOut ? `does not finish in ${timeoutSeconds} s` : ending;
  return { failure, isCutShort: timedOut || child.exitCode === null, lines };
}

/** Follows the streams. The result gives the last lines that they have printed so far. */
function keepOutput(...streams: Readable[]): () => string[] {
  let chunks: Buffer[] = [];
  let size = 0;
  const tail = (): Buffer => Buffer.concat(chunks).subarray(-KEPT_BYTES);
  const keep = (chunk: Buffer): void => {
    chunks.push(chunk);
    size += chunk.length;
    if (size < 2 * KEPT_BYTES) return;
    chunks = [tail()];
    size = KEPT_BYTES;
  };
  for (const stream of streams) stream.on('data', keep);
  return () => stripVTControlCharacters(tail().toString()).trimEnd().split(/\r?\n/);
}

function killGroup(child: ChildProcess): void {
  const { pid } = child;
  if (HAS_PROCESS_GROUPS && pid !== undefined) attempt(() => process.kill(-pid, 'SIGKILL'));
  else child.kill('SIGKILL');
}
