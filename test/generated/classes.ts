import { capitalised, membersOf, type Blueprint, type Member } from './blueprints.js';

/** Writes the classes of a blueprint in the legacy idioms. */

function indented(lines: string[]): string[] {
  return lines.map((line) => (line ? `    ${line}` : line));
}

function block(head: string, lines: string[]): string[] {
  return [`${head} {`, ...indented(lines), '}'];
}

function initial({ type, startsNull }: Member): string {
  if (startsNull && (type === '' || type === '?int')) return 'null';
  return type === 'string' ? "'a'" : type === 'array' ? '[]' : '1';
}

/** `computed` spells the place with `$name`, as shared code in a magic method does. */
function slot({ name, storage }: Member, computed = false): string {
  if (storage === 'bag') return computed ? '$this->bag[$name]' : `$this->bag['${name}']`;
  if (storage === 'underscore') return computed ? "$this->{'_' . $name}" : `$this->_${name}`;
  return computed ? '$this->$name' : `$this->${name}`;
}

function reading(member: Member, place: string): string[] {
  switch (member.read) {
    case 'wrapped':
      return [`return [${place}];`];
    case 'lazy':
      return [...block(`if (${place} === null)`, ["echo 'load ';", `${place} = 9;`]), `return ${place};`];
    case 'defaulted':
      return [`return ${place} ?? 0;`];
    case 'neighbour':
      return [member.name === 'size' ? `return ${place};` : `return [${place}, $this->size];`];
    case 'counted':
      return ['$this->events++;', `return ${place};`];
    default:
      return [`return ${place};`];
  }
}

function writing(member: Member, place: string): string[] {
  const store = `${place} = $given;`;
  switch (member.write) {
    case 'checked':
      return [...block('if (!is_int($given) || $given < 0)', ["throw new DomainException('bad value');"]), store];
    case 'wrapped':
      return [`${place} = is_string($given) ? strtoupper($given) : $given;`];
    case 'once':
      return [...block(`if (isset(${place}))`, ["throw new LogicException('already set');"]), store];
    case 'tracked':
      return ['$this->events++;', store];
    case 'appended':
      return [`${place}[] = $given;`];
    case 'early-return':
      return [...block('if ($given === null)', ['return;']), store];
    case 'ignored':
      return [];
    default:
      return [store];
  }
}

function fallback({ fallback: kind }: Blueprint): string[] {
  if (kind === 'throw') return ['throw new OutOfRangeException("no $name");'];
  return kind === 'warn' ? ["trigger_error('no ' . $name, E_USER_NOTICE);"] : [];
}

/** The branches of a magic method for the members that it serves. `code` ends in a `return`. */
function branches(
  blueprint: Blueprint,
  served: Member[],
  list: string,
  code: (member: Member, place: string) => string[],
): string[] {
  const [first] = served;
  if (!first) return [];
  const shared = code(first, slot(first, true));
  switch (blueprint.idiom) {
    case 'switch':
      return block(
        'switch ($name)',
        served.flatMap((member) => [`case '${member.name}':`, ...indented(code(member, slot(member, true)))]),
      );
    case 'constant':
      return block(`if (in_array($name, static::${list.toUpperCase()}, true))`, shared);
    case 'list':
      return block(`if (in_array($name, $this->${list}))`, shared);
    case 'blacklist':
      return block("if (!in_array($name, ['events', 'bag', 'other']))", shared);
    case 'exists':
      return block(
        `if (${first.storage === 'bag' ? 'array_key_exists($name, $this->bag)' : `property_exists($this, ${first.storage === 'field' ? '' : "'_' . "}$name)`})`,
        shared,
      );
    case 'passthrough':
      return shared;
    default:
      return served.flatMap((member) => block(`if ($name == '${member.name}')`, code(member, slot(member))));
  }
}

function magicMethods(blueprint: Blueprint, members: Member[]): string[][] {
  const { idiom } = blueprint;
  const otherwise = fallback(blueprint);
  const [readable, writable] = [
    members.filter(({ read }) => read !== 'hidden'),
    members.filter(({ write }) => write !== 'none'),
  ];
  if (idiom === 'marked' || idiom === 'accessors') return [];
  if (idiom === 'call') {
    return [
      block('public function __call($name, $args)', [
        '$field = lcfirst(substr($name, 3));',
        ...block("if (property_exists($this, $field) && str_starts_with($name, 'get'))", ['return $this->$field;']),
        ...block("if (property_exists($this, $field) && str_starts_with($name, 'set'))", [
          '$this->$field = $args[0];',
          'return $this;',
        ]),
        ...otherwise,
      ]),
    ];
  }
  const dispatch = (prefix: string, lines: string[]): string[] => [
    `$method = '${prefix}' . ucfirst($name);`,
    ...block('if (method_exists($this, $method))', lines),
  ];
  const arms = [
    ...readable.map(
      (member) => `'${member.name}' => ${member.read === 'wrapped' ? `[${slot(member)}]` : slot(member)},`,
    ),
    ...(blueprint.fallback === 'throw' ? [] : ['default => null,']),
  ];
  const get =
    idiom === 'match'
      ? ['return match ($name) {', ...indented(arms), '};']
      : [
          ...(idiom === 'dispatch'
            ? dispatch('get', ['return $this->$method();'])
            : branches(blueprint, readable, 'readable', reading)),
          ...otherwise,
        ];
  const set =
    idiom === 'dispatch'
      ? dispatch('set', ['$this->$method($given);', 'return;'])
      : branches(blueprint, writable, 'writable', (member, place) => [...writing(member, place), 'return;']);
  const isset = branches(blueprint, readable, 'readable', (_, place) => [
    blueprint.isset === 'slot' ? `return isset(${place});` : 'return true;',
  ]);
  return [
    block('public function __get($name)', get),
    ...(writable.length > 0 || blueprint.fallback === 'throw'
      ? [block('public function __set($name, $given)', [...set, ...otherwise])]
      : []),
    ...(blueprint.isset === 'none' ? [] : [block('public function __isset($name)', [...isset, 'return false;'])]),
    ...(blueprint.unset
      ? [
          block(
            'public function __unset($name)',
            branches(blueprint, writable, 'writable', (_, place) => [`unset(${place});`, 'return;']),
          ),
        ]
      : []),
  ];
}

export function accessorsOf({ idiom }: Blueprint, { accessors }: Member): Member['accessors'] {
  return accessors === 'none' && (idiom === 'dispatch' || idiom === 'accessors') ? 'both' : accessors;
}

function ownMethods(blueprint: Blueprint, member: Member): string[][] {
  const [place, accessors] = [slot(member), accessorsOf(blueprint, member)];
  const type = accessors === 'typed' && member.read !== 'wrapped' && member.read !== 'neighbour' ? member.type : '';
  const inside = {
    'none': [],
    'read': [`return ${place};`],
    'write': [`${place} = ${initial({ ...member, startsNull: false })};`],
    'append': [`${place}[] = 2;`],
    'by-name': [`return $this->${member.name};`],
  }[member.inside];
  const byName = [
    block(`public function get${capitalised(member)}()`, [`return $this->${member.name};`]),
    block(`public function touch${capitalised(member)}()`, inside),
  ];
  return accessors === 'by-name'
    ? byName
    : [
        ...(accessors === 'none'
          ? []
          : [block(`public function get${capitalised(member)}()${type && `: ${type}`}`, reading(member, place))]),
        ...(accessors === 'both' || accessors === 'typed'
          ? [block(`public function set${capitalised(member)}(${type && `${type} `}$given)`, writing(member, place))]
          : []),
        block(`public function touch${capitalised(member)}()`, inside),
      ];
}

function fields({ idiom }: Blueprint, members: Member[]): string[] {
  const names = (served: Member[]): string => `[${served.map(({ name }) => `'${name}'`).join(', ')}]`;
  const [readable, writable] = [
    names(members.filter(({ read }) => read !== 'hidden')),
    names(members.filter(({ write }) => write !== 'none')),
  ];
  const bagged = members.filter(({ storage }) => storage === 'bag');
  return [
    ...(idiom === 'constant'
      ? [`protected const READABLE = ${readable};`, `protected const WRITABLE = ${writable};`]
      : []),
    ...(idiom === 'list' ? [`protected $readable = ${readable};`, `protected $writable = ${writable};`] : []),
    ...members
      .filter(({ storage }) => storage !== 'bag')
      .flatMap((member) => [
        ...(idiom === 'marked' ? ['/** @readonly */'] : []),
        `${idiom === 'marked' ? 'public' : member.visibility} ${member.type && `${member.type} `}$${member.storage === 'underscore' ? '_' : ''}${member.name} = ${initial(member)};`,
      ]),
    ...(bagged.length > 0
      ? [`protected $bag = [${bagged.map((member) => `'${member.name}' => ${initial(member)}`).join(', ')}];`]
      : []),
    'public $events = 0;',
  ];
}

function classText(head: string, members: string[][]): string {
  return [
    head,
    '{',
    ...indented(members.flatMap((lines, position) => (position > 0 ? ['', ...lines] : lines))),
    '}',
    '',
  ].join('\n');
}

/** The files that declare `Subject` and `Child`. */
export function classFiles(blueprint: Blueprint): Record<string, string> {
  const { place, child, strict } = blueprint;
  const members = membersOf(blueprint);
  const magic = magicMethods(blueprint, members);
  const hasGet = magic.some(([head]) => head?.includes('__get'));
  const own = [
    ...(place === 'trait' ? [['use Shared;']] : []),
    fields(blueprint, members),
    ...(place === 'own' ? magic : []),
    ...members.flatMap((member) => ownMethods(blueprint, member)),
  ];
  const override =
    child === 'chains'
      ? "$name === 'extra' ? 5 : parent::__get($name)"
      : "$name === 'size' ? 'other' : parent::__get($name)";
  const opening = `<?php\n${strict === 'class' ? 'declare(strict_types=1);\n' : ''}`;
  return {
    'Shared.php':
      opening + (place === 'own' ? '' : classText(place === 'trait' ? 'trait Shared' : 'abstract class Shared', magic)),
    'Subject.php':
      opening +
      classText(`class Subject${place === 'parent' ? ' extends Shared' : ''}`, own) +
      classText(
        'class Child extends Subject',
        hasGet && child !== 'plain' ? [block('public function __get($name)', [`return ${override};`])] : [],
      ),
  };
}
