import type { Catalogue } from './catalogue.js';
import type { ClassInfo } from './class-info.js';
import { Entries, type Entry, type Exit, type Item } from './entries.js';
import type { Term, Value } from './facts.js';
import { HiddenWrites } from './hidden-writes.js';
import type { Hierarchy } from './hierarchy.js';
import { cached, isWrite, type Call, type Field, type FunctionInfo, type SourceFile, type Use } from './model.js';
import { Holds } from './packing/terms.js';
import { chosenState, listedBy, type Sight } from './sight.js';
import { partName } from './type-ref.js';
import { argumentsFor, isPositional, parameterFor } from './types/dispatch.js';
import type { Inference } from './types/inference.js';
import { classesOf, isOpen, mayBe, NOTHING, ofThing, STRING, type Thing, type Type } from './types/type.js';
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
  type Wanted,
} from './wanted.js';

export interface Services {
  inference: Inference;
  hierarchy: Hierarchy;
  catalogue: Catalogue;
}

const hiddenWrites = new WeakMap<Inference, HiddenWrites>();

interface Step<Evidence> {
  file: SourceFile;
  value: Value;
  wanted: Wanted;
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
  private readonly met = new Set<Thing | ClassInfo>();
  /** By doubt, so that each place is reached by its surest way first. */
  private readonly pending: Step<Evidence>[][] = [];
  private readonly entries = new Entries<Evidence>((target, entry, exit) => this.leave(target, entry, exit));
  private current: Step<Evidence> | undefined;

  /** With `names`, a class name in a string counts as its class. */
  constructor(
    private readonly services: Services,
    private readonly sight: Sight,
    private readonly names: boolean,
    private readonly tolerance = TOLERATED_DOUBT.usual,
  ) {}

  /** Adds a sink: the value itself, or what lies that many arrays deep in it. */
  from(file: SourceFile, value: Value, evidence: Evidence, depth = 0, names = this.names): void {
    this.queue({
      file,
      value,
      wanted: atDepth(inForm(names ? 'name' : 'object', whole(0)), Math.min(depth, DEEPEST), false),
      evidence,
    });
  }

  private queue(step: Step<Evidence>): void {
    while (this.pending.length <= step.wanted.doubt) this.pending.push([]);
    this.pending[step.wanted.doubt]?.push(step);
  }

  /** Each class with the sink that it most surely reaches. */
  get classes(): ReadonlyMap<ClassInfo, Evidence> {
    for (const steps of this.pending) for (let at = 0; at < steps.length; at++) this.visit(steps[at] as Step<Evidence>);
    for (const steps of this.pending) steps.length = 0;
    return this.found;
  }

  private push(file: SourceFile, value: Value, wanted: Wanted | undefined, evidence = this.current?.evidence): void {
    if (!wanted || wanted.doubt > this.tolerance) return;
    if (file.packed.holds(value) < (wanted.form === 'name' || this.names ? Holds.names : Holds.anything)) return;
    if (!this.visited.isCovered(file.firstTerm + value, wanted))
      this.queue({ file, value, wanted, evidence: evidence as Evidence });
  }

  private unseenAt(slot: object | string, position: number, wanted: Wanted): Wanted | undefined {
    if (wanted.doubt > this.tolerance) return undefined;
    const number = cached(this.slotNumbers, slot, () => this.slotNumbers.size);
    return this.visitedSlots.enter(number * 32 + (position % 32), wanted);
  }

  private visit(step: Step<Evidence>): void {
    const { file, value } = step;
    const wanted = this.visited.enter(file.firstTerm + value, step.wanted);
    if (!wanted) return;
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
      (term[0] === 'parameter' && wanted.entered !== undefined);
    if (isConduit || this.collect(this.services.inference.of(file, value), wanted, wanted.depth))
      this.follow(file, term, wanted);
  }

  /** Takes the classes that the type shows, and returns whether there may be more. */
  private collect(type: Type, wanted: Wanted, depth: number): boolean {
    if (isOpen(type)) return true;
    if (depth > 0)
      return (
        this.collect(type.element ?? NOTHING, wanted, depth - 1) || type.things.some(({ form }) => form === 'object')
      );
    const names = this.names || wanted.form === 'name';
    if (wanted.form === 'reflector') return type.things.some((thing) => thing.class.isA('ReflectionClass'));
    let isVague = false;
    for (const thing of type.things) {
      if (wanted.doubt + vagueness(thing) > this.tolerance) isVague = true;
      else if (thing.form === 'object' || names) this.add(thing, wanted);
    }
    if (isVague) return true;
    if (names && type.things.length === 0 && (type.flags & STRING) !== 0) return true;
    if (this.sight === 'value') return false;
    const inside =
      type.element !== undefined && admitsArray(wanted) && this.collect(type.element, whole(wanted.doubt), 0);
    return inside || type.things.some((thing) => !thing.class.inProject && thing.class.isA('Traversable'));
  }

  private admits(owner: ClassInfo, { checks }: Wanted): boolean {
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

  private add(thing: Thing, wanted: Wanted): void {
    const { doubt } = wanted;
    const looksInside = this.sight !== 'value';
    if (looksInside && thing.class.file.origin === 'builtin') this.contentsOf(thing.class, undefined, whole(doubt));
    if (this.met.has(thing) || !this.current) return;
    if (!wanted.checks) this.met.add(thing);
    if (looksInside && thing.class.facts.name !== 'Closure')
      for (const argument of thing.args) this.collect(argument, whole(doubt), 0);
    const unsure = DOUBT.subclass + vagueness(thing);
    for (const owner of classesOf(thing)) {
      if (this.met.has(owner) || (thing.form === 'object' && !this.admits(owner, wanted))) continue;
      this.met.add(owner);
      const chosen = chosenState(owner, this.sight);
      const inside = whole(doubt + (owner === thing.class ? 0 : unsure) + (this.sight === 'json' ? 0 : DOUBT.field));
      if (!chosen || chosen.facts.name === '__sleep' || this.services.inference.results.returnsThis(chosen))
        this.found.set(owner, this.current.evidence);
      if (chosen?.facts.name === '__sleep') this.enter(owner, inside, listedBy(chosen, this.services.hierarchy));
      else if (chosen) this.push(chosen.file, chosen.facts.returns, whole(doubt));
      else if (looksInside)
        this.enter(owner, inside, ({ facts }) => this.sight !== 'json' || facts.visibility === 'public');
    }
  }

  private enter(owner: ClassInfo, wanted: Wanted, isShown: (field: Field) => boolean): void {
    const [holder] = ofThing(owner, 'object', true).things;
    for (const ancestor of wanted.doubt > this.tolerance ? [] : owner.ancestors) {
      for (const field of ancestor.fields.values())
        if (!field.facts.static && isShown(field)) this.field(field, wanted, holder);
    }
  }

  private get hidden(): HiddenWrites {
    return cached(hiddenWrites, this.services.inference, () => new HiddenWrites(this.services));
  }

  /** Goes on to what the file at hand puts into a `stdClass` or one of PHP's containers. */
  private contentsOf(owner: ClassInfo, name: string | undefined, wanted: Wanted): void {
    const file = this.current?.file;
    const isPlain = owner.facts.name === 'stdClass';
    if (
      !file ||
      !(isPlain || owner.isA('Countable')) ||
      !this.unseenAt(`${file.path} ${owner.name} ${name}`, 0, wanted)
    )
      return;
    for (const value of isPlain ? this.hidden.toPlainObjects(file, name) : this.hidden.toContainers(file, owner))
      this.push(file, value, stepped(wanted, DOUBT.field));
  }

  /** A class name that is built from parts stands for the classes that match it. */
  private classesLike(pattern: string, wanted: Wanted): void {
    if (!/^(?=.*\*)(?=.*[A-Z]).{4}/.test(pattern) || wanted.depth > 0 || !this.unseenAt(pattern, 0, wanted)) return;
    for (const owner of this.services.hierarchy.classesLike(pattern))
      this.collect(ofThing(owner, 'object', true), wanted, 0);
  }

  /** What is wanted of an array's elements, when this is wanted of the array. */
  private within(wanted: Wanted): Wanted | undefined {
    if (wanted.depth > 0) return atDepth(wanted, wanted.depth - 1, wanted.keyed && wanted.depth > 1);
    return this.sight !== 'value' && wanted.form !== 'reflector' && admitsArray(wanted)
      ? whole(wanted.doubt, wanted.entered)
      : undefined;
  }

  /** What is wanted of an array, when this is wanted of its element. A sink that looks inside takes all depths at once. */
  private around(wanted: Wanted, keyed: boolean): Wanted | undefined {
    const depth = this.sight === 'value' ? wanted.depth + 1 : 1;
    return depth > DEEPEST ? undefined : atDepth(wanted, depth, keyed || wanted.keyed, depth > 1 ? DOUBT.nesting : 0);
  }

  private follow(file: SourceFile, term: Term, wanted: Wanted): void {
    const looksInside = wanted.depth > 0 || this.sight !== 'value';
    switch (term[0]) {
      case 'union':
      case 'derived':
      case 'serialized':
        return this.each(file, term, wanted);
      case 'array':
      case 'tuple':
      case 'generator':
        return this.each(file, term, this.within(wanted));
      case 'classOf':
        return this.push(
          file,
          term[1],
          wanted.depth === 0 && (wanted.form === 'name' || this.names) ? wanted : undefined,
        );
      case 'new':
        return this.push(
          file,
          term[1],
          wanted.depth === 0 && wanted.form !== 'reflector' ? inForm('name', wanted) : undefined,
        );
      case 'string':
        return wanted.form === 'name' ? this.classesLike(term[1], wanted) : undefined;
      case 'element':
      case 'offset':
        return this.push(file, term[1], this.around(wanted, term[0] === 'offset'));
      case 'item':
        return this.item(file, term[1], [term[2], wanted]);
      case 'container':
        return this.push(file, term[2], looksInside ? wanted : undefined);
      case 'passed':
        this.outParameter(file.call(term[2]), term[3], wanted);
        return this.push(file, term[1], wanted);
      case 'reflected':
        return this.push(file, term[1], inForm('reflector', wanted));
      case 'reflector':
        return this.push(file, term[1], wanted.form === 'reflector' ? inForm('name', wanted) : undefined);
      case 'documented':
      case 'copy':
        return this.push(file, term[1], wanted);
      case 'is':
      case 'isNot': {
        const tells =
          wanted.depth === 0 &&
          wanted.form === 'object' &&
          (wanted.checks?.length ?? 0) < 4 &&
          !(term[0] === 'isNot' && term[2][0] === 'null');
        return this.push(file, term[1], tells ? checked(wanted, term[0] === 'is', term[2]) : wanted);
      }
      case 'arithmetic':
        return this.each(file, ['union', term[2], term[3]], looksInside && term[1] === '+' ? wanted : undefined);
      case 'fields': {
        const inner = this.within(wanted);
        if (inner)
          for (const thing of this.services.inference.of(file, term[1]).things)
            for (const owner of classesOf(thing)) this.enter(owner, inner, () => true);
        return this.push(file, term[1], inner && this.around(inner, false));
      }
      case 'global':
        return this.services.catalogue
          .globals(term[1], term[2])
          .forEach(([other, value]) => this.push(other, value, stepped(wanted, DOUBT.byName)));
      case 'sharedVariable':
        return this.services.catalogue
          .sharedValues(term[1])
          .forEach(([other, value]) => this.push(other, value, stepped(wanted, DOUBT.field)));
      case 'parameter':
        return this.parameter(file.functions[term[1]] as FunctionInfo, term[2], wanted);
      case 'result':
        return this.result(file.call(term[1]), wanted);
      case 'property':
        return this.property(file.uses[term[1]] as Use, wanted);
      default:
    }
  }

  private each(file: SourceFile, term: Term, wanted: Wanted | undefined): void {
    for (let position = 1; wanted && position < term.length; position++)
      this.push(file, term[position] as Value, wanted);
  }

  /** `$arguments[0]` of an entered function leads to that position alone of a list that the call spells out. */
  private item(file: SourceFile, list: Value, item: Item): void {
    const [term, wanted] = [file.term(list), this.around(item[1], true)];
    const target = term[0] === 'parameter' && wanted?.entered ? file.functions[term[1]] : undefined;
    if (term[0] === 'parameter' && wanted && target && !target.facts.parameters[term[2]]?.variadic)
      this.parameter(target, term[2], wanted, item);
    else this.push(file, list, wanted);
  }

  private parameter(target: FunctionInfo, position: number, asked: Wanted, item?: Item): void {
    const { solver, dispatch } = this.services.inference;
    const {
      form,
      key,
      parameters: { [position]: parameter },
    } = target.facts;
    const wanted = parameter?.variadic ? this.within(asked) : asked;
    if (!wanted) return;
    const give = (calls: readonly Call[], next: Wanted): void => {
      const exit = { position, wanted: next, item };
      if (next.doubt <= this.tolerance) for (const call of calls) this.toArguments(call, target, exit);
    };
    const { entered } = wanted;
    if (entered === 'shared' && form !== 'closure' && this.entries.has(target))
      return this.entries.addExit(target, { position, wanted, item });
    if (typeof entered === 'object' && (form !== 'closure' || entered.call.facts.form === 'invoke'))
      return give([entered.call], stepped(wanted, 0, entered.outer));
    if (wanted.doubt + DOUBT.call > this.tolerance) return;
    const callers = dispatch.settledCallers(target);
    give(callers, stepped(wanted, DOUBT.call + (callers.length > CROWD && wanted.keyed ? DOUBT.crowd : 0)));
    for (const use of key === '__set' && position === 1 && target.owner ? this.hidden.toMagic(target.owner) : [])
      this.push(use.file, use.facts.value ?? 0, stepped(wanted, DOUBT.call));
    const isCommon = (this.services.catalogue.methods.get(key)?.length ?? 0) > CROWD;
    const byName =
      form === 'method' &&
      key !== '__construct' &&
      this.unseenAt(key, position, stepped(wanted, DOUBT.byName + (isCommon ? DOUBT.crowd : 0)));
    if (byName)
      give(
        solver.settled(() => dispatch.unknownCallers(key)),
        byName,
      );
  }

  private toArguments(call: Call, target: FunctionInfo, exit: Exit, evidence?: Evidence): void {
    const { position } = exit;
    const parameter = target.facts.parameters[position];
    if (!isPositional(call, parameter)) {
      for (const [value, spread] of argumentsFor(call, parameter, position)) {
        if (spread) this.push(call.file, value, this.around(exit.wanted, false), evidence);
        else this.toArgument(call.file, value, exit, evidence);
      }
    } else if (position < call.facts.args.length)
      this.toArgument(call.file, call.facts.args[position] as Value, exit, evidence);
  }

  private toArgument(file: SourceFile, value: Value, { wanted, item }: Exit, evidence?: Evidence): void {
    const element =
      item && file.kindOf(value) === 'tuple' ? (file.term(value)[item[0] + 1] as Value | undefined) : undefined;
    if (item && element !== undefined)
      this.push(file, element, stepped(item[1], wanted.doubt - item[1].doubt, wanted.entered), evidence);
    else this.push(file, value, wanted, evidence);
  }

  /** Searches a value of the callee on behalf of one call. */
  private descend(callee: FunctionInfo, value: Value, call: Call, wanted: Wanted): void {
    if (wanted.doubt > this.tolerance || !this.current) return;
    this.entries.addEntry(callee, {
      call,
      outer: wanted.entered,
      doubt: wanted.doubt,
      evidence: this.current.evidence,
    });
    this.push(callee.file, value, stepped(wanted, 0, { call, outer: wanted.entered }));
  }

  private leave(
    target: FunctionInfo,
    { call, outer, doubt, evidence }: Entry<Evidence>,
    { position, wanted, item }: Exit,
  ): void {
    this.toArguments(
      call,
      target,
      { position, wanted: stepped(wanted, Math.max(0, doubt - wanted.doubt), outer), item },
      evidence,
    );
  }

  private outParameter(call: Call, position: number, wanted: Wanted): void {
    const { dispatch } = this.services.inference;
    if (!dispatch.mayRebind(call)) return;
    for (const callee of dispatch.settledTargets(call).functions) {
      const assigned = parameterFor(callee, call, position)?.assigned;
      if (assigned !== undefined) this.descend(callee, assigned, call, stepped(wanted, DOUBT.call, wanted.entered));
    }
  }

  private result(call: Call, wanted: Wanted): void {
    const {
      inference: { dispatch, slots },
      catalogue,
    } = this.services;
    const { functions, unknown } = dispatch.settledTargets(call);
    if (call.facts.form === 'method' && functions[0]?.file.origin === 'builtin') {
      for (const thing of this.services.inference.of(call.file, call.facts.target).things)
        this.contentsOf(thing.class, undefined, wanted);
    }
    const namesakes = unknown ? (catalogue.methods.get(call.facts.name) ?? []) : [];
    const callees = namesakes.length > 0 && namesakes.length <= MOST_NAMESAKES ? namesakes : functions;
    const next = stepped(
      wanted,
      DOUBT.call + (callees.length > CROWD || (unknown && callees.length > 1) ? DOUBT.crowd : 0),
      wanted.entered,
    );
    for (const callee of next.doubt > this.tolerance ? [] : callees) {
      if (callee.file.origin === 'project' && (!unknown || this.collect(slots.result(callee), next, next.depth)))
        this.descend(callee, callee.facts.returns, call, next);
    }
  }

  private property(use: Use, wanted: Wanted): void {
    const { inference, catalogue } = this.services;
    const { name } = use.facts;
    const receiver = inference.of(use.file, use.facts.receiver);
    const namesakes = isOpen(receiver) ? (catalogue.publicFields.get(name) ?? []) : [];
    if (namesakes.length <= MOST_NAMESAKES)
      for (const field of namesakes) this.field(field, stepped(wanted, namesakes.length > 1 ? DOUBT.byName : 0));
    for (const thing of receiver.things) {
      if (thing.class.facts.name === 'stdClass') this.contentsOf(thing.class, name || undefined, wanted);
      const fields = name
        ? inference.uses.fieldsOn(thing, use)
        : [...thing.class.ancestors].flatMap((owner) => [...owner.fields.values()]);
      const magic = fields.length === 0 ? thing.class.findMethod('__get') : undefined;
      if (magic?.file.origin === 'project') this.push(magic.file, magic.facts.returns, stepped(wanted, DOUBT.call));
      for (const field of fields)
        if (inference.uses.mayName(use, field.facts.name))
          this.field(field, stepped(wanted, name ? 0 : DOUBT.key), thing);
    }
  }

  /** `holder` is the object that has the field. Subclasses often fill an inherited field each in their own way. */
  private field(field: Field, asked: Wanted, holder?: Thing): void {
    const { inference } = this.services;
    const isInherited =
      holder !== undefined && field.owner.descendants.length > 1 && field.facts.visibility !== 'private';
    const wanted =
      field.owner.inProject && this.unseenAt(isInherited ? `${holder.id} ${field.facts.name}` : field, 0, asked);
    if (!wanted || !this.collect(inference.slots.field(field), wanted, wanted.depth)) return;
    if (field.facts.default) this.push(field.file, field.facts.default.value, stepped(wanted, 0));
    const next = stepped(wanted, DOUBT.field + (wanted.keyed ? DOUBT.key : 0));
    for (const use of next.doubt > this.tolerance ? [] : inference.usesOf(field)) {
      const { name, value, own } = use.facts;
      const isAnothers = isInherited && own && use.scope.owner && !mayBe(holder, use.scope.owner);
      // A write under a computed name is not seen to fill this field rather than another.
      if (name && isWrite(use) && value !== undefined && !isAnothers) this.push(use.file, value, next);
    }
  }
}

/** A value of a type that many classes have is not thereby seen to be each of them; its flow has to tell. */
function vagueness({ exact, class: { descendants, file } }: Thing): number {
  if (exact || descendants.length === 0) return 0;
  if (file.origin === 'builtin') return descendants.length > CROWD ? TOLERATED_DOUBT.usual + 1 : DOUBT.crowd;
  return descendants.length > CROWD * CROWD ? 2 * DOUBT.crowd : descendants.length > CROWD ? DOUBT.crowd + 1 : 0;
}

function admitsArray({ checks }: Wanted): boolean {
  return (
    !checks ||
    checks.every(
      ([passed, type]) =>
        passed ===
        type.some((part) => ['array', 'iterable', ...(passed ? ['mixed', 'callable'] : [])].includes(partName(part))),
    )
  );
}
