import { vocabularyOf } from '../../src/facts/dialect.js';
import type { FileFacts } from '../../src/facts/facts.js';
import { PackedFacts } from '../../src/facts/packing/packed-facts.js';
import { summarise } from '../../src/facts/summarise.js';
import { FRAMEWORKS } from '../../src/frameworks/index.js';
import { Project } from '../../src/query/project.js';

const VOCABULARY = vocabularyOf(FRAMEWORKS);

/** The facts of a file, with all frameworks known. */
export function factsOf(source: string): FileFacts {
  return summarise(source, VOCABULARY);
}

/** A project of one file, with no dependencies. */
export function projectOf(source: string): Project {
  const vendor = { classFile: () => undefined, functionFile: () => undefined, isEmpty: () => true };
  return new Project(
    {
      files: [{ path: 'a.php', packed: PackedFacts.of(factsOf(source)) }],
      textFiles: [],
      searchedFiles: [],
      vendor,
      packages: new Map(),
      published: false,
      source: () => source,
    },
    FRAMEWORKS,
  );
}
