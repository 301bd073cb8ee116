import { describe, expect, it } from 'vitest';
import { REPOSITORY, Sandbox } from './support/cli.js';
import { APPLICATION, legacyClass } from './support/projects.js';

describe('the benchmark', () => {
  it('measures every run on a copy of the project, beside a peer', async () => {
    const files = {
      ...APPLICATION,
      'Cart.php': legacyClass('Cart', 'total').replace('\n\n', '\nnamespace Shop\\Sales;\n'),
    };
    const project = new Sandbox(files);
    const peer = 'grep -q ShopCopy1 copy1/Cart.php';
    const { code, stdout } = await project.shell(
      `'${REPOSITORY}/node_modules/.bin/jiti' '${REPOSITORY}/bench/bench.ts' . --all --runs 1 --copies 2 --peer '${peer}'`,
    );
    expect(code).toBe(0);
    expect(stdout).toMatch(/^2 files, /);
    for (const row of [
      'php-parser, one thread',
      'preview, cold',
      'preview, warm',
      'preview, after an edit',
      '--format html',
      'blockers',
      'explain',
      '--write',
      'plan\\(\\)',
      'peer \\(exit code 0\\)',
    ]) {
      expect(stdout).toMatch(new RegExp(`^${row} +[\\d.]+ +\\d+ +[\\d.]+x +[\\d.]+x$`, 'm'));
    }
    expect(stdout).toContain('The diff is identical');
    expect(project.files()).toEqual(files);
  });
});
