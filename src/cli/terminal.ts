import { coloured, plain, type Paint } from '../report/text/style.js';

export function paintFor(stream: NodeJS.WriteStream): Paint {
  return stream.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb' ? coloured : plain;
}

/** Waits while the reader is slow. Resolves to false once it has gone, as `head` does. */
export function print(content: string | Buffer): Promise<boolean> {
  return new Promise((resolve, reject) => {
    process.stdout.write(content, (error?: NodeJS.ErrnoException | null) => {
      if (!error || error.code === 'EPIPE' || error.code === 'ERR_STREAM_DESTROYED') resolve(!error);
      else reject(error);
    });
  });
}

export function tell(text: string): void {
  process.stderr.write(text);
}
