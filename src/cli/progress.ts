import type { Ora } from 'ora';
import type { Progress } from '../index.js';
import { plain, printable } from '../report/text/style.js';
import { isQuiet, paintFor, tell } from './terminal.js';

const REDRAW_MS = 80;

/** Runs `work` under a spinner on a terminal. Elsewhere only the runs of a verify command are shown, a line each. */
export async function withProgress<T>(work: (onProgress: (progress: Progress) => void) => Promise<T>): Promise<T> {
  if (isQuiet()) return work(() => undefined);
  if (!process.stderr.isTTY || process.env.TERM === 'dumb' || process.env.CI) {
    return work(({ stage, message }) => stage === 'verify' && tell(`${message}\n`));
  }
  const { default: ora } = await import('ora');
  const color = paintFor(process.stderr) !== plain && 'cyan';
  const spinner: Ora = ora({ discardStdin: false, color }).start('Finding files');
  let shownStage = '';
  let shownAt = 0;
  try {
    return await work(({ stage, message }) => {
      if (stage === shownStage && stage !== 'verify' && performance.now() - shownAt < REDRAW_MS) return;
      shownStage = stage;
      shownAt = performance.now();
      spinner.text = printable(message);
      // Its own timer cannot fire while this thread is busy.
      spinner.render();
    });
  } finally {
    spinner.stop();
  }
}
