import { setFlagsFromString } from 'node:v8';

const FLAGS = [
  '--max-inlined-bytecode-size=60',
  '--max-inlined-bytecode-size-cumulative=150',
  '--no-turbo-loop-peeling',
  '--no-turbo-inline-array-builtins',
  '--no-allocation-site-pretenuring',
];

/** Later versions of V8 do not have it, and print an error. */
const NODE_20_FLAG = '--interrupt-budget=20000';

/**
 * A run is over in seconds, in which V8's defaults cost more than they bring: compiling with full inlining takes as
 * long as the work itself, a thousand warm functions wait too long for their turn, and one large file makes the
 * collector take all later syntax trees for long-lived. These flags change nothing but speed. They hold for the
 * whole process, so the command sets them and the library does not.
 */
export function tuneEngine(): void {
  for (const flag of FLAGS) setFlagsFromString(flag);
  if (process.versions.node.startsWith('20.')) setFlagsFromString(NODE_20_FLAG);
}
