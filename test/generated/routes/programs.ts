import fc from 'fast-check';
import { ARRAYS } from './arrays.js';
import { CALLS } from './calls.js';
import { CONTAINERS } from './containers.js';
import { INHERITANCE } from './inheritance.js';
import { OBSERVERS } from './observers.js';
import type { Route, Routes } from './route.js';
import { SCOPES } from './scopes.js';

/** Writes a program in which an object travels along a chain of routes to an observer. */

export const ROUTES: Routes = { ...CALLS, ...ARRAYS, ...CONTAINERS, ...INHERITANCE, ...SCOPES };

/** It has a public property, since nobody encodes an object to get `{}`: see `mayShow`. */
const MEMBERS = `
    public int $id = 1;
    private string $title = 'a';
    public function getTitle(): string { return $this->title; }
    public function setTitle(string $title): void { $this->title = $title; }
`;

/** Declarations of the class `Item`, whose object travels. */
const SUBJECTS: Record<string, string> = {
  own: `class Item {${MEMBERS}}`,
  hooked: `class Item {${MEMBERS.replace('= $title', '= trim($title)')}}`,
  inherited: `class Titled {${MEMBERS}}\nclass Item extends Titled {}`,
  namesake: `class Item {${MEMBERS}}\nclass Namesake { public function getTitle(): string { return date('Y'); } }`,
  trait: `trait Titled {${MEMBERS}}\nclass Item { use Titled; }`,
};

/** No object of this class takes a route, so its getter can always go. */
const UNRELATED = `class Unrelated {
    private int $weight = 1;
    public function getWeight(): int { return $this->weight; }
}`;

/** What a program prints once its observer has run. */
export const ARRIVED = '[arrived]';

export interface Chain {
  subject: string;
  routes: string[];
  observer: string;
  /** The functions and classes of the routes are those of a dependency. */
  isInstalled?: boolean;
}

const nameIn = (table: object): fc.Arbitrary<string> => fc.constantFrom(...Object.keys(table));

export const chains: fc.Arbitrary<Chain> = fc.record({
  subject: nameIn(SUBJECTS),
  routes: fc.array(nameIn(ROUTES), { minLength: 1, maxLength: 15, size: 'max' }),
  observer: nameIn(OBSERVERS),
  isInstalled: fc.boolean(),
});

export function describeChain({ subject, routes, observer }: Chain): string {
  return `${subject}: ${routes.join(' > ')} => ${observer}`;
}

function entry<T>(table: Record<string, T>, name: string): T {
  const found = table[name];
  if (found === undefined) throw new Error(`No table has an entry named ${name}.`);
  return found;
}

function routeNamed(name: string): Route {
  const found = entry(ROUTES, name);
  const route = typeof found === 'string' ? { code: found } : found;
  const placesRest = Object.values(route).join().includes('NEXT');
  return placesRest ? route : { ...route, code: `${route.code} NEXT` };
}

/** Gives a route's names their position, and puts the rest of the chain in place. */
function fill(template: string, position: number, rest = ''): string {
  return template
    .replaceAll('#', String(position))
    .replace(/\$in\b/g, () => `$v${position - 1}`)
    .replace(/\$out\b/g, () => `$v${position}`)
    .replace('NEXT', () => `\n${rest}\n`);
}

export function programOf({ subject, routes, observer, isInstalled }: Chain): Record<string, string> {
  const declared: Record<string, string> = { 'Item.php': entry(SUBJECTS, subject), 'Unrelated.php': UNRELATED };
  const included: Record<string, string> = {};
  let rest = fill(`${entry(OBSERVERS, observer)} echo '${ARRIVED}';`, routes.length + 1);
  for (const [index, name] of [...routes.entries()].reverse()) {
    const position = index + 1;
    const { code, declares, includes } = routeNamed(name);
    // An included file is named from the folder of the route that includes it.
    const folder = isInstalled && !`${rest}${declares}`.includes('__DIR__') ? 'vendor/acme/routes/' : '';
    if (declares) declared[`${folder}route${position}.php`] = fill(declares, position, rest);
    if (includes) included[`included${position}.php`] = fill(includes, position, rest);
    rest = fill(code, position, rest);
  }
  const main = [
    ...Object.keys(declared).map((path) => `require __DIR__ . '/${path}';`),
    '$unrelated = new Unrelated();',
    'echo $unrelated->getWeight();',
    '$v0 = new Item();',
    rest,
  ].join('\n');
  const files = Object.entries({ ...declared, ...included, 'main.php': main });
  const sources = Object.fromEntries(files.map(([path, code]) => [path, `<?php\n${code}\n`]));
  return { ...sources, 'composer.json': '{"type": "project"}' };
}
