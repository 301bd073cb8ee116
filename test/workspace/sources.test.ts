import { expect, test } from 'vitest';
import { asText, migrate } from '../support/migration.js';

const MEGABYTE = 1024 * 1024;
const CART =
  '<?php\nfinal class Cart\n{\n    private int $total = 0;\n\n' +
  '    public function getTotal(): int\n    {\n        return $this->total;\n    }\n}\n';

function caller(size: number, access: string): string {
  return `<?php${' '.repeat(size - '<?phpecho (new Cart())->getTotal();'.length)}echo (new Cart())->${access};`;
}

test('files around the size of the read buffer are read to their last byte, and apart', async () => {
  const sizes = [MEGABYTE - 1, 100, MEGABYTE, 200, MEGABYTE + 1, 300];
  const callers = (access: string) =>
    sizes.map((size, position): [string, string] => [`use${position}.php`, caller(size, access)]);
  const tree = Object.fromEntries(
    [['Cart.php', CART] as const, ...callers('getTotal()')].map(([path, text]) => [path, Buffer.from(text)]),
  );
  const migrated = asText(await migrate(tree));
  expect(
    callers('total')
      .filter(([path, text]) => migrated[path] !== text)
      .map(([path]) => path),
  ).toEqual([]);
});
