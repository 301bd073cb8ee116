import { expect, test } from 'vitest';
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
    '<doctrine-mapping><mapped-superclass table="a" name="App\\Record"/><embeddable name="App\\Shelf"/>',
    ['entity App\\Record', 'embeddable App\\Shelf'],
  ],
  ['a.xml', '<constraint-mapping><class name="App\\Signup"/>', ['validator App\\Signup']],
  ['a.xml', '<serializer><class name="App\\Post"/>', ['serializer App\\Post']],
  [
    'a.xml',
    '<service id="a" class="App\\A" lazy="true"/><service id="App\\B" lazy="false"/><service id="App\\C"/>',
    ['lazy-service App\\A'],
  ],
])('%s with %j maps %j', (path, text, expected) => {
  expect(read(path, text).mappings.map(({ kind, name }) => `${kind} ${name}`)).toEqual(expected);
});

test.each([
  ['a.xml', '<property type="service" name="clock"/>'],
  ['a.neon', 'setup:\n\t- $clock = @time'],
  ['a.yaml', "properties:\n  zone: UTC\n  clock: '@time'"],
  ['a.yaml', "properties: { zone: UTC, clock: '@time' }"],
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
