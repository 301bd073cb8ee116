import fc from 'fast-check';

/** The choices that a generated program is made from. The first of each list is what a failure shrinks to. */

const member = fc.record({
  type: fc.constantFrom('', 'int', '?int', 'string', 'array'),
  visibility: fc.constantFrom('private', 'protected'),
  storage: fc.constantFrom('field', 'field', 'field', 'underscore', 'bag'),
  startsNull: fc.boolean(),
  read: fc.constantFrom('plain', 'plain', 'plain', 'wrapped', 'lazy', 'counted', 'hidden', 'defaulted', 'neighbour'),
  write: fc.constantFrom(
    'none',
    'plain',
    'plain',
    'checked',
    'wrapped',
    'once',
    'tracked',
    'ignored',
    'appended',
    'early-return',
  ),
  accessors: fc.constantFrom('none', 'none', 'none', 'getter', 'both', 'both', 'typed', 'by-name'),
  inside: fc.constantFrom('none', 'none', 'none', 'read', 'write', 'append', 'by-name'),
});

export const OPERATIONS = [
  'read',
  'write',
  'compound',
  'coalesce-assign',
  'append',
  'reference',
  'isset',
  'empty',
  'coalesce',
  'unset',
  'clone',
  'encode',
  'get',
  'set',
  'inside',
  'computed',
  'explicit',
  'unknown',
  'assign-value',
] as const;

const step = fc.record({
  operation: fc.oneof(
    fc.constantFrom<(typeof OPERATIONS)[number]>('read', 'write', 'get', 'set', 'inside'),
    fc.constantFrom(...OPERATIONS),
  ),
  member: fc.nat(2),
  value: fc.constantFrom('3', '3', '-1', "'7'", "'text'", 'null', '[1]'),
  receiver: fc.constantFrom('direct', 'direct', 'direct', 'child', 'untyped'),
});

export const blueprints = fc.record({
  members: fc.array(member, { minLength: 1, maxLength: 3 }),
  idiom: fc.constantFrom(
    'switch',
    'if',
    'match',
    'constant',
    'list',
    'blacklist',
    'exists',
    'passthrough',
    'dispatch',
    'call',
    'marked',
    'accessors',
  ),
  fallback: fc.constantFrom('throw', 'null', 'warn'),
  isset: fc.constantFrom('none', 'slot', 'always'),
  unset: fc.boolean(),
  place: fc.constantFrom('own', 'own', 'own', 'parent', 'trait'),
  child: fc.constantFrom('plain', 'plain', 'plain', 'chains', 'overrides'),
  strict: fc.constantFrom('neither', 'neither', 'class', 'driver'),
  transforms: fc.constantFrom<string[] | undefined>(
    undefined,
    undefined,
    undefined,
    undefined,
    ['magic'],
    ['readonly'],
    ['accessors'],
  ),
  steps: fc.array(step, { minLength: 1, maxLength: 6 }),
});

export type Blueprint = typeof blueprints extends fc.Arbitrary<infer T> ? T : never;
export type Member = Blueprint['members'][number] & { name: string };
export type Step = Blueprint['steps'][number];

const NAMES = ['size', 'label', 'rank'];

/** Idioms whose one branch serves all names need one kind of storage. Unguarded, a prefixed name would recur without end. */
export function membersOf({ members, idiom }: Blueprint): Member[] {
  const first = members[0]?.storage;
  const isUnguarded = idiom === 'blacklist' || idiom === 'passthrough' || idiom === 'call' || idiom === 'marked';
  const shared =
    isUnguarded && first === 'underscore'
      ? 'field'
      : isUnguarded || idiom === 'constant' || idiom === 'list' || idiom === 'exists'
        ? first
        : undefined;
  return members.map((choices, position) => ({
    ...choices,
    storage: shared ?? choices.storage,
    name: NAMES[position] ?? '',
  }));
}

export function capitalised({ name }: Member): string {
  return name.charAt(0).toUpperCase() + name.slice(1);
}
