import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { attempt, describeError, errorCode, HookshiftError } from '../../base/failure.js';
import { readFileSync, rmSync, writeFileSync } from '../../workspace/file-system.js';
import { createStateFolder, removeStateFolderIfEmpty, STATE_FOLDER, stateFiles, statePath } from './state-folder.js';

/** `lock.PID.START.TICKET.HOST`: the name says it all, so a lock is never half written. */
const LOCK = /^lock\.(\d+)\.(\d*)\.\w+\.(.*)$/;

const ATTEMPTS = 4;

/**
 * Runs `work` while no other run writes to the root. Every run adds a lock file of its own and then
 * looks for others, so two that race both see each other, and a dead run's lock needs no takeover.
 */
export async function withLock<T>(root: string, work: () => T | Promise<T>): Promise<T> {
  const name = await acquire(root);
  try {
    for (const other of stateFiles(root)) {
      if (other !== name && LOCK.test(other) && !isLive(other)) rmSync(statePath(root, other), { force: true });
    }
    return await work();
  } finally {
    release(root, name);
    removeStateFolderIfEmpty(root);
  }
}

/** Returns the name of this run's lock. */
async function acquire(root: string): Promise<string> {
  const start = processStatus(process.pid)?.start;
  const ticket = Math.random().toString(36).slice(2);
  const name = ['lock', process.pid, start, ticket, thisHost()].join('.');
  for (let attempts = 1; ; attempts++) {
    createStateFolder(root);
    try {
      writeFileSync(statePath(root, name), '', { flag: 'wx' });
    } catch (error) {
      // Another run may just have removed the empty folder.
      if (errorCode(error) === 'ENOENT' && attempts < ATTEMPTS) continue;
      throw new HookshiftError(`cannot keep a journal in ${STATE_FOLDER}: ${describeError(error)}`);
    }
    const rival = activeWriter(root, name);
    if (rival === undefined) return name;
    release(root, name);
    if (attempts >= ATTEMPTS) throw new HookshiftError(rival);
    await sleep(Math.random() * 100);
  }
}

function release(root: string, name: string): void {
  attempt(() => rmSync(statePath(root, name), { force: true }));
}

/** A clause on the run that holds the root, if one does. */
export function activeWriter(root: string, ownLock?: string): string | undefined {
  const lock = stateFiles(root).find((name) => name !== ownLock && LOCK.test(name) && isLive(name));
  const [, pid, , host] = LOCK.exec(lock ?? '') ?? [];
  if (pid === undefined) return undefined;
  if (host === thisHost()) return `another run (process ${pid}) is writing to this project; wait for it to finish`;
  return (
    `another run (process ${pid} on ${host}) is writing to this project; ` +
    `if it has ended, delete ${STATE_FOLDER}/${lock}`
  );
}

/** A process on another host cannot be seen, so it counts as live. */
function isLive(lock: string): boolean {
  const [, pid, start, host] = LOCK.exec(lock) ?? [];
  if (host !== thisHost()) return true;
  const status = processStatus(Number(pid));
  if (status) return !status.ended && status.start === start;
  try {
    return process.kill(Number(pid), 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}

/** On Linux, the start time tells a process from a later one with the same number. */
function processStatus(pid: number): { ended: boolean; start?: string } | undefined {
  const stat = attempt(() => readFileSync(`/proc/${pid}/stat`, 'latin1'));
  const fields = stat?.slice(stat.lastIndexOf(')') + 2).split(' ');
  return fields && { ended: fields[0] === 'Z', start: fields[19] };
}

function thisHost(): string {
  return hostname().replace(/[^\w.-]/g, '_');
}
