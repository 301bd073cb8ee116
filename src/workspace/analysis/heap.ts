import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

const LARGE_HEAP_BYTES = 160 * 1024 * 1024;

let collect: (() => void) | undefined;

/** Frees a project that is done with. Left to itself, V8 lets a heap grow fourfold before it looks for garbage. */
export function releaseMemory(): void {
  if (getHeapStatistics().used_heap_size < LARGE_HEAP_BYTES) return;
  collect ??= garbageCollector();
  collect();
}

function garbageCollector(): () => void {
  // A view has its project for a prototype, and V8 would keep the view's shape for two more collections.
  setFlagsFromString('--retain-maps-for-n-gc=0');
  const { gc } = globalThis;
  if (gc) return () => gc();
  setFlagsFromString('--expose-gc');
  const exposed = runInNewContext('gc') as () => void;
  setFlagsFromString('--no-expose-gc');
  return exposed;
}
