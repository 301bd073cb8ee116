import type { Term, Value } from '../../facts/facts.js';
import type { Call, FunctionInfo } from '../../project/model.js';
import { argumentsFor, isPositional, parameterFor } from '../../types/dispatch.js';
import type { Services } from '../services.js';
import { behindCheck, withinClasses } from './checks.js';
import { CROWD, DOUBT, MOST_NAMESAKES, stepped, type Demand } from './demand.js';
import { Entries, type Entry, type Exit, type Item } from './entries.js';
import type { Frontier } from './frontier.js';
import { HiddenCallers } from './hidden-callers.js';
import type { HiddenResults } from './hidden-results.js';
import type { ObjectSteps } from './objects.js';
import type { Step } from './step.js';

/** The part of a search that goes from a result into the callee, and from a parameter out to the callers. */
export class CallSteps<Sink> {
  private readonly entries = new Entries<Sink>((target, entry, exit) => this.leave(target, entry, exit));
  private readonly hiddenCallers: HiddenCallers<Sink>;

  constructor(
    private readonly services: Services,
    private readonly frontier: Frontier<Sink>,
    private readonly objects: ObjectSteps<Sink>,
    private readonly hiddenResults: HiddenResults<Sink>,
  ) {
    this.hiddenCallers = new HiddenCallers(services, frontier);
  }

  parameter(target: FunctionInfo, position: number, asked: Demand, item?: Item): void {
    const { form, parameters, hasStaticVariables } = target.facts;
    const parameter = parameters[position];
    const ofArgument = parameter?.variadic ? this.frontier.within(asked) : asked;
    if (!ofArgument) return;
    const demand = withinClasses(ofArgument, parameter?.type);
    // A static variable carries an argument over to other calls.
    const entered = hasStaticVariables ? undefined : demand.entered;
    if (entered === 'shared' && form !== 'closure' && this.entries.has(target)) {
      this.entries.addExit(target, { position, demand, item });
    } else if (typeof entered === 'object' && entered.callee === target) {
      this.toCalls([entered.call], target, { position, demand: stepped(demand, 0, entered.outer), item });
    } else if (this.frontier.tolerates(demand, DOUBT.call)) {
      this.toCallers(target, { position, demand, item });
    }
  }

  /** What a callee leaves in an argument that it takes by reference. */
  outParameter(call: Call, position: number, demand: Demand): void {
    const { dispatch } = this.services.inference;
    if (!dispatch.mayRebind(call)) return;
    for (const callee of dispatch.settledTargets(call).functions) {
      const assigned = parameterFor(callee, call, position)?.assigned;
      if (assigned !== undefined) this.descend(callee, assigned, call, stepped(demand, DOUBT.call, demand.entered));
    }
  }

  result(call: Call, demand: Demand): void {
    const { inference, catalogue } = this.services;
    const targets = inference.dispatch.settledTargets(call);
    const { functions, unknown } = targets;
    const namesakes = unknown ? (catalogue.methods.get(call.facts.name) ?? []) : [];
    const callees = namesakes.length > 0 && namesakes.length <= MOST_NAMESAKES ? namesakes : functions;
    const isCrowd = callees.length > CROWD || (unknown && callees.length > 1);
    const next = stepped(demand, DOUBT.call + (isCrowd ? DOUBT.crowd : 0), demand.entered);
    if (!this.frontier.tolerates(next)) return;
    for (const callee of callees) {
      if (callee.file.origin !== 'project') continue;
      const mayGiveMore = !unknown || this.objects.collect(inference.slots.result(callee), next, next.depth);
      if (mayGiveMore) this.descend(callee, callee.facts.returns, call, withinClasses(next, callee.facts.returnType));
    }
    const remote = stepped(demand, DOUBT.remote, demand.entered);
    if (callees !== namesakes && namesakes.length > 0 && this.frontier.affords(remote, namesakes.length)) {
      for (const callee of namesakes) this.descend(callee, callee.facts.returns, call, remote);
    }
    this.hiddenResults.of(call, targets, demand);
  }

  private toCallers(target: FunctionInfo, { position, demand, item }: Exit): void {
    const { inference, catalogue } = this.services;
    const { form, key } = target.facts;
    const callers = inference.dispatch.settledCallers(target);
    const crowdDoubt = callers.length > CROWD && demand.keyed ? DOUBT.crowd : 0;
    this.toCalls(callers, target, { position, demand: stepped(demand, DOUBT.call + crowdDoubt), item });

    // A guessed call counts only with what the signature lets in.
    const declared = target.facts.parameters[position]?.type;
    const admitted = declared ? behindCheck(demand, true, declared.ref) : demand;
    this.hiddenCallers.of(target, position, admitted, (call, next) => {
      if (takesArgumentsOf(target, call)) this.toCalls([call], target, { position, demand: next, item: undefined });
    });

    if (form !== 'method' || key === '__construct') return;
    const isCommon = (catalogue.methods.get(key)?.length ?? 0) > CROWD;
    const byName = this.frontier.enterSlot(key, position, stepped(demand, DOUBT.byName + (isCommon ? DOUBT.crowd : 0)));
    if (!byName) return;
    const unknownCallers = inference.solver.settled(() => inference.dispatch.unknownCallers(key));
    this.toCalls(unknownCallers, target, { position, demand: byName, item });
  }

  private toCalls(calls: readonly Call[], target: FunctionInfo, exit: Exit): void {
    if (!this.frontier.tolerates(exit.demand)) return;
    for (const call of calls) this.toArguments(call, target, exit);
  }

  private toArguments(call: Call, target: FunctionInfo, exit: Exit, previous?: Step<Sink>): void {
    const { position } = exit;
    const parameter = target.facts.parameters[position];
    if (isPositional(call, parameter)) {
      const value = call.facts.args[position];
      if (value !== undefined) this.toArgument(call, value, exit, previous);
      return;
    }
    for (const [value, spread] of argumentsFor(call, parameter, position)) {
      if (spread) this.frontier.push(call.file, value, this.frontier.around(exit.demand, false), call, previous);
      else this.toArgument(call, value, exit, previous);
    }
  }

  private toArgument(call: Call, value: Value, { demand, item }: Exit, previous?: Step<Sink>): void {
    const { file } = call;
    const element = item && itemOf(file.term(value), item.position);
    if (item && element !== undefined) {
      const ofElement = stepped(item.demand, demand.doubt - item.demand.doubt, demand.entered);
      this.frontier.push(file, element, ofElement, call, previous);
    } else {
      this.frontier.push(file, value, demand, call, previous);
    }
  }

  /** Searches a value of the callee on behalf of one call. */
  private descend(callee: FunctionInfo, value: Value, call: Call, demand: Demand): void {
    const { frontier } = this;
    if (!frontier.tolerates(demand) || !frontier.current) return;
    this.entries.addEntry(callee, { call, callee, outer: demand.entered, doubt: demand.doubt, step: frontier.current });
    frontier.push(callee.file, value, stepped(demand, 0, { call, callee, outer: demand.entered }), call);
  }

  private leave(target: FunctionInfo, entry: Entry<Sink>, { position, demand, item }: Exit): void {
    const outside = stepped(demand, Math.max(0, entry.doubt - demand.doubt), entry.outer);
    this.toArguments(entry.call, target, { position, demand: outside, item }, entry.step);
  }
}

function itemOf(term: Term, position: number): Value | undefined {
  if (term[0] !== 'tuple') return undefined;
  const [, ...items] = term;
  return items[position];
}

function takesArgumentsOf({ facts: { parameters } }: FunctionInfo, { facts: { args, labels } }: Call): boolean {
  const required = parameters.filter((parameter) => !parameter.default && !parameter.variadic);
  return labels !== undefined || args.length >= required.length;
}
