import { partArguments, partName, type TypeRef } from '../facts/type-ref.js';
import type { Hierarchy } from '../project/hierarchy.js';
import type { ClassInfo } from '../project/model.js';
import type { DeclaredTypes } from './declared.js';
import { ANYTHING, isOpen, join, joinAll, NOTHING, ofAtom, type Atom, type Type } from './type.js';

/** Binds the `@template` names of docblocks. */
export class Generics {
  constructor(
    private readonly hierarchy: Hierarchy,
    private readonly declared: DeclaredTypes,
  ) {}

  /** What a template of `owner` stands for in the thing, which is an `owner` or a descendant. */
  argumentOf(atom: Atom, owner: ClassInfo, template: string): Type {
    return bind(owner, this.argumentsAs(atom.class, atom.args, (ancestor) => ancestor === owner) ?? [], template);
  }

  /** The element type that the thing's arguments, or those that its class gives an ancestor, stand for. */
  elementOf({ class: owner, args }: Atom): Type | undefined {
    if (!owner.missing && !owner.isA('Traversable') && !owner.isA('ArrayAccess')) return undefined;
    const inherited = this.argumentsAs(
      owner,
      args,
      (ancestor) => ancestor.missing || ancestor.file.origin === 'builtin',
    );
    const found = inherited?.length ? inherited : args;
    return found[Math.min(found.length, 2) - 1];
  }

  /** What a function's template stands for, given the type of an argument and the documented type of its parameter. */
  infer(
    template: string,
    parameter: TypeRef,
    argument: Type,
    elementOf: (type: Type) => Type,
    resultOf: (type: Type) => Type,
  ): Type | undefined {
    let result: Type | undefined;
    for (const part of parameter) {
      const [name, inner] = [partName(part), partArguments(part).at(-1)];
      let found: Type | undefined;
      if (name === `#${template}`) found = argument;
      else if (inner && name === 'class-string') {
        const instances = joinAll(argument.atoms, (atom) => ofAtom(atom.class, 'object', false));
        const unknown = isOpen(argument) || (argument.flags !== 0 && argument.atoms.length === 0);
        found = this.infer(template, inner, join(instances, unknown ? ANYTHING : NOTHING), elementOf, resultOf);
      } else if (inner) {
        found = this.infer(
          template,
          inner,
          name === 'callable' ? resultOf(argument) : elementOf(argument),
          elementOf,
          resultOf,
        );
      }
      if (found) result = join(result ?? NOTHING, found);
    }
    return result;
  }

  private argumentsAs(
    owner: ClassInfo,
    args: readonly Type[],
    isWanted: (ancestor: ClassInfo) => boolean,
  ): readonly Type[] | undefined {
    if (isWanted(owner)) return args;
    for (const above of [owner.parent, ...owner.traits, ...owner.interfaces]) {
      const part =
        above &&
        owner.facts.extended?.find(
          (candidate) => partName(candidate).startsWith('\\') && this.hierarchy.named(partName(candidate)) === above,
        );
      const given = part
        ? partArguments(part).map((arg) =>
            this.declared.read(arg, { self: owner, documented: true, template: (name) => bind(owner, args, name) }),
          )
        : [];
      const found = above && this.argumentsAs(above, given, isWanted);
      if (found?.length) return found;
    }
    return undefined;
  }
}

/** Arguments are matched from the right, since `Collection<Item>` leaves out the key. */
function bind({ facts: { templates = [] } }: ClassInfo, args: readonly Type[], template: string): Type {
  const position = templates.indexOf(template);
  return (position < 0 ? undefined : args[position - Math.max(templates.length - args.length, 0)]) ?? ANYTHING;
}
