import type { Catalogue } from '../catalogue.js';
import type { ClassInfo } from '../class-info.js';
import type { FunctionFacts } from '../facts.js';
import { cached, isWrite, type Call, type Field, type FunctionInfo, type Use } from '../model.js';
import { lower, shortName, type TypeRef } from '../type-ref.js';
import { isPrecise, type DeclaredTypes } from './declared.js';
import { argumentsFor, hasMissingAncestor } from './dispatch.js';
import type { Inference } from './inference.js';
import type { Cell, Solver } from './solver.js';
import { ANYTHING, arrayOf, isOpen, join, joinAll, NOTHING, NULL, ofFlags, type Type } from './type.js';

/** The types of parameters, results and fields: what is declared, then what is documented, then what flows in. */
export class Slots {
  private readonly parameters = new Map<FunctionInfo, Cell[]>();
  private readonly results = new Map<FunctionInfo, Cell>();
  private readonly fields = new Map<Field, Cell>();
  private readonly uncalled = new Map<FunctionInfo, Cell>();
  private readonly unknownArguments = new Map<string, Cell>();

  constructor(
    private readonly inference: Inference, private readonly solver: Solver, private readonly declared: DeclaredTypes,
    private readonly catalogue: Catalogue, private readonly published: boolean,
  ) {}

  parameter(target: FunctionInfo, position: number): Type {
    const cells = cached(this.parameters, target, () => []);
    return this.solver.read((cells[position] ??= this.solver.cell(() => {
      const parameter = target.facts.parameters[position];
      if (target.facts.form === 'hook' && !parameter?.type) return this.hookedValue(target);
      const doc = inherited(target, (facts) => facts.parameters[position]?.docType);
      const type = this.combine(target.owner, parameter?.type?.ref, doc, (trusted) => this.arguments(target, position, trusted));
      return parameter?.variadic ? arrayOf(type) : type;
    })));
  }

  result(target: FunctionInfo): Type {
    const { facts, file, owner } = target;
    return this.solver.read(cached(this.results, target, () => this.solver.cell(() => {
      const opaque = file.origin === 'builtin' || (facts.abstract && (!owner?.inProject || this.published));
      return this.combine(owner, facts.returnType?.ref, inherited(target, (other) => other.docReturn), () => (opaque ? ANYTHING : this.inference.of(file, facts.returns)));
    })));
  }

  field(field: Field): Type {
    const { facts, owner } = field;
    return this.solver.read(cached(this.fields, field, () => this.solver.cell(() => {
      const doc = facts.docType ?? (facts.visibility === 'private' ? undefined : owner.parent?.findField(facts.name)?.facts.docType);
      return this.combine(owner, facts.type?.ref, doc, () => this.stored(field));
    })));
  }

  /** What a use stores in its property. */
  written({ file, facts }: Use): Type {
    const passed = facts.argument && this.inference.dispatch.takesByReference(file.calls[facts.argument[0]] as Call, facts.argument[1]);
    if (passed || facts.access === 'reference') return ANYTHING;
    return facts.value === undefined ? NOTHING : this.inference.of(file, facts.value);
  }

  /** Whether code that the index cannot see may call the function. */
  hasUnseenCallers({ facts, owner, file }: FunctionInfo): boolean {
    if (file.origin !== 'project' || facts.form === 'closure' || facts.form === 'hook') return true;
    if (this.published && facts.visibility !== 'private') return true;
    if (!owner) return this.catalogue.isMentioned(facts.name) || this.catalogue.isMentioned(shortName(facts.name));
    const key = lower(facts.name);
    if (key === '__construct') return owner.family.some((member) => this.catalogue.isMentioned(member.facts.name));
    if (key.startsWith('__') || this.catalogue.isMentioned(key) || facts.markers?.some((marker) => marker !== 'Override' && marker !== '@internal' && marker !== '@deprecated')) return true;
    return facts.visibility !== 'private' && (hasMissingAncestor(owner) || [...owner.relatives].some((relative) => !relative.inProject && relative.methods.has(key)));
  }

  private combine(self: ClassInfo | undefined, declared: TypeRef | undefined, doc: TypeRef | undefined, flow: (trusted: boolean) => Type): Type {
    const stated = declared && isPrecise(declared) ? this.declared.read(declared, { self }) : undefined;
    if (stated && (!doc || stated.things.length === 0)) return stated;
    const claimed = doc && this.declared.read(doc, { self, documented: true });
    const addsNothing = (type: Type): boolean => isOpen(type) || type.things.length + Number(!!type.element) === 0 || (!type.element && type.things.every((thing) => stated?.things.includes(thing)));
    if (stated && claimed && addsNothing(claimed)) return stated;
    const found = claimed ? this.declared.documented(claimed, flow(isPrecise(doc) && !isOpen(claimed))) : flow(false);
    return declared ? this.declared.narrow(found, declared, { self }) : found;
  }

  /** With a `trusted` docblock, only calls that are seen to reach the function can contradict it. */
  private arguments(target: FunctionInfo, position: number, trusted: boolean): Type {
    const { dispatch } = this.inference;
    const parameter = target.facts.parameters[position];
    let type = parameter?.default ? this.inference.of(target.file, parameter.default.value) : NOTHING;
    if (target.file.origin !== 'project') return join(type, ANYTHING);
    const given = (call: Call): Type => (call.facts.named === 'callable' ? ANYTHING : joinAll(argumentsFor(call, parameter, position), ([value, spread]) => {
      const argument = this.inference.of(call.file, value);
      return spread ? this.inference.elementOf(argument) : argument;
    }));
    type = join(type, joinAll(dispatch.callersOf(target), given));
    if (trusted) return type;
    if (this.hasUnseenCallers(target)) return join(type, ANYTHING);
    const key = lower(target.facts.name);
    if (target.owner && key !== '__construct') {
      const shared = `${key} ${position} ${parameter?.name} ${parameter?.variadic}`;
      type = join(type, this.solver.read(cached(this.unknownArguments, shared, () => this.solver.cell(() => joinAll(dispatch.unknownCallers(key), given)))));
    }
    const isUncalled = (): boolean => ![...dispatch.callersOf(target)].some((call) => call.scope !== target && !call.facts.named);
    return isUncalled() ? join(type, this.solver.read(cached(this.uncalled, target, () => this.solver.lastResort(isUncalled)))) : type;
  }

  private hookedValue({ owner, facts }: FunctionInfo): Type {
    const field = owner?.fields.get(facts.name.slice(1, facts.name.indexOf(':')));
    return this.combine(owner, field?.facts.type?.ref, field?.facts.docType, () => ANYTHING);
  }

  private stored(field: Field): Type {
    const { facts, file, owner } = field;
    if (!owner.inProject) return ANYTHING;
    const getHook = file.functions[facts.hooks?.get ?? -1];
    const initial = facts.default ? this.inference.of(file, facts.default.value) : facts.type || facts.promoted || facts.hooks?.virtual ? NOTHING : ofFlags(NULL);
    const writes = this.inference.uses.of(field).filter((use) => isWrite(use) || use.facts.argument);
    const type = join(join(initial, getHook ? this.inference.of(file, getHook.facts.returns) : NOTHING), joinAll(writes, (use) => this.written(use)));
    // A field that no code fills is filled by reflection, and a marked one by whatever reads the marker.
    const unfilled = !getHook && !facts.abstract && !writes.some(isWrite) && (!facts.default || type.things.length === 0);
    const unseen = (this.published && facts.visibility !== 'private') || facts.markers?.some((marker) => !marker.startsWith('@') || /^@inject/i.test(marker));
    return unfilled || unseen || (facts.visibility !== 'private' && [...owner.ancestors].some((ancestor) => ancestor !== owner && !ancestor.inProject && ancestor.fields.has(facts.name))) ? join(type, ANYTHING) : type;
  }
}

/** A method without a docblock type takes that of the method that it overrides. */
export function inherited(target: FunctionInfo, pick: (facts: FunctionFacts) => TypeRef | undefined): TypeRef | undefined {
  return pick(documentedBy(target, pick).facts);
}

export function documentedBy(target: FunctionInfo, pick: (facts: FunctionFacts) => TypeRef | undefined): FunctionInfo {
  const { facts, owner } = target;
  if (!owner || facts.form !== 'method' || pick(facts) || owner.ancestors.size === 1) return target;
  const key = lower(facts.name);
  for (const ancestor of key === '__construct' ? [] : owner.ancestors) {
    const method = ancestor.methods.get(key);
    if (method && pick(method.facts)) return method;
  }
  return target;
}
