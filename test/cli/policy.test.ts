import { describe, expect, it } from 'vitest';
import { Sandbox, type Files } from '../support/cli.js';
import { APPLICATION, legacyClass } from '../support/projects.js';

const PLUGIN = '<?php\n/**\n * Plugin Name: Bookings\n */\n';
const CART = { 'src/Cart.php': legacyClass('Cart', 'total') };

function manifest(folder: string, content: object): Files {
  return { [`${folder}composer.json`]: JSON.stringify(content) };
}

function tagged(source: string, declaration: string, tag = '@api'): string {
  return source.replace(declaration, `/** ${tag} */\n${declaration}`);
}

/** The getters that stay as public API, and the notices without their advice. */
async function policy(files: Files, args: string[] = [], cwd?: string): Promise<object> {
  const { accessors, findings, notices } = await new Sandbox(files).json(args, { cwd });
  expect(findings.filter(({ outcome }) => outcome === 'skipped')).toEqual([]);
  return {
    accessors,
    kept: findings.filter(({ blockers }) => blockers[0]?.reason === 'public-api').map(({ subject }) => subject),
    notices: notices.filter(({ kind }) => kind === 'published').map(({ message }) => message.split(' Pass ')[0]),
  };
}

describe('the default policy', () => {
  it.each<[string, Files]>([
    ['composer.json describes a published package, acme/cart', manifest('', { name: 'acme/cart' })],
    ['composer.json has the type library', manifest('', { type: 'library' })],
    ['composer.json has the type wordpress-plugin', manifest('', { type: 'wordpress-plugin' })],
    ['bookings.php has a plugin header', { 'bookings.php': PLUGIN }],
    ['main.php has a plugin header', { ...APPLICATION, 'main.php': '<?php\n// plugin name: Bookings\n' }],
    ['style.css has a theme header', { 'functions.php': '<?php\n', 'style.css': '/*\nTheme Name: Plain\n*/' }],
    ['src/Shop.php has an @api tag', { 'src/Shop.php': '<?php\n/** @api */\ninterface Shop {}\n' }],
  ])('is keep where %s', async (sign, files) => {
    expect(await policy({ ...CART, ...files })).toEqual({
      accessors: 'keep',
      kept: ['Cart::$total'],
      notices: [`${sign}, so the default is --accessors keep.`],
    });
  });

  it.each<[string, Files]>([
    ['there is no sign', {}],
    ['a name belongs to a project', manifest('', { name: 'acme/shop', type: 'project' })],
    ['@api documents a route', { 'src/Shop.php': tagged('<?php\nclass Shop {}', 'class', '@api {get} /shop') }],
    [
      'the signs are in tests',
      {
        ...manifest('tests/app/', { name: 'acme/sample' }),
        'tests/app/plugin.php': PLUGIN,
        'tests/Fake.php': tagged('<?php\nclass Fake {}', 'class'),
        ...manifest('_fixtures/', { type: 'library' }),
        '_fixtures/index.php': '<?php\n',
      },
    ],
  ])('is remove where %s', async (_, files) => {
    expect(await policy({ ...CART, ...files })).toEqual({ accessors: 'remove', kept: [], notices: [] });
  });

  const MONOREPO = {
    ...APPLICATION,
    ...CART,
    ...manifest('packages/money/', { name: 'acme/money' }),
    'packages/money/src/Money.php': legacyClass('Money', 'cents'),
    ...manifest('packages/money/tools/', {}),
    'packages/money/tools/Rate.php': legacyClass('Rate', 'factor'),
    ...manifest('packages/money/demo/', { type: 'project' }),
    'packages/money/demo/Demo.php': legacyClass('Demo', 'step'),
    'plugins/bookings/bookings.php': PLUGIN,
    'plugins/bookings/Booking.php': legacyClass('Booking', 'guests'),
  };
  const MONEY =
    'packages/money/composer.json describes a published package, acme/money, ' +
    'so the default in packages/money/ is --accessors keep.';

  it('is chosen for each package of a repository', async () => {
    expect(await policy(MONOREPO)).toEqual({
      accessors: 'remove',
      kept: ['Money::$cents', 'Rate::$factor', 'Booking::$guests'],
      notices: [
        MONEY,
        'plugins/bookings/bookings.php has a plugin header, so the default in plugins/bookings/ is --accessors keep.',
      ],
    });
  });

  it('names only the packages under the paths', async () => {
    expect(await policy(MONOREPO, ['--root', '.', 'packages'])).toMatchObject({ notices: [MONEY] });
  });

  it('is that of the package around a root without a manifest', async () => {
    const files = { ...CART, ...manifest('', { name: 'acme/cart' }) };
    expect(await policy(files, ['--root', '.'], 'src')).toMatchObject({ accessors: 'keep', kept: ['Cart::$total'] });
  });

  it('gives way to --accessors in all packages', async () => {
    expect(await policy(MONOREPO, ['--accessors', 'remove'])).toEqual({ accessors: 'remove', kept: [], notices: [] });
    expect(await policy(MONOREPO, ['--accessors', 'keep'])).toMatchObject({ kept: { length: 5 }, notices: [] });
  });

  it("keeps what a published class inherits from the application's code", async () => {
    const base = { 'src/Cart.php': legacyClass('Cart', 'total').replace('final ', '') };
    const heir = { 'packages/money/src/Wallet.php': '<?php\nfinal class Wallet extends Cart {}\n' };
    const { findings } = await new Sandbox({ ...MONOREPO, ...base, ...heir }).json();
    expect(findings.find(({ subject }) => subject === 'Cart::$total')?.removedMethods).toEqual([]);
  });

  it('protects only what is tagged @api in a project', async () => {
    const files = {
      ...APPLICATION,
      'src/Cart.php': tagged(legacyClass('Cart', 'total', 'weight'), '    public function getTotal'),
      'src/Order.php': tagged(legacyClass('Order', 'number'), 'final class'),
      'src/User.php': legacyClass('User', 'age'),
    };
    expect(await policy(files)).toEqual({
      accessors: 'remove',
      kept: ['Cart::$total', 'Order::$number'],
      notices: ['src/Cart.php has an @api tag, so what is tagged keeps its accessors.'],
    });
    expect(await policy(files, ['--accessors', 'remove'])).toMatchObject({ kept: [] });
  });
});
