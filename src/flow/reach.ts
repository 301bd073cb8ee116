import type { Location } from '../base/location.js';
import type { Trace } from '../base/trace.js';
import type { Term, Value } from '../facts/facts.js';
import type { TypeRef } from '../facts/type-ref.js';
import type { ClassInfo, SourceFile } from '../project/model.js';
import { classesOf } from '../types/type.js';
import { CallSteps } from './search/calls.js';
import { atDepth, checked, DOUBT, inForm, stepped, whole, type Demand } from './search/demand.js';
import type { Item } from './search/entries.js';
import { DEEPEST_ARRAY, Frontier, type SearchRules } from './search/frontier.js';
import { isAnyField, ObjectSteps } from './search/objects.js';
import { Path } from './search/path.js';
import type { Step } from './search/step.js';
import type { Services } from './services.js';

/** The type of these is that of their sources, which the search can tell apart better. */
const CONDUITS = new Set<Term[0]>(['union', 'passed', 'isNot', 'array', 'tuple', 'classOf']);
const MOST_CHECKS = 4;

/** A class that is seen to reach a sink. */
export interface Reached<Sink> extends Trace {
  sink: Sink;
}

/**
 * Follows values backwards from sinks, to the classes that are seen to reach them. Where a type is
 * known the search stops; where it is open, it goes on to the callers, the returns and the writes.
 */
export class Reach<Sink extends { location: Location }> {
  private readonly frontier: Frontier<Sink>;
  private readonly objects: ObjectSteps<Sink>;
  private readonly calls: CallSteps<Sink>;

  constructor(
    private readonly services: Services,
    private readonly rules: SearchRules,
  ) {
    this.frontier = new Frontier(rules);
    this.objects = new ObjectSteps(services, this.frontier);
    this.calls = new CallSteps(services, this.frontier, this.objects);
  }

  /** Adds a sink: the value itself, or what lies that many arrays deep in it. */
  from(file: SourceFile, value: Value, sink: Sink, depth = 0, names = this.rules.names): void {
    const demand = inForm(names ? 'name' : 'object', whole(0));
    this.frontier.start(file, value, atDepth(demand, Math.min(depth, DEEPEST_ARRAY), false), sink);
  }

  /** Runs the search, and gives each class with the sink that it most surely reaches. */
  forEachClass(visit: (owner: ClassInfo, reached: Reached<Sink>) => void): void {
    this.frontier.drain((step, demand) => this.visit(step, demand));
    this.objects.found.forEach(({ origin, certainty }, owner) => {
      const { sink } = origin;
      visit(owner, {
        sink,
        location: sink.location,
        certainty,
        steps: new Path(this.services.inference, owner, origin),
      });
    });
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
      case 'derived':
      case 'serialized':
        return this.operands(file, term, demand);
      case 'array':
      case 'tuple':
      case 'generator':
        return this.operands(file, term, frontier.within(demand));
      case 'classOf':
        if (depth === 0 && (form === 'name' || this.rules.names)) frontier.push(file, term[1], demand);
        return;
      case 'new':
        if (depth === 0 && form !== 'reflector') frontier.push(file, term[1], inForm('name', demand));
        return;
      case 'string':
        if (form === 'name') objects.classesLike(term[1], demand);
        return;
      case 'element':
      case 'offset':
        return frontier.push(file, term[1], frontier.around(demand, term[0] === 'offset'));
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

  private globals(values: [SourceFile, Value][], demand: Demand): void {
    for (const [file, value] of values) this.frontier.push(file, value, demand);
  }

  /** An array of an object's property values; of an array, the array itself. */
  private fields(file: SourceFile, subject: Value, demand: Demand): void {
    const inner = this.frontier.within(demand);
    if (!inner) return;
    for (const atom of this.services.inference.of(file, subject).atoms) {
      for (const owner of classesOf(atom)) this.objects.fieldsOf(owner, inner, isAnyField);
    }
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

/** What is demanded of a value before it passed or failed a check. */
function behindCheck(demand: Demand, passed: boolean, type: TypeRef): Demand {
  const isNullCheck = !passed && type[0] === 'null';
  const hasRoom = (demand.checks?.length ?? 0) < MOST_CHECKS;
  const tells = demand.depth === 0 && demand.form === 'object' && hasRoom && !isNullCheck;
  return tells ? checked(demand, passed, type) : demand;
}
