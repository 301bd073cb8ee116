import { describe, expect, it } from 'vitest';
import { PackedFacts } from '../../src/facts/packing/packed-facts.js';
import { carriedOver, type FlowRecords } from '../../src/flow/records.js';
import { FRAMEWORKS } from '../../src/frameworks/index.js';
import { Project } from '../../src/query/project.js';
import { factsOf } from '../support/facts.js';
import { asText, migrate } from '../support/migration.js';

const CLASSES = ['Asked', 'Unasked', 'Unseen'];

/** Enough sinks for a search that is worth a record. */
const CROWD = `<?php\n${Array.from({ length: 600 }, (_, n) => `function f${n}($v) { json_encode($v); }\n`).join('')}`;

const FILES = {
  'classes.php': `<?php ${CLASSES.map((name) => `class ${name} {}`).join(' ')}`,
  'crowd.php': CROWD,
  'first.php': '<?php json_encode(new Asked());',
  'second.php': '<?php json_encode(new Unasked());',
};

function projectOf(sources: Record<string, string>, records?: FlowRecords): Project {
  const files = Object.entries(sources).map(([path, source]) => ({ path, packed: PackedFacts.of(factsOf(source)) }));
  const vendor = { classFile: () => undefined, functionFile: () => undefined, isEmpty: () => true };
  const source = (path: string): string => sources[path] ?? '';
  const input = { files, textFiles: [], searchedFiles: [], vendor, packages: new Map(), published: false, source };
  const project = new Project(input, FRAMEWORKS);
  if (records) project.observers.recall(carriedOver([], records, []));
  return project;
}

function encoderOf(name: string, project: Project): string | undefined {
  return project.observers.find('json', project.hierarchy.resolve(name))?.location.path;
}

function firstRecords(): FlowRecords {
  const project = projectOf(FILES);
  encoderOf('Asked', project);
  return project.observers.record();
}

describe('a recalled search', () => {
  it('answers for the classes that were asked about, or never found, without running', () => {
    const project = projectOf(FILES, firstRecords());
    expect([encoderOf('Asked', project), encoderOf('Unseen', project)]).toEqual(['first.php', undefined]);
    expect(project.observers.record().searches).toEqual([]);
  });

  it.each([
    ['nothing has changed', {}],
    ['a flow has ended', { 'first.php': '<?php json_encode(new stdClass());' }],
    [
      'only another sink is left',
      { 'first.php': '<?php json_encode(new stdClass());', 'second.php': '<?php json_encode(new Asked());' },
    ],
    ['there is a new sink', { 'third.php': '<?php json_encode(new Unseen());' }],
  ])('answers as a new one does where %s', (_, changes) => {
    const sources = { ...FILES, ...changes };
    for (const name of CLASSES) {
      expect(encoderOf(name, projectOf(sources, firstRecords()))).toBe(encoderOf(name, projectOf(sources)));
    }
  });
});

it('a follow-up in a large project converts only what no sink sees, and leaves nothing for a second run', async () => {
  const layered = (name: string): string => `<?php
class ${name} {
    private int $mode = 1;
    private int $size = 2;
    public function getMode(): int { return $this->mode; }
    public function get_mode(): int { return $this->getMode(); }
    public function getSize(): int { return $this->size; }
}
`;
  const sources = {
    'crowd.php': CROWD,
    'Seen.php': layered('Seen'),
    'Unseen.php': layered('Unseen'),
    'main.php': '<?php f7(new Seen()); echo (new Unseen())->get_mode();',
  };
  const tree = Object.fromEntries(Object.entries(sources).map(([path, text]) => [path, Buffer.from(text)]));
  const after = await migrate(tree);
  expect(asText(after)['main.php']).toContain('(new Unseen())->mode');
  expect(asText(after)['Seen.php']).toBe(sources['Seen.php']);
  expect(asText(await migrate(after))).toEqual(asText(after));
});
