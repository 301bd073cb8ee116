import { describe, expect, it } from 'vitest';
import { reparse } from '../../src/apply/check/reparse.js';
import { settle, type Judge } from '../../src/apply/check/settle.js';
import type { Planned } from '../../src/apply/planned.js';
import { inFile, replace, type FileEdit } from '../../src/edit/edit.js';
import { Analyst } from '../../src/workspace/analysis/analyst.js';

const SOURCE = '<?php\nalpha();\nbeta();\n';

function edit(path: string, old: string, fresh: string): FileEdit[] {
  const start = SOURCE.indexOf(old);
  return inFile(path, [replace({ start, end: start + old.length }, fresh)]);
}

function finding(subject: string, edits: FileEdit[], opaque = false): Planned {
  const location = { path: 'a', line: 1 };
  return {
    id: subject,
    transform: 'test',
    subject,
    properties: [],
    location,
    outcome: 'converted',
    blockers: [],
    notes: [],
    edits,
    callSites: 0,
    outsideCalls: [],
    opaque,
  };
}

async function settled(
  findings: Planned[],
  judge: Judge = reparse(Analyst.local()),
): Promise<{ rejected: string[]; files: Record<string, string> }> {
  const { rejections, changes } = await settle(findings, () => SOURCE, judge);
  return {
    rejected: [...rejections].map(
      ([{ subject }, { reason, location, message }]) =>
        `${subject} ${reason} ${location.path}:${location.line} ${message}`,
    ),
    files: Object.fromEntries(changes.map(({ path, after }) => [path, after.toString().slice('<?php\n'.length)])),
  };
}

describe('settle', () => {
  it('drops the later of two conflicting findings from all its files', async () => {
    expect(
      await settled([
        finding('first', edit('b', 'beta', 'one')),
        finding('second', [...edit('a', 'alpha', 'two'), ...edit('b', 'beta', 'two')]),
        finding('third', edit('b', 'alpha', 'three')),
      ]),
    ).toEqual({
      rejected: ['second edit-conflict b:3 is also edited by the test finding for first.'],
      files: { b: 'three();\none();\n' },
    });
  });

  it('drops only the finding that leaves a file unparsable', async () => {
    const { rejected, files } = await settled([
      finding('bad', [...edit('a', 'beta', '}'), ...edit('b', 'beta', 'fine')]),
      finding('good', edit('a', 'alpha', 'one')),
    ]);
    expect(rejected).toEqual([expect.stringMatching(/^bad invalid-result a:3 would no longer parse: /)]);
    expect(files).toEqual({ a: 'one();\nbeta();\n' });
  });

  it('lets findings share an edit', async () => {
    expect(
      await settled([finding('first', edit('a', 'beta', 'same')), finding('second', edit('a', 'beta', 'same'))]),
    ).toEqual({ rejected: [], files: { a: 'alpha();\nsame();\n' } });
  });

  it("does not let plain text swallow another finding's edit", async () => {
    const { rejected, files } = await settled([
      finding('inner', edit('a', 'beta', 'one')),
      finding('outer', edit('a', 'alpha();\nbeta();', 'beta();'), true),
    ]);
    expect(rejected).toEqual([expect.stringMatching(/^outer edit-conflict/)]);
    expect(files).toEqual({ a: 'alpha();\none();\n' });
  });

  it('judges each file once when nothing is wrong', async () => {
    const judged: string[] = [];
    await settled(
      [
        finding('first', [...edit('a', 'alpha', 'x'), ...edit('b', 'alpha', 'x')]),
        finding('second', edit('a', 'beta', 'y')),
      ],
      (changes) => {
        judged.push(...changes.map(({ path }) => path));
        return Promise.resolve(new Map());
      },
    );
    expect(judged).toEqual(['a', 'b']);
  });
});
