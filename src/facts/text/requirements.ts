import { lower } from '../type-ref.js';
import type { TextFile } from './references.js';

/** What a composer.json says of its package. Names are in lower case. */
export interface Requirements {
  name: string;
  /** The packages that are installed wherever this one is. */
  required: string[];
  /** Those that it needs for development, or suggests. */
  optional: string[];
}

/** Nothing for a file that names no package. Discovery reports one that is no JSON. */
export function readRequirements({ text }: TextFile): Requirements | undefined {
  const manifest = membersOf(parsed(text));
  if (typeof manifest.name !== 'string') return undefined;
  const namesIn = (section: string): string[] => Object.keys(membersOf(manifest[section])).map(lower);
  return {
    name: lower(manifest.name),
    required: namesIn('require'),
    optional: [...namesIn('require-dev'), ...namesIn('suggest')],
  };
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function membersOf(value: unknown): Record<string, unknown> {
  return typeof value === 'object' ? { ...value } : {};
}
