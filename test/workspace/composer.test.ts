import { describe, expect, it } from 'vitest';
import { PackedFacts } from '../../src/facts/packing/packed-facts.js';
import { mergedPackages, readManifest } from '../../src/workspace/composer/manifest.js';
import { Cache } from '../../src/workspace/analysis/cache.js';
import { VendorReader } from '../../src/workspace/composer/vendor.js';
import { Sandbox, type Files } from '../support/cli.js';
import { factsOf } from '../support/facts.js';

function vendorOf(files: Files, folder = 'vendor'): VendorReader {
  return new VendorReader(new Sandbox(files).root, [folder], new Cache(), (path) => ({
    path,
    packed: PackedFacts.of(factsOf(String(files[path] ?? ''))),
  }));
}

function table(rows: string[], base = 'dirname($vendorDir)'): string {
  const lines = rows.map((row) => `    ${row},\n`).join('');
  return `<?php\n\n$vendorDir = dirname(__DIR__);\n$baseDir = ${base};\n\nreturn array(\n${lines});\n`;
}

describe("the vendor reader with Composer's tables", () => {
  const files = {
    'vendor/composer/autoload_classmap.php': table([String.raw`'Acme\\Mapped' => $vendorDir . '/acme/all.php'`]),
    'vendor/composer/autoload_psr4.php': table([
      String.raw`'Acme\\Http\\' => array($vendorDir . '/acme/none', $vendorDir . '/acme/http')`,
      String.raw`'Acme\\' => array($vendorDir . '/acme/core')`,
      String.raw`'Built\\' => array($baseDir . '/generated')`,
    ]),
    'vendor/composer/autoload_namespaces.php': table([String.raw`'Old_' => array($vendorDir . '/old/lib')`]),
    'vendor/composer/autoload_files.php': table([String.raw`'0e6d' => $vendorDir . '/acme/bootstrap.php'`]),
    'vendor/acme/bootstrap.php':
      '<?php\nif (!function_exists("Acme\\tidy")) {\n    require __DIR__ . \'/functions.php\';\n}\n',
    'vendor/acme/functions.php':
      '<?php\nnamespace Acme;\nif (true) {\n    function &Tidy(&$list) {}\n}\n' +
      'class Helper {\n    function method() {}\n}\n',
    ...Object.fromEntries(
      [
        'acme/http/Client/Pool.php',
        'acme/core/Http/Other.php',
        'old/lib/Old/Db/Table.php',
        '../generated/Proxy.php',
      ].map((path) => [`vendor/${path}`, '']),
    ),
  };

  it.each([
    ['Acme\\Mapped', 'vendor/acme/all.php'],
    ['Acme\\Http\\Client\\Pool', 'vendor/acme/http/Client/Pool.php'],
    ['acme\\http\\client\\pool', 'vendor/acme/http/Client/Pool.php'],
    ['Acme\\Http\\Other', 'vendor/acme/core/Http/Other.php'],
    ['Old_Db_Table', 'vendor/old/lib/Old/Db/Table.php'],
    ['Built\\Proxy', 'generated/Proxy.php'],
    ['Acme\\Helper', 'vendor/acme/functions.php'],
    ['Acme\\Missing', undefined],
  ])('finds %s in %s', (name, path) => {
    expect(vendorOf(files).classFile(name)?.path).toBe(path);
  });

  it('finds functions through the included files, and takes no method for one', () => {
    const vendor = vendorOf(files);
    expect([vendor.functionFile('acme\\tidy')?.path, vendor.functionFile('acme\\method')]).toEqual([
      'vendor/acme/functions.php',
      undefined,
    ]);
  });

  it('finds the base of a deeper vendor-dir', () => {
    const psr4 = table([String.raw`'' => array($baseDir . '/lib')`], 'dirname(dirname($vendorDir))');
    expect(
      vendorOf({ 'a/b/composer/autoload_psr4.php': psr4, 'lib/Thing.php': '' }, 'a/b').classFile('Thing')?.path,
    ).toBe('lib/Thing.php');
  });
});

describe('the vendor reader without Composer', () => {
  it('scans for declarations', () => {
    const vendor = vendorOf({
      'vendor/x/a.php':
        '<?php namespace A; #[Pure] final class One {}\ninterface Two {}\nfunction after() {}\n' +
        'namespace B {\n  enum Three {}\n}',
    });
    for (const name of ['A\\One', 'a\\two', 'B\\Three']) expect(vendor.classFile(name)?.path).toBe('vendor/x/a.php');
    expect(vendor.functionFile('a\\after')?.path).toBe('vendor/x/a.php');
    expect(vendor.classFile('One')).toBeUndefined();
  });
});

describe('the manifest', () => {
  it('joins what is required, locked and installed', () => {
    const { root } = new Sandbox({
      'composer.json': JSON.stringify({
        'require': { 'Doctrine/ORM': '^3.0', 'twig/twig': '*' },
        'require-dev': { 'a/dev': '^1' },
      }),
      'composer.lock': JSON.stringify({
        'packages': [{ name: 'doctrine/orm', version: '3.3.0' }],
        'packages-dev': [{ name: 'a/dev', version: 'v1.2.0' }],
      }),
      'vendor/composer/installed.json': JSON.stringify([
        { name: 'doctrine/orm', version: '3.4.1' },
        { name: 'b/indirect', version: 'dev-main' },
      ]),
    });
    expect(Object.fromEntries(readManifest(root).packages)).toEqual({
      'doctrine/orm': { constraint: '^3.0', version: '3.4.1' },
      'twig/twig': { constraint: '*' },
      'a/dev': { constraint: '^1', version: '1.2.0' },
      'b/indirect': { version: 'dev-main' },
    });
  });

  it('takes the oldest version of several applications, and a module goes by its application', () => {
    const lock = (version: string): string => JSON.stringify({ packages: [{ name: 'a/orm', version }] });
    const loose = JSON.stringify({ require: { 'a/orm': '^2' } });
    const { root } = new Sandbox({
      'new/composer.lock': lock('3.10.0'),
      'new/module/composer.json': loose,
      'old/composer.lock': lock('3.9.1'),
      'loose/composer.json': loose,
    });
    const merged = (...folders: string[]): unknown =>
      mergedPackages(folders.map((folder) => readManifest(root, folder))).get('a/orm');
    expect(merged('new/', 'new/module/', 'old/')).toMatchObject({ version: '3.9.1' });
    expect(merged('new/', 'loose/')).toEqual({ constraint: '^2 || 3.10.0' });
  });
});

it('finds in one pass the classes that declare a method or a getter', () => {
  const vendor = vendorOf({
    'vendor/acme/Mail.php':
      '<?php\nnamespace Acme;\nclass Mail {\n  use Named { name as getTitle; }\n' +
      '  function getBody() {}\n  function setBody($body) {}\n}\n',
  });
  expect(['getbody', 'setbody'].map((key) => vendor.gettersNamed(key))).toEqual([['Acme\\Mail'], []]);
  const keys = ['getbody', 'setbody', 'gettitle', 'getother'];
  expect(keys.filter((key) => vendor.declarersOf(key).length > 0)).toEqual(['getbody', 'setbody', 'gettitle']);
});
