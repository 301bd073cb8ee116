import { createInterface } from 'node:readline';

const CTRL_C = '\x03';
const CTRL_D = '\x04';

/** The user's answers: single key presses at a terminal, else the first letter of each line. */
export async function* keys(): AsyncGenerator<string, void> {
  const { stdin } = process;
  if (!stdin.isTTY) {
    for await (const line of createInterface({ input: stdin })) if (line.trim() !== '') yield line.trim().charAt(0);
    return;
  }
  stdin.setRawMode(true);
  try {
    const chunks: AsyncIterable<string> = stdin.setEncoding('utf8').iterator({ destroyOnReturn: false });
    for await (const chunk of chunks) {
      // An arrow key sends an escape sequence, whose last letter is no answer.
      if (chunk.startsWith('\x1b')) continue;
      for (const key of chunk.replace(/\s/g, '')) {
        if (key === CTRL_D) return;
        if (key !== CTRL_C) yield key;
        else {
          stdin.setRawMode(false);
          process.kill(process.pid, 'SIGINT');
        }
      }
    }
  } finally {
    stdin.setRawMode(false);
  }
}
