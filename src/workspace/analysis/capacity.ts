import { join } from 'node:path';
import { getHeapStatistics } from 'node:v8';
import { attempt, HookshiftError } from '../../base/failure.js';
import type { PhpFile } from '../discovery/discovery.js';
import { statSync } from '../file-system.js';

const MEGABYTE = 1024 * 1024;
/** The heap that a plan takes for each byte of PHP. */
const HEAP_PER_BYTE = 20;
/** A longer file is mostly data, of which the plan keeps nothing. */
const LONGEST_CODE = MEGABYTE / 4;

/** Refuses a project that would exhaust the heap, which V8 reports only after minutes, and by crashing. */
export function checkCapacity(root: string, files: readonly PhpFile[]): void {
  const sizes = files.map(({ path }) => attempt(() => statSync(join(root, path)).size) ?? 0);
  const code = sizes.reduce((sum, size) => sum + Math.min(size, LONGEST_CODE), 0);
  const needed = Math.ceil((code * HEAP_PER_BYTE) / MEGABYTE);
  const available = Math.floor(getHeapStatistics().heap_size_limit / MEGABYTE);
  if (needed <= available) return;
  throw new HookshiftError(
    `the project is too large: its ${files.length} PHP files need about ${needed} MB of memory, and Node's limit is ` +
      `${available} MB. Raise it with NODE_OPTIONS=--max-old-space-size=${needed}, or use --exclude for code that never runs`,
  );
}
