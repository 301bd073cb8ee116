import { UNKNOWN, type Channel, type Term, type Value } from '../../facts/facts.js';
import type { ClassInfo, SourceFile } from '../../project/model.js';
import { sentTo } from '../escapes/channels.js';
import type { Services } from '../services.js';
import { CallSteps } from './calls.js';
import { behindCheck } from './checks.js';
import { DOUBT, inForm, stepped, type Demand } from './demand.js';
import type { Item } from './entries.js';
import type { Frontier } from './frontier.js';
import { HiddenResults } from './hidden-results.js';
import { ObjectSteps, type Arrival } from './objects.js';
import type { Step } from './step.js';

/** The type of these is that of their sources, which the search can tell apart better. */
const CONDUITS = new Set<Term[0]>(['union', 'passed', 'isNot', 'array', 'tuple', 'classOf']);

/** One pass backwards from the steps of a frontier. It says where each kind of term comes from. */
export class Search<Sink> {
  private readonly objects: ObjectSteps<Sink>;
  private readonly hiddenResults: HiddenResults<Sink>;
  private readonly calls: CallSteps<Sink>;

  constructor(
    private readonly services: Services,
    private readonly frontier: Frontier<Sink>,
  ) {
    this.objects = new ObjectSteps(services, frontier);
    this.hiddenResults = new HiddenResults(services, frontier, this.objects);
    this.calls = new CallSteps(services, frontier, this.objects, this.hiddenResults);
  }

  run(): Map<ClassInfo, Arrival<Sink>> {
    this.frontier.drain((step, demand) => this.visit(step, demand));
    return this.objects.found;
  }

  private visit({ file, value }: Step<Sink>, demand: Demand): void {
    const term = file.term(value);
    const isConduit = CONDUITS.has(term[0]) || (term[0] === 'parameter' && demand.entered !== undefined);
    const mayBeMore = isConduit || this.objects.collect(this.services.inference.of(file, value), demand, demand.depth);
    if (mayBeMore) this.follow(file, term, demand);
  }

  private follow(file: SourceFile, term: Term, demand: Demand): void {
    const { frontier, objects, calls } = this;
    const { catalogue } = this.services;
    const { depth, form } = demand;
    const looksInside = depth > 0 || frontier.looksInside;
    switch (term[0]) {
      case 'union':
      case 'serialized':
        return this.operands(file, term, demand);
      case 'derived':
        for (const source of term.slice(1)) if (typeof source === 'number') frontier.pushAnyDepth(file, source, demand);
        return;
      case 'escaped':
        return this.channel(term[1], demand);
      case 'callable':
        if (form === 'callable' && depth === 0) this.hiddenResults.ofReference(file.call(term[1]), demand);
        return;
      case 'array':
      case 'tuple':
      case 'generator':
        if (form === 'callable' && depth === 0 && term[0] === 'tuple' && term.length === 3) {
          this.hiddenResults.ofPair(file, term[1] ?? UNKNOWN, term[2] ?? UNKNOWN, demand);
        }
        return this.operands(file, term, frontier.within(demand));
      case 'classOf':
        if (depth === 0 && (form === 'name' || frontier.rules.names)) frontier.push(file, term[1], demand);
        return;
      case 'new':
        if (depth === 0 && form !== 'reflector' && form !== 'callable') {
          const doubt = frontier.rules.guessesMember ? DOUBT.byName : 0;
          frontier.push(file, term[1], inForm('name', stepped(demand, doubt, demand.entered)));
        }
        return;
      case 'string':
        if (form === 'name') objects.classesLike(term[1], demand);
        if (form === 'callable' && depth === 0) this.hiddenResults.ofNamed(term[1], demand);
        return;
      case 'element':
      case 'offset':
        return frontier.push(file, term[1], frontier.around(demand, term[0] === 'offset'));
      case 'key':
        return this.keys(file, term[1], demand);
      case 'item':
        return this.item(file, term[1], { position: term[2], demand });
      case 'container':
        if (looksInside) frontier.push(file, term[2], demand);
        return;
      case 'passed':
        calls.outParameter(file.call(term[2]), term[3], demand);
        return frontier.push(file, term[1], demand);
      case 'reflected':
        return frontier.push(file, term[1], inForm('reflector', demand));
      case 'reflector':
        if (form === 'reflector') frontier.push(file, term[1], inForm('name', demand));
        return;
      case 'documented':
      case 'copy':
        return frontier.push(file, term[1], demand);
      case 'is':
      case 'isNot':
        return frontier.push(file, term[1], behindCheck(demand, term[0] === 'is', term[2]));
      case 'arithmetic':
        if (looksInside && term[1] === '+') this.operands(file, ['union', term[2], term[3]], demand);
        return;
      case 'fields':
        return this.fields(file, term[1], demand);
      case 'global':
        return this.globals(catalogue.globals(term[1], term[2]), stepped(demand, DOUBT.byName));
      case 'sharedVariable':
        return this.globals(catalogue.sharedValues(term[1]), stepped(demand, DOUBT.field));
      case 'parameter': {
        const target = file.functions[term[1]];
        return target && calls.parameter(target, term[2], demand);
      }
      case 'result':
        return calls.result(file.call(term[1]), demand);
      case 'property': {
        const use = file.uses[term[1]];
        return use && objects.property(use, demand);
      }
      default:
    }
  }

  private operands(file: SourceFile, term: Term, demand: Demand | undefined): void {
    for (let position = 1; demand && position < term.length; position++) {
      const operand = term[position];
      if (typeof operand === 'number') this.frontier.push(file, operand, demand);
    }
  }

  private channel(channel: Channel, demand: Demand): void {
    const { frontier } = this;
    frontier.guessFrom(
      () => sentTo(this.services, channel),
      demand,
      ({ file, value, passage }, next) => frontier.push(file, value, next, passage),
    );
  }

  /** Only an object can have objects for keys. */
  private keys(file: SourceFile, subject: Value, demand: Demand): void {
    for (const atom of this.services.inference.of(file, subject).atoms) this.objects.contentsOf(atom.class, demand);
  }

  private globals(values: [SourceFile, Value][], demand: Demand): void {
    for (const [file, value] of values) this.frontier.push(file, value, demand);
  }

  /** An array of an object's property values; of an array, the array itself. */
  private fields(file: SourceFile, subject: Value, demand: Demand): void {
    const inner = this.frontier.within(demand);
    if (!inner) return;
    this.objects.fieldValues(file, subject, inner);
    this.frontier.push(file, subject, this.frontier.around(inner, false));
  }

  /** `$arguments[0]` of an entered function leads to that position alone of a list that the call spells out. */
  private item(file: SourceFile, list: Value, item: Item): void {
    const term = file.term(list);
    const demand = this.frontier.around(item.demand, true);
    if (term[0] === 'parameter' && demand?.entered) {
      const target = file.functions[term[1]];
      const isList = target && !target.facts.parameters[term[2]]?.variadic;
      if (isList) return this.calls.parameter(target, term[2], demand, item);
    }
    this.frontier.push(file, list, demand);
  }
}
