import { UNKNOWN, type ObservationKind, type UseFacts, type Value } from '../facts/facts.js';
import type { Flow } from '../graph/ask/observers.js';
import { callsIn, usesIn, type Call, type ClassInfo, type Field, type Method, type Use } from '../project/model.js';
import type { Project } from '../query/project.js';
import { isFilledByFramework } from '../query/receivers/makers.js';
import { mayShow } from '../query/shown-state.js';
import { unionOf, type Proven } from '../types/proof/proof.js';
import { activeAnnotation, unknownAnnotation } from './annotations.js';
import { concreteClasses } from './change.js';
import { mayLeadToRead } from './early-reads.js';
import { isReflectedInto } from './property/reflection.js';

const DEEPEST_CALL = 6;
const LISTINGS: ObservationKind[] = ['foreach', 'vars', 'json', 'walk', 'cast', 'dump', 'reflect-properties'];
const CALL_STEP = /^(parent::)?(.*)\(\)$/;

/** Whether objects of the class come to be, or have the field filled, in some way other than by their code. */
export function isFilledFromOutside(field: Field, project: Project): boolean {
  return (
    activeAnnotation(field.facts) !== undefined ||
    isReflectedInto(field, project) ||
    isFilledByFramework(field.owner, project)
  );
}

/** The type of what frameworks store in the field, where nothing else fills it and none of them leaves it out. */
export function loadedTypeOf(field: Field, project: Project): Proven | undefined {
  const { frameworks } = project;
  const loaded = frameworks
    .filter((framework) => framework.fills?.(field.owner, project))
    .map((framework) => framework.loads?.(field, project));
  const isKnown = loaded.length > 0 && !loaded.includes(undefined) && !unknownAnnotation(field, frameworks);
  return isKnown ? unionOf(loaded as Proven[]) : undefined;
}

/** Whether real methods may run on an object whose constructor has not. */
function maySkipConstructor(owner: ClassInfo, { observers, frameworks }: Project): boolean {
  const isUnbuilt = (double: Flow): boolean =>
    double.by === 'generated code' || frameworks.some((framework) => framework.skipsConstructor?.(double));
  return (observers.find('bare-instance', owner) ?? observers.find('double', owner, isUnbuilt)) !== undefined;
}

export type ReadTest = (read: Use) => boolean;

/** Whether every constructor assigns the field on every path, before any read but those that may come early. */
export function isAlwaysAssigned(field: Field, project: Project, mayComeEarly?: ReadTest): boolean {
  if (maySkipConstructor(field.owner, project)) return false;
  const isFilled = activeAnnotation(field.facts) !== undefined || isFilledByFramework(field.owner, project);
  if (isFilled && !loadedTypeOf(field, project)) return false;
  const instances = concreteClasses(field);
  const isAssigned = (instance: ClassInfo): boolean =>
    new Construction(instance, field, project, mayComeEarly).assigns(instance.findMethod('__construct'));
  return instances.length > 0 && instances.every(isAssigned);
}

/** Whether the method assigns the field of an object of exactly this class on every path, before any read. */
export function isAssignedBy(method: Method, instance: ClassInfo, field: Field, project: Project): boolean {
  return new Construction(instance, field, project).assigns(method);
}

/** Whether a read of the field can never meet an uninitialised property. */
export function alwaysHasValue(field: Field, project: Project): boolean {
  const { type, default: initial, hooks, abstract } = field.facts;
  if (hooks?.get !== undefined || abstract) return true;
  if (field.owner.inProject && project.usesOf(field).some(({ facts }) => facts.access === 'unset')) return false;
  return !type || !!initial || isAlwaysAssigned(field, project);
}

/** Whether code is seen to list the object's properties, which shows a null and leaves out an uninitialised one. */
export function isStateListed(field: Field, project: Project): boolean {
  return LISTINGS.some((kind) => isListedBy(kind, field, project));
}

function listingsOf(field: Field, project: Project): ObservationKind[] {
  return LISTINGS.filter((kind) => isListedBy(kind, field, project));
}

function isListedBy(kind: ObservationKind, { owner }: Field, project: Project): boolean {
  return !!project.observers.find(
    kind,
    owner,
    (flow) => mayShow(flow) && (kind !== 'foreach' || !flow.class.isA('Traversable')),
  );
}

/** The start of a method, up to the end of the statement that assigns the field or calls those that do. */
interface Prelude {
  method: Method;
  end: number;
  endCall: number;
  assigners: Method[];
}

/** What the making of an instance of exactly one class does to one field. */
class Construction {
  constructor(
    private readonly instance: ClassInfo,
    private readonly field: Field,
    private readonly project: Project,
    private readonly mayComeEarly: ReadTest = () => false,
  ) {}

  assigns(method: Method | undefined): boolean {
    const { instance, field, project } = this;
    const preludes = this.preludesOf(method, 0);
    if (!preludes) return false;
    if (!preludes.some(({ method: each, end, assigners }) => this.mayRead(each, end, 0, assigners))) return true;
    if (preludes.some(({ method: each }) => each.facts.includes)) return false;
    // Code that is handed the unfinished object seldom does more than keep it.
    const calls = preludes.flatMap((prelude, depth) => this.callsDuring(prelude, depth === 0));
    const uses = preludes.flatMap(({ method: each, end }) => usesIn(each).filter(({ facts }) => facts.start < end));
    const start = { calls, uses, functions: preludes.map(({ method: each }) => each) };
    return !mayLeadToRead(start, instance, field, listingsOf(field, project), project);
  }

  /** What runs until the field is assigned; undefined if some path does not assign it. */
  private preludesOf(method: Method | undefined, depth: number): Prelude[] | undefined {
    const { file, owner, facts } = this.field;
    if (!method || depth > DEEPEST_CALL) return undefined;
    if (facts.promoted && method === file.functions[facts.promoted[0]]) return [];
    const seesField = facts.visibility !== 'private' || method.owner.sharesScopeWith(owner);
    for (const [step, end, endCall] of method.facts.always ?? []) {
      const calls = step.split('|').filter((choice) => choice !== facts.name || !seesField);
      const assigners = calls.flatMap((choice) => this.calleeOfStep(method, choice) ?? []);
      if (assigners.length < calls.length) continue;
      const inner = assigners.map((assigner) => this.preludesOf(assigner, depth + 1));
      if (inner.every((found) => found !== undefined)) return [{ method, end, endCall, assigners }, ...inner.flat()];
    }
    return undefined;
  }

  private calleeOfStep(from: Method, step: string): Method | undefined {
    const [, parent, key] = CALL_STEP.exec(step) ?? [];
    return key === undefined ? undefined : this.callee(from, key, !!parent);
  }

  private callsDuring({ method, endCall, assigners }: Prelude, isOutermost: boolean): Call[] {
    const calls = method.file.callsBetween(method.facts.firstCall, endCall);
    return (isOutermost ? fromFirstOwnCall(calls, method) : calls).filter(({ facts: { own, name, keyword } }) => {
      const callee = own === undefined ? undefined : this.callee(method, name, keyword === 'parent');
      return !callee || !assigners.includes(callee);
    });
  }

  private callee(from: Method, key: string, onParent: boolean): Method | undefined {
    if (onParent) return from.owner.parent?.findMethod(key);
    const own = from.owner.methods.get(key);
    return own?.facts.visibility === 'private' ? own : this.instance.findMethod(key);
  }

  /** Whether the method can read the field before the offset, apart from within the call that assigns it. */
  private mayRead(method: Method, before: number, depth: number, assigners: Method[] = []): boolean {
    if (method.file.origin === 'builtin') return false;
    if ((method.facts.escapesAt ?? Infinity) < before || depth > DEEPEST_CALL) return true;
    const givesThis = (value: Value | undefined): boolean => this.holdsReturnedThis(method, value ?? UNKNOWN, before);
    const reads = (use: Use): boolean => {
      const { facts } = use;
      if (givesThis(facts.receiver) || givesThis(facts.value)) return true;
      const code = facts.start < before ? this.runBy(facts) : undefined;
      if (code && code !== method && this.mayRead(code, Infinity, depth + 1)) return true;
      return facts.start < before && this.isRead(facts) && !this.mayComeEarly(use);
    };
    if (usesIn(method).some(reads)) return true;
    return callsIn(method).some(({ facts }) => {
      if (facts.args.some(givesThis)) return true;
      const isOwn = facts.own === undefined ? givesThis(facts.target) : facts.own < before;
      if (!isOwn) return false;
      const callee = this.callee(method, facts.name, facts.keyword === 'parent');
      if (!callee) return true;
      const isJudgedElsewhere = assigners.includes(callee) || (callee === method && before === Infinity);
      return !isJudgedElsewhere && !callee.facts.static && this.mayRead(callee, Infinity, depth + 1);
    });
  }

  /** Whether the value holds the object itself, from a chain of its fluent methods that starts before the offset. */
  private holdsReturnedThis(method: Method, value: Value, before: number): boolean {
    const { file } = method;
    const values = new Set([value]);
    for (const next of values) {
      const term = file.term(next);
      if (term[0] === 'union' || term[0] === 'array' || term[0] === 'tuple') {
        const [, ...parts] = term;
        for (const part of parts) values.add(part);
      }
      if (term[0] === 'passed') values.add(term[1]);
      if (term[0] !== 'result') continue;
      const { name, keyword, own, target } = file.call(term[1]).facts;
      const callee = this.callee(method, name, keyword === 'parent');
      if (!callee || !this.project.returnsThis(callee)) continue;
      if (own === undefined) values.add(target);
      else if (own < before) return true;
    }
    return false;
  }

  private isRead({ own, name, access }: UseFacts): boolean {
    return !!own && (!name || name === this.field.facts.name) && access !== 'write' && access !== 'isset';
  }

  /** The hook or the magic method that a use of another property runs. */
  private runBy({ own, name, access }: UseFacts): Method | undefined {
    if (!own || !name) return undefined;
    const role = access === 'write' ? 'set' : 'get';
    const other = this.instance.findField(name);
    if (!other) return this.instance.findMethod(`__${role}`);
    const hook = other.facts.hooks?.[role];
    return hook === undefined ? undefined : (other.file.functions[hook] as Method);
  }
}

/** Until a constructor hands out `$this` or calls a method on it, no other code has the object. */
function fromFirstOwnCall(calls: Call[], { facts }: Method): Call[] {
  const first = calls.find((call) => call.facts.own !== undefined)?.facts;
  if (first?.own === undefined || first.own >= (facts.escapesAt ?? Infinity) || facts.key !== '__construct') {
    return calls;
  }
  return calls.filter((call) => call.facts.line >= first.line);
}
