import { coloured, plain, type Paint } from '../report/text/style.js';

interface OutputSettings {
  /** Absent: by the stream and the environment. */
  color?: boolean;
  quiet?: boolean;
}

let output: OutputSettings = {};

export function configureOutput({ color, quiet }: OutputSettings): void {
  output = { color, quiet };
}

export function isQuiet(): boolean {
  return output.quiet ?? false;
}

export function paintFor(stream: NodeJS.WriteStream): Paint {
  const isCapable = stream.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
  return (output.color ?? isCapable) ? coloured : plain;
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

/** For what `--quiet` leaves out. */
export function inform(text: string): void {
  if (!isQuiet()) tell(text);
}
