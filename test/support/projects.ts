import type { Files } from './cli.js';

export const APPLICATION = { 'composer.json': '{ "type": "project" }\n' };

/** A class with one plain getter for each field, which makes one finding each. */
export function legacyClass(name: string, ...fields: string[]): string {
  const declarations = fields.map((field) => `    private int $${field} = 1;\n`).join('');
  const getters = fields
    .map((field) => `\n    public function ${getter(field)}(): int\n    {\n        return $this->${field};\n    }\n`)
    .join('');
  return `<?php\n\nfinal class ${name}\n{\n${declarations}${getters}}\n`;
}

export function caller(name: string, field: string): string {
  return `<?php\n\n$object = new ${name}();\necho $object->${getter(field)}();\n`;
}

function getter(field: string): string {
  return `get${field.charAt(0).toUpperCase()}${field.slice(1)}`;
}

/** One finding, in two files. */
export const CART: Files = {
  ...APPLICATION,
  'src/Cart.php': legacyClass('Cart', 'total'),
  'main.php': caller('Cart', 'total'),
};

/** Two findings, in three files. */
export const CART_AND_USER: Files = { ...CART, 'src/User.php': legacyClass('User', 'age') };

/** A finding that is not converted: the variable that the call is made on could hold anything. */
export const HELD_BACK: Files = {
  'src/Tag.php': legacyClass('Tag', 'weight'),
  'show.php': '<?php\n\necho unknown_function()->getWeight();\n',
};

/** A finding that is not converted: its object is handed to another file, which encodes it. */
export const OBSERVED: Files = {
  'src/Parcel.php': legacyClass('Parcel', 'width'),
  'post.php': '<?php\n\n$parcel = new Parcel();\nsend($parcel);\nsend(unknown_function());\n',
  'send.php': '<?php\n\nfunction send($payload)\n{\n    echo json_encode($payload);\n}\n',
};

/** Enough source for worker threads to start, with a diff larger than a pipe holds. */
export function largeProject(): Files {
  const padding = `/* ${'x'.repeat(10_000)} */\n`;
  return {
    ...APPLICATION,
    ...Object.fromEntries(
      Array.from({ length: 300 }, (_, n) => [`src/Class${n}.php`, legacyClass(`Class${n}`, `field${n}`) + padding]),
    ),
  };
}
