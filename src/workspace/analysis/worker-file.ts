import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/**
 * The bundle of worker.ts, which the build puts beside the other bundles. Code that runs unbundled
 * has none, and so neither threads nor a cache.
 */
export function workerFile(): string | undefined {
  const file = fileURLToPath(new URL('./analysis-worker.js', import.meta.url));
  return existsSync(file) ? file : undefined;
}
