import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import type { CallFacts, FileFacts } from '../../src/facts/facts.js';
import { hashOf } from '../../src/facts/packing/keys.js';
import { liveTerms } from '../../src/facts/packing/liveness.js';
import { PackedFacts } from '../../src/facts/packing/packed-facts.js';
import { summariseUnparsed } from '../../src/facts/summarise.js';
import { factsOf, projectOf } from '../support/facts.js';

const TESTS = fileURLToPath(new URL('..', import.meta.url));

function expectRoundTrip(facts: FileFacts, label?: string): void {
  const { terms, calls, mentions, literals, keyed, ...head } = facts;
  const packed = PackedFacts.of(facts);
  const live = liveTerms(facts);
  expect([packed.termCount, packed.callCount, packed.mentionCount], label).toEqual([
    terms.length,
    calls.length,
    mentions.length,
  ]);
  expect(packed.literals(), label).toEqual(literals);
  expect(packed.keys(), label).toEqual(keyed.filter(([value]) => live[value]));
  expect(packed.head(), label).toEqual(head);
  expect(
    terms.map((_, value) => packed.term(value)),
    label,
  ).toEqual(terms.map((term, value) => (live[value] ? term : ['unknown'])));
  expect(
    calls.map((_, position) => packed.call(position)),
    label,
  ).toEqual(calls);
  expect(
    mentions.map((_, position) => packed.mention(position)),
    label,
  ).toEqual(mentions);
}

test('the facts of every fixture and parser sample come back as they were packed', () => {
  const paths = ['fixtures', 'php/samples']
    .flatMap((folder) =>
      readdirSync(join(TESTS, folder), { recursive: true, encoding: 'utf8' }).map((path) => join(folder, path)),
    )
    .filter((path) => path.endsWith('.php'));
  expect(paths.length).toBeGreaterThan(100);
  for (const path of paths) expectRoundTrip(factsOf(readFileSync(join(TESTS, path), 'latin1')), path);
});

test('large offsets, long names and bytes beyond ASCII survive', () => {
  const long = `Caf\xe9${'x'.repeat(900)}`;
  expectRoundTrip(
    factsOf(
      `<?php namespace ${long}; ${'\n'.repeat(3_000_000)} class \xff extends ${long} { function get\xe9(${long} $\xe9) { return $\xe9->set\xe9('\xe9'); } }`,
    ),
  );
});

test('the cause of a failure survives in any script', () => {
  expectRoundTrip(summariseUnparsed('<?php one two', { line: 1, message: 'cannot open 日本.php' }));
});

test('more distinct names than are remembered are all told apart', () => {
  const names = Array.from({ length: 200_000 }, (_, n) => `m${n}`);
  const packed = PackedFacts.of(factsOf(`<?php ${names.map((name) => `${name}();`).join('')}`));
  expect(names.findIndex((name, position) => packed.call(position).name !== name)).toBe(-1);
});

test('names that share a hash are kept apart', () => {
  // The hash sets the bit that tells letter cases apart, and these two bytes differ in no other.
  const [one, other] = ['a\xc9', 'a\xe9'];
  expect(hashOf(one)).toBe(hashOf(other));
  const { catalogue } = projectOf(`<?php\n$x->${one}();\n$x->${other}();\necho '${other}';`);
  expect([one, other].map((name) => catalogue.calls(name).map(({ facts }) => facts.line))).toEqual([[2], [3]]);
  expect([one, other, other.toUpperCase(), 'A\xe9'].map((word) => catalogue.isMentioned(word))).toEqual([
    false,
    true,
    false,
    true,
  ]);
});

test('a string that doubles many times is just a string', () => {
  const facts = factsOf(`<?php function f() { $name = 'x'; ${'$name = $name . $name;'.repeat(40)} $x->$name(); }`);
  expect(facts.terms[facts.calls[0]?.computed ?? 0]).toEqual(['type', ['string']]);
});

test('facts of more than 256 MB are refused, and the next file is packed as ever', () => {
  const facts = factsOf(`<?php namespace ${'a'.repeat(900)}; f();`);
  expect(() =>
    PackedFacts.of({ ...facts, calls: Array.from({ length: 300_000 }, () => facts.calls[0] as CallFacts) }),
  ).toThrow('its analysis takes more than 256 MB');
  expectRoundTrip(facts);
});

test('calls and literals are unpacked once', () => {
  const packed = PackedFacts.of(factsOf("<?php f(['key' => 1]); g();"));
  const [call, literals] = [packed.call(1), packed.literals()];
  expect([packed.call(0).name, call.name]).toEqual(['f', 'g']);
  expect(packed.call(1)).toBe(call);
  expect(packed.literals()).toBe(literals);
});
