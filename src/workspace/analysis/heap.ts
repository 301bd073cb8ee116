import { setFlagsFromString } from 'node:v8';

const GROWTH_PERCENT = 40;
/** V8 takes this for its own choice. */
const UNSET = 0;

/**
 * Each round of planning leaves a whole project behind, and V8 lets a heap grow fourfold before it looks for garbage.
 * A forced collection would free the shapes of the project's objects too, and with them most of the optimised code.
 */
export async function withTightHeap<Result>(work: () => Promise<Result>): Promise<Result> {
  setFlagsFromString(`--heap-growing-percent=${GROWTH_PERCENT}`);
  try {
    return await work();
  } finally {
    setFlagsFromString(`--heap-growing-percent=${UNSET}`);
  }
}
