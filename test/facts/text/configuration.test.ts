import { expect, test } from 'vitest';
import { readTextFile } from '../../../src/facts/text/read-text.js';
import { References } from '../../../src/facts/text/references.js';
import { FRAMEWORKS } from '../../../src/frameworks/index.js';
import { read } from '../../support/texts.js';

test.each([
  ['a.yaml', 'calls:\n  - [SETCLOCK, [\'@=service("a").getZone()\']]\n  # - setYear: []', ['setclock', 'getzone']],
  ['a.yml.dist', "label: 'a # b' # c\nfactory: ['@a', getClock]", ['getclock']],
  ['a.neon', 'setup:\n\t- setClock(@clock::getZone())', ['setup', 'setclock', 'getzone']],
  ['a.xml', '<!-- setYear --><call method="setClock"/><argument default-priority-method="getPriority"/>', ['setclock']],
  ['a.json', '{"a": "Story::getLead", "b": "isOpen", "c": "what getYear gives"}', ['getlead', 'isopen']],
  ['a.ini', 'handler = getLead\n; what getYear gives', ['getlead']],
])('%s with %j names %j', (path, text, expected) => {
  expect([...read(path, text).methods.keys()]).toEqual(expected);
});

test.each(['phpstan-baseline.neon', 'psalm.xml', 'tools/phpunit.xml.dist', 'composer.json', '.github/ci.yml'])(
  '%s is not loaded',
  (path) => {
    let loads = 0;
    readTextFile(
      {
        path,
        get text(): string {
          return `"getLead" ${++loads}`;
        },
      },
      FRAMEWORKS,
      new References(),
    );
    expect(loads).toBe(0);
  },
);

test.each(['skin/i18n/en.json', 'public/build/stats.json'])('%s names no method', (path) => {
  expect(read(path, '{"label": "getLead"}').methods.size).toBe(0);
});
