import { vocabularyOf } from '../../src/facts/dialect.js';
import type { FileFacts } from '../../src/facts/facts.js';
import { PackedFacts } from '../../src/facts/packing/packed-facts.js';
import { summarise } from '../../src/facts/summarise.js';
import { FRAMEWORKS } from '../../src/frameworks/index.js';
import { openProject } from '../../src/query/open-project.js';
import type { Project } from '../../src/query/project.js';

const VOCABULARY = vocabularyOf(FRAMEWORKS);

/** The facts of a file, with all frameworks known. */
export function factsOf(source: string): FileFacts {
  return summarise(source, VOCABULARY);
}

/** A project with no dependencies. A single source is the file a.php. */
export function projectOf(files: string | Record<string, string>): Project {
  const sources = typeof files === 'string' ? { 'a.php': files } : files;
  const vendor = {
    classFile: () => undefined,
    functionFile: () => undefined,
    declarersOf: () => [],
    gettersNamed: () => [],
    referenceTakersNamed: () => [],
    usesGlobal: () => false,
    heirsOf: () => [],
    copyOf: () => undefined,
    isEmpty: () => true,
  };
  return openProject(
    {
      files: Object.entries(sources).map(([path, source]) => ({ path, packed: PackedFacts.of(factsOf(source)) })),
      textFiles: [],
      searchedFiles: [],
      vendor,
      packages: new Map(),
      published: [],
      source: (path) => sources[path] ?? '',
    },
    FRAMEWORKS,
  );
}
