import { describe, expect, it } from 'vitest';
import { Sandbox } from '../support/cli.js';
import { runPhp } from '../support/php.js';
import { APPLICATION, caller, CART, HELD_BACK, legacyClass } from '../support/projects.js';

describe('status', () => {
  const files = {
    ...APPLICATION,
    ...HELD_BACK,
    'billing/Invoice.php': legacyClass('Invoice', 'total', 'number'),
    'billing/Modern.php':
      '<?php\nclass Modern { public private(set) int $id = 1; public int $twice { get => 2 * $this->id; } }\n',
    'people/User.php': legacyClass('User', 'age'),
    'people/list.php': caller('Invoice', 'total'),
    'a.php': caller('Invoice', 'number'),
    'b.php': caller('User', 'age'),
    'c.php': caller('Tag', 'weight'),
    'd.php': caller('Tag', 'weight'),
  };

  it('counts per directory, and names the one with the fewest outside callers', async () => {
    const project = new Sandbox(files);
    const { code, stdout } = await project.run(['status']);
    expect(code).toBe(0);
    expect(stdout).toContain(
      [
        'Directory  Done  Ready  Bridged  Blocked  Outside callers',
        'billing       2      2        0        0                2',
        'people        0      1        0        0                1',
        'src           0      0        1        0                2',
        'Total         2      3        1        0\n',
      ].join('\n'),
    );
    expect(stdout).toMatch(/Commonest reasons\n1 {2}unknown-receiver {2}\S/);
    expect(stdout).toContain('Next: hookshift people --callers project  (1 outside caller)\n');
    expect(project.files()).toEqual(files);
  });

  it('moves properties to done as they are migrated, and has a JSON form', async () => {
    const project = new Sandbox(files);
    await project.run(['people', '--callers', 'project', '--write']);
    const status = JSON.parse((await project.run(['status', '--format', 'json'])).stdout) as { directories: unknown[] };
    expect(status).toMatchObject({ version: 1, total: { done: 3, ready: 2 }, next: 'billing' });
    expect(status.directories).toContainEqual({
      path: 'people',
      done: 1,
      ready: 0,
      bridged: 0,
      blocked: 0,
      outsideCallers: 0,
    });
  });

  it('counts no getter that does work, and takes a kept public method for no obstacle', async () => {
    const project = new Sandbox({
      'composer.json': '{ "name": "acme/cart" }',
      'Cart.php': legacyClass('Cart', 'total'),
      'Clock.php': '<?php class Clock { public function getNow(): DateTime { return new DateTime(); } }',
    });
    const status = async (): Promise<unknown> => JSON.parse((await project.run(['status', '--format', 'json'])).stdout);
    const none = { done: 0, ready: 0, bridged: 0, blocked: 0 };
    expect(await status()).toMatchObject({ total: { ...none, ready: 1 }, leftAlone: 1, reasons: [] });
    await project.run(['--write']);
    expect(await status()).toMatchObject({ total: { ...none, done: 1 } });
  });

  it('counts a plain getter as blocked where an override does work, or the tests failed', async () => {
    const project = new Sandbox({
      ...CART,
      'src/Tag.php': legacyClass('Tag', 'weight').replace('final ', ''),
      'src/Heavy.php':
        '<?php class Heavy extends Tag { public function getWeight(): int { echo 1; return random_int(1, 2); } }',
    });
    await project.run(['--write', '--verify', 'grep -q getTotal src/Cart.php']);
    const { stdout } = await project.run(['status', '--format', 'json']);
    expect(JSON.parse(stdout)).toMatchObject({ total: { blocked: 2 }, leftAlone: 0 });
  });

  it('goes as deep as --depth, and lets a directory wait for those below it', async () => {
    const project = new Sandbox({
      ...APPLICATION,
      'src/A.php': legacyClass('A', 'a'),
      'src/b/c/B.php': legacyClass('B', 'b'),
      'main.php': caller('B', 'b'),
    });
    const status = async (...args: string[]): Promise<unknown> =>
      JSON.parse((await project.run(['status', '--format', 'json', ...args])).stdout);
    expect(await status()).toMatchObject({ directories: [{ path: 'src' }, { path: 'src/b/c' }], next: 'src/b/c' });
    expect(await status('--depth', '1')).toMatchObject({
      directories: [{ path: 'src' }, { path: 'src/b' }],
      next: 'src/b',
    });
  });

  it('keeps the flags in its advice, and the root for a directory with a composer.json of its own', async () => {
    const { stdout } = await new Sandbox({ ...files, 'people/composer.json': '{}' }).run([
      'status',
      '--unsafe',
      '--exclude',
      'a.*',
    ]);
    expect(stdout).toContain(`Next: hookshift people --root . --callers project --unsafe --exclude 'a.*'`);
  });
});

describe('explain', () => {
  it('lists the reasons, and explains one', async () => {
    const project = new Sandbox();
    expect((await project.run(['explain'])).stdout).toMatch(/^verify-failed +The /m);
    expect((await project.run(['explain', 'verify-failed'])).stdout).toMatch(/^verify-failed\n.+\n\nWhat to do: .+\n$/);
    expect(await project.run(['explain', 'verify-faild'])).toMatchObject({
      code: 2,
      stderr: 'hookshift: no reason is called verify-faild; did you mean verify-failed?\n',
    });
  });

  it.each(['Tag::$weight', '\\tag::weight', 'Tag::', 'Tag::getWeight', 'tag::getweight()', 'getWeight'])(
    'gives the evidence and the diff for %s',
    async (subject) => {
      const { stdout } = await new Sandbox({ ...CART, ...HELD_BACK }).run(['explain', subject]);
      expect(stdout).toMatch(/Tag::\$weight {2}bridged.*\n {2}show\.php:3 /);
      expect(stdout).toContain('+    public private(set) int $weight = 1;');
      expect(stdout).not.toContain('Cart');
    },
  );

  it('groups like evidence and fits a screen, and lists all with --verbose', async () => {
    const callers = Array.from({ length: 9 }, (_, n) => [`use${n}.php`, caller('Cart', 'total')] as const);
    const project = new Sandbox({
      ...CART,
      ...Object.fromEntries(callers),
      'names.php': `<?php\n${"f('getTotal');\n".repeat(13)}`,
    });
    const { stdout } = await project.run(['explain', 'Cart::$total']);
    expect(stdout).toMatch(/\n {2}names\.php:2 .*\n {4}also names\.php:3, names\.php:4, names\.php:5 and 9 more\n/);
    expect(stdout).toMatch(/It changes \d+ more files/);
    expect(stdout.split('\n').length).toBeLessThanOrEqual(41);
    expect((await project.run(['explain', 'Cart::$total', '--verbose'])).stdout).toMatch(/names\.php:14 [^]*use8\.php/);
  });

  it('says when a property is done, or unknown', async () => {
    const project = new Sandbox(CART);
    await project.run(['--write']);
    expect((await project.run(['explain', 'Cart::$total'])).stdout).toContain('Cart::$total  done');
    expect((await project.run(['explain', 'Cart::$other'])).code).toBe(2);
  });
});

describe('directory by directory', () => {
  const files = {
    ...APPLICATION,
    'billing/Invoice.php': `<?php

final class Invoice
{
    private int $total = 0;

    public function __construct(private Customer $customer)
    {
    }

    public function getCustomer(): Customer
    {
        return $this->customer;
    }

    public function getTotal(): int
    {
        return $this->total;
    }

    public function setTotal(int $total): void
    {
        if ($total < 0) {
            throw new InvalidArgumentException('negative');
        }
        $this->total = $total;
    }

    public function describe(): string
    {
        return $this->customer->getName() . ': ' . $this->getTotal();
    }
}
`,
    'people/Customer.php': `<?php

final class Customer
{
    private string $name = '';

    public function getName(): string
    {
        return $this->name;
    }

    public function setName(string $name): void
    {
        $this->name = $name;
    }

    public function pay(Invoice $invoice): void
    {
        $invoice->setTotal($invoice->getTotal() - 5);
    }
}
`,
    'web/main.php': `<?php

require __DIR__ . '/../billing/Invoice.php';
require __DIR__ . '/../people/Customer.php';

$customer = new Customer();
$customer->setName('Ada');
$invoice = new Invoice($customer);
$invoice->setTotal(12);
$customer->pay($invoice);
echo $invoice->describe(), ' ', $invoice->getCustomer()->getName();
`,
  };

  it.each([
    'billing people web',
    'billing web people',
    'people billing web',
    'people web billing',
    'web billing people',
    'web people billing',
  ])('%s and then the root give the files of one run, with a working program at each step', async (order) => {
    const [stepwise, atOnce] = [new Sandbox(files), new Sandbox(files)];
    await atOnce.run(['--write']);
    expect(Object.values(atOnce.files()).join('')).not.toMatch(/function [gs]et/);
    for (const directory of [...order.split(' '), '.']) {
      expect((await stepwise.run([directory, '--write'])).code).toBe(0);
      expect(await runPhp(stepwise.files(), 'web/main.php')).toBe('Ada: 7 Ada');
    }
    expect(stepwise.files()).toEqual(atOnce.files());
  });
});
