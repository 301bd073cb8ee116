import { closeSync, fstatSync, readSync } from 'node:fs';
import { attempt } from '../base/failure.js';
import { openSync } from './file-system.js';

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

/** Holds nearly any source file, which saves asking for its size and allocating that. */
const scratch = Buffer.allocUnsafeSlow(1024 * 1024);

/** The first bytes of a file, up to the limit. The next read may overwrite them. */
export function readStart(absolute: string, limit: number): Buffer {
  const descriptor = openSync(absolute, 'r');
  try {
    const bytes = fill(descriptor, scratch);
    if (bytes.length < scratch.length) return bytes;
    const size = Math.min(fstatSync(descriptor).size, limit);
    return fill(descriptor, Buffer.allocUnsafe(size));
  } finally {
    closeSync(descriptor);
  }
}

function fill(descriptor: number, bytes: Buffer): Buffer {
  let length = 0;
  for (let read = 1; read > 0 && length < bytes.length; length += read) {
    read = readSync(descriptor, bytes, length, bytes.length - length, length);
  }
  return bytes.subarray(0, length);
}
