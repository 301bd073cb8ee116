import type { Catalogue } from './catalogue.js';
import type { ClassInfo } from './class-info.js';
import type { Term, Value } from './facts.js';
import type { Hierarchy } from './hierarchy.js';
import { cached, isWrite, type Call, type Field, type FunctionInfo, type SourceFile, type Use } from './model.js';
import { lower } from './type-ref.js';
import { argumentsFor } from './types/dispatch.js';
import type { Inference } from './types/inference.js';
import { ANYTHING, classesOf, isOpen, NOTHING, type Thing, type Type } from './types/type.js';

/** How many arrays deep the wanted objects lie within a value. */
type Depth = number;
const DEEPEST: Depth = 3;
/** At any depth. */
const WITHIN: Depth = 4;
/** The value is a reflector, and the wanted class is the one that it reflects. */
const REFLECTED: Depth = 5;

/** How far a sink looks: at the value, into arrays and public properties as JSON does, or into everything. */
export type Sight = 'value' | 'json' | 'everything';

export interface Services {
  inference: Inference;
  hierarchy: Hierarchy;
  catalogue: Catalogue;
}

/**
 * Follows values backwards from sinks, to the classes that are seen to reach them. Where a type is
 * known the search stops; where it is open, it goes on to the callers, the returns and the writes.
 */
export class Reach<Evidence> {
  /** Each class with the first sink that it reaches. */
  readonly classes = new Map<ClassInfo, Evidence>();
  private readonly visited = new Map<SourceFile, Uint8Array>();
  private readonly visitedSlots = new Map<object | string, Set<number>>();
  private readonly met = new Set<Thing | ClassInfo>();
  private pending: [file: SourceFile, value: Value, depth: Depth][] = [];
  private evidence: Evidence | undefined;

  /** With `names`, a class name in a string counts as its class. */
  constructor(private readonly services: Services, private readonly sight: Sight, private readonly names: boolean) {}

  from(file: SourceFile, value: Value, evidence: Evidence): void {
    this.evidence = evidence;
    this.push(file, value, this.sight === 'value' ? 0 : WITHIN);
    for (const next of this.pending) this.visit(...next);
    this.pending = [];
  }

  private push(file: SourceFile, value: Value, depth: Depth): void {
    const masks = cached(this.visited, file, () => new Uint8Array(file.facts.terms.length));
    if ((masks[value] ?? 0) & (1 << depth)) return;
    masks[value] = (masks[value] ?? 0) | (1 << depth);
    this.pending.push([file, value, depth]);
  }

  private isNew(slot: object | string, detail: number): boolean {
    const details = cached(this.visitedSlots, slot, () => new Set<number>());
    return !details.has(detail) && !!details.add(detail);
  }

  private visit(file: SourceFile, value: Value, depth: Depth): void {
    const term = file.facts.terms[value] ?? ['unknown'];
    const type = this.services.inference.of(file, value);
    const mayReflect = isOpen(type) || type.things.some((thing) => thing.class.isA('ReflectionClass'));
    if (depth === REFLECTED ? mayReflect : this.collect(type, depth)) this.follow(file, term, depth);
  }

  /** Takes the classes that the type shows, and returns whether there may be more. */
  private collect(type: Type, depth: Depth): boolean {
    if (depth !== WITHIN && depth > 0) {
      return this.collect(type.things.length > 0 ? ANYTHING : NOTHING, 0) || this.collect(type.element ?? NOTHING, depth - 1) || isOpen(type);
    }
    for (const thing of type.things) if (thing.form === 'object' || this.names) this.add(thing);
    const mayBeName = this.names && type.things.length === 0 && type.flags !== 0 && !type.element;
    if (depth === 0) return isOpen(type) || mayBeName;
    const inside = type.element !== undefined && this.collect(type.element, depth);
    return inside || isOpen(type) || type.things.some((thing) => !thing.class.inProject && thing.class.isA('Traversable'));
  }

  private add(thing: Thing): void {
    if (this.met.has(thing)) return;
    this.met.add(thing);
    if (this.sight !== 'value') for (const argument of thing.args) this.collect(argument, WITHIN);
    for (const owner of classesOf(thing)) {
      if (this.met.has(owner) || owner.facts.form === 'interface') continue;
      this.met.add(owner);
      const chosen = this.chosenState(owner);
      if (!chosen || this.services.inference.results.returnsThis(chosen)) this.classes.set(owner, this.evidence as Evidence);
      if (chosen) this.push(chosen.file, chosen.facts.returns, WITHIN);
      else if (this.sight !== 'value') this.enter(owner, WITHIN, this.sight === 'json');
    }
  }

  /** The method through which the class decides what `json_encode` shows. */
  private chosenState(owner: ClassInfo): FunctionInfo | undefined {
    return this.sight === 'json' && owner.isA('JsonSerializable') ? owner.findMethod('jsonserialize') : undefined;
  }

  private enter(owner: ClassInfo, depth: Depth, publicOnly: boolean): void {
    const { inference, catalogue } = this.services;
    for (const ancestor of owner.ancestors) {
      for (const field of ancestor.fields.values()) if (!field.facts.static && (!publicOnly || field.facts.visibility === 'public')) this.field(field, depth);
    }
    if (!owner.isA('stdClass') || !this.isNew('stdClass', depth)) return;
    for (const { file, facts } of [...catalogue.foreignUses.values()].flat()) {
      if (facts.value !== undefined && inference.of(file, facts.receiver).things.some((thing) => thing.class.isA('stdClass'))) this.push(file, facts.value, depth);
    }
  }

  private follow(file: SourceFile, term: Term, depth: Depth): void {
    const [inner, outer] = depth >= WITHIN ? [depth, depth] : [depth - 1, Math.min(depth + 1, DEEPEST)];
    const each = (at: Depth): void => {
      if (at >= 0) for (const value of term.slice(1) as Value[]) this.push(file, value, at);
    };
    switch (term[0]) {
      case 'union': case 'derived': case 'serialized': return each(depth);
      case 'classOf': case 'new': return this.names || term[0] === 'new' ? this.namesIn(file, term[1], depth) : undefined;
      case 'array': case 'generator': return each(inner);
      case 'element': return each(outer);
      case 'container': return depth > 0 ? this.push(file, term[2], depth) : undefined;
      case 'reflected': return this.push(file, term[1], REFLECTED);
      case 'reflector': return depth === REFLECTED ? this.push(file, term[1], 0) : undefined;
      case 'is': case 'isNot': case 'documented': case 'passed': return this.push(file, term[1], depth);
      case 'arithmetic': return void [term[2], term[3]].forEach((value) => this.push(file, value, depth));
      case 'fields':
        if (depth === 0) return;
        for (const thing of this.services.inference.of(file, term[1]).things) for (const owner of classesOf(thing)) this.enter(owner, inner, false);
        return this.push(file, term[1], depth === WITHIN ? WITHIN : depth);
      case 'global': return this.services.catalogue.globals(term[1], term[2]).forEach(([other, value]) => this.push(other, value, depth));
      case 'parameter': return this.parameter(file.functions[term[1]] as FunctionInfo, term[2], depth);
      case 'result': return this.result(file.calls[term[1]] as Call, depth);
      case 'property': return this.property(file.uses[term[1]] as Use, depth);
      default:
    }
  }

  private namesIn(file: SourceFile, value: Value, depth: Depth): void {
    if (this.names && depth === 0) this.push(file, value, 0);
  }

  private parameter(target: FunctionInfo, position: number, depth: Depth): void {
    const { solver, dispatch } = this.services.inference;
    const parameter = target.facts.parameters[position];
    const wanted = parameter?.variadic && depth < WITHIN ? depth - 1 : depth;
    if (wanted < 0 || !this.isNew(target, position * 8 + depth)) return;
    const key = lower(target.facts.name);
    const byName = target.facts.form === 'method' && key !== '__construct' && this.isNew(key, position * 8 + depth);
    const calls = solver.settled(() => [...dispatch.callersOf(target), ...(byName ? dispatch.unknownCallers(key) : [])]);
    for (const call of calls) {
      // A computed name can mean every method of its receiver, which says nothing of where one argument goes.
      if (!call.facts.name && call.facts.form !== 'invoke' && call.facts.labels) continue;
      for (const [value, spread] of argumentsFor(call, parameter, position)) this.push(call.file, value, spread && wanted < DEEPEST ? wanted + 1 : wanted);
    }
  }

  private result(call: Call, depth: Depth): void {
    const { solver, dispatch } = this.services.inference;
    if (!call.facts.name && call.facts.form !== 'invoke') return;
    for (const { file, facts } of solver.settled(() => dispatch.targets(call)).functions) {
      if (file.origin === 'project') this.push(file, facts.returns, depth);
    }
  }

  private property(use: Use, depth: Depth): void {
    const { inference } = this.services;
    for (const thing of inference.of(use.file, use.facts.receiver).things) {
      if (!use.facts.name || thing.class.isA('stdClass')) this.enter(thing.class, depth, false);
      else for (const field of inference.uses.fieldsOn(thing, use)) this.field(field, depth);
    }
  }

  private field(field: Field, depth: Depth): void {
    const { solver, slots, uses } = this.services.inference;
    if (!field.owner.inProject || !this.isNew(field, depth)) return;
    if (depth !== REFLECTED && !this.collect(slots.field(field), depth)) return;
    for (const use of solver.settled(() => uses.of(field))) {
      if (isWrite(use) && use.facts.value !== undefined) this.push(use.file, use.facts.value, depth);
    }
  }
}
