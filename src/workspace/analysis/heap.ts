import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

const LARGE_HEAP_BYTES = 160 * 1024 * 1024;

let collect: NodeJS.GCFunction | undefined;

/**
 * Frees a project that is done with. Left to itself, V8 lets a heap grow fourfold before it looks for garbage.
 *
 * A forced collection would also free the shapes of the project's objects, and with them most of the optimised code.
 * One that V8 starts by itself keeps them, and runs on another core. It asks whether one is due after each minor one.
 */
export function releaseMemory(): void {
  if (getHeapStatistics().used_heap_size < LARGE_HEAP_BYTES) return;
  collect ??= garbageCollector();
  setFlagsFromString('--incremental-marking-hard-trigger=1');
  collect({ type: 'minor' });
  setFlagsFromString('--incremental-marking-hard-trigger=0');
}

function garbageCollector(): NodeJS.GCFunction {
  const { gc } = globalThis;
  if (gc) return gc;
  setFlagsFromString('--expose-gc');
  const exposed = runInNewContext('gc') as NodeJS.GCFunction;
  setFlagsFromString('--no-expose-gc');
  return exposed;
}
