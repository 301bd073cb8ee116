import { afterEach, expect, test, vi } from 'vitest';
import * as accesses from '../../src/apply/check/accesses.js';
import { methodRemoval, replace, type FileEdit, type Part } from '../../src/edit/edit.js';
import { defineTransform, type PlanOptions } from '../../src/index.js';
import * as overlaps from '../../src/plan/overlaps.js';
import { Project } from '../../src/query/project.js';
import * as nullReads from '../../src/rewrite/typing/null-reads.js';
import { changedFiles, withPlan } from '../support/migration.js';
import { legacyClass } from '../support/projects.js';

const { planTogether } = overlaps;

afterEach(() => void vi.restoreAllMocks());

/** Each finding with its outcome, or with its evidence against the result. The class Banner always converts. */
function outcomes(files: Record<string, string>, options: PlanOptions = {}): Promise<string[]> {
  const all = Object.entries({ ...files, 'Banner.php': legacyClass('Banner', 'width') });
  return withPlan(Object.fromEntries(all.map(([path, text]) => [path, Buffer.from(text)])), options, (migration) => {
    expect(Object.keys(changedFiles(migration))).toContain('Banner.php');
    return migration.findings
      .filter(({ subject }) => subject !== 'Banner::$width')
      .map(({ subject, outcome, blockers: [first] }) =>
        first?.reason === 'invalid-result'
          ? `${subject}: ${first.location.path} ${first.evidence}`
          : `${subject} ${outcome}`,
      );
  });
}

/** Stands for a fault in a transform. */
function tamper(change: (edit: FileEdit) => FileEdit[]): void {
  vi.spyOn(overlaps, 'planTogether').mockImplementation((context) =>
    planTogether(context).map((finding) => ({ ...finding, edits: finding.edits.flatMap(change) })),
  );
}

const tariff = (more = ''): string => `<?php
final class Tariff
{
    private ?array $ratesCache = null;
    private int $zone = 1;

    public function getRates(): array
    {
        if (null !== $this->ratesCache) {
            return $this->ratesCache;
        }

        return $this->ratesCache = [$this->zone];
    }

    public function getZone(): int { return $this->zone; }
    ${more}
}
`;

test.each([
  ['a plain class', ''],
  ['a class whose __get would hide it', "public function __get($name) { throw new LogicException('no'); }"],
])('a lazy test that keeps the old name of its field is caught in %s', async (_, more) => {
  const files = { 'Tariff.php': tariff(more) };
  expect(await outcomes(files)).toEqual(['Tariff::$rates converted', 'Tariff::$zone converted']);
  vi.spyOn(nullReads, 'quietened').mockImplementation((span) => [replace(span, 'isset($this->ratesCache)')]);
  expect(await outcomes(files)).toEqual([
    'Tariff::$rates: Tariff.php would read $ratesCache, which Tariff does not offer there.',
    'Tariff::$zone converted',
  ]);
});

const CART = {
  'Cart.php': `<?php
class Cart
{
    private int $total = 0;
    public function getTotal(): int { return $this->total; }
    public function setTotal(int $total): void { $this->total = $total; }
}
final class GiftCart extends Cart {}
`,
  'main.php': '<?php $cart = new GiftCart(); $cart->setTotal(2); echo $cart->getTotal();',
};

test('a call that is left behind is caught in a file that does not change', async () => {
  tamper((edit) => (edit.path === 'main.php' ? [] : [edit]));
  expect(await outcomes(CART)).toEqual([
    'Cart::$total: main.php would still call gettotal(), which GiftCart no longer has.',
  ]);
});

test('a call that is rewritten to another name is caught', async () => {
  tamper((edit) => [edit.path === 'main.php' && edit.parts.includes('total') ? { ...edit, parts: ['sum'] } : edit]);
  expect(await outcomes(CART)).toEqual([
    'Cart::$total: main.php would read $sum, which GiftCart does not offer there.',
  ]);
});

test('a write that is newly out of scope is caught', async () => {
  const close = (part: Part): Part => (typeof part === 'string' ? part.replace('public', 'protected(set)') : part);
  tamper((edit) => [edit.path === 'Cart.php' ? { ...edit, parts: edit.parts.map(close) } : edit]);
  expect(await outcomes(CART)).toEqual([
    'Cart::$total: main.php would write $total, which GiftCart does not allow there.',
  ]);
});

test('an access that failed before is no fault', async () => {
  const main = '<?php final class Box {} $box = new Box(); echo $box->getTotal(), $box->total;';
  expect(await outcomes({ ...CART, 'other.php': main })).toEqual(['Cart::$total converted']);
});

test.each([
  ['on an unknown receiver', 'echo missing()->getTotal();', 'unknown-receiver'],
  [
    'on one of several classes',
    'final class Bill { function getTotal($net = false) {} } function show(Cart|Bill $sum) { echo $sum->getTotal(); }',
    'shared-call',
  ],
])('a call %s that the user has overruled is no fault', async (_, code, reason) => {
  const files = { ...CART, 'other.php': `<?php ${code}` };
  expect(await outcomes(files)).toContain('Cart::$total bridged');
  expect(await outcomes(files, { accept: [reason] })).toContain('Cart::$total converted');
});

test("a user's transform is not held to it", async () => {
  const rename = defineTransform((file) => file.source.replace('function setTotal', 'function put'));
  const files = {
    'Cart.php': '<?php class Cart { function setTotal() {} }',
    'main.php': '<?php (new Cart)->setTotal();',
  };
  expect(await outcomes(files, { transforms: ['accessors', rename] })).toEqual(['Cart.php converted']);
});

test('a removed magic method is missed by the names that it still served', async () => {
  const files = {
    'Tag.php': `<?php
final class Tag
{
    private $size = 1;
    public function __get($name) { return $name === 'size' ? $this->size : "no $name"; }
}`,
    'main.php': '<?php $tag = new Tag(); echo $tag->size, $tag->colour;',
  };
  expect(await outcomes(files)).toEqual(['Tag::$size converted']);
  const [start, end] = [files['Tag.php'].indexOf('public function'), files['Tag.php'].length - 1];
  const removal = { ...methodRemoval({ start, end }, 'Tag', '__get'), path: 'Tag.php' };
  tamper((edit) => (edit.path === 'Tag.php' ? [...(edit.start < start ? [edit] : []), removal] : [edit]));
  expect(await outcomes(files)).toEqual(['Tag::$size: main.php would read $colour, which Tag does not offer there.']);
});

test('a magic method that only did what PHP does is not missed', async () => {
  const tag = `<?php
#[AllowDynamicProperties]
final class Tag
{
    private $size = 1;
    public function __get($name) { return $this->$name; }
    public function __set($name, $value) { $this->$name = $value; }
}`;
  const main = '<?php $tag = new Tag(); $tag->colour = $tag->size; echo $tag->colour; unset($tag->colour);';
  expect(await outcomes({ 'Tag.php': tag, 'main.php': main })).toEqual(['Tag::$size converted']);
});

test('it does not build the graph', async () => {
  const { brokenAccesses } = accesses;
  const check = vi.spyOn(accesses, 'brokenAccesses').mockImplementation((before, after) => {
    const queries = vi.spyOn(Project.prototype as unknown as { queries: unknown }, 'queries', 'get');
    const broken = brokenAccesses(before, after);
    expect(queries).not.toHaveBeenCalled();
    return broken;
  });
  await outcomes(CART);
  expect(check).toHaveBeenCalledOnce();
});
