import { hash } from 'node:crypto';

/** 128 bits of the content's SHA-256, in hexadecimal. */
export function digest(content: Buffer | string): string {
  return hash('sha256', content).slice(0, 32);
}
