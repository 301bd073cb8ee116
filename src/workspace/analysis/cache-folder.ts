import { readdirSync, rmSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, isAbsolute, join } from 'node:path';
import { attempt } from '../../base/failure.js';

const MAX_PACKS = 64;
const MAX_BYTES = 1024 ** 3;
const HOUR = 3_600_000;
const MAX_PACK_AGE = 30 * 24 * HOUR;

export function cacheFolder(): string | undefined {
  const { XDG_CACHE_HOME: chosen, LOCALAPPDATA: windows } = process.env;
  const configured = [chosen, windows].find((folder) => folder && isAbsolute(folder));
  const base = configured ?? attempt(() => join(homedir(), '.cache'));
  return base && join(base, 'hookshift');
}

/** Removes the packs beside the given one that were used least recently, and what killed runs left behind. */
export function prune(currentPack: string): void {
  const folder = dirname(currentPack);
  const files = readdirSync(folder)
    .filter((name) => /\.(?:pack|tmp)$/.test(name))
    .flatMap((name) => {
      const path = join(folder, name);
      const stats = statSync(path, { throwIfNoEntry: false });
      return stats ? [{ path, size: stats.size, age: Date.now() - stats.mtimeMs }] : [];
    });
  let bytes = 0;
  for (const [rank, { path, size, age }] of files.sort((a, b) => a.age - b.age).entries()) {
    bytes += size;
    const isOverLimit = rank >= MAX_PACKS || bytes > MAX_BYTES || age > MAX_PACK_AGE;
    const isSurplus = path.endsWith('.tmp') ? age > HOUR : isOverLimit;
    if (isSurplus && path !== currentPack) rmSync(path, { force: true });
  }
}
