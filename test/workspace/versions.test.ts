import { describe, expect, it } from 'vitest';
import { overlap, raisedTo } from '../../src/base/version-constraint.js';
import type { Package } from '../../src/project/project-input.js';
import type { Project } from '../../src/query/project.js';
import { isMet, mayBeMet } from '../../src/query/versions.js';

describe('a Composer constraint', () => {
  it.each([
    ['~8.1', '8.1.0 8.9.0', '8.0.9 9.0.0'],
    ['~8', '8.0.0 8.9.0', '9.0.0'],
    ['~8.1.2', '8.1.2 8.1.9', '8.1.1 8.2.0'],
    ['~8.1.2.3', '8.1.2', '8.1.3'],
    ['^0.3', '0.3.9', '0.4.0'],
    ['8.1', '8.1.0', '8.1.1'],
    ['>8.3', '8.3.1', '8.3.0'],
    ['<=8.3', '8.3.0', '8.3.1'],
    ['<8.3.0.1', '8.3.0', '8.3.1'],
    ['^7|^9', '7.1.0 9.1.0', '8.0.0'],
    ['>= 8.1, < 8.5', '8.1.0 8.4.9', '8.0.0 8.5.0'],
    ['>=8.1 !=8.2.1 <>8.2.2', '8.2.0 8.2.3', '8.0.0 8.2.1 8.2.2'],
    ['9.6 - 12', '9.6.0 12.9.0', '9.5.0 13.0.0'],
    ['9.6 - 12.0.0', '12.0.0', '12.0.1'],
    ['v8.1.*@dev', '8.1.7', '8.2.0'],
    ['^3.4@beta', '3.4.0-RC1 3.9.0', '3.3.0'],
    ['3.4.x-dev', '3.4.0 3.4.9', '3.5.0'],
    ['2.1.0 as 3.0.0', '2.1.0', '3.0.0'],
    ['>=9 <8 || ^10', '10.0.0', '9.0.0'],
  ])('"%s" allows %s and not %s', (constraint, allowed, refused) => {
    const versions = `${allowed} ${refused}`.split(' ');
    expect(versions.filter((version) => overlap(constraint, version)).join(' ')).toBe(allowed);
  });

  it.each(['*', '', '@dev', 'dev-main', 'dev-fix-2#1a2b3c as 3.4.0', 'self.version'])('"%s" may be any', (text) => {
    expect(['0.1.0', '99.0.0'].map((version) => overlap(text, version))).toEqual([true, true]);
  });

  it.each([
    ['^8.1', '^8.4'],
    ['^7.2.5', '^8.4.0'],
    ['^8', '^8.4'],
    ['~8.2.0', '~8.4.0'],
    ['~7.4', '~8.4'],
    ['>= 7.4', '>= 8.4'],
    ['>8.3', '>=8.4'],
    ['8.2.*', '8.4.*'],
    ['8.*', '^8.4'],
    ['*', '>=8.4'],
    ['8.2.12', '8.4.0'],
    ['<9', '>=8.4 <9'],
    ['>=8.1, <8.6', '>=8.4, <8.6'],
    ['>=7.4 <8.3', '>=8.4 <8.5'],
    ['>=8.1 !=8.4.2', '>=8.4 !=8.4.2'],
    ['8.1 - 8.5', '8.4 - 8.5'],
    ['7.4 - 8.3', '8.4 - 8.4'],
    ['^7.4 || ^8.0', '^8.4'],
    ['^7.4|^8.0|^9.0', '^8.4|^9.0'],
    ['^8.0 || ^8.1', '^8.4'],
    ['~8.2.0 || ~8.3.0', '~8.4.0'],
    ['~8.3.0 || ~8.4.0 || ~8.5.0', '~8.4.0 || ~8.5.0'],
    ['^7.4 || ^8.5', '^8.5'],
  ])('"%s" is raised to "%s"', (constraint, raised) => {
    expect([raisedTo('8.4', constraint), raisedTo('8.4', raised)]).toEqual([raised, raised]);
  });
});

it.each<[Package, boolean, boolean]>([
  [{ version: '6.4.45' }, true, true],
  [{ version: '7.2.9', constraint: '^7' }, false, false],
  [{ version: '8.0.0' }, true, true],
  [{ version: '7.x-dev' }, false, true],
  [{ version: 'dev-main', constraint: '^7.3' }, true, true],
  [{ constraint: '^6.4.45 || ^7.3' }, true, true],
  [{ constraint: '>=6.4.45' }, false, true],
  [{ constraint: '5.4 - 8' }, false, true],
  [{ constraint: '~7.2.0 || <6' }, false, false],
  [{}, false, true],
])('a fix of 6.4.45 and 7.3 with %j: is met %s, may be met %s', (found, is, may) => {
  const project = { input: { packages: new Map([['acme/orm', found]]) } } as unknown as Project;
  const requirement = { packages: ['acme/orm'], since: ['6.4.45', '7.3'] } as const;
  expect([isMet(requirement, project), mayBeMet(requirement, project)]).toEqual([is, may]);
});
