import { isUtf8 } from 'node:buffer';

/** Text in the form that the analysis uses: one character for each byte of its UTF-8. */
export function asBytes(text: string): string {
  return Buffer.from(text).toString('latin1');
}

/** Source bytes as a person reads them: UTF-8 where they are valid as that, else Latin-1. */
export function readable(latin1: string): string {
  return latin1.replace(/[\x80-\xff]+/g, (run) => {
    const bytes = Buffer.from(run, 'latin1');
    return isUtf8(bytes) ? bytes.toString() : run;
  });
}

/** A copy that can be kept. V8 keeps a whole source alive for as long as a slice of it. */
export function detached(text: string): string {
  return Buffer.from(text, 'latin1').toString('latin1');
}
