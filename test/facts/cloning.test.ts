import { expect, test } from 'vitest';
import { asText, changedFiles, withPlan } from '../support/migration.js';

/** The tests' own PHP is 8.4, so these programs cannot be fixtures. */
async function migrated(code: string): Promise<string> {
  const source = `<?php ${code}`;
  return asText(await withPlan({ 'main.php': Buffer.from(source) }, {}, changedFiles))['main.php'] ?? source;
}

function price(copy: string): string {
  return `final class Price {
    private int $cents = 0;
    private string $note = '';
    public function getCents(): int { return $this->cents; }
    public function setCents(int $cents): void { $this->cents = max(1, $cents); }
    public function changed(array $changes, string $name): static { return ${copy}; }
  }`;
}

test.each([
  "clone($this, ['cents' => 0])",
  '\\clone($this, ["\\x63ents" => 0])',
  "clone(withProperties: ['cents' => 0], object: $this)",
  'clone($this, [$name => 0])',
  "clone($this, ['note' => '', ...$changes])",
  'clone($this, $changes)',
  'clone(...[$this, $changes])',
  'clone(...)($this, $changes)',
  "call_user_func('clone', $this, $changes)",
])('%s writes past the setter', async (copy) => {
  expect(await migrated(price(copy))).toContain('function setCents');
});

test.each(["clone($this, ['note' => 'free'])", '\\clone($this)'])('%s leaves the field alone', async (copy) => {
  expect(await migrated(price(copy))).not.toContain('function setCents');
});

test('a marked field stays writable for a copy that is made outside its class', async () => {
  const point = 'final class Point { /** @readonly */ public int $x = 1; }';
  expect(await migrated(`${point} echo (clone new Point())->x;`)).toContain('(set)');
  expect(await migrated(`${point} echo clone(new Point(), ['x' => 2])->x;`)).not.toContain('(set)');
  expect(
    await migrated(`${point} function moved($point, $name) { return clone($point, [$name => 2]); }
    echo moved(new Point(), 'x')->x;`),
  ).not.toContain('(set)');
});

test('a key is renamed with its field, and its value counts for the type', async () => {
  const after = await migrated(`final class Tag {
    private $_rank = 1;
    public function getRank() { return $this->_rank; }
    public function last(): self { return clone($this, ['_rank' => 'last']); }
  }`);
  expect(after).toMatch(/private\(set\) (?:int\|string|string\|int) \$rank/);
  expect(after).toContain("['rank' => 'last']");
});
