import { closeSync, openSync, readSync } from 'node:fs';
import { attempt } from '../base/failure.js';

const HEAD_BYTES = 4096;

/** The first lines of a file, as latin1. One that cannot be read has none. */
export function readHead(absolute: string): string {
  const descriptor = attempt(() => openSync(absolute, 'r'));
  if (descriptor === undefined) return '';
  const bytes = Buffer.allocUnsafe(HEAD_BYTES);
  const length = attempt(() => readSync(descriptor, bytes)) ?? 0;
  closeSync(descriptor);
  return bytes.toString('latin1', 0, length);
}
