import { setFlagsFromString } from 'node:v8';

const FLAGS = [
  '--max-inlined-bytecode-size=60', '--max-inlined-bytecode-size-cumulative=150', '--no-turbo-loop-peeling', '--no-turbo-inline-array-builtins',
  '--no-allocation-site-pretenuring', '--heap-growing-percent=1000',
];

/**
 * A run is over in seconds, in which V8's defaults cost more than they bring: compiling with full
 * inlining takes as long as the work itself, in every thread; one large file makes the collector
 * take all later syntax trees for long-lived; and full collections free little while the index grows.
 * These flags change no result. They hold for the whole process, so the command sets them and the library does not.
 */
export function tuneEngine(): void {
  for (const flag of FLAGS) setFlagsFromString(flag);
}
