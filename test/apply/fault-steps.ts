import { cpSync } from 'node:fs';
import { Sandbox, type Ran } from '../support/cli.js';

export const WRITE = ['--write', '--no-cache', '--no-php'];

/** Each test starts a run for every step of a write. */
export const MANY_RUNS = { timeout: 600_000 };

/** Runs the command once for each of its steps, with the fault at that step, on a copy of the project. Counts them. */
export async function atEveryStep(
  project: Sandbox,
  fault: string,
  args: string[],
  check: (copy: Sandbox, ran: Ran) => Promise<void> | void,
): Promise<number> {
  for (let step = 1; ; step++) {
    const copy = new Sandbox();
    cpSync(project.root, copy.root, { recursive: true });
    const env = { FAULT: fault, FAULT_STEP: String(step), FAULT_FILE: copy.path('src/User.php') };
    const ran = await copy.run(args, { fault: 'file-system', env });
    if (!ran.stderr.includes('fault injected')) return step - 1;
    await check(copy, ran);
  }
}
