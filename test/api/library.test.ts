import { describe, expect, it } from 'vitest';
import { apply, defineTransform, HookshiftError, plan, undo, type TransformApi } from '../../src/index.js';
import { assertFixture } from '../../src/testing.js';
import { Sandbox, type Files } from '../support/cli.js';
import { CART, CART_AND_USER } from '../support/projects.js';

describe('the library', () => {
  it('plans, applies a chosen finding and undoes it', async () => {
    const project = new Sandbox(CART_AND_USER);
    const stages = new Set<string>();
    const migration = await plan({ cwd: project.root, onProgress: ({ stage }) => stages.add(stage) });
    expect([...stages]).toEqual(['analyse', 'plan', 'check']);
    const only = migration.findings.filter(({ subject }) => subject === 'User::$age').map(({ id }) => id);
    const expected = migration.changes(only);

    const result = await apply(migration, { only, php: false });
    expect(result.findings.map(({ outcome, blockers }) => blockers[0]?.reason ?? outcome)).toEqual([
      'declined',
      'converted',
    ]);
    expect([result.applied, result.changes(), result.changes(only)]).toEqual([true, expected, expected]);
    expect(project.files()).toEqual({ ...CART, 'src/User.php': expected[0]?.after.toString() });
    expect((await undo({ root: project.root })).restored).toEqual(['src/User.php']);
  });

  it('refuses a plan that another write has overtaken', async () => {
    const { root } = new Sandbox(CART_AND_USER);
    const [early, late] = [
      await plan({ cwd: root, paths: ['src/Cart.php'] }),
      await plan({ cwd: root, paths: ['src/User.php'] }),
    ];
    await apply(late, { php: false });
    await expect(apply(early)).rejects.toThrow('another run changed this project in the meantime');
  });

  it('throws HookshiftError for bad options, and for an aborted write', async () => {
    const project = new Sandbox(CART);
    await expect(plan({ root: project.root, accessors: 'drop' as 'keep' })).rejects.toThrow(HookshiftError);
    const migration = await plan({ root: project.root });
    await expect(apply(migration, { only: ['nothing'] })).rejects.toThrow('no finding has the id nothing');
    await expect(apply(migration, { signal: AbortSignal.abort(), php: false })).rejects.toThrow(
      'interrupted; no file was changed',
    );
    expect(project.files()).toEqual(CART);
  });
});

describe('the api of a transform', () => {
  /** What the question gives in a.php. */
  async function ask<T>(files: Files, question: (api: TransformApi) => T): Promise<T | undefined> {
    let answer: T | undefined;
    const transform = defineTransform((_, api) => void (answer = question(api)));
    const { findings } = await plan({
      cwd: new Sandbox(files).root,
      root: '.',
      paths: ['a.php'],
      transforms: [transform],
    });
    expect(findings).toEqual([]);
    return answer;
  }

  it('searches within a node, and inserts, replaces and removes', async () => {
    const source = await ask(
      { 'a.php': '<?php\n// 日本語\nfunction f() {\n    g(1);\n    h(2);\n}\ng(3);\n' },
      (api) => {
        const [body] = api.find('function');
        for (const node of api.find('number', body)) api.replace(node, `${api.text(node)}0`);
        api.remove(api.find('expression').at(-1) ?? { start: 0, end: 0 });
        api.insert(body?.start ?? 0, '#[Pure]\n');
        return api.toSource();
      },
    );
    expect(source).toBe('<?php\n// 日本語\n#[Pure]\nfunction f() {\n    g(10);\n    h(20);\n}\n');
  });

  it('resolves names and finds classes in the project, in vendor code and in PHP', async () => {
    const files = {
      'a.php':
        '<?php\nnamespace App;\nuse Lib\\Base as Alias;\n' +
        'class Café extends Alias implements \\Countable { private $size; function count(): int { return self::N; } }',
      'vendor/lib.php': '<?php\nnamespace Lib;\nclass Base {}',
    };
    const names = await ask(files, (api) =>
      [...api.find('class'), ...api.find('name').filter(({ text }) => text !== 'int')].map((node) =>
        api.project.classNameOf(node),
      ),
    );
    expect(names).toEqual(['App\\Café', 'Lib\\Base', 'Countable', undefined]);
    expect(
      await ask(files, ({ project }) =>
        ['\\app\\café', 'Lib\\Base', 'Countable', 'None'].map((name) => project.findClass(name)),
      ),
    ).toMatchObject([
      {
        name: 'App\\Café',
        form: 'class',
        path: 'a.php',
        ancestors: ['Lib\\Base', 'Countable'],
        methods: ['count'],
        properties: ['size'],
      },
      { path: 'vendor/lib.php' },
      { form: 'interface' },
      undefined,
    ]);
  });

  it('names the targets of a call only when they are certain', async () => {
    const source =
      '<?php\nclass A { function f() {} }\nclass B { function f() {} }\n' +
      '(new A)->f();\nnone()->f();\n(new A)->f(); (new B)->f();';
    expect(
      await ask({ 'a.php': source }, (api) => api.find('methodCall').map((call) => api.project.targetsOf(call))),
    ).toEqual([['A'], undefined, undefined, undefined]);
  });
});

describe('assertFixture', () => {
  const shout = defineTransform((file, _, { word }) => file.source.replace('quiet', String(word)));
  const input = { 'input/a.php': '<?php quiet();\n', 'input/b.php': '<?php other();\n' };
  const check = (files: Files, transform = shout): Promise<void> =>
    assertFixture(transform, new Sandbox({ ...input, ...files }).root, { word: 'LOUD' });

  it('passes when each file ends as its twin', async () => {
    await expect(check({ 'output/a.php': '<?php LOUD();\n' })).resolves.toBeUndefined();
  });

  it('fails on one byte, an unexpected or missing change, and a throw', async () => {
    await expect(check({ 'output/a.php': '<?php LOUD();' })).rejects.toThrow('a.php');
    await expect(check({})).rejects.toThrow('a.php');
    await expect(check({ 'output/a.php': '<?php LOUD();\n', 'output/b.php': '<?php LOUD();\n' })).rejects.toThrow(
      'b.php',
    );
    await expect(check({}, () => Promise.reject(new Error('no luck')))).rejects.toThrow('no luck');
  });
});

it('the library names an option that it does not know, or whose value is of the wrong kind', async () => {
  const { root } = new Sandbox(CART);
  const loose = (options: object): object => ({ root, ...options });
  await expect(plan(loose({ acessors: 'keep' }))).rejects.toThrow('no option "acessors"; did you mean "accessors"?');
  await expect(plan(loose({ verify: 'true' }))).rejects.toThrow('it belongs to apply()');
  await expect(plan(loose({ paths: 'src' }))).rejects.toThrow('"paths" of plan() must be a list');
  await expect(apply(await plan({ root }), { verfy: 'true' } as object)).rejects.toThrow('"verfy"');
  await expect(undo(loose({ skipchanged: true }))).rejects.toThrow('"skipChanged"');
});
