import { capitalised, membersOf, type Blueprint, type Member, type Step } from './blueprints.js';
import { accessorsOf } from './classes.js';

/** Writes the program that uses the classes of a blueprint, and prints all that it can observe. */

function statement(blueprint: Blueprint, { operation, value }: Step, member: Member, object: string): string {
  const property = `${object}->${member.name}`;
  const accessors = blueprint.idiom === 'call' ? 'both' : accessorsOf(blueprint, member);
  const hasMagic = !['call', 'marked', 'accessors'].includes(blueprint.idiom);
  const read = hasMagic || blueprint.idiom === 'marked' ? property : `${object}->get${capitalised(member)}()`;
  switch (operation) {
    case 'write':
      return `${property} = ${value};`;
    case 'assign-value':
      return `var_dump(${property} = ${value});`;
    case 'compound':
      return `${property} += 2;`;
    case 'coalesce-assign':
      return `${property} ??= ${value};`;
    case 'append':
      return `${read}[] = 4;`;
    case 'reference':
      return `$alias = &${read}; $alias = ${value}; unset($alias);`;
    case 'isset':
      return `var_dump(isset(${property}));`;
    case 'empty':
      return `var_dump(empty(${read}));`;
    case 'coalesce':
      return `var_dump(${read} ?? 'none');`;
    case 'unset':
      return `unset(${property});`;
    case 'clone':
      return `$copy = clone ${object}; $copy->touch${capitalised(member)}(); var_dump(${read.replace(object, '$copy')});`;
    case 'encode':
      return `echo json_encode(${object});`;
    case 'inside':
      return `var_dump(${object}->touch${capitalised(member)}());`;
    case 'computed':
      return `foreach (['${member.name}'] as $key) { var_dump(${object}->$key); }`;
    case 'unknown':
      return `var_dump(${object}->other);`;
    case 'explicit':
      return `var_dump(${hasMagic ? `${object}->__get('${member.name}')` : read});`;
    case 'get':
      return `var_dump(${accessors === 'none' ? read : `${object}->get${capitalised(member)}()`});`;
    case 'set':
      return accessors !== 'both' && accessors !== 'typed'
        ? `var_dump(${read});`
        : `${object}->set${capitalised(member)}(${value});`;
    case 'read':
      return `var_dump(${read});`;
  }
}

export function driver(blueprint: Blueprint): string {
  const members = membersOf(blueprint);
  const attempt = (code: string): string =>
    `try { ${code} } catch (Throwable $e) { echo get_class($e), ': ', $e->getMessage(), "\\n"; }`;
  const steps = blueprint.steps.flatMap((step, position) => {
    const member = members[step.member % members.length] as Member;
    const object = step.receiver === 'child' ? '$child' : '$subject';
    const action =
      step.receiver === 'untyped'
        ? [
            `function step${position}($any) { ${statement(blueprint, step, member, '$any')} }`,
            attempt(`step${position}($subject);`),
          ]
        : [attempt(statement(blueprint, step, member, object))];
    const check = attempt(statement(blueprint, { ...step, operation: 'read' }, member, object));
    return step.operation === 'read' ? action : [...action, check];
  });
  return [
    '<?php',
    ...(blueprint.strict === 'driver' ? ['declare(strict_types=1);'] : []),
    "ini_set('ignore_repeated_errors', '0');",
    "require __DIR__ . '/Shared.php';",
    "require __DIR__ . '/Subject.php';",
    '$subject = new Subject();',
    '$child = new Child();',
    ...steps,
    'echo $subject->events, $child->events;',
    '',
  ].join('\n');
}
