import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

/** Runs once before the tests, so that those of the command line meet the present code. */
export default function build(): void {
  execFileSync(process.execPath, ['esbuild.config.js'], {
    cwd: fileURLToPath(new URL('../..', import.meta.url)),
    stdio: 'inherit',
  });
}
