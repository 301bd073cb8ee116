import { partArguments, partName, type TypeRef } from '../facts/type-ref.js';
import type { Hierarchy } from '../project/hierarchy.js';
import type { ClassInfo } from '../project/model.js';
import type { DeclaredTypes, Reading } from './declared.js';
import { ANYTHING, instanceOf, isOpen, join, joinAll, NOTHING, type Atom, type Type } from './type.js';

/** Binds the `@template` names of docblocks. */
export class Generics {
  constructor(
    private readonly hierarchy: Hierarchy,
    private readonly declared: DeclaredTypes,
  ) {}

  /** What a template of `owner` stands for in the atom, which is an `owner` or a descendant. */
  argumentOf(atom: Atom, owner: ClassInfo, template: string): Type {
    const args = this.argumentsAs(atom.class, atom.args, (ancestor) => ancestor === owner);
    return bind(owner, args ?? [], template);
  }

  /** The element type that the atom's arguments, or those that its class gives an ancestor, stand for. */
  elementOf({ class: owner, args }: Atom): Type | undefined {
    if (!owner.missing && !owner.isA('Traversable') && !owner.isA('ArrayAccess')) return undefined;
    const inherited = this.argumentsAs(owner, args, ({ missing, file }) => missing || file.origin === 'builtin');
    const found = inherited?.length ? inherited : args;
    return found[Math.min(found.length, 2) - 1];
  }

  /** What a function's template stands for, given an argument's type and its parameter's documented type. */
  infer(
    template: string,
    parameter: TypeRef,
    argument: Type,
    elementOf: (type: Type) => Type,
    resultOf: (type: Type) => Type,
  ): Type | undefined {
    const unwrap = (wrapper: string): Type => {
      if (wrapper === 'class-string') return instancesNamedBy(argument);
      return wrapper === 'callable' ? resultOf(argument) : elementOf(argument);
    };
    let result: Type | undefined;
    for (const part of parameter) {
      const name = partName(part);
      const inner = partArguments(part).at(-1);
      let found: Type | undefined;
      if (name === `#${template}`) found = argument;
      else if (inner) found = this.infer(template, inner, unwrap(name), elementOf, resultOf);
      if (found) result = join(result ?? NOTHING, found);
    }
    return result;
  }

  /** The arguments of the first ancestor that is the goal and is given any. */
  private argumentsAs(
    owner: ClassInfo,
    args: readonly Type[],
    isGoal: (ancestor: ClassInfo) => boolean,
  ): readonly Type[] | undefined {
    if (isGoal(owner)) return args;
    for (const above of [owner.parent, ...owner.traits, ...owner.interfaces]) {
      if (!above) continue;
      const found = this.argumentsAs(above, this.argumentsGivenTo(above, owner, args), isGoal);
      if (found?.length) return found;
    }
    return undefined;
  }

  /** What the `@extends` tag of `owner`, or one of its kin, passes to a class directly above it. */
  private argumentsGivenTo(above: ClassInfo, owner: ClassInfo, args: readonly Type[]): Type[] {
    const part = owner.facts.extended?.find((candidate) => {
      const name = partName(candidate);
      return name.startsWith('\\') && this.hierarchy.named(name) === above;
    });
    if (!part) return [];
    const reading: Reading = { self: owner, documented: true, template: (name) => bind(owner, args, name) };
    return partArguments(part).map((arg) => this.declared.read(arg, reading));
  }
}

function instancesNamedBy(className: Type): Type {
  const instances = joinAll(className.atoms, (atom) => instanceOf(atom.class));
  const isUnknown = isOpen(className) || (className.flags !== 0 && className.atoms.length === 0);
  return isUnknown ? ANYTHING : instances;
}

/** Arguments are matched from the right, since `Collection<Item>` leaves out the key. */
function bind({ facts: { templates = [] } }: ClassInfo, args: readonly Type[], template: string): Type {
  const position = templates.indexOf(template);
  if (position < 0) return ANYTHING;
  const omitted = Math.max(templates.length - args.length, 0);
  return args[position - omitted] ?? ANYTHING;
}
