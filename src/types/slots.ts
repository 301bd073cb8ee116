import { cached } from '../base/maps.js';
import type { FunctionFacts, ParameterFacts, Value } from '../facts/facts.js';
import { shortName, type TypeRef } from '../facts/type-ref.js';
import type { Catalogue } from '../project/catalogue.js';
import { isWrite, type Call, type ClassInfo, type Field, type FunctionInfo, type Use } from '../project/model.js';
import { isPrecise, mentionsName, type DeclaredTypes } from './declared.js';
import { argumentsFor, hasMissingAncestor, isPositional, type Dispatch } from './dispatch.js';
import type { FieldUses } from './field-uses.js';
import { memoOf } from './memos.js';
import type { Cell, Solver } from './solver.js';
import type { TermTypes } from './term-types.js';
import { ANYTHING, arrayOf, isOpen, join, joinAll, NOTHING, NULL, ofFlags, type Type } from './type.js';

/** Reduces one value that flows into a documented slot to what the docblock allows or it contradicts. */
type Sift = (seen: Type) => Type;
const unsifted: Sift = (seen) => seen;

/** The types of parameters, results and fields: what is declared, then what is documented, then what flows in. */
export class Slots {
  private readonly fields = new Map<Field, Cell>();
  private readonly uncalled = new Map<FunctionInfo, Cell>();
  private readonly unknownArguments = new Map<string, Cell>();

  constructor(
    private readonly types: TermTypes,
    private readonly solver: Solver,
    private readonly declared: DeclaredTypes,
    private readonly dispatch: Dispatch,
    private readonly uses: FieldUses,
    private readonly catalogue: Catalogue,
    private readonly published: boolean,
  ) {}

  parameter(target: FunctionInfo, position: number): Type {
    const cells = (memoOf(target).parameterCells ??= new Array<Cell | undefined>(target.facts.parameters.length));
    return this.solver.read(
      (cells[position] ??= this.solver.cell(() => {
        const parameter = target.facts.parameters[position];
        if (target.facts.form === 'hook' && !parameter?.type) return this.hookedValue(target);
        const doc = inherited(target, (facts) => facts.parameters[position]?.docType);
        const type = this.combine(target.owner, parameter?.type?.ref, doc, (sift) =>
          this.arguments(target, position, sift),
        );
        return parameter?.variadic ? arrayOf(type) : type;
      })),
    );
  }

  result(target: FunctionInfo): Type {
    return this.solver.read(
      (memoOf(target).resultCell ??= this.solver.cell(() => {
        const { facts, file, owner } = target;
        const opaque = file.origin === 'builtin' || (facts.abstract && (!owner?.inProject || this.published));
        return this.combine(
          owner,
          facts.returnType?.ref,
          inherited(target, (other) => other.docReturn),
          (sift = unsifted) => sift(opaque ? ANYTHING : this.types.of(file, facts.returns)),
        );
      })),
    );
  }

  field(field: Field): Type {
    const { facts, owner } = field;
    return this.solver.read(
      cached(this.fields, field, () =>
        this.solver.cell(() => {
          const doc =
            facts.docType ??
            (facts.visibility === 'private' ? undefined : owner.parent?.findField(facts.name)?.facts.docType) ??
            claimedByGetter(field);
          return this.combine(owner, facts.type?.ref, doc, (sift) => this.stored(field, sift));
        }),
      ),
    );
  }

  /** What a use stores in its property. */
  written({ file, facts }: Use): Type {
    const passed = facts.argument && this.dispatch.rebinds(file.call(facts.argument[0]), facts.argument[1]);
    if (passed || facts.access === 'reference') return ANYTHING;
    return facts.value === undefined ? NOTHING : this.types.of(file, facts.value);
  }

  /** Whether code that the index cannot see may call the function. */
  private hasUnseenCallers({ facts, owner, file }: FunctionInfo): boolean {
    if (file.origin !== 'project' || facts.form === 'closure' || facts.form === 'hook') return true;
    if (this.published && facts.visibility !== 'private') return true;
    if (!owner) return this.catalogue.isMentioned(facts.name) || this.catalogue.isMentioned(shortName(facts.name));
    const { key } = facts;
    if (key === '__construct') return owner.family.some((member) => this.catalogue.isMentioned(member.facts.name));
    if (
      key.startsWith('__') ||
      this.catalogue.isMentioned(key) ||
      this.dispatch.mayBeComputed(key, owner) ||
      facts.annotations?.some(
        (annotation) => annotation !== 'Override' && annotation !== '@internal' && annotation !== '@deprecated',
      )
    ) {
      return true;
    }
    return (
      facts.visibility !== 'private' &&
      (hasMissingAncestor(owner) ||
        [...owner.relatives].some((relative) => !relative.inProject && relative.methods.has(key)))
    );
  }

  private combine(
    self: ClassInfo | undefined,
    declared: TypeRef | undefined,
    doc: TypeRef | undefined,
    flow: (sift?: Sift) => Type,
  ): Type {
    const stated = declared && isPrecise(declared) ? this.declared.read(declared, { self }) : undefined;
    if (stated && (!doc || stated.atoms.length === 0)) return stated;
    const claimed = doc && this.declared.read(doc, { self, documented: true });
    const addsNothing = (type: Type): boolean =>
      isOpen(type) ||
      type.atoms.length + Number(!!type.element) === 0 ||
      (!type.element && type.atoms.every((atom) => stated?.atoms.includes(atom)));
    if (stated && claimed && addsNothing(claimed)) return stated;
    const isTrusted = claimed && !isOpen(claimed) && !isOpen(claimed.element ?? NOTHING);
    if (doc?.every((part) => typeof part === 'string' && declared?.includes(part))) {
      return this.declared.narrow(flow(), declared ?? doc, { self });
    }
    const found = isTrusted
      ? join(
          claimed,
          flow((seen) => this.declared.documented(claimed, seen)),
        )
      : claimed
        ? this.declared.documented(claimed, flow())
        : flow();
    return declared ? this.declared.narrow(found, declared, { self }) : found;
  }

  /** Where a docblock counts, only calls that are seen to reach the function can contradict it. */
  private arguments(target: FunctionInfo, position: number, sift: Sift | undefined): Type {
    const { dispatch } = this;
    if (sift ? target.file.origin !== 'project' : (memoOf(target).hasUnseenCallers ??= this.hasUnseenCallers(target))) {
      return sift ? NOTHING : ANYTHING;
    }
    const parameter = target.facts.parameters[position];
    const given = (call: Call): Type =>
      (sift ?? unsifted)(call.facts.named === 'callable' ? ANYTHING : this.argument(call, parameter, position));
    const initial = parameter?.default
      ? (sift ?? unsifted)(this.types.of(target.file, parameter.default.value))
      : NOTHING;
    let type = join(initial, joinAll(dispatch.callersOf(target), given));
    if (sift || isOpen(type)) return type;
    const { key } = target.facts;
    if (target.owner && key !== '__construct') {
      const shared = `${key} ${position} ${parameter?.name} ${parameter?.variadic}`;
      type = join(
        type,
        this.solver.read(
          cached(this.unknownArguments, shared, () =>
            this.solver.cell(() => joinAll(dispatch.unknownCallers(key), given)),
          ),
        ),
      );
    }
    const isUncalled = (): boolean =>
      !dispatch.callersOf(target).some((call) => call.scope !== target && !call.facts.named);
    return isUncalled()
      ? join(type, this.solver.read(cached(this.uncalled, target, () => this.solver.lastResort(isUncalled))))
      : type;
  }

  private argument(call: Call, parameter: ParameterFacts | undefined, position: number): Type {
    const {
      file,
      facts: { args },
    } = call;
    if (isPositional(call, parameter)) {
      return position < args.length ? this.types.of(file, args[position] as Value) : NOTHING;
    }
    return joinAll(argumentsFor(call, parameter, position), ([value, spread]) =>
      spread ? this.types.elementOf(this.types.of(file, value)) : this.types.of(file, value),
    );
  }

  private hookedValue({ owner, facts }: FunctionInfo): Type {
    const field = owner?.fields.get(facts.name.slice(1, facts.name.indexOf(':')));
    return this.combine(owner, field?.facts.type?.ref, field?.facts.docType, (sift = unsifted) => sift(ANYTHING));
  }

  private stored(field: Field, sift: Sift = unsifted): Type {
    const { facts, file, owner } = field;
    // A marked field is filled by whatever reads the marker.
    const isMarked = facts.annotations?.some(
      (annotation) => !annotation.startsWith('@') || /^@inject/i.test(annotation),
    );
    const isShared =
      facts.visibility !== 'private' &&
      (this.published ||
        [...owner.ancestors].some((ancestor) => !ancestor.inProject && ancestor.fields.has(facts.name)));
    if (!owner.inProject || (sift === unsifted && (isMarked || isShared))) return sift(ANYTHING);
    const getHook = file.functions[facts.hooks?.get ?? -1];
    const isConstructed = owner.methods
      .get('__construct')
      ?.facts.always?.some(
        ([step]) =>
          step === facts.name ||
          owner.methods.get(step.slice(0, -2))?.facts.always?.some(([inner]) => inner === facts.name),
      );
    const initial = facts.default
      ? this.types.of(file, facts.default.value)
      : facts.type || facts.promoted || facts.hooks?.virtual || isConstructed
        ? NOTHING
        : ofFlags(NULL);
    const writes = this.uses.of(field).filter((use) => isWrite(use) || use.facts.argument);
    // A field that no code fills is filled by reflection.
    if (!getHook && !facts.abstract && !writes.some(isWrite) && (!facts.default || initial.atoms.length === 0)) {
      return sift(ANYTHING);
    }
    return join(
      join(sift(initial), getHook ? sift(this.types.of(file, getHook.facts.returns)) : NOTHING),
      joinAll(writes, (use) => sift(this.written(use))),
    );
  }
}

const getterClaims = new WeakMap<ClassInfo, Map<string, TypeRef>>();

/** What a getter says of its field's objects counts like a docblock on the field, which it becomes when the getter converts. */
function claimedByGetter({ owner, facts }: Field): TypeRef | undefined {
  return cached(
    getterClaims,
    owner,
    () =>
      new Map(
        [...owner.methods.values()].flatMap(({ facts: { accessor, parameters, docReturn, returnType } }) => {
          const [name, claim] = [accessor?.body?.plain, docReturn ?? returnType?.ref];
          return name !== undefined &&
            parameters.length === 0 &&
            claim &&
            mentionsName(claim, (part) => part.startsWith('\\'))
            ? [[name, claim] as const]
            : [];
        }),
      ),
  ).get(facts.name);
}

/** A method without a docblock type takes that of the method that it overrides. */
export function inherited(
  target: FunctionInfo,
  pick: (facts: FunctionFacts) => TypeRef | undefined,
): TypeRef | undefined {
  return pick(documentedBy(target, pick).facts);
}

export function documentedBy(target: FunctionInfo, pick: (facts: FunctionFacts) => TypeRef | undefined): FunctionInfo {
  const { facts, owner } = target;
  if (!owner || facts.form !== 'method' || pick(facts) || owner.ancestors.size === 1) return target;
  const { key } = facts;
  for (const ancestor of key === '__construct' ? [] : owner.ancestors) {
    const method = ancestor.methods.get(key);
    if (method && pick(method.facts)) return method;
  }
  return target;
}
