import {
  chmodSync,
  closeSync,
  existsSync,
  fstatSync,
  linkSync,
  mkdirSync,
  openSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
} from 'node:fs';
import { describe, expect, it, onTestFinished } from 'vitest';
import { hasCommand, Sandbox } from '../support/cli.js';
import { CART, CART_AND_USER, legacyClass } from '../support/projects.js';

/** Passes once the test creates `../go`, which holds a run in the middle of its write. */
const PAUSE = 'if grep -q "private(set)" src/Cart.php; then until [ -e ../go ]; do sleep 0.05; done; fi';

describe('--write', () => {
  it('replaces the files, keeps their modes, and leaves git nothing else to see', async () => {
    const project = new Sandbox(CART);
    chmodSync(project.path('main.php'), 0o751);
    await project.shell('git init -q . && git add . && git commit -qm legacy');
    const { code, stdout, stderr } = await project.run(['--write']);
    expect({ code, stdout }).toEqual({ code: 0, stdout: '' });
    expect(stderr).toContain('2 of 2 files changed.');
    expect(project.read('main.php')).toContain('echo $object->total;');
    expect(statSync(project.path('main.php')).mode & 0o777).toBe(0o751);
    expect((await project.shell('git status --porcelain')).stdout).toBe(' M main.php\n M src/Cart.php\n');
  });

  it('leaves each the same file, which holds its ACL and attributes, also after undo', async () => {
    const project = new Sandbox(CART);
    const descriptor = openSync(project.path('main.php'), 'r');
    onTestFinished(() => closeSync(descriptor));
    for (const command of ['--write', 'undo']) {
      expect((await project.run([command])).code).toBe(0);
      expect(statSync(project.path('main.php'))).toMatchObject({ ino: fstatSync(descriptor).ino, nlink: 1 });
    }
  });

  it.runIf(process.getuid?.() === 0 && hasCommand('setpriv'))("keeps a colleague's owner and group", async () => {
    const project = new Sandbox(CART);
    const { stdout, stderr } = await project.shell(`ln main.php ../twin.php
      chmod 755 ..; chown -R 4320:4330 .; chmod -R g+w .
      setpriv --reuid=4321 --regid=4321 --groups=4330 hookshift --write --no-php --no-cache
      stat -c %u:%g src/Cart.php main.php`);
    expect(stdout, stderr).toBe('4320:4330\n4321:4330\n');
  });

  it('names the files that had uncommitted changes, among those that it edits', async () => {
    const project = new Sandbox({ ...CART, 'notes.txt': '' });
    await project.shell('git init -q .. && git add . && git commit -qm legacy && echo | tee -a main.php notes.txt');
    project.write({ 'src/User.php': legacyClass('User', 'age') });
    expect((await project.run(['--write'])).stderr).toMatch(/^main\.php, src\/User\.php had uncommitted changes/m);
  });

  it('changes nothing when one file is read-only', async () => {
    const project = new Sandbox(CART_AND_USER);
    chmodSync(project.path('src/User.php'), 0o444);
    expect(await project.run(['--write'])).toMatchObject({
      code: 2,
      stderr: 'hookshift: cannot write src/User.php: the file is read-only; no file was changed\n',
    });
    expect(project.files()).toEqual(CART_AND_USER);
    expect(existsSync(project.path('.hookshift'))).toBe(false);
  });

  it('does not reach outside the root through a hard link or a linked journal folder', async () => {
    const project = new Sandbox(CART);
    mkdirSync(project.path('../elsewhere'));
    symlinkSync('../elsewhere', project.path('.hookshift'));
    expect((await project.run(['--write'])).stderr).toBe(
      'hookshift: cannot keep a journal in .hookshift: it is a link or a file\n',
    );
    expect(readdirSync(project.path('../elsewhere'))).toEqual([]);

    rmSync(project.path('.hookshift'));
    linkSync(project.path('main.php'), project.path('../twin.php'));
    expect((await project.run(['--write'])).stderr).toContain('The other hard links to main.php keep the old content.');
    expect(project.read('../twin.php')).toBe(CART['main.php']);
  });

  it('does not follow a folder that became a link after it was read', async () => {
    const project = new Sandbox(CART);
    const { code, stderr } = await project.run(['--write', '--verify', 'mv src ../moved && ln -s ../moved src']);
    expect(code).toBe(2);
    expect(stderr).toContain('something else changed src/Cart.php during the write; no file was changed');
    expect([project.read('../moved/Cart.php'), project.read('main.php')]).toEqual([
      CART['src/Cart.php'],
      CART['main.php'],
    ]);
  });

  it('keeps other runs out while it works', async () => {
    const project = new Sandbox(CART);
    const first = project.start(['--write', '--verify', PAUSE]);
    await first.waitFor('run 2');
    for (const args of [['--write'], ['undo']]) {
      const { code, stderr } = await project.run(args);
      expect(code).toBe(2);
      expect(stderr).toContain(`another run (process ${first.child.pid}) is writing to this project`);
    }
    expect((await project.run([])).stderr).toContain('Another run');
    project.write({ '../go': '' });
    expect((await first.finished).code).toBe(0);
  });

  it('ends in the result of one run when several start at once', async () => {
    const [project, reference] = [new Sandbox(CART_AND_USER), new Sandbox(CART_AND_USER)];
    await reference.run(['--write']);
    const runs = await Promise.all([1, 2, 3, 4].map(() => project.run(['--write'])));
    expect(runs.filter(({ stderr }) => stderr.includes('3 of 3 files changed'))).toHaveLength(1);
    expect(project.files()).toEqual(reference.files());
    await project.run(['undo']);
    expect(project.files()).toEqual(CART_AND_USER);
  });

  it('names the lock of a run on another machine', async () => {
    const { code, stderr } = await new Sandbox({ ...CART, '.hookshift/lock.7.1.abc.build-box': '' }).run(['--write']);
    expect(code).toBe(2);
    expect(stderr).toContain(
      '(process 7 on build-box) is writing to this project; if it has ended, delete .hookshift/lock.7.1.abc.build-box',
    );
  });
});

describe('undo', () => {
  it('goes back write by write, from anywhere in the project', async () => {
    const project = new Sandbox(CART_AND_USER);
    await project.run(['src/User.php', '--write']);
    const between = project.files();
    await project.run(['--write']);
    await project.run(['--write']);
    expect((await project.run(['undo', '--list'])).stdout).toMatch(
      /^1 .* UTC +2 files +main\.php, src\/Cart\.php\n2 .* UTC +1 file +src\/User\.php\n.*last 20 writes/,
    );
    expect(await project.run(['undo'], { cwd: 'src' })).toMatchObject({ code: 0, stderr: 'Restored 2 files.\n' });
    expect(project.files()).toEqual(between);
    await project.run(['undo']);
    expect(project.files()).toEqual(CART_AND_USER);
    expect((await project.run(['undo'])).code).toBe(2);
    expect(existsSync(project.path('.hookshift'))).toBe(false);
  });

  it('keeps the last 20 writes, and the originals of no others', async () => {
    const paths = Array.from({ length: 21 }, (_, n) => `C${n}.php`);
    const project = new Sandbox(Object.fromEntries(paths.map((path, n) => [path, legacyClass(`C${n}`, 'size')])));
    for (const path of paths) await project.run([path, '--write', '--no-php']);
    const listed = (await project.run(['undo', '--list'])).stdout.match(/C\d+\.php/g);
    expect(listed).toEqual(paths.slice(1).reverse());
    expect(readdirSync(project.path('.hookshift')).filter((name) => name.endsWith('.originals'))).toHaveLength(20);
  });

  it('refuses to overwrite a later edit, and with --skip-changed restores the rest', async () => {
    const project = new Sandbox(CART);
    await project.run(['--write']);
    project.write({ 'main.php': '<?php // mine\n' });
    const edited = project.files();
    const refusal = await project.run(['undo']);
    expect(refusal.code).toBe(2);
    expect(refusal.stderr).toContain('main.php changed since the write, so nothing was restored');
    expect(project.files()).toEqual(edited);

    const { stderr } = await project.run(['undo', '--skip-changed']);
    expect(project.files()).toEqual({ ...CART, 'main.php': '<?php // mine\n' });
    expect(project.read(/original is in (\S+)\.\n/.exec(stderr)?.[1] ?? '')).toBe(CART['main.php']);
  });

  it('does not mind an edit to a file whose finding was dropped', async () => {
    const project = new Sandbox(CART_AND_USER);
    await project.run(['--write', '--verify', 'grep -q getAge src/User.php']);
    project.write({ 'src/User.php': '<?php // mine\n' });
    expect((await project.run(['undo'])).code).toBe(0);
    expect(project.files()).toEqual({ ...CART, 'src/User.php': '<?php // mine\n' });
  });

  it('does not write through a link or to a path outside the root', async () => {
    const project = new Sandbox(CART);
    await project.run(['--write']);
    const migrated = project.files();
    renameSync(project.path('src'), project.path('../moved'));
    symlinkSync('../moved', project.path('src'));
    renameSync(project.path('main.php'), project.path('../main.php'));
    project.write({
      '.hookshift/written.json': project.read('.hookshift/written.json').replace('"main.php"', '"../main.php"'),
    });
    expect((await project.run(['undo', '--skip-changed'])).stderr).toContain('Restored 0 files.');
    expect([project.read('../moved/Cart.php'), project.read('../main.php')]).toEqual([
      migrated['src/Cart.php'],
      migrated['main.php'],
    ]);
  });

  it.each(['', '{"version":1', '[]'])(
    'lists the other writes beside the journal %j, and reaches them',
    async (text) => {
      const project = new Sandbox(CART_AND_USER);
      await project.run(['src/User.php', '--write']);
      await project.run(['--write']);
      project.write({ '.hookshift/written.json': text });
      expect((await project.run(['undo', '--list'])).stdout).toMatch(/^1 +cannot be undone\n2 .* src\/User\.php\n/);
      expect((await project.run(['undo'])).stderr).toContain(
        'delete .hookshift/written.json to reach the writes before',
      );
      rmSync(project.path('.hookshift/written.json'));
      await project.run(['undo']);
      expect(project.read('src/User.php')).toBe(CART_AND_USER['src/User.php']);
    },
  );

  it('lets a preview run beside the damaged journal of an unfinished write, but no write', async () => {
    const project = new Sandbox({ ...CART, '.hookshift/writing.json': '{' });
    const [preview, write] = [await project.run([]), await project.run(['--write'])];
    expect([preview.code, write.code]).toEqual([0, 2]);
    for (const { stderr } of [preview, write]) expect(stderr).toMatch(/half migrated; .*writing\.json is damaged/);
  });

  it('refuses a damaged journal, and one from a newer release', async () => {
    const project = new Sandbox(CART);
    await project.run(['--write']);
    const migrated = project.files();
    const journal = JSON.parse(project.read('.hookshift/written.json')) as { version: number; id: string };
    expect(journal.version).toBe(1);

    project.write({ [`.hookshift/${journal.id}.originals`]: 'cut short' });
    expect((await project.run(['undo'])).stderr).toContain('the copy of main.php in .hookshift is damaged');
    for (const id of [undefined, null, 7]) {
      project.write({ '.hookshift/written.json': JSON.stringify({ ...journal, id }) });
      expect((await project.run(['undo'])).stderr).toContain('.hookshift/written.json is damaged');
    }
    project.write({ '.hookshift/written.json': JSON.stringify({ ...journal, version: 2 }) });
    expect((await project.run(['undo'])).stderr).toContain('has format 2, from a newer hookshift');
    expect((await project.run(['--check'])).code).toBe(0);
    expect(project.files()).toEqual(migrated);
  });
});
