import { expect, it } from 'vitest';
import { Sandbox } from '../support/cli.js';
import { APPLICATION, legacyClass } from '../support/projects.js';

it('a project that does not fit in the heap is refused, with the limit that it needs', async () => {
  const padding = '// padding\n'.repeat(18_200);
  const classes = Array.from(
    { length: 40 },
    (_, n) => [`src/C${n}.php`, legacyClass(`C${n}`, 'size') + padding] as const,
  );
  const project = new Sandbox({ ...APPLICATION, ...Object.fromEntries(classes) });
  const refused = await project.shell('NODE_OPTIONS=--max-old-space-size=64 hookshift');
  expect(refused.code).toBe(2);
  const [advice] = /NODE_OPTIONS=[^,]+/.exec(refused.stderr) ?? [];
  expect(refused.stderr).toContain('the project is too large: its 40 PHP files need about 153 MB');
  expect((await project.shell(`${advice} hookshift`)).stdout).toContain('private(set) int $size');
});

it('a change in a dependency is seen by the next run', async () => {
  const writer = (body: string) => `<?php namespace Acme; class Writer { ${body} }`;
  const project = new Sandbox({
    ...APPLICATION,
    'src/Tag.php': legacyClass('Tag', 'size'),
    'main.php': '<?php class Own { function emit($tag) {} } unknown()->emit(new Tag());',
    'vendor/acme/Writer.php': writer(''),
  });
  expect((await project.run([])).stdout).toContain('private(set) int $size');
  project.write({ 'vendor/acme/Writer.php': writer('function emit($value) { echo json_encode($value); }') });
  expect((await project.run([])).stdout).toBe('');
});
