import { describe, expect, it } from 'vitest';
import { Sandbox } from '../support/cli.js';
import { CART_AND_USER } from '../support/projects.js';

const suite = (name: string, ...content: string[]): string =>
  `<testsuite name="${name}">${content.join('')}</testsuite>`;
const report = (...content: string[]): string => `<?xml version="1.0"?>\n<testsuites>${content.join('')}</testsuites>`;
const test = (name: string, content = ''): string => `<testcase name="${name}" classname="T">${content}</testcase>`;

const FAILURE = '<failure>No database.</failure>';
const [SET_A, SET_B] = ['sum with data set &quot;a&quot;', 'sum with data set &quot;b&quot;'];
const sums = (...tests: string[]): string => report(suite('all', suite('T::sum', ...tests)));
const USUAL = sums(test(SET_A), test(SET_B, FAILURE));

/** The suite fails anyway. It runs `then` once User::getAge() is gone, and else reports `before`. */
function projectWith(before: string, after: string, then = 'cp ../after.xml junit.xml'): Sandbox {
  const verify = `if grep -q getAge src/User.php; then cp ../before.xml junit.xml; else ${then}; fi; exit 1`;
  const config = JSON.stringify({ verify, verifyReport: 'junit.xml' });
  return new Sandbox({ ...CART_AND_USER, 'hookshift.json': config, '../before.xml': before, '../after.xml': after });
}

async function dropped(project: Sandbox): Promise<string[]> {
  const { findings } = await project.json(['--write', '--no-php']);
  return findings.filter(({ outcome }) => outcome === 'skipped').map(({ subject }) => subject);
}

describe('--verify-report', () => {
  it.each([
    ['nothing changes', USUAL],
    [
      'a failing test fails otherwise',
      sums(test(SET_A), test(SET_B, '<error>undefined method User::getAge()</error>')),
    ],
    ['a failing test is gone, and the order changes', sums(test('new', FAILURE), test(SET_A))],
    ['a data set has a random name', sums(test('sum with data set 8f3a'), test(SET_B, FAILURE))],
    ['a test only prints a failure', sums(test(SET_A, '<system-out><![CDATA[<failure/>]]></system-out>'))],
  ])('keeps all findings when %s', async (_, after) => {
    expect(await dropped(projectWith(USUAL, after))).toEqual([]);
  });

  it.each([
    ['another data set fails instead', USUAL, sums(test(SET_A, FAILURE), test(SET_B))],
    ['a test is skipped', USUAL, sums(test(SET_A, '<skipped/>'))],
    ['a test warns', USUAL, sums(test(SET_A, '<warning/>'))],
    ['a test is gone', USUAL, sums(test(SET_B, FAILURE))],
    ['a status says so', report('<testcase name="a"/>'), report('<testcase name="a" status="undefined"/>')],
    ['its namesake passes instead', sums(test('a'), test('a', FAILURE)), sums(test('a', FAILURE), test('a'))],
    [
      'it fails in one suite of two',
      report(suite('x', test('a')), suite('y', test('a'))),
      report(suite('y', test('a'))),
    ],
    ['the report is cut short', USUAL, USUAL.replace('</testsuites>', '')],
    ['the report is empty', USUAL, ''],
  ])('drops the finding when %s', async (_, before, after) => {
    expect(await dropped(projectWith(before, after))).toEqual(['User::$age']);
  });

  it.each([
    ['crashes and leaves the old report', 'echo Fatal error'],
    ['is killed after its report', 'cp ../after.xml junit.xml; kill -9 $$'],
  ])('drops the finding when the suite %s', async (_, then) => {
    expect(await dropped(projectWith(USUAL, USUAL, then))).toEqual(['User::$age']);
  });

  it('blames by what the broken tests say, and shows it', async () => {
    const error = (method: string): string => `<error>Call to undefined method ${method}()</error>`;
    const after = sums(test(SET_A, error('User::getAge')), test(SET_B, error('Cart::getTotal')));
    const { findings, verifyRuns } = await projectWith(USUAL, after).json(['--write']);
    expect(verifyRuns).toBe(3);
    expect(findings.flatMap(({ blockers }) => blockers)).toMatchObject([
      { output: 'T::sum with data set "a"\nerror\nCall to undefined method User::getAge()' },
    ]);
  });

  it.each([
    [['--verify', 'true'], 'ends without a whole JUnit report in junit.xml'],
    [['--verify-report', 'composer.json'], 'exits with 1 without a whole JUnit report in composer.json'],
    [['--verify', 'cp ../after.xml junit.xml'], 'junit.xml has no test that passes before any change'],
    [['--no-verify-report'], 'With --verify-report, only the tests that pass now must keep passing.'],
    [['--no-verify', '--verify-report', 'junit.xml'], 'a verify report needs a verify command'],
  ])('stops before any change with %j', async (args, message) => {
    const project = projectWith(USUAL, sums(test(SET_A, FAILURE)));
    project.write({ 'junit.xml': USUAL });
    const { code, stderr } = await project.run(['--write', ...args]);
    expect(stderr).toContain(message);
    expect(code).toBe(2);
    expect(project.files()).toMatchObject(CART_AND_USER);
  });
});
