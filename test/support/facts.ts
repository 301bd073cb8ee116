import { vocabularyOf } from '../../src/facts/dialect.js';
import type { FileFacts } from '../../src/facts/facts.js';
import { summarise } from '../../src/facts/summarise.js';
import { FRAMEWORKS } from '../../src/frameworks/index.js';

const VOCABULARY = vocabularyOf(FRAMEWORKS);

/** The facts of a file, with all frameworks known. */
export function factsOf(source: string): FileFacts {
  return summarise(source, VOCABULARY);
}
