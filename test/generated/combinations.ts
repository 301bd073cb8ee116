import fc from 'fast-check';

/** Programs in which several features meet on one field: a rename, a lazy getter, a dropped null, a hook, odd names. */

const VALUES = { array: ['[1]', '[2, 3]', '[]'], string: ["'a'", "' B '", "''"], int: ['1', 'PHP_INT_MAX', '0'] };

/** The tests for "not filled yet", and for "filled". */
const LAZY_TESTS: Record<string, (place: string) => [string, string]> = {
  null: (place) => [`${place} === null`, `null !== ${place}`],
  is_null: (place) => [`is_null(${place})`, `!is_null(${place})`],
  falsy: (place) => [`!${place}`, place],
  isset: (place) => [`!isset(${place})`, `isset(${place})`],
  negated: (place) => [`!(${place} !== null)`, `!((${place}) === null)`],
};

const member = fc.record({
  type: fc.constantFrom<keyof typeof VALUES>('array', 'string', 'int'),
  field: fc.constantFrom('same', 'underscore', 'suffix'),
  visibility: fc.constantFrom('private', 'private', 'protected'),
  declared: fc.constantFrom('untyped', 'nullable'),
  start: fc.constantFrom('null', 'null', 'bare', 'value', 'constructor', 'setter'),
  getter: fc.constantFrom('plain', 'plain', 'fill', 'fill', 'early', 'early', 'coalesce', 'defaulted'),
  test: fc.constantFrom(...Object.keys(LAZY_TESTS)),
  source: fc.constantFrom('literal', 'literal', 'method', 'neighbour'),
  result: fc.constantFrom('typed', 'typed', 'untyped', 'nullable'),
  setter: fc.constantFrom('none', 'none', 'typed', 'untyped', 'checked', 'counted', 'fluent'),
  inside: fc.constantFrom('none', 'none', 'overwrite', 'reset', 'test', 'read', 'grow', 'other', 'closure'),
  override: fc.constantFrom('none', 'none', 'none', 'getter', 'field'),
  /** What the magic methods serve from the field, beside an odd name. */
  served: fc.constantFrom('none', 'none', 'getter', 'field', 'alias'),
});

export const combinations = fc.record({
  members: fc.array(member, { minLength: 1, maxLength: 3 }),
  magic: fc.constantFrom('none', 'none', 'switch', 'list', 'match', 'if'),
  oddName: fc.constantFrom('post-code', 'a b', '404', 'x.y', '9th', ''),
  steps: fc.array(
    fc.record({
      operation: fc.constantFrom('get', 'set', 'inside', 'clone', 'magic', 'odd', 'odd-write', 'odd-computed'),
      member: fc.nat(2),
      value: fc.constantFrom(0, 0, 1, 1, 2, 2, 'null', "'7'"),
      onChild: fc.boolean(),
    }),
    { minLength: 2, maxLength: 7 },
  ),
});

type Combination = typeof combinations extends fc.Arbitrary<infer T> ? T : never;
type Member = Combination['members'][number] & { name: string; suffix: string; storage: string; place: string };

function membersOf({ members }: Combination): Member[] {
  return members.map((choices, position) => {
    const suffix = ['Size', 'Label', 'Rank'][position] ?? '';
    const name = suffix.toLowerCase();
    const storage = { same: name, underscore: `_${name}`, suffix: `${name}Cache` }[choices.field];
    return { ...choices, name, suffix, storage, place: `$this->${storage}` };
  });
}

function declaration({ visibility, declared, type, storage, start }: Member): string {
  const initial = start === 'value' ? ` = ${VALUES[type][0]}` : start === 'null' ? ' = null' : '';
  return `${visibility} ${declared === 'nullable' ? `?${type} ` : ''}$${storage}${initial};`;
}

function resultType({ result, type }: Member): string {
  return { typed: `: ${type}`, nullable: `: ?${type}`, untyped: '' }[result];
}

function getter(own: Member, first: Member): string {
  const { place, suffix, type } = own;
  const fromNeighbour = own.source === 'neighbour' && own !== first && first.type === type;
  const made = own.source === 'method' ? `$this->make${suffix}()` : VALUES[type][0];
  const value = fromNeighbour ? `$this->get${first.suffix}()` : made;
  const [isEmpty, isFilled] = LAZY_TESTS[own.test]?.(place) ?? [];
  const body = {
    plain: `return ${place};`,
    fill: `if (${isEmpty}) { ${place} = ${value}; } return ${place};`,
    early: `if (${isFilled}) { return ${place}; } return ${place} = ${value};`,
    coalesce: `return ${place} ??= ${value};`,
    defaulted: `return ${place} ?? ${value};`,
  }[own.getter];
  return `public function get${suffix}()${resultType(own)} { ${body} }`;
}

function setter({ setter: kind, suffix, type, place }: Member): string[] {
  const parameter = kind === 'untyped' ? '$given' : `${type} $given`;
  const before = { checked: "if (!$given) { throw new DomainException('empty'); } ", counted: '$this->changes++; ' };
  const opening = kind === 'checked' || kind === 'counted' ? before[kind] : '';
  const closing = kind === 'fluent' ? ' return $this;' : '';
  return kind === 'none'
    ? []
    : [`public function set${suffix}(${parameter}) { ${opening}${place} = $given;${closing} }`];
}

function inside({ inside: kind, suffix, type, place, storage }: Member): string {
  const body = {
    none: '',
    overwrite: `${place} = $given;`,
    reset: `${place} = null;`,
    test: `return ${place} === null ? 'empty' : 'filled';`,
    read: `return ${place};`,
    grow: { array: `${place}[] = 4;`, string: `${place} .= $given;`, int: `${place} += $given;` }[type],
    other: `$copy = clone $this; $copy->${storage} = $given; return $copy->get${suffix}();`,
    closure: `(function () use ($given) { ${place} = $given; })();`,
  }[kind];
  return `public function touch${suffix}(${type} $given) { ${body} }`;
}

function servedName({ served, name }: Member): string {
  return served === 'none' || served === 'alias' ? `${name}Key` : name;
}

/** The odd name shares a branch with each name that is served, which keeps its own value in the bag if it has no other. */
function magicMethods({ magic, oddName }: Combination, members: Member[]): string[] {
  if (magic === 'none') return [];
  const bagged = [oddName, 'town'].map((name) => `'${name}'`);
  const sharing = (code: string): string =>
    magic === 'switch'
      ? `switch ($name) { ${bagged.map((name) => `case ${name}: `).join('')}${code} }`
      : `if (${magic === 'if' ? bagged.map((name) => `$name === ${name}`).join(' || ') : `in_array($name, [${bagged.join(', ')}], true)`}) { ${code} }`;
  const served = members
    .filter((own) => own.served !== 'none')
    .map((own) => [`'${servedName(own)}'`, own.served === 'getter' ? `$this->get${own.suffix}()` : own.place]);
  const arms = [[bagged.join(', '), '$this->bag[$name]'], ...served, ['default', 'null']];
  const get =
    magic === 'match'
      ? `return match ($name) { ${arms.map((arm) => arm.join(' => ')).join(', ')} };`
      : [
          sharing('return $this->bag[$name];'),
          ...served.map(([name, value]) => `if ($name === ${name}) { return ${value}; }`),
          'return null;',
        ].join('\n        ');
  return [
    `private $bag = [${bagged.map((name, position) => `${name} => 'v${position}'`).join(', ')}];`,
    `public function __get($name) {\n        ${get}\n    }`,
    `public function __set($name, $given) {\n        ${sharing('$this->bag[$name] = $given;')}\n    }`,
  ];
}

function classText(head: string, members: string[]): string {
  return `${head}\n{\n${members.map((text) => `    ${text}\n`).join('\n')}}\n`;
}

function classes(combination: Combination, members: Member[]): string {
  const starts = members.flatMap(({ start, setter: kind, suffix, place, type }) => {
    if (start === 'setter' && kind !== 'none') return [`$this->set${suffix}(${VALUES[type][0]});`];
    return start === 'constructor' ? [`${place} = ${VALUES[type][1]};`] : [];
  });
  const subject = classText('class Subject', [
    'public $changes = 0;',
    ...members.map(declaration),
    ...magicMethods(combination, members),
    `public function __construct() { ${starts.join(' ')} }`,
    ...members.flatMap((own) => [
      getter(own, members[0] ?? own),
      ...setter(own),
      inside(own),
      `private function make${own.suffix}(): ${own.type} { return ${VALUES[own.type][1]}; }`,
    ]),
  ]);
  const overrides = members.flatMap((own) => {
    const { override, suffix, type, visibility } = own;
    if (override === 'field' && visibility === 'protected') return [declaration({ ...own, start: 'value' })];
    const body = `return parent::get${suffix}() ?: ${VALUES[type][0]};`;
    return override === 'getter' ? [`public function get${suffix}()${resultType(own)} { ${body} }`] : [];
  });
  return `<?php\n${subject}\n${classText('class Child extends Subject', overrides)}`;
}

function statement({ magic, oddName }: Combination, step: Combination['steps'][number], own: Member): string {
  const object = step.onChild ? '$child' : '$subject';
  const value = typeof step.value === 'number' ? VALUES[own.type][step.value] : step.value;
  const get = `var_dump(${object}->get${own.suffix}());`;
  const odd = `var_dump(${object}->{'${oddName}'}, ${object}->town);`;
  const plain: Record<string, string> = {
    set: own.setter === 'none' ? get : `${object}->set${own.suffix}(${value}); ${get}`,
    inside: `var_dump(${object}->touch${own.suffix}(${value})); ${get}`,
    clone: `${object} = clone ${object}; ${get}`,
  };
  const magical: Record<string, string> = {
    'magic': `var_dump(${object}->${servedName(own)});`,
    'odd': odd,
    'odd-write': `${object}->{'${oddName}'} = ${value}; ${object}->town = 'York'; ${odd}`,
    'odd-computed': `foreach (['${oddName}', 'town'] as $key) { var_dump(${object}->$key); }`,
  };
  return plain[step.operation] ?? (magic === 'none' ? undefined : magical[step.operation]) ?? get;
}

/** It catches nothing, since code that does keeps most checks in place. The first failure ends it. */
export function programOf(combination: Combination): Record<string, string> {
  const members = membersOf(combination);
  const main = [
    '<?php',
    "set_exception_handler(function () { echo 'failed'; });",
    "require __DIR__ . '/Subject.php';",
    '$subject = new Subject();',
    '$child = new Child();',
    ...combination.steps.map((step) => statement(combination, step, members[step.member % members.length] as Member)),
    'echo $subject->changes, $child->changes;',
  ];
  return { 'Subject.php': classes(combination, members), 'main.php': `${main.join('\n')}\n` };
}
