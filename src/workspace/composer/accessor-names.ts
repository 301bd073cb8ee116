import { readFileSync } from 'node:fs';
import { attempt } from '../../base/failure.js';
import { lower } from '../../facts/type-ref.js';
import { phpFilesIn } from './getter-declarers.js';

/** A declaration, or an alias in a trait's rules. */
const DECLARED = /\b(?:function\s+&?\s*|as\s+(?:public\s+)?)((?:get|set|is|has)[\w\x80-\xff]+)\s*[(;]/gi;

/** The lower-case names of all that is declared like an accessor in a folder's PHP files. */
export function accessorNamesIn(root: string): Set<string> {
  const names = new Set<string>();
  for (const path of phpFilesIn(root)) {
    const text = attempt(() => readFileSync(path, 'latin1')) ?? '';
    for (const [, name = ''] of text.matchAll(DECLARED)) names.add(lower(name));
  }
  return names;
}
