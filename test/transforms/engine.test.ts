import { expect, test } from 'vitest';
import { testFixtures } from '../support/fixtures.js';
import { asText, changedFiles, withPlan } from '../support/migration.js';

testFixtures('engine');

const LINKS = 5000;

test.each([
  ['calls', `$tally${'->add(1)'.repeat(LINKS)};`],
  ['calls that end in a getter', `echo $tally${'->add(1)'.repeat(LINKS)}->getTotal();`],
  ['calls and properties', `$tally${'->add(1)->next'.repeat(LINKS)};`],
  ['concatenations', `echo ''${' . $tally->getTotal()'.repeat(LINKS)};`],
])('a long chain of %s is ordinary code', async (_, statement) => {
  const source = `<?php
    class Tally {
        public Tally $next;
        private int $total = 0;
        public function add(int $points): static { $this->total += $points; return $this; }
        public function fill(): static { return $this${'->add(1)'.repeat(LINKS)}; }
        public function getTotal(): int { return $this->total; }
    }
    class Relay {
        public function __get($name) { return $this${'->me()'.repeat(LINKS)}; }
        public function me(): static { return $this; }
    }
    $tally = (new Tally())->fill();
    ${statement}`;
  const after = asText(await withPlan({ 'main.php': Buffer.from(source) }, {}, changedFiles))['main.php'];
  expect(after).toContain('public private(set) int $total');
  expect(after).not.toContain('getTotal');
});
