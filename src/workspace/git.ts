import { spawnSync } from 'node:child_process';
import { pathFrom } from '../base/path-bytes.js';
import { childFolder } from './file-system.js';

/** What git prints in the folder, or `undefined` if it fails or is not installed. It writes nothing, and runs no hook. */
export function askGit(folder: string, ...args: string[]): string | undefined {
  const options = { cwd: childFolder(folder), maxBuffer: Infinity };
  const git = spawnSync('git', ['--no-optional-locks', '-c', 'core.fsmonitor=false', ...args], options);
  return git.status === 0 ? pathFrom(git.stdout).replace(/\n$/, '') : undefined;
}
