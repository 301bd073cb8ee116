import { describe, expect, it } from 'vitest';
import { bytesOfPath, pathFrom } from '../../src/base/path-bytes.js';
import { Sandbox } from '../support/cli.js';
import { CART } from '../support/projects.js';

it.each(['636166e9', '636166c3a9', 'e92fc3a9', 'eebe80', 'efbfbd', 'f09f9982ff'])('the name %s survives', (hex) => {
  expect(bytesOfPath(pathFrom(Buffer.from(hex, 'hex'))).toString('hex')).toBe(hex);
});

// Other systems refuse such names.
describe.runIf(process.platform === 'linux')('names that are not UTF-8', () => {
  const MOVE = String.raw`mv src $'d\xe9p\xf4t'; mv main.php $'caf\xe9.php'`;

  it.each([
    ['of files and folders', MOVE],
    ['of the root', String.raw`${MOVE}; cp -a . ../$'r\xe9'; cd ../$'r\xe9'`],
  ])('%s are read, patched, written and undone', async (_, move) => {
    const { code, stdout, stderr } = await new Sandbox(CART).shell(`${move}
      git init -q . && git add . && git commit -qm legacy
      hookshift . > ~/preview.diff
      hookshift --write --verify 'test -f composer.json'
      cat caf*.php
      git apply --reverse --check ~/preview.diff
      hookshift undo --verbose
      git diff --exit-code`);
    expect(code, stderr).toBe(0);
    expect(stdout).toContain('echo $object->total;');
    expect(stderr).toContain(String.raw`d\xe9p\xf4t/Cart.php`);
  });

  it('are matched by an ignore file, and keep their bytes in a URI', async () => {
    const { stdout } = await new Sandbox(CART).shell(`${MOVE}; ls caf* > .gitignore; hookshift --format sarif`);
    expect(stdout).toContain('"%64%e9%70%f4%74/Cart.php"');
    expect(stdout).toContain('outside-callers');
  });
});
