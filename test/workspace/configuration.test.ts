import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Ajv } from 'ajv';
import { describe, expect, it } from 'vitest';
import schema from '../../src/workspace/settings/hookshift.schema.json' with { type: 'json' };
import { REPOSITORY, Sandbox } from '../support/cli.js';
import { CART, CART_AND_USER } from '../support/projects.js';

function configured(config: unknown): Sandbox {
  return new Sandbox({ ...CART_AND_USER, 'hookshift.json': JSON.stringify(config) });
}

describe('hookshift.json', () => {
  it('gives the defaults, and flags win over it', async () => {
    const project = configured({ version: 1, paths: ['src'], accessors: 'keep', exclude: ['User.php'] });
    expect(await project.json()).toMatchObject({ accessors: 'keep', changes: [{ path: 'src/Cart.php' }] });
    expect(await project.json(['.', '--accessors', 'remove'])).toMatchObject({
      accessors: 'remove',
      changes: [{ path: 'main.php' }, { path: 'src/Cart.php' }],
    });
    expect((await project.json(['--no-config'])).changes).toHaveLength(3);
  });

  it('verifies every write, unless --no-verify is given', async () => {
    const project = configured({ verify: 'false' });
    expect((await project.run([])).code).toBe(0);
    expect((await project.run(['--write'])).stderr).toContain('the verify command already fails');
    expect((await project.run(['--write', '--no-verify'])).code).toBe(0);
  });

  it('can lie elsewhere, and its paths start from there', async () => {
    const project = new Sandbox({
      ...CART,
      'tools/shift.json': JSON.stringify({
        paths: ['../src'],
        transforms: ['./sign.mjs'],
        options: { by: 'us', year: 2001 },
      }),
      'tools/sign.mjs': 'export default (file, api, { by, year }) => `${file.source}// ${by} ${year}\\n`;',
    });
    const { changes } = await project.json(['--config', 'tools/shift.json', '--by=them']);
    expect(changes).toHaveLength(1);
    expect(changes[0]?.diff).toContain('+// them 2001\n');
  });

  it.each([
    ['UTF-8 with a byte-order mark', 'utf8'],
    ['UTF-16', 'utf16le'],
  ] as const)('may be saved as %s', async (_, encoding) => {
    const project = new Sandbox({
      ...CART,
      'hookshift.json': Buffer.from('\ufeff{\r\n"accessors": "keep"}', encoding),
    });
    expect((await project.json()).accessors).toBe('keep');
  });

  it.each([
    [{ exlude: [] }, 'unknown key "exlude"; did you mean "exclude"?'],
    [{ accessors: 'drop' }, '"accessors" must be "remove" or "keep" or "deprecate", not "drop"'],
    [{ exclude: 'src' }, '"exclude" must be an array, not "src"'],
    [{ paths: ['src', 3] }, '"paths[1]" must be a string, not 3'],
    [{ transforms: [] }, '"transforms" must not be empty'],
    [{ jobs: 0 }, '"jobs" must be >= 1, not 0'],
    [{ version: 2 }, '"version" must be 1, not 2'],
    [[], 'the file must be an object, not []'],
  ])('names the key in %j', async (config, message) => {
    expect(await configured(config).run([])).toMatchObject({
      code: 2,
      stderr: `hookshift: hookshift.json:1: ${message}\n`,
    });
  });

  it.each([
    ['"exlude": []', 'unknown key'],
    ['"trust": [{ "path": "a", "wy": "b" }]', 'unknown key'],
    ['"jobs": "2"', 'must be an integer'],
    ['"accept": ["null-reciever"]', 'did you mean null-receiver'],
    ['"trust": [{ "path": "a", "reason": "moked" }]', 'did you mean mocked'],
    ['"transforms": ["magik"]', 'unknown transform'],
    ['"paths": ["src", "gone"]', 'no such file'],
    ['"paths": ["src",]', "not valid JSON: Unexpected token ']'\n"],
    ['"unsafe": True', 'not valid JSON'],
    ['// a comment', 'not valid JSON'],
    ['"verify": "make test', 'not valid JSON'],
  ])('names the line of %s', async (line, complaint) => {
    const text = `{\r\n\t"version": 1,\r\n\t"exclude": [],\r\n\t${line},\r\n\t"hooks": true\r\n}\r\n`;
    const { code, stderr } = await new Sandbox({ ...CART, 'hookshift.json': text }).run([]);
    expect([code, /^hookshift: hookshift\.json:(\d+)/.exec(stderr)?.[1]]).toEqual([2, '4']);
    expect(stderr).toContain(complaint);
  });

  it('names the last line of a file that ends early, and none for a flag', async () => {
    const project = new Sandbox({ ...CART, 'hookshift.json': '{\n"accept": ["secret"],\n"hooks":\n' });
    expect((await project.run([])).stderr).toContain('hookshift.json:3 is not valid JSON');
    project.write({ 'hookshift.json': '{ "accept": ["secret"] }' });
    expect((await project.run(['--accept', 'sekret'])).stderr).toMatch(/^hookshift: accept: /);
  });

  it('has a valid schema, whose keys the manual lists and whose example it accepts', () => {
    const manual = readFileSync(join(REPOSITORY, 'docs/configuration.md'), 'utf8');
    for (const key of Object.keys(schema.properties)) expect(manual).toContain(`| \`${key}\` |`);
    expect(new Ajv({ strict: true }).validate(schema, JSON.parse(/```json\n([^`]*)```/.exec(manual)?.[1] ?? ''))).toBe(
      true,
    );
  });
});
