import { createRequire } from 'node:module';

export function toolVersion(): string {
  const load = createRequire(import.meta.url);
  const { version } = load('hookshift/package.json') as { version: string };
  return version;
}
