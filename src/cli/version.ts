import { createRequire } from 'node:module';

export function toolVersion(): string {
  return (createRequire(import.meta.url)('hookshift/package.json') as { version: string }).version;
}
