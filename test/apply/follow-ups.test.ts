import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { apply, type Finding, type Migration } from '../../src/index.js';
import type { Files } from '../support/cli.js';
import { asText, migrate, withPlan } from '../support/migration.js';
import { legacyClass, OBSERVED } from '../support/projects.js';

/** `get_mode()` only returns a field once the call in it is rewritten. */
const SOURCE = `<?php
class Page {
    private int $mode = 1;
    public function getMode(): int { return $this->mode; }
    public function get_mode(): int { return $this->getMode(); }
}
echo (new Page())->get_mode();
`;
const FILES = { 'main.php': Buffer.from(SOURCE) };

function followUpOf({ findings }: Migration): Finding {
  const found = findings.find(({ notes }) => notes.some(({ kind }) => kind === 'follow-up'));
  if (!found) throw new Error('no finding is a follow-up');
  return found;
}

test('a follow-up takes the place of the skipped finding, at its line in the original', () =>
  withPlan(FILES, {}, (migration) => {
    expect(migration.findings.map(({ outcome }) => outcome)).toEqual(['converted', 'converted']);
    expect(followUpOf(migration).location.line).toBe(3);
    expect(migration.changes()[0]?.before.toString()).toBe(SOURCE);
    expect(migration.changes()[0]?.after.toString()).toContain('echo (new Page())->mode;');
  }));

test('a follow-up changes nothing alone, and is shown against what it follows', () =>
  withPlan(FILES, {}, (migration) => {
    const { id } = followUpOf(migration);
    expect(migration.changes([id])).toEqual([]);
    expect(migration.changes(migration.findings.map((finding) => finding.id))).toEqual(migration.changes());
    const [shown] = migration.changesBy(id);
    expect(shown?.before.toString()).toContain('function get_mode(): int { return $this->mode; }');
    expect(shown?.after.toString()).not.toContain('get_mode');
  }));

test('a follow-up is not written without the earlier findings', () =>
  withPlan(FILES, {}, async (migration) => {
    const applied = await apply(migration, { only: [followUpOf(migration).id], php: false });
    expect(applied.findings.map(({ blockers }) => blockers[0]?.reason).sort()).toEqual(['declined', 'follow-up']);
    expect(readFileSync(join(migration.root, 'main.php'), 'utf8')).toBe(SOURCE);
  }));

describe('after a small change to a large project', () => {
  const filler = Object.fromEntries(Array.from({ length: 400 }, (_, n) => [`lib/f${n}.php`, `<?php echo ${n};`]));
  const page = legacyClass('Page', 'mode');
  const cases: Record<string, Files> = {
    'an alias in the same class': { 'main.php': SOURCE },
    'a getter whose callee in another file has become a property': {
      'Page.php': page,
      'Book.php': `<?php
final class Book {
    public function __construct(private Page $page) {}
    public function getLevel(): int { return $this->page->getMode(); }
}`,
    },
    'a class that stays blocked beside one that converts': { 'Page.php': page, ...OBSERVED },
  };

  test.each(Object.entries(cases))('%s ends as in a small one', async (_, sources) => {
    const migrated = async (files: Files): Promise<Record<string, string>> => {
      const entries = Object.entries(files).map(([path, text]) => [path, Buffer.from(String(text))] as const);
      return asText(await migrate(Object.fromEntries(entries)));
    };
    const small = await migrated(sources);
    expect(small).not.toEqual(sources);
    expect(await migrated({ ...filler, ...sources })).toEqual({ ...filler, ...small });
  });
});
