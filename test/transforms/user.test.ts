import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { REPOSITORY, Sandbox } from '../support/cli.js';
import { APPLICATION, CART } from '../support/projects.js';

const EXAMPLE = join(REPOSITORY, 'examples/transforms/rename-method.ts');
const RENAME = ['-t', EXAMPLE, '--method=Shop\\Basket::add', '--to=addItem'];
const REPLACE = 'export default (file, api, { from, to }) => file.source.replaceAll(from, to);\n';

describe("a user's transform", () => {
  it("in jscodeshift's shape gets options, and goes through preview, write and undo", async () => {
    const files = {
      ...APPLICATION,
      'a.php': '<?php old();\r\n',
      'tests/b.php': '<?php old();',
      'c.php': '<?php other();',
      'swap.mjs': REPLACE,
    };
    const project = new Sandbox(files);
    const args = ['-t', './swap.mjs', '--from=old()', '--to', 'one();\ntwo()'];
    expect((await project.json(args)).findings).toMatchObject([
      { transform: 'swap', subject: 'a.php' },
      { subject: 'tests/b.php' },
    ]);
    await project.run([...args, '--write']);
    expect(project.files()).toEqual({
      ...files,
      'a.php': '<?php one();\r\ntwo();\r\n',
      'tests/b.php': '<?php one();\ntwo();',
    });
    await project.run(['undo']);
    expect(project.files()).toEqual(files);
  });

  it.each([
    [
      'own.ts',
      'import { defineTransform, type TransformFile } from "hookshift";\n' +
        'export default defineTransform((file: TransformFile) => `${file.source}1;`);',
    ],
    [
      'own.mjs',
      'import { defineTransform } from "hookshift";\n' +
        'export default defineTransform(async (file) => `${file.source}1;`);',
    ],
    ['own.cjs', 'module.exports = (file) => { console.log("debugging"); return `${file.source}1;`; };'],
  ])('loads from %s in a project that has not installed hookshift', async (name, code) => {
    const files = { 'a.php': '<?php ', [name]: code };
    const project = new Sandbox(files);
    expect((await project.json(['-t', name])).changes[0]?.diff).toContain('+<?php 1;');
    expect(project.files()).toEqual(files);
  });

  it('sees real characters, and each file keeps its encoding', async () => {
    const project = new Sandbox({
      'utf8.php': '\ufeff<?php "é";',
      'latin1.php': Buffer.from('<?php "é";', 'latin1'),
      'swap.mjs': REPLACE,
    });
    const { findings } = await project.json(['-t', 'swap.mjs', '--from=é', '--to=€']);
    expect(findings).toMatchObject([
      { subject: 'latin1.php', blockers: [{ reason: 'transform-error' }] },
      { outcome: 'converted' },
    ]);
    await project.run(['-t', 'swap.mjs', '--from=é', '--to=è', '--write']);
    expect(project.files()).toMatchObject({
      'utf8.php': '\xef\xbb\xbf<?php "\xc3\xa8";',
      'latin1.php': '<?php "\xe8";',
    });
  });

  it('that fails on some files is reported, and the run goes on', async () => {
    const project = new Sandbox({
      ...Object.fromEntries(
        ['breaks', 'fine', 'number', 'overlaps', 'throws'].map((name) => [`${name}.php`, '<?php f(1);\n']),
      ),
      'own.mjs': `export default ({ path, source }, api) => {
        if (path === 'throws.php') throw new TypeError('no luck');
        if (path === 'overlaps.php') for (const kind of ['call', 'number']) api.replace(api.find(kind)[0], '2');
        return { 'breaks.php': source + '}', 'fine.php': source + 'g();', 'number.php': 7 }[path] ?? api.toSource();
      };`,
    });
    const { code, stderr } = await project.run(['-t', 'own.mjs', '--write']);
    expect(code).toBe(0);
    for (const line of [
      'breaks.php:2 would no longer parse',
      'expected the new source as a string, got number',
      'the edits at offsets 6 and 8 overlap',
      'throws.php:1 made own fail: TypeError: no luck',
    ]) {
      expect(stderr).toContain(line);
    }
    expect(stderr).toContain('1 converted, 0 bridged, 4 skipped');
    expect(project.read('fine.php')).toContain('g();');
  });

  it('leaves a file with @hookshift-ignore at its head alone', async () => {
    const project = new Sandbox({
      'a.php': '<?php\n// @hookshift-ignore\n\nnamespace A;\nold();',
      'b.php': '<?php old();',
      'swap.mjs': REPLACE,
    });
    expect((await project.json(['-t', 'swap.mjs', '--from=old', '--to=fresh'])).changes).toMatchObject([
      { path: 'b.php' },
    ]);
  });

  it('runs beside a built-in one, and gives way where their edits meet', async () => {
    const project = new Sandbox({ ...CART, 'swap.mjs': REPLACE });
    const both = ['-t', 'swap.mjs', '-t', 'accessors'];
    const apart = await project.json([...both, '--from=echo', '--to=print']);
    expect(apart.changes[0]?.diff).toContain('+print $object->total;');
    const meeting = await project.json([...both, '--from=Total()', '--to=Sum()']);
    expect(meeting.summary).toMatchObject({ converted: 1, reasons: [{ reason: 'edit-conflict', skipped: 2 }] });
  });

  it.each([
    ['missing.mjs', undefined, 'no such file or folder'],
    ['broken.ts', 'export default (', 'cannot load the transform'],
    ['empty.mjs', 'export const a = 1;', 'must export a function as its default'],
  ])('%s is refused in one line', async (name, code, message) => {
    const ran = await new Sandbox({ ...CART, ...(code && { [name]: code }) }).run(['-t', name]);
    expect(ran.code).toBe(2);
    expect(ran.stderr).toMatch(/^hookshift: .*\n$/);
    expect(ran.stderr).toContain(message);
  });
});

describe('the example that renames a method', () => {
  it('makes one finding of all its files', async () => {
    const project = Sandbox.copyOf('examples/transforms/fixtures/rename/input');
    expect((await project.json([...RENAME, '--write'])).findings).toMatchObject([
      { subject: 'rename-method', files: ['Basket.php', 'checkout.php'] },
    ]);
    expect(project.files()).toEqual(Sandbox.copyOf('examples/transforms/fixtures/rename/output').files());
  });

  it('changes nothing when one call is uncertain', async () => {
    const project = Sandbox.copyOf('examples/transforms/fixtures/rename/input');
    project.write({ 'other.php': '<?php unknown_function()->add(1);' });
    const { changes, findings } = await project.json(RENAME);
    expect(changes).toEqual([]);
    expect(findings[0]?.blockers[0]?.evidence).toContain('cannot tell what unknown_function()->add(1) calls');
  });
});
