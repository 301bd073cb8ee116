import { expect, test } from 'vitest';
import { locateText, membersIn } from '../../src/facts/text/references.js';
import { NATIVE_LAZY_OBJECTS } from '../../src/frameworks/doctrine/configuration.js';
import { read } from '../support/texts.js';

test.each([
  [
    'a.yml',
    'App\\Loan:\n  type: entity\nApp\\Shelf:\n  type: embeddable',
    ['entity App\\Loan', 'embeddable App\\Shelf'],
  ],
  ['a.yml', '"App\\\\Post":\r\n  attributes:\r\n    title: ~', ['serializer App\\Post']],
  ['a.yml', 'resources:\n  App\\Post: ~', ['serializer App\\Post']],
  [
    'a.yml',
    'App\\Signup:\n  getters:\n    adult: ~\nApp\\User:\n  ida: { name: Ida }',
    ['validator App\\Signup', 'fixture App\\User'],
  ],
  [
    'a.yml',
    'services:\n  a:\n    lazy: true\n    class: App\\A\n  App\\B: { lazy: true }\n  App\\C:\n    lazy: false',
    ['lazy-service App\\A', 'lazy-service App\\B'],
  ],
  ['a.yml', 'when@prod:\n  services:\n    App\\:\n      resource: ../src\n      lazy: true', ['lazy-service App\\']],
  [
    'a.xml',
    '<doctrine-mapping><mapped-superclass table="a" name="App\\Record"/><embeddable name="App\\Shelf"/></doctrine-mapping>',
    ['entity App\\Record', 'embeddable App\\Shelf'],
  ],
  ['a.xml', '<constraint-mapping><class name="App\\Signup"/></constraint-mapping>', ['validator App\\Signup']],
  ['a.xml', '<serializer><class name="App\\Post"/></serializer>', ['serializer App\\Post']],
  [
    'a.xml',
    '<service id="a" class="App\\A" lazy="true"/><service id="App\\B" lazy="false"/><service id="App\\C"/>',
    ['lazy-service App\\A'],
  ],
  [
    'a.yml',
    'validation: { auto_mapping: { App\\Entity\\: [], App\\Dto\\*Input: [] } }',
    ['auto-validated App\\Entity\\', 'auto-validated App\\Dto\\'],
  ],
])('%s with %j maps %j', (path, text, expected) => {
  expect(read(path, text).mappings.map(({ kind, name }) => `${kind} ${name}`)).toEqual(expected);
});

test.each([
  ['a.xml', '<service><property type="service" name="clock"/></service>'],
  ['a.neon', 'setup:\n\t- $clock = @time'],
  ['a.yaml', 'services:\n  a:\n    properties:\n      zone: UTC\n      clock: @time'],
  ['a.yaml', "services: { a: { properties: { zone: UTC, 'clock': '@time' } } }"],
  ['a.yaml', 'services: { a: { properties: { clock: ['],
])('%s with %j assigns clock', (path, text) => {
  expect(read(path, text).assigned.has('clock')).toBe(true);
});

test('a property path gives each of its steps', () => {
  expect([...read('a.yaml', 'propertyPath: address.post_code\ntype-property: kind').paths.keys()]).toEqual([
    'address',
    'postcode',
  ]);
});

test('native lazy objects count only when they are switched on', () => {
  expect(
    ['true', 'false'].map((value) =>
      read('a.yaml', `enable_native_lazy_objects: ${value}`).switches.has(NATIVE_LAZY_OBJECTS),
    ),
  ).toEqual([true, false]);
});

test.each([
  ['a.yml', 'App\\Badge:\n  getters:\n    code:\n      - NotBlank: ~', 1],
  ['a.yml', 'App\\Badge: { getters: { code: [ { NotBlank: ~ } ] } }', 1],
  ['a.yml', '# note\n{ "App\\\\Badge": { "getters": { "code": [] } } }', 2],
  ['a.yml', '---\n  App\\Badge:\n    getters: !tagged { code: !php/const A::B }', 2],
  ['a.yml', '\xef\xbb\xbfApp\\Badge:\r\n\tgetters: { code: ~ }', 1],
  ['a.yml', 'base: &base\n  getters: { code: ~ }\nApp\\Badge: *base', 3],
  ['a.yml', 'a: &a { code: ~ }\nb: &b {}\nApp\\Badge:\n  getters:\n    <<: [*a, *b]', 3],
  [
    'a.xml',
    '<v:constraint-mapping>\n<v:class name = \'App&#92;Badge\'><v:getter property="code"/></v:class></v:constraint-mapping>',
    2,
  ],
])('%s with %j constrains the getter', (path, text, line) => {
  const found = read(path, text).mappings.map((mapping) => [
    mapping.name,
    locateText(mapping).line,
    membersIn(mapping, 'getter'),
  ]);
  expect(found).toEqual([['App\\Badge', line, ['code']]]);
});

test.each([
  ['a.yml', 'App\\Badge: { getters: { code: ['],
  ['a.yml', `App\\Badge: { getters: { code: ${'['.repeat(50_000)}`],
  ['a.xml', '<constraint-mapping><class name="App\\Badge"><getter property="code/></class></constraint-mapping>'],
])('a broken %s counts by its words', (path, text) => {
  const mapping = read(path, text).mappings.find(({ kind, name }) => kind === 'validator' && name === 'App\\Badge');
  expect(mapping?.certainty).toBe('possible');
  expect(mapping && membersIn(mapping, 'getter')).toContain('code');
});

test('aliases that double at each level are read once', () => {
  const levels = Array.from(
    { length: 60 },
    (_, level) => `a${level + 1}: &a${level + 1} { <<: [*a${level}, *a${level}], b: *a${level} }`,
  );
  const text = `a0: &a0 { class: App\\A, lazy: true }\n${levels.join('\n')}`;
  expect(new Set(read('a.yml', text).mappings.map(({ name }) => name))).toEqual(new Set(['App\\A']));
});
