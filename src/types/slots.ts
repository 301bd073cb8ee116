import { cached } from '../base/maps.js';
import type { ParameterFacts } from '../facts/facts.js';
import { shortName, type TypeRef } from '../facts/type-ref.js';
import type { Catalogue } from '../project/catalogue.js';
import {
  isWrite,
  type Call,
  type ClassInfo,
  type Field,
  type FunctionInfo,
  type Method,
  type Use,
} from '../project/model.js';
import type { PublicApi } from '../project/public-api.js';
import { isPrecise, type DeclaredTypes } from './declared.js';
import { argumentsFor, hasMissingAncestor, isPositional, type Dispatch } from './dispatch.js';
import { fieldDocType, inheritedDocType } from './doc-types.js';
import type { FieldUses } from './field-uses.js';
import { memoOf } from './memos.js';
import type { Cell, Solver } from './solver.js';
import type { TermTypes } from './term-types.js';
import { ANYTHING, arrayOf, isOpen, isPartlyOpen, join, joinAll, NOTHING, NULL, ofFlags, type Type } from './type.js';

/** Reduces one value that flows into a documented slot to what the docblock allows or it contradicts. */
type Sift = (seen: Type) => Type;
const unsifted: Sift = (seen) => seen;

/** All that flows into a slot. */
type Inflow = (sift?: Sift) => Type;

/** These say nothing of who calls a method. */
const INERT_ANNOTATIONS = new Set(['Override', '@internal', '@deprecated']);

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
    private readonly publicApi: PublicApi,
  ) {}

  parameter(target: FunctionInfo, position: number): Type {
    const memo = memoOf(target);
    memo.parameterCells ??= new Array<Cell | undefined>(target.facts.parameters.length);
    memo.parameterCells[position] ??= this.solver.cell(() => this.computeParameter(target, position));
    return this.solver.read(memo.parameterCells[position]);
  }

  result(target: FunctionInfo): Type {
    const memo = memoOf(target);
    memo.resultCell ??= this.solver.cell(() => this.computeResult(target));
    return this.solver.read(memo.resultCell);
  }

  field(field: Field): Type {
    const cell = cached(this.fields, field, () => this.solver.cell(() => this.computeField(field)));
    return this.solver.read(cell);
  }

  /** What a use stores in its property. */
  written({ file, facts }: Use): Type {
    const passed = facts.argument && this.dispatch.rebinds(file.call(facts.argument[0]), facts.argument[1]);
    if (passed || facts.access === 'reference') return ANYTHING;
    return facts.value === undefined ? NOTHING : this.types.of(file, facts.value);
  }

  private computeParameter(target: FunctionInfo, position: number): Type {
    const parameter = target.facts.parameters[position];
    if (target.facts.form === 'hook' && !parameter?.type) return this.hookedValue(target);
    const doc = inheritedDocType(target, (facts) => facts.parameters[position]?.docType);
    const type = this.combine(target.owner, parameter?.type?.ref, doc, (sift) =>
      this.arguments(target, position, sift),
    );
    return parameter?.variadic ? arrayOf(type) : type;
  }

  private computeResult(target: FunctionInfo): Type {
    const { facts, file, owner } = target;
    const opaque =
      file.origin === 'builtin' || (facts.abstract && (!owner?.inProject || this.publicApi.includes(owner)));
    const doc = inheritedDocType(target, (other) => other.docReturn);
    const returned = (sift = unsifted): Type => sift(opaque ? ANYTHING : this.types.of(file, facts.returns));
    return this.combine(owner, facts.returnType?.ref, doc, returned);
  }

  private computeField(field: Field): Type {
    return this.combine(field.owner, field.facts.type?.ref, fieldDocType(field), (sift) => this.stored(field, sift));
  }

  /** Whether code that the analysis cannot see may call the function. */
  hasUnseenCallers(target: FunctionInfo): boolean {
    const memo = memoOf(target);
    memo.hasUnseenCallers ??= this.findsUnseenCallers(target);
    return memo.hasUnseenCallers;
  }

  private findsUnseenCallers(target: FunctionInfo): boolean {
    const { facts, owner, file } = target;
    if (file.origin !== 'project' || facts.form === 'closure' || facts.form === 'hook') return true;
    if (facts.visibility !== 'private' && (this.publicApi.includes(owner) || this.publicApi.includes(owner, target))) {
      return true;
    }
    if (!owner) return this.catalogue.isMentioned(facts.name) || this.catalogue.isMentioned(shortName(facts.name));
    const { key } = facts;
    if (key === '__construct') return owner.family.some((member) => this.catalogue.isMentioned(member.facts.name));
    if (key.startsWith('__') || this.catalogue.isMentioned(key) || this.dispatch.mayBeComputed(key, owner)) return true;
    if (facts.annotations?.some((annotation) => !INERT_ANNOTATIONS.has(annotation))) return true;
    if (facts.visibility === 'private') return false;
    if (hasMissingAncestor(owner)) return true;
    return [...owner.relatives].some((relative) => !relative.inProject && relative.methods.has(key));
  }

  private combine(
    self: ClassInfo | undefined,
    declared: TypeRef | undefined,
    doc: TypeRef | undefined,
    inflow: Inflow,
  ): Type {
    const stated = declared && isPrecise(declared) ? this.declared.read(declared, { self }) : undefined;
    if (stated && (!doc || stated.atoms.length === 0)) return stated;
    const claimed = doc && this.declared.read(doc, { self, documented: true });
    if (stated && claimed && addsNothing(claimed, stated)) return stated;
    const repeatsDeclaration = doc?.every((part) => typeof part === 'string' && declared?.includes(part));
    if (doc && repeatsDeclaration) return this.declared.narrow(inflow(), declared ?? doc, { self });
    const found = claimed ? this.reconcile(claimed, inflow) : inflow();
    return declared ? this.declared.narrow(found, declared, { self }) : found;
  }

  /** What a docblock claims, and what flows in against it. */
  private reconcile(claimed: Type, inflow: Inflow): Type {
    if (isPartlyOpen(claimed)) return this.declared.documented(claimed, inflow());
    const sifted = inflow((seen) => this.declared.documented(claimed, seen));
    return join(claimed, sifted);
  }

  /** Where a docblock counts, only calls that are seen to reach the function can contradict it. */
  private arguments(target: FunctionInfo, position: number, sift: Sift = unsifted): Type {
    const isDocumented = sift !== unsifted;
    if (isDocumented && target.file.origin !== 'project') return NOTHING;
    const provided = isDocumented ? undefined : this.provided(target, position);
    if (!isDocumented && !provided && this.hasUnseenCallers(target)) return ANYTHING;
    const parameter = target.facts.parameters[position];
    const given = (call: Call): Type =>
      sift(call.facts.named === 'callable' ? ANYTHING : this.argument(call, parameter, position));
    const initial = parameter?.default ? sift(this.types.of(target.file, parameter.default.value)) : NOTHING;
    const seen = join(initial, joinAll(this.dispatch.callersOf(target), given));
    if (isDocumented || isOpen(seen)) return seen;
    const passed = join(seen, this.fromUnknownCallers(target, position, given));
    return join(passed, provided ?? this.openIfUncalled(target));
  }

  /** The methods whose rows are all that a test runner gives the parameter. */
  providersOf({ facts, owner }: FunctionInfo, position: number): Method[] | undefined {
    if (!facts.providers || !owner || this.publicApi.includes(owner)) return undefined;
    if (facts.parameters[position]?.variadic) return undefined;
    const providers = facts.providers.map((key) => owner.implementations(key).filter((found) => !found.facts.abstract));
    return providers.some((found) => found.length === 0) ? undefined : providers.flat();
  }

  /** What a test runner gives the parameter: one item of each row of the test's providers. */
  private provided(target: FunctionInfo, position: number): Type | undefined {
    const providers = this.providersOf(target, position);
    if (!providers) return undefined;
    return joinAll(providers, ({ file, facts: { returns } }) =>
      this.types.item(this.types.elementOf(this.types.of(file, returns)), position),
    );
  }

  /** All methods of one name and one shape of parameter share the answer. */
  private fromUnknownCallers({ facts, owner }: FunctionInfo, position: number, given: (call: Call) => Type): Type {
    const { key } = facts;
    if (!owner || key === '__construct') return NOTHING;
    const parameter = facts.parameters[position];
    const shape = `${key} ${position} ${parameter?.name} ${parameter?.variadic}`;
    const compute = (): Type => joinAll(this.dispatch.unknownCallers(key), given);
    return this.solver.read(cached(this.unknownArguments, shape, () => this.solver.cell(compute)));
  }

  private openIfUncalled(target: FunctionInfo): Type {
    const isUncalled = (): boolean =>
      !this.dispatch.callersOf(target).some((call) => call.scope !== target && !call.facts.named);
    if (!isUncalled()) return NOTHING;
    return this.solver.read(cached(this.uncalled, target, () => this.solver.lastResort(isUncalled)));
  }

  private argument(call: Call, parameter: ParameterFacts | undefined, position: number): Type {
    const { file, facts } = call;
    if (isPositional(call, parameter)) {
      const value = facts.args.at(position);
      return value === undefined ? NOTHING : this.types.of(file, value);
    }
    return joinAll(argumentsFor(call, parameter, position), ([value, spread]) => {
      const type = this.types.of(file, value);
      return spread ? this.types.elementOf(type) : type;
    });
  }

  private hookedValue({ owner, facts }: FunctionInfo): Type {
    const field = owner?.fields.get(facts.name.slice(1, facts.name.indexOf(':')));
    return this.combine(owner, field?.facts.type?.ref, field?.facts.docType, (sift = unsifted) => sift(ANYTHING));
  }

  private stored(field: Field, sift: Sift = unsifted): Type {
    const { facts, file, owner } = field;
    if (!owner.inProject) return sift(ANYTHING);
    if (sift === unsifted && this.hasUnseenWriters(field)) return ANYTHING;
    const getHook = facts.hooks?.get === undefined ? undefined : file.functions[facts.hooks.get];
    const initial = this.initialValue(field);
    const writes = this.uses.of(field).filter((use) => isWrite(use) || use.facts.argument);
    // A field that no code fills is filled by reflection.
    const startsAsObject = facts.default && initial.atoms.length > 0;
    if (!getHook && !facts.abstract && !writes.some(isWrite) && !startsAsObject) return sift(ANYTHING);
    const unwritten = join(sift(initial), getHook ? sift(this.types.of(file, getHook.facts.returns)) : NOTHING);
    const written = joinAll(writes, (use) => sift(this.written(use)));
    return join(unwritten, written);
  }

  hasUnseenWriters({ facts, owner }: Field): boolean {
    // An annotated field is filled by whatever reads the annotation.
    if (facts.annotations?.some((annotation) => !annotation.startsWith('@') || /^@inject/i.test(annotation))) {
      return true;
    }
    if (facts.visibility === 'private') return false;
    if (this.publicApi.includes(owner)) return true;
    return [...owner.ancestors].some((ancestor) => !ancestor.inProject && ancestor.fields.has(facts.name));
  }

  private initialValue(field: Field): Type {
    const { facts, file } = field;
    if (facts.default) return this.types.of(file, facts.default.value);
    if (facts.type || facts.promoted || facts.hooks?.virtual) return NOTHING;
    return isSetByConstructor(field) ? NOTHING : ofFlags(NULL);
  }
}

function addsNothing(claimed: Type, stated: Type): boolean {
  return isOpen(claimed) || (!claimed.element && claimed.atoms.every((atom) => stated.atoms.includes(atom)));
}

/** On every path, directly or in a method that it calls. A step is a field's name, or a method's followed by `()`. */
function isSetByConstructor({ owner, facts: { name } }: Field): boolean {
  const stepsOf = (key: string): string[] => owner.methods.get(key)?.facts.always?.map(([step]) => step) ?? [];
  return stepsOf('__construct').some((step) => step === name || stepsOf(step.slice(0, -2)).includes(name));
}
