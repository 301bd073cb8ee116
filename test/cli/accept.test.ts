import { describe, expect, it } from 'vitest';
import { HookshiftError, plan, type Finding } from '../../src/index.js';
import { Sandbox, type Files } from '../support/cli.js';
import { APPLICATION, legacyClass } from '../support/projects.js';

/** Two findings wait for `null-receiver`, one for `named-in-string`, and one for both. */
const SHOP: Files = {
  ...APPLICATION,
  'src/Cart.php': legacyClass('Cart', 'total', 'weight', 'size', 'age'),
  'use.php': `<?php
function total(?Cart $cart) { echo $cart->getTotal(); }
function weight(?Cart $cart) { echo $cart->getWeight(); }
function age(?Cart $cart) { echo $cart->getAge(); }
$names = ['getSize', 'getAge'];
`,
};

function converted({ findings }: { findings: Finding[] }): string[] {
  return findings.filter(({ outcome }) => outcome === 'converted').map(({ subject }) => subject.replace('Cart::$', ''));
}

function notes({ findings }: { findings: Finding[] }, subject: string): string[] {
  const all = findings.find((finding) => finding.subject === subject)?.notes ?? [];
  return all.filter(({ kind }) => /accepted|unsafe/.test(kind)).map(({ kind, message }) => `${kind}: ${message}`);
}

function offers(summary: string): string[] {
  return summary.split('\n').filter((line) => line.includes(' more convert'));
}

describe('--accept', () => {
  it('overrules its reason and no other, with a note', async () => {
    const report = await new Sandbox(SHOP).json(['--accept', 'null-receiver']);
    expect(converted(report)).toEqual(['total', 'weight']);
    expect(notes(report, 'Cart::$total')).toEqual([expect.stringMatching(/^accepted: use\.php:2 \(null-receiver\) /)]);
  });

  it.each<[string, string[], object]>([
    ['repeated', ['--accept', 'null-receiver', '--accept=named-in-string'], {}],
    ['with commas', ['--accept', 'null-receiver, named-in-string'], {}],
    ['in the configuration', [], { accept: ['null-receiver', 'named-in-string'] }],
    ['beside the configuration', ['--accept', 'null-receiver'], { accept: ['named-in-string'] }],
  ])('takes several reasons %s', async (_, args, config) => {
    const project = new Sandbox({ ...SHOP, 'hookshift.json': JSON.stringify(config) });
    expect(converted(await project.json(args))).toEqual(['total', 'weight', 'size', 'age']);
  });

  it('is an option of the library', async () => {
    const options = { root: new Sandbox(SHOP).root, cache: false };
    expect(converted(await plan({ ...options, accept: ['named-in-string'] }))).toEqual(['size']);
    await expect(plan({ ...options, accept: ['null-reciever'] })).rejects.toThrow(HookshiftError);
  });

  it.each([
    ['null-reciever', 'no reason is called null-reciever; did you mean null-receiver?'],
    ['everything', 'no reason is called everything; see hookshift explain'],
    ['key-order,indirect-write', 'nobody can overrule indirect-write'],
    ['invalid-result', 'nobody can overrule invalid-result'],
  ])('is a usage error with %s', async (reason, message) => {
    const project = new Sandbox(SHOP);
    const byFlag = await project.run(['--write', '--accept', reason]);
    project.write({ 'hookshift.json': JSON.stringify({ accept: [reason] }) });
    for (const ran of [byFlag, await project.run(['--write'])]) {
      expect(ran).toMatchObject({ code: 2, stdout: '' });
      expect(ran.stderr).toContain(message);
    }
    expect(project.files()).toMatchObject(SHOP);
  });

  it('does not reuse the plan of a run without it', async () => {
    const project = new Sandbox(SHOP);
    expect(converted(await project.json())).toEqual([]);
    expect(converted(await project.json(['--accept', 'named-in-string']))).toEqual(['size']);
  });

  it('is repeated in the command that status suggests', async () => {
    const { stdout } = await new Sandbox(SHOP).run(['status', '--accept', 'null-receiver']);
    expect(stdout).toContain('--accept null-receiver');
  });
});

describe('what an acceptance would free', () => {
  it('is in the summary, the most first', async () => {
    const project = new Sandbox(SHOP);
    expect(offers((await project.run([])).stderr)).toEqual([
      '2 more convert with --accept null-receiver.',
      '1 more converts with --accept named-in-string.',
    ]);
    expect(offers((await project.run(['--accept', 'null-receiver'])).stderr)).toEqual([
      '2 more convert with --accept named-in-string.',
    ]);
  });

  it('leaves out the methods that stay as public API', async () => {
    expect(offers((await new Sandbox(SHOP).run(['--accessors', 'keep'])).stderr)).toEqual([]);
  });

  it('is in the JSON report', async () => {
    const { version, findings } = await new Sandbox(SHOP).json();
    expect(version).toBe(1);
    expect(findings.map(({ freedBy }) => freedBy)).toEqual([
      'null-receiver',
      'null-receiver',
      'named-in-string',
      undefined,
    ]);
  });
});

describe('--unsafe', () => {
  it('accepts the small reasons alone, with a note of its own kind', async () => {
    const report = await new Sandbox(SHOP).json(['--unsafe']);
    expect(converted(report)).toEqual(['total', 'weight']);
    expect(notes(report, 'Cart::$total')).toEqual([expect.stringMatching(/^unsafe: use\.php:2 \(null-receiver\) /)]);
  });

  it.each([
    ['only checks its value', 'if ($total < 0) { throw new RangeException(); }', ['total']],
    ['touches another field', '$this->changes++;', []],
  ])("decides on a constructor's raw write by whether the setter %s", async (_, code, expected) => {
    const cart = `<?php
final class Cart
{
    private int $total;
    private int $changes = 0;
    public function __construct() { $this->total = 1; }
    public function getTotal(): int { return $this->total; }
    public function setTotal(int $total): void { ${code} $this->total = $total; }
}`;
    const project = new Sandbox({ ...APPLICATION, 'src/Cart.php': cart });
    expect(converted(await project.json())).toEqual([]);
    expect(converted(await project.json(['--unsafe']))).toEqual(expected);
  });
});
