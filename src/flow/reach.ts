import { cached } from '../base/maps.js';
import type { Term, Value } from '../facts/facts.js';
import { Holds } from '../facts/packing/terms.js';
import { partName } from '../facts/type-ref.js';
import type { Catalogue } from '../project/catalogue.js';
import type { Hierarchy } from '../project/hierarchy.js';
import {
  isWrite,
  type Call,
  type ClassInfo,
  type Field,
  type FunctionInfo,
  type SourceFile,
  type Use,
} from '../project/model.js';
import { argumentsFor, isPositional, parameterFor } from '../types/dispatch.js';
import type { Inference } from '../types/inference.js';
import { classesOf, isOpen, mayBe, NOTHING, ofAtom, STRING, type Atom, type Type } from '../types/type.js';
import {
  atDepth,
  checked,
  CROWD,
  DOUBT,
  inForm,
  stepped,
  TOLERATED_DOUBT,
  Visits,
  whole,
  type Demand,
} from './demand.js';
import { Entries, type Entry, type Exit, type Item } from './entries.js';
import { HiddenWrites } from './hidden-writes.js';
import { chosenState, listedBy, type Traversal } from './traversal.js';

export interface Services {
  inference: Inference;
  hierarchy: Hierarchy;
  catalogue: Catalogue;
}

const hiddenWrites = new WeakMap<Inference, HiddenWrites>();

interface Step<Evidence> {
  file: SourceFile;
  value: Value;
  demand: Demand;
  evidence: Evidence;
}

const DEEPEST = 3;
const MOST_NAMESAKES = 4;

/**
 * Follows values backwards from sinks, to the classes that are seen to reach them. Where a type is
 * known the search stops; where it is open, it goes on to the callers, the returns and the writes.
 */
export class Reach<Evidence> {
  private readonly found = new Map<ClassInfo, Evidence>();
  private readonly visited = new Visits();
  private readonly slotNumbers = new Map<object | string, number>();
  private readonly visitedSlots = new Visits();
  private readonly met = new Set<Atom | ClassInfo>();
  /** By doubt, so that each place is reached by its surest way first. */
  private readonly pending: Step<Evidence>[][] = [];
  private readonly entries = new Entries<Evidence>((target, entry, exit) => this.leave(target, entry, exit));
  private current: Step<Evidence> | undefined;

  /** With `names`, a class name in a string counts as its class. */
  constructor(
    private readonly services: Services,
    private readonly traversal: Traversal,
    private readonly names: boolean,
    private readonly tolerance = TOLERATED_DOUBT.usual,
  ) {}

  /** Adds a sink: the value itself, or what lies that many arrays deep in it. */
  from(file: SourceFile, value: Value, evidence: Evidence, depth = 0, names = this.names): void {
    this.queue({
      file,
      value,
      demand: atDepth(inForm(names ? 'name' : 'object', whole(0)), Math.min(depth, DEEPEST), false),
      evidence,
    });
  }

  private queue(step: Step<Evidence>): void {
    while (this.pending.length <= step.demand.doubt) this.pending.push([]);
    this.pending[step.demand.doubt]?.push(step);
  }

  /** Each class with the sink that it most surely reaches. */
  get classes(): ReadonlyMap<ClassInfo, Evidence> {
    for (const steps of this.pending) for (let at = 0; at < steps.length; at++) this.visit(steps[at] as Step<Evidence>);
    for (const steps of this.pending) steps.length = 0;
    return this.found;
  }

  private push(file: SourceFile, value: Value, demand: Demand | undefined, evidence = this.current?.evidence): void {
    if (!demand || demand.doubt > this.tolerance) return;
    if (file.packed.holds(value) < (demand.form === 'name' || this.names ? Holds.names : Holds.anything)) return;
    if (!this.visited.isCovered(file.firstTerm + value, demand)) {
      this.queue({ file, value, demand, evidence: evidence as Evidence });
    }
  }

  private unseenAt(slot: object | string, position: number, demand: Demand): Demand | undefined {
    if (demand.doubt > this.tolerance) return undefined;
    const number = cached(this.slotNumbers, slot, () => this.slotNumbers.size);
    return this.visitedSlots.enter(number * 32 + (position % 32), demand);
  }

  private visit(step: Step<Evidence>): void {
    const { file, value } = step;
    const demand = this.visited.enter(file.firstTerm + value, step.demand);
    if (!demand) return;
    const term = file.term(value);
    this.current = step;
    // The type of these is that of their sources, which the search can tell apart better.
    const isConduit =
      term[0] === 'union' ||
      term[0] === 'passed' ||
      term[0] === 'isNot' ||
      term[0] === 'array' ||
      term[0] === 'tuple' ||
      term[0] === 'classOf' ||
      (term[0] === 'parameter' && demand.entered !== undefined);
    if (isConduit || this.collect(this.services.inference.of(file, value), demand, demand.depth)) {
      this.follow(file, term, demand);
    }
  }

  /** Takes the classes that the type shows, and returns whether there may be more. */
  private collect(type: Type, demand: Demand, depth: number): boolean {
    if (isOpen(type)) return true;
    if (depth > 0) {
      return (
        this.collect(type.element ?? NOTHING, demand, depth - 1) || type.atoms.some(({ form }) => form === 'object')
      );
    }
    const names = this.names || demand.form === 'name';
    if (demand.form === 'reflector') return type.atoms.some((atom) => atom.class.isA('ReflectionClass'));
    let isVague = false;
    for (const atom of type.atoms) {
      if (demand.doubt + vagueness(atom) > this.tolerance) isVague = true;
      else if (atom.form === 'object' || names) this.add(atom, demand);
    }
    if (isVague) return true;
    if (names && type.atoms.length === 0 && (type.flags & STRING) !== 0) return true;
    if (this.traversal === 'value') return false;
    const inside =
      type.element !== undefined && admitsArray(demand) && this.collect(type.element, whole(demand.doubt), 0);
    return inside || type.atoms.some((atom) => !atom.class.inProject && atom.class.isA('Traversable'));
  }

  private admits(owner: ClassInfo, { checks }: Demand): boolean {
    if (owner.facts.form === 'interface' || !checks) return owner.facts.form !== 'interface';
    const is = (name: string, passed: boolean): boolean =>
      name.startsWith('\\')
        ? owner.is(this.services.hierarchy.named(name))
        : name === 'object' ||
          (name === 'iterable'
            ? owner.isA('Traversable')
            : passed &&
              (name === 'callable' ? !!owner.findMethod('__invoke') : ['mixed', 'self', 'static', '&'].includes(name)));
    return checks.every(([passed, type]) => passed === type.some((part) => is(partName(part), passed)));
  }

  private add(atom: Atom, demand: Demand): void {
    const { doubt } = demand;
    const looksInside = this.traversal !== 'value';
    if (looksInside && atom.class.file.origin === 'builtin') this.contentsOf(atom.class, undefined, whole(doubt));
    if (this.met.has(atom) || !this.current) return;
    if (!demand.checks) this.met.add(atom);
    if (looksInside && atom.class.facts.name !== 'Closure') {
      for (const argument of atom.args) this.collect(argument, whole(doubt), 0);
    }
    const unsure = DOUBT.subclass + vagueness(atom);
    for (const owner of classesOf(atom)) {
      if (this.met.has(owner) || (atom.form === 'object' && !this.admits(owner, demand))) continue;
      this.met.add(owner);
      const chosen = chosenState(owner, this.traversal);
      const inside = whole(doubt + (owner === atom.class ? 0 : unsure) + (this.traversal === 'json' ? 0 : DOUBT.field));
      if (!chosen || chosen.facts.name === '__sleep' || this.services.inference.results.returnsThis(chosen)) {
        this.found.set(owner, this.current.evidence);
      }
      if (chosen?.facts.name === '__sleep') this.enter(owner, inside, listedBy(chosen, this.services.hierarchy));
      else if (chosen) this.push(chosen.file, chosen.facts.returns, whole(doubt));
      else if (looksInside) {
        this.enter(owner, inside, ({ facts }) => this.traversal !== 'json' || facts.visibility === 'public');
      }
    }
  }

  private enter(owner: ClassInfo, demand: Demand, isShown: (field: Field) => boolean): void {
    const [holder] = ofAtom(owner, 'object', true).atoms;
    for (const ancestor of demand.doubt > this.tolerance ? [] : owner.ancestors) {
      for (const field of ancestor.fields.values()) {
        if (!field.facts.static && isShown(field)) this.field(field, demand, holder);
      }
    }
  }

  private get hidden(): HiddenWrites {
    return cached(hiddenWrites, this.services.inference, () => new HiddenWrites(this.services));
  }

  /** Goes on to what the file at hand puts into a `stdClass` or one of PHP's containers. */
  private contentsOf(owner: ClassInfo, name: string | undefined, demand: Demand): void {
    const file = this.current?.file;
    const isPlain = owner.facts.name === 'stdClass';
    if (
      !file ||
      !(isPlain || owner.isA('Countable')) ||
      !this.unseenAt(`${file.path} ${owner.name} ${name}`, 0, demand)
    ) {
      return;
    }
    for (const value of isPlain ? this.hidden.toPlainObjects(file, name) : this.hidden.toContainers(file, owner)) {
      this.push(file, value, stepped(demand, DOUBT.field));
    }
  }

  /** A class name that is built from parts stands for the classes that match it. */
  private classesLike(pattern: string, demand: Demand): void {
    if (!/^(?=.*\*)(?=.*[A-Z]).{4}/.test(pattern) || demand.depth > 0 || !this.unseenAt(pattern, 0, demand)) return;
    for (const owner of this.services.hierarchy.classesLike(pattern)) {
      this.collect(ofAtom(owner, 'object', true), demand, 0);
    }
  }

  /** What is wanted of an array's elements, when this is wanted of the array. */
  private within(demand: Demand): Demand | undefined {
    if (demand.depth > 0) return atDepth(demand, demand.depth - 1, demand.keyed && demand.depth > 1);
    return this.traversal !== 'value' && demand.form !== 'reflector' && admitsArray(demand)
      ? whole(demand.doubt, demand.entered)
      : undefined;
  }

  /** What is wanted of an array, when this is wanted of its element. A sink that looks inside takes all depths at once. */
  private around(demand: Demand, keyed: boolean): Demand | undefined {
    const depth = this.traversal === 'value' ? demand.depth + 1 : 1;
    return depth > DEEPEST ? undefined : atDepth(demand, depth, keyed || demand.keyed, depth > 1 ? DOUBT.nesting : 0);
  }

  private follow(file: SourceFile, term: Term, demand: Demand): void {
    const looksInside = demand.depth > 0 || this.traversal !== 'value';
    switch (term[0]) {
      case 'union':
      case 'derived':
      case 'serialized':
        return this.each(file, term, demand);
      case 'array':
      case 'tuple':
      case 'generator':
        return this.each(file, term, this.within(demand));
      case 'classOf':
        return this.push(
          file,
          term[1],
          demand.depth === 0 && (demand.form === 'name' || this.names) ? demand : undefined,
        );
      case 'new':
        return this.push(
          file,
          term[1],
          demand.depth === 0 && demand.form !== 'reflector' ? inForm('name', demand) : undefined,
        );
      case 'string':
        return demand.form === 'name' ? this.classesLike(term[1], demand) : undefined;
      case 'element':
      case 'offset':
        return this.push(file, term[1], this.around(demand, term[0] === 'offset'));
      case 'item':
        return this.item(file, term[1], [term[2], demand]);
      case 'container':
        return this.push(file, term[2], looksInside ? demand : undefined);
      case 'passed':
        this.outParameter(file.call(term[2]), term[3], demand);
        return this.push(file, term[1], demand);
      case 'reflected':
        return this.push(file, term[1], inForm('reflector', demand));
      case 'reflector':
        return this.push(file, term[1], demand.form === 'reflector' ? inForm('name', demand) : undefined);
      case 'documented':
      case 'copy':
        return this.push(file, term[1], demand);
      case 'is':
      case 'isNot': {
        const tells =
          demand.depth === 0 &&
          demand.form === 'object' &&
          (demand.checks?.length ?? 0) < 4 &&
          !(term[0] === 'isNot' && term[2][0] === 'null');
        return this.push(file, term[1], tells ? checked(demand, term[0] === 'is', term[2]) : demand);
      }
      case 'arithmetic':
        return this.each(file, ['union', term[2], term[3]], looksInside && term[1] === '+' ? demand : undefined);
      case 'fields': {
        const inner = this.within(demand);
        if (inner) {
          for (const atom of this.services.inference.of(file, term[1]).atoms) {
            for (const owner of classesOf(atom)) this.enter(owner, inner, () => true);
          }
        }
        return this.push(file, term[1], inner && this.around(inner, false));
      }
      case 'global':
        return this.services.catalogue
          .globals(term[1], term[2])
          .forEach(([other, value]) => this.push(other, value, stepped(demand, DOUBT.byName)));
      case 'sharedVariable':
        return this.services.catalogue
          .sharedValues(term[1])
          .forEach(([other, value]) => this.push(other, value, stepped(demand, DOUBT.field)));
      case 'parameter':
        return this.parameter(file.functions[term[1]] as FunctionInfo, term[2], demand);
      case 'result':
        return this.result(file.call(term[1]), demand);
      case 'property':
        return this.property(file.uses[term[1]] as Use, demand);
      default:
    }
  }

  private each(file: SourceFile, term: Term, demand: Demand | undefined): void {
    for (let position = 1; demand && position < term.length; position++) {
      this.push(file, term[position] as Value, demand);
    }
  }

  /** `$arguments[0]` of an entered function leads to that position alone of a list that the call spells out. */
  private item(file: SourceFile, list: Value, item: Item): void {
    const [term, demand] = [file.term(list), this.around(item[1], true)];
    const target = term[0] === 'parameter' && demand?.entered ? file.functions[term[1]] : undefined;
    if (term[0] === 'parameter' && demand && target && !target.facts.parameters[term[2]]?.variadic) {
      this.parameter(target, term[2], demand, item);
    } else this.push(file, list, demand);
  }

  private parameter(target: FunctionInfo, position: number, asked: Demand, item?: Item): void {
    const { solver, dispatch } = this.services.inference;
    const {
      form,
      key,
      parameters: { [position]: parameter },
    } = target.facts;
    const demand = parameter?.variadic ? this.within(asked) : asked;
    if (!demand) return;
    const give = (calls: readonly Call[], next: Demand): void => {
      const exit = { position, demand: next, item };
      if (next.doubt <= this.tolerance) for (const call of calls) this.toArguments(call, target, exit);
    };
    const { entered } = demand;
    if (entered === 'shared' && form !== 'closure' && this.entries.has(target)) {
      return this.entries.addExit(target, { position, demand, item });
    }
    if (typeof entered === 'object' && (form !== 'closure' || entered.call.facts.form === 'invoke')) {
      return give([entered.call], stepped(demand, 0, entered.outer));
    }
    if (demand.doubt + DOUBT.call > this.tolerance) return;
    const callers = dispatch.settledCallers(target);
    give(callers, stepped(demand, DOUBT.call + (callers.length > CROWD && demand.keyed ? DOUBT.crowd : 0)));
    for (const use of key === '__set' && position === 1 && target.owner ? this.hidden.toMagic(target.owner) : []) {
      this.push(use.file, use.facts.value ?? 0, stepped(demand, DOUBT.call));
    }
    const isCommon = (this.services.catalogue.methods.get(key)?.length ?? 0) > CROWD;
    const byName =
      form === 'method' &&
      key !== '__construct' &&
      this.unseenAt(key, position, stepped(demand, DOUBT.byName + (isCommon ? DOUBT.crowd : 0)));
    if (byName) {
      give(
        solver.settled(() => dispatch.unknownCallers(key)),
        byName,
      );
    }
  }

  private toArguments(call: Call, target: FunctionInfo, exit: Exit, evidence?: Evidence): void {
    const { position } = exit;
    const parameter = target.facts.parameters[position];
    if (!isPositional(call, parameter)) {
      for (const [value, spread] of argumentsFor(call, parameter, position)) {
        if (spread) this.push(call.file, value, this.around(exit.demand, false), evidence);
        else this.toArgument(call.file, value, exit, evidence);
      }
    } else if (position < call.facts.args.length) {
      this.toArgument(call.file, call.facts.args[position] as Value, exit, evidence);
    }
  }

  private toArgument(file: SourceFile, value: Value, { demand, item }: Exit, evidence?: Evidence): void {
    const element =
      item && file.kindOf(value) === 'tuple' ? (file.term(value)[item[0] + 1] as Value | undefined) : undefined;
    if (item && element !== undefined) {
      this.push(file, element, stepped(item[1], demand.doubt - item[1].doubt, demand.entered), evidence);
    } else this.push(file, value, demand, evidence);
  }

  /** Searches a value of the callee on behalf of one call. */
  private descend(callee: FunctionInfo, value: Value, call: Call, demand: Demand): void {
    if (demand.doubt > this.tolerance || !this.current) return;
    this.entries.addEntry(callee, {
      call,
      outer: demand.entered,
      doubt: demand.doubt,
      evidence: this.current.evidence,
    });
    this.push(callee.file, value, stepped(demand, 0, { call, outer: demand.entered }));
  }

  private leave(
    target: FunctionInfo,
    { call, outer, doubt, evidence }: Entry<Evidence>,
    { position, demand, item }: Exit,
  ): void {
    this.toArguments(
      call,
      target,
      { position, demand: stepped(demand, Math.max(0, doubt - demand.doubt), outer), item },
      evidence,
    );
  }

  private outParameter(call: Call, position: number, demand: Demand): void {
    const { dispatch } = this.services.inference;
    if (!dispatch.mayRebind(call)) return;
    for (const callee of dispatch.settledTargets(call).functions) {
      const assigned = parameterFor(callee, call, position)?.assigned;
      if (assigned !== undefined) this.descend(callee, assigned, call, stepped(demand, DOUBT.call, demand.entered));
    }
  }

  private result(call: Call, demand: Demand): void {
    const {
      inference: { dispatch, slots },
      catalogue,
    } = this.services;
    const { functions, unknown } = dispatch.settledTargets(call);
    if (call.facts.form === 'method' && functions[0]?.file.origin === 'builtin') {
      for (const atom of this.services.inference.of(call.file, call.facts.target).atoms) {
        this.contentsOf(atom.class, undefined, demand);
      }
    }
    const namesakes = unknown ? (catalogue.methods.get(call.facts.name) ?? []) : [];
    const callees = namesakes.length > 0 && namesakes.length <= MOST_NAMESAKES ? namesakes : functions;
    const next = stepped(
      demand,
      DOUBT.call + (callees.length > CROWD || (unknown && callees.length > 1) ? DOUBT.crowd : 0),
      demand.entered,
    );
    for (const callee of next.doubt > this.tolerance ? [] : callees) {
      if (callee.file.origin === 'project' && (!unknown || this.collect(slots.result(callee), next, next.depth))) {
        this.descend(callee, callee.facts.returns, call, next);
      }
    }
  }

  private property(use: Use, demand: Demand): void {
    const { inference, catalogue } = this.services;
    const { name } = use.facts;
    const receiver = inference.of(use.file, use.facts.receiver);
    const namesakes = isOpen(receiver) ? (catalogue.publicFields.get(name) ?? []) : [];
    if (namesakes.length <= MOST_NAMESAKES) {
      for (const field of namesakes) this.field(field, stepped(demand, namesakes.length > 1 ? DOUBT.byName : 0));
    }
    for (const atom of receiver.atoms) {
      if (atom.class.facts.name === 'stdClass') this.contentsOf(atom.class, name || undefined, demand);
      const fields = name
        ? inference.uses.fieldsOn(atom, use)
        : [...atom.class.ancestors].flatMap((owner) => [...owner.fields.values()]);
      const magic = fields.length === 0 ? atom.class.findMethod('__get') : undefined;
      if (magic?.file.origin === 'project') this.push(magic.file, magic.facts.returns, stepped(demand, DOUBT.call));
      for (const field of fields) {
        if (inference.uses.mayName(use, field.facts.name)) {
          this.field(field, stepped(demand, name ? 0 : DOUBT.key), atom);
        }
      }
    }
  }

  /** `holder` is the object that has the field. Subclasses often fill an inherited field each in their own way. */
  private field(field: Field, asked: Demand, holder?: Atom): void {
    const { inference } = this.services;
    const isInherited =
      holder !== undefined && field.owner.descendants.length > 1 && field.facts.visibility !== 'private';
    const demand =
      field.owner.inProject && this.unseenAt(isInherited ? `${holder.id} ${field.facts.name}` : field, 0, asked);
    if (!demand || !this.collect(inference.slots.field(field), demand, demand.depth)) return;
    if (field.facts.default) this.push(field.file, field.facts.default.value, stepped(demand, 0));
    const next = stepped(demand, DOUBT.field + (demand.keyed ? DOUBT.key : 0));
    for (const use of next.doubt > this.tolerance ? [] : inference.usesOf(field)) {
      const { name, value, own } = use.facts;
      const isAnothers = isInherited && own && use.scope.owner && !mayBe(holder, use.scope.owner);
      // A write under a computed name is not seen to fill this field rather than another.
      if (name && isWrite(use) && value !== undefined && !isAnothers) this.push(use.file, value, next);
    }
  }
}

/** A value of a type that many classes have is not thereby seen to be each of them; its flow has to tell. */
function vagueness({ exact, class: { descendants, file } }: Atom): number {
  if (exact || descendants.length === 0) return 0;
  if (file.origin === 'builtin') return descendants.length > CROWD ? TOLERATED_DOUBT.usual + 1 : DOUBT.crowd;
  return descendants.length > CROWD * CROWD ? 2 * DOUBT.crowd : descendants.length > CROWD ? DOUBT.crowd + 1 : 0;
}

function admitsArray({ checks }: Demand): boolean {
  return (
    !checks ||
    checks.every(
      ([passed, type]) =>
        passed ===
        type.some((part) => ['array', 'iterable', ...(passed ? ['mixed', 'callable'] : [])].includes(partName(part))),
    )
  );
}
