import { applyPatch } from 'diff';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { unifiedDiff } from '../../src/report/text/diff.js';

function diff(before: string, after: string, path = 'a.php'): string {
  return unifiedDiff({ path, before: Buffer.from(before, 'latin1'), after: Buffer.from(after, 'latin1') });
}

function changedLines(patch: string): string[] {
  return patch
    .split('\n')
    .slice(2)
    .filter((line) => /^[-+]/.test(line));
}

describe('unifiedDiff', () => {
  it('turns any text into any other', () => {
    const text = fc
      .array(fc.constantFrom('a\n', 'b\n', '}\n', '\n', 'c\r\n', '\xe9\n', 'end'), { maxLength: 60, size: 'max' })
      .map((lines) => lines.join(''));
    fc.assert(
      fc.property(text, text, (before, after) => {
        fc.pre(before !== after);
        expect(applyPatch(before, diff(before, after), { autoConvertLineEndings: false })).toBe(after);
      }),
      { seed: 1, numRuns: 2000 },
    );
  });

  it('stays minimal in a file with thousands of changes', () => {
    const lines = Array.from({ length: 12_000 }, (_, n) => (n % 3 === 0 ? '}\n' : `line ${n}\n`));
    const [before, after] = [
      lines.join(''),
      lines.flatMap((line, n) => (n % 6 === 1 ? [`new ${line}`, 'added\n'] : line)).join(''),
    ];
    const patch = diff(before, after);
    expect(applyPatch(before, patch)).toBe(after);
    expect(changedLines(patch)).toHaveLength(6000);
  });

  it('copes with long texts that have nothing in common', () => {
    const [before, after] = ['a\n'.repeat(2000), 'b\n'.repeat(701)];
    expect(applyPatch(before, diff(before, after))).toBe(after);
  });

  it('shows a removed method with its own docblock', () => {
    const method = (name: string): string => `/**\n * ${name}\n */\nfunction ${name}()\n{\n}\n`;
    const patch = diff(`{\n${method('a')}\n${method('b')}}\n`, `{\n${method('b')}}\n`);
    expect(changedLines(patch)).toEqual(['-/**', '- * a', '- */', '-function a()', '-{', '-}', '-']);
  });

  it('shows the last removed method with its own brace', () => {
    const patch = diff('old\n\nf()\n{\n  1\n}\n\ng()\n{\n  2\n}\nend\n', 'new\n\nf()\n{\n  1\n}\nend\n');
    expect(changedLines(patch)).toEqual(['-old', '+new', '-', '-g()', '-{', '-  2', '-}']);
  });

  it('marks a missing final newline', () => {
    expect(diff('a', 'b')).toBe(
      '--- a/a.php\n+++ b/a.php\n@@ -1 +1 @@\n-a\n\\ No newline at end of file\n+b\n\\ No newline at end of file\n',
    );
  });

  it.each([
    ['a b.php', '--- a/a b.php\t'],
    ['é.php', '--- a/\xc3\xa9.php'],
    ['a\n"b.php', '--- "a/a\\012\\042b.php"'],
  ])('names %j', (path, header) => {
    expect(diff('a\n', 'b\n', path).split('\n')[0]).toBe(header);
  });
});
