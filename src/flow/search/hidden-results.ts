import { exactly } from '../../base/word-tables.js';
import { UNKNOWN, type Value } from '../../facts/facts.js';
import { lower, shortName } from '../../facts/type-ref.js';
import type { Call, FunctionInfo, SourceFile } from '../../project/model.js';
import { matchesPattern } from '../../project/name-patterns.js';
import type { Targets } from '../../types/targets.js';
import type { Type } from '../../types/type.js';
import { describeComputed, entryPoints, isUnresolved } from '../escapes/indirect-calls.js';
import { namesOf } from '../names.js';
import type { Services } from '../services.js';
import { called, CROWD, DOUBT, MOST_NAMESAKES, ofResult, stepped, type Demand } from './demand.js';
import type { Frontier } from './frontier.js';
import type { ObjectSteps } from './objects.js';

const CALLS_REFLECTED = exactly('invoke invokeargs');
const CALLS_RECEIVER = exactly('__invoke call');
/** The names that collections and their functions give to reading. */
const GIVES_ELEMENTS = exactly('first last current pop shift dequeue top get offsetget all toarray getiterator values');
const GIVES_ARGUMENT = exactly('tap with value head first last wrap');
const READS_FIELD = exactly('getvalue getrawvalue');

/** What a call may return where its callee is not spelt out, or is not the project's. */
export class HiddenResults<Sink> {
  constructor(
    private readonly services: Services,
    private readonly frontier: Frontier<Sink>,
    private readonly objects: ObjectSteps<Sink>,
  ) {}

  of(call: Call, targets: Targets, demand: Demand): void {
    const { functions, unknown, missing } = targets;
    const { file, facts } = call;
    if (facts.form === 'invoke') {
      if (isUnresolved(targets)) this.frontier.push(file, facts.target, called(demand), call);
    } else if (!facts.name) this.ofComputedName(call, demand);
    else if (functions.some((callee) => callee.file.origin === 'builtin')) this.ofBuiltin(call, demand);
    else if (unknown || missing || functions.some((callee) => callee.file.origin === 'vendor')) {
      this.ofUnseen(call, unknown, demand);
    }
  }

  /** `'name'` or `'Class::name'`, where a callable is demanded. */
  ofNamed(name: string, demand: Demand): void {
    const { hierarchy } = this.services;
    const [subject = '', method] = lower(name).replace(/^\\/, '').split('::');
    const callees =
      method === undefined ? hierarchy.functionsNamed(subject) : [hierarchy.projectClass(subject)?.findMethod(method)];
    for (const callee of callees) this.returnedBy(callee, ofResult(demand));
  }

  /** `name(...)`, where a callable is demanded. */
  ofReference(call: Call, demand: Demand): void {
    const { inference, catalogue } = this.services;
    const { functions, unknown } = inference.dispatch.settledTargets(call);
    const namesakes = unknown ? (catalogue.methods.get(call.facts.name) ?? []) : [];
    for (const callee of functions) this.returnedBy(callee, ofResult(demand));
    const guessed = ofResult(stepped(demand, namesakes.length > MOST_NAMESAKES ? DOUBT.remote : DOUBT.byName));
    for (const callee of namesakes) this.returnedBy(callee, guessed);
  }

  /** `[$object, 'name']`, where a callable is demanded. */
  ofPair(file: SourceFile, object: Value, name: Value, demand: Demand): void {
    const result = ofResult(demand);
    const patterns = namesOf(this.services, file, name).map(lower);
    if (result) this.ofMethods(this.services.inference.of(file, object), patterns, result);
  }

  private ofComputedName(call: Call, demand: Demand): void {
    const { patterns } = describeComputed(this.services, call);
    this.ofMethods(this.services.inference.of(call.file, call.facts.target), patterns, demand);
  }

  private ofMethods({ atoms }: Type, patterns: string[], demand: Demand): void {
    const { frontier, services } = this;
    const isNamed = ({ facts }: FunctionInfo): boolean =>
      patterns.some((pattern) => matchesPattern(pattern, facts.key));
    const isExact = patterns.every((pattern) => !pattern.includes('*'));
    const ancestors = atoms.flatMap((atom) => [...(atom.exact ? atom.class.ancestors : atom.class.relatives)]);
    const methods =
      atoms.length > 0
        ? ancestors.flatMap((owner) => [...owner.methods.values()]).filter(isNamed)
        : patterns.flatMap((pattern) => services.catalogue.methods.get(pattern) ?? []);
    const next = stepped(demand, methods.length > CROWD ? DOUBT.remote : DOUBT.byName);
    if (frontier.affords(next, methods.length)) for (const method of methods) this.returnedBy(method, next);
    if (atoms.length === 0 && !isExact) this.ofEntryPoints(demand, isNamed);
  }

  /** A reflector runs a function that its file names, or one that no call spells out. */
  private ofReflected(file: SourceFile, demand: Demand): void {
    const { catalogue, hierarchy } = this.services;
    const references = file.calls.filter(({ facts }) => facts.named === 'callable');
    for (const reference of references) this.ofReference(reference, called(stepped(demand, DOUBT.escape)));
    const words = new Set(file.mentions.map(([, word]) => lower(word)));
    for (const word of words) {
      const named = [...(catalogue.methods.get(word) ?? []), ...hierarchy.functionsNamed(word)];
      const next = stepped(demand, named.length > CROWD ? DOUBT.remote : DOUBT.escape);
      for (const callee of named) this.returnedBy(callee, next);
    }
    this.ofEntryPoints(demand, () => true);
  }

  private ofEntryPoints(demand: Demand, isNamed: (entry: FunctionInfo) => boolean): void {
    this.frontier.guessFrom(
      () => entryPoints(this.services),
      demand,
      (entry, next) => {
        if (isNamed(entry)) this.returnedBy(entry, next);
      },
    );
  }

  private returnedBy(callee: FunctionInfo | undefined, demand: Demand | undefined): void {
    if (callee?.file.origin === 'project') this.frontier.push(callee.file, callee.facts.returns, demand);
  }

  /** One of PHP's own methods gives what its object holds, what it is given, or what the function behind it returns. */
  private ofBuiltin(call: Call, demand: Demand): void {
    const { frontier } = this;
    const { file, facts } = call;
    const next = stepped(demand, DOUBT.call, demand.entered);
    if (CALLS_REFLECTED.test(facts.name)) return this.ofReflected(file, demand);
    if (CALLS_RECEIVER.test(facts.name)) return frontier.push(file, facts.target, called(next), call);
    if (READS_FIELD.test(facts.name)) {
      return this.objects.fieldValues(file, facts.args[0] ?? UNKNOWN, stepped(demand, DOUBT.key), reflectedNames(call));
    }
    if (facts.form === 'function' || facts.name === 'fromcallable') {
      for (const value of facts.args) frontier.pushAnyDepth(file, value, next, call);
      return;
    }
    for (const atom of this.services.inference.of(file, facts.target).atoms) {
      this.objects.contentsOf(atom.class, demand);
    }
    this.ofReceiver(call, next);
  }

  /** A dependency may give back an argument or an element of its receiver, and `__call` what it returns. */
  private ofUnseen(call: Call, isForwarded: boolean, demand: Demand): void {
    const { frontier, services } = this;
    const { file, facts } = call;
    const remote = stepped(demand, DOUBT.remote, demand.entered);
    if (isForwarded && frontier.tolerates(demand, DOUBT.call)) {
      const magics = services.inference
        .of(file, facts.target)
        .atoms.flatMap((atom) => ['__call', '__callstatic'].map((key) => atom.class.findMethod(key)));
      for (const magic of magics) this.returnedBy(magic, stepped(demand, DOUBT.escape));
    }
    if (!frontier.tolerates(remote) || services.catalogue.methods.has(facts.name)) return;
    if (CALLS_REFLECTED.test(facts.name) || CALLS_RECEIVER.test(facts.name)) this.ofBuiltin(call, remote);
    if (GIVES_ELEMENTS.test(facts.name)) this.ofReceiver(call, remote);
    if (GIVES_ARGUMENT.test(shortName(facts.name))) frontier.pushAnyDepth(file, facts.args[0] ?? UNKNOWN, remote, call);
  }

  /** The result is an element of the receiver, or holds some. */
  private ofReceiver(call: Call, demand: Demand): void {
    const { file, facts } = call;
    if (facts.form !== 'method') return;
    this.frontier.push(file, facts.target, this.frontier.around(demand, true), call);
    if (demand.depth > 0) this.frontier.push(file, facts.target, demand, call);
  }
}

/** The properties that the call's receiver may reflect, where its function makes it by a written name. */
function reflectedNames({ file, facts }: Call): string[] | undefined {
  const made = file.term(facts.target);
  const isProperty = made[0] === 'new' || (made[0] === 'result' && file.call(made[1]).facts.name === 'getproperty');
  const reflectors = file.facts.observations.filter(
    ({ kind, scope }) => kind === 'reflect-property' && scope === facts.scope,
  );
  const names = reflectors
    .map(({ name }) => file.term(name ?? UNKNOWN))
    .map((term) => (term[0] === 'string' ? term[1] : '*'));
  return isProperty && names.length > 0 ? names : undefined;
}
