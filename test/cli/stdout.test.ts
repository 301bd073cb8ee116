import { existsSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { Sandbox } from '../support/cli.js';
import { CART, largeProject } from '../support/projects.js';

describe('stdout', () => {
  it.each(['diff', 'json'])('may be closed early by the reader of %s', async (format) => {
    const { code, stdout, stderr } = await new Sandbox(largeProject()).shell(`hookshift --format ${format} | head -1`);
    expect(code).toBe(0);
    expect(stdout.split('\n')).toHaveLength(2);
    expect(stderr).toMatch(/^300 converted.*\nNothing was written.*\n$/);
  });

  it.skipIf(!existsSync('/dev/full'))('that cannot be written is a failure', async () => {
    expect(await new Sandbox(CART).shell('hookshift > /dev/full')).toMatchObject({
      code: 2,
      stderr: 'hookshift: the disk is full\n',
    });
  });
});
