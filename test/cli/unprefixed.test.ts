import { describe, expect, it } from 'vitest';
import { Sandbox } from '../support/cli.js';
import { APPLICATION, legacyClass } from '../support/projects.js';

const MONEY = {
  ...APPLICATION,
  'Money.php': legacyClass('Money', 'amount').replace('getAmount', 'amount'),
  'main.php': '<?php\n\necho new Money()->amount();\n',
};

describe('a getter without a prefix', () => {
  it('has a finding, and converts only on request, whatever the cache holds', async () => {
    const project = new Sandbox(MONEY);
    const unasked = { findings: [{ subject: 'Money::$amount', blockers: [{ reason: 'unprefixed' }] }], changes: [] };
    const asked = { findings: [{ outcome: 'converted', removedMethods: ['Money::amount'] }] };
    expect(await project.json()).toMatchObject(unasked);
    expect(await project.json(['--unprefixed'])).toMatchObject(asked);
    project.write({ 'hookshift.json': '{ "unprefixed": true }' });
    expect(await project.json(['--no-unprefixed'])).toMatchObject(unasked);
    expect(await project.json(['--write'])).toMatchObject(asked);
    expect(project.read('main.php')).toContain('new Money()->amount;');
  });

  it.each([
    ['page.twig', '{{ order.price.amount() }}'],
    ['page.latte', '{$price->amount()}'],
    ['services.yaml', "factory: ['@money', amount]"],
    ['services.xml', '<factory service="money" method="amount"/>'],
    ['jobs.json', '{ "run": "Money::amount" }'],
    ['jobs.cfg', 'getter = amount'],
    ['routes.php', "<?php return ['/' => 'Money@amount'];"],
    ['Rule.php', "<?php #[Expression('this.price.amount() > 0')] class Rule {}"],
  ])('stays while %s names it', async (path, text) => {
    const { findings } = await new Sandbox({ ...MONEY, [path]: text }).json(['--unprefixed']);
    expect(findings).toMatchObject([{ removedMethods: [], blockers: [{ location: { path } }] }]);
  });

  it('stays while a dependency calls it', async () => {
    const { findings } = await new Sandbox({
      ...MONEY,
      'pay.php': '<?php\n\nBank::pay(new Money());\n',
      'vendor/bank/Bank.php': '<?php class Bank { static function pay($money) { echo $money->amount(); } }',
      'vendor/composer/autoload_classmap.php': "<?php\nreturn array(\n  'Bank' => $vendorDir . '/bank/Bank.php',\n);\n",
    }).json(['--unprefixed']);
    expect(findings).toMatchObject([{ removedMethods: [], blockers: [{ reason: 'contract' }] }]);
  });
});

it('a protected accessor has a finding', async () => {
  const { findings } = await new Sandbox({ 'A.php': legacyClass('A', 'size').replace('public', 'protected') }).json();
  expect(findings).toMatchObject([
    { subject: 'A::$size', methods: ['A::getSize'], outcome: 'skipped', blockers: [{ reason: 'protected-accessor' }] },
  ]);
});
