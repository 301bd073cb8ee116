import { cached } from '../../../base/maps.js';
import { lower } from '../../../facts/type-ref.js';
import type { Expression, Name } from '../../../php/nodes.js';
import type { ClassInfo, Field, Method } from '../../../project/model.js';
import { noteMember, type Frame } from '../frame.js';
import { classNode, resolveName, syntaxOf } from '../syntax.js';
import type { Known } from '../values.js';
import { fold } from './operands.js';

/** The members of the class that a method is specialised for, as the method's own scope sees them. */

/** The class whose private members a method sees when it runs on the instance. */
export function scopeOf({ owner }: Method | Field, instance: ClassInfo): ClassInfo {
  if (owner.facts.form !== 'trait') return owner;
  for (let user: ClassInfo | undefined = instance; user; user = user.parent) {
    if (user.sharesScopeWith(owner)) return user;
  }
  return owner;
}

/** The field that `$this->name` means in the scope. */
export function visibleField(instance: ClassInfo, scope: ClassInfo, name: string): Field | undefined {
  const own = scope.findField(name);
  if (own?.facts.visibility === 'private' && scope.sharesScopeWith(own.owner)) return own;
  const nearest = instance.findField(name);
  return nearest?.facts.visibility === 'private' ? undefined : nearest;
}

/** The method that `$this->name()` means in the scope, visible or not. */
export function methodFrom(instance: ClassInfo, scope: ClassInfo, name: string): Method | undefined {
  const own = scope.findMethod(lower(name));
  if (own?.facts.visibility === 'private' && scope.sharesScopeWith(own.owner)) return own;
  return instance.findMethod(lower(name));
}

/** The name of a method of `$this` in the letter case of its declaration. */
export function declaredSpelling({ question, scope }: Frame, name: string): string {
  const declared = methodFrom(question.instance, scope, name)?.facts.name;
  return declared !== undefined && lower(declared) === lower(name) ? declared : name;
}

export function classMeant({ question, scope, method }: Frame, name: Name | Expression): ClassInfo | undefined {
  if (name.kind !== 'name') return name.kind === 'variable' && name.name === 'this' ? question.instance : undefined;
  const keyword = lower(name.text);
  if (keyword === 'self') return scope;
  if (keyword === 'parent') return scope.parent;
  if (keyword === 'static') return question.instance;
  return question.project.hierarchy.resolve(resolveName(name.text, method.owner));
}

const DEEPEST_CONSTANT = 12;

/** The value of a constant expression that stands in the class. */
function valueIn(frame: Frame, owner: ClassInfo, expression: Expression): Known | undefined {
  if (frame.stack.length > DEEPEST_CONSTANT) return undefined;
  const { question, method, stack } = frame;
  const declaring = { ...method, owner, file: owner.file };
  const syntax = syntaxOf(question.project, owner.file.path);
  const scope = scopeOf(declaring, question.instance);
  const inClass: Frame = {
    ...frame,
    method: declaring,
    scope,
    syntax,
    variables: new Map(),
    stack: [...stack, method],
  };
  return fold(inClass, expression).value;
}

export function constantValue(frame: Frame, holder: ClassInfo, name: string): Known | undefined {
  noteMember(frame, name);
  const declaring = [...holder.ancestors].filter(({ facts }) => facts.constants?.some(([other]) => other === name));
  const owner = declaring.find((candidate) => !declaring.some((other) => other !== candidate && other.is(candidate)));
  const members = (owner && classNode(frame.question.project, owner)?.members) ?? [];
  const declarator = members
    .flatMap((member) => (member.kind === 'classConstantDeclaration' ? member.declarators : []))
    .find((item) => item.name.text === name);
  if (!owner || !declarator) return undefined;
  const value = valueIn(frame, owner, declarator.value);
  if (value instanceof Map) frame.trace.lists.set(name, owner);
  return value;
}

const declarators = new WeakMap<Field, { default?: Expression }[]>();

export function defaultNode({ question: { project } }: Pick<Frame, 'question'>, field: Field): Expression | undefined {
  const declarator = cached(declarators, field, () => {
    const members = classNode(project, field.owner)?.members ?? [];
    return members
      .flatMap((member) => (member.kind === 'propertyDeclaration' ? member.declarators : []))
      .filter(({ name }) => name.text === field.facts.name);
  });
  return declarator[0]?.default;
}

/** What a field holds before any code runs. */
export function defaultValue(frame: Frame, field: Field): Known | undefined {
  const node = defaultNode(frame, field);
  return node ? valueIn(frame, field.owner, node) : null;
}
