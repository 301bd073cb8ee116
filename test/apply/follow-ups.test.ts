import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { apply, type Finding, type Migration } from '../../src/index.js';
import { withPlan } from '../support/migration.js';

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
