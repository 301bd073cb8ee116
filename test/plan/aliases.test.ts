import { expect, test } from 'vitest';
import { asText, migrate, withPlan } from '../support/migration.js';

const SOURCE = `<?php
class Page {
    private int $mode = 1;
    public function getMode(): int { return $this->mode; }
    public function get_mode(): int { return $this->getMode(); }
}
echo (new Page())->get_mode();
`;

test('an accessor that only calls another goes in the finding of that one', () =>
  withPlan({ 'main.php': Buffer.from(SOURCE) }, {}, (migration) => {
    expect(migration.findings.map(({ subject, outcome }) => `${subject} ${outcome}`)).toEqual([
      'Page::$mode converted',
    ]);
    const after = migration.changes()[0]?.after.toString();
    expect(after).toContain('echo (new Page())->mode;');
    expect(after).not.toContain('function');
  }));

test('a getter that calls an accessor of another class needs no second run', async () => {
  const book = `<?php
final class Book {
    public function __construct(private Page $page) {}
    public function getLevel(): int { return $this->page->getMode(); }
}`;
  const once = await migrate({ 'main.php': Buffer.from(SOURCE), 'Book.php': Buffer.from(book) });
  expect(asText(once)['Book.php']).toContain('$this->page->mode');
  expect(asText(await migrate(once))).toEqual(asText(once));
});
