import { append } from '../../base/maps.js';
import type { Trace } from '../../base/trace.js';
import { stemOf } from '../../facts/text/references.js';
import { attributeOf, conventionalMethod, isAbsorbed, isSetter } from '../../guards/accessor-names.js';
import { gainsType, isExposed, isHooked, type PropertyChange } from '../../guards/change.js';
import { suspected, traced, type Evidence } from '../../guards/evidence.js';
import type { Guard, MethodGuard } from '../../guards/guard.js';
import { outsideWriteGuard } from '../../guards/patterns/outside-writes.js';
import type { ClassInfo, Method } from '../../project/model.js';
import { matchesPattern } from '../../project/name-patterns.js';
import { perProject } from '../../query/per-project.js';
import type { Project } from '../../query/project.js';
import { describeRequirement, isMet } from '../../query/versions.js';
import { KNOWS_WRITE_VISIBILITY, typeLostWith } from './property-info.js';

/**
 * PropertyAccess turns `first_name` into `getFirstName()`. Where it finds no accessor, it takes the property that is
 * spelt as the step is.
 */

const READERS = ['get', 'is', 'has', 'can', ''];

export interface PathStep {
  /** As written, with `*` for any text. */
  name: string;
  /** A written path goes `through` all its steps but the last, by reference. A `probe` asks whether it could write. */
  access: 'read' | 'write' | 'through' | 'probe';
  /** The ways by which it may be taken on an object of the class. */
  tracesTo(owner: ClassInfo): Iterable<Trace>;
  /** A form takes it, and fails alike however a write is refused. */
  isField?: boolean;
  /** Nothing tells its class, or whether it is written. */
  isVague?: boolean;
  /** Whoever takes it knows only methods. */
  needsMethods?: boolean;
}

/** The steps of a path such as `address.lines[0]`. Only the first is taken on the object at which the path starts. */
export function stepsOf(path: string, first: Omit<PathStep, 'name'>, anywhere: Iterable<Trace>): PathStep[] {
  const parts = path.match(/\[[^\]]*\]|[^.[?]+/g) ?? [];
  const isWritten = first.access === 'write' || first.access === 'probe';
  return parts.flatMap((name, position): PathStep | PathStep[] => {
    const access = isWritten && position < parts.length - 1 ? 'through' : first.access;
    const later = position > 0 ? { isVague: true, tracesTo: () => anywhere } : {};
    return name.startsWith('[') ? [] : { ...first, ...later, name, access };
  });
}

/** The methods that answer to the name of a step, in any class that has the property. */
function readersOf({ family }: ClassInfo, stem: string): Method[] {
  const needsArgument = ({ facts }: Method): boolean => facts.parameters.some((one) => !one.default && !one.variadic);
  const found = family.flatMap((member) =>
    READERS.flatMap((prefix) => conventionalMethod(member, [prefix], stem) ?? []),
  );
  return found.filter((method) => !needsArgument(method) && !method.facts.abstract);
}

/** Whether a step that is spelt as the property reads it once the change's getters are gone, as it read them. */
export function readsProperty(change: PropertyChange): boolean {
  // A virtual property without a type counts as uninitialised while it gives null.
  const isTyped = !!change.field || !!change.type || change.owner.facts.form === 'interface';
  return isTyped && readersOf(change.owner, stemOf(change.name)).every((reader) => isAbsorbed(reader, change));
}

/** The same for a write, where `name($value)` would come first. */
export function writesProperty(setter: Method, change: PropertyChange): boolean {
  const rivals = change.owner.family.flatMap((member) => conventionalMethod(member, [''], stemOf(change.name)) ?? []);
  const isSetterGone = setter.facts.abstract === true || isAbsorbed(setter, change);
  return change.writable === 'public' && isSetterGone && rivals.every(({ facts }) => facts.parameters.length === 0);
}

/** PHP gives a reference to a property that cannot be written only if it holds an object. */
function givesReference(change: PropertyChange): boolean {
  const holdsObject = change.type?.every((part) => part.startsWith('\\') || part === 'null');
  return !isHooked(change) && (change.writable === 'public' || !!holdsObject);
}

function missesProperty(step: PathStep, method: Method, change: PropertyChange): boolean {
  const isWritten = step.access !== 'read' || step.isVague;
  if (isSetter(method) && !isWritten) return false;
  if (step.needsMethods || step.name !== change.name) return true;
  if (step.access === 'through' && !givesReference(change)) return true;
  return !(isSetter(method) ? writesProperty(method, change) : readsProperty(change));
}

/** A step finds `getOpen()` before `isOpen()`. */
function isShadowed(method: Method, change: PropertyChange): boolean {
  const getter = isSetter(method) ? undefined : conventionalMethod(method.owner, ['get'], attributeOf(method));
  return !!getter && getter !== method && getter.facts.parameters.length === 0 && !isAbsorbed(getter, change);
}

function* evidenceOf(step: PathStep, owner: ClassInfo, clause: string): Generator<Evidence> {
  const [reason, subject] = step.isField
    ? (['form-field', 'builds a form'] as const)
    : (['property-path', 'has a property path'] as const);
  for (const trace of step.tracesTo(owner)) yield suspected(reason, trace, `${subject} that may ${clause}.`);
}

export function pathGuards(listSteps: (project: Project) => PathStep[]): {
  guards: Guard[];
  methodGuards: MethodGuard[];
} {
  const byStem = perProject((project) => {
    const steps = new Map<string, PathStep[]>();
    for (const step of listSteps(project)) append(steps, step.name.includes('*') ? '*' : stemOf(step.name), step);
    return steps;
  });
  const stepsLike = (name: string, project: Project): PathStep[] => {
    const computed = byStem(project)
      .get('*')
      ?.filter((step) => matchesPattern(stemOf(step.name), stemOf(name)));
    return [...(byStem(project).get(stemOf(name)) ?? []), ...(computed ?? [])];
  };
  const stepsAt = ({ name }: PropertyChange, project: Project): PathStep[] =>
    stepsLike(name, project).filter((step) => matchesPattern(step.name, name));

  const accessor: MethodGuard = function* (method, change, { project }) {
    const { owner, facts } = method;
    if (facts.visibility !== 'public') return;
    const byAttribute = isShadowed(method, change) ? [] : stepsLike(attributeOf(method), project);
    // A step `isOpen` reaches `isOpen()` too.
    for (const step of new Set([...byAttribute, ...stepsLike(facts.name, project)])) {
      if (missesProperty(step, method, change)) yield* evidenceOf(step, owner, `lead to ${facts.name}()`);
      else if (isSetter(method) && step.access === 'write') yield* lostCheck(step, method, change, project);
    }
  };
  const exposed: Guard = function* (change, { project }) {
    const steps = isExposed(change) ? stepsAt(change, project).filter(({ isVague }) => !isVague) : [];
    for (const step of steps) yield* newAnswers(step, change, project);
  };
  const narrowed = outsideWriteGuard(function* (change, project) {
    for (const step of stepsAt(change, project)) if (step.access !== 'read') yield* step.tracesTo(change.owner);
  });
  return { guards: [exposed, narrowed], methodGuards: [accessor] };
}

/** Nobody sees what a form gives to a setter. An empty field gives it null. */
function* lostCheck(step: PathStep, setter: Method, change: PropertyChange, project: Project): Generator<Evidence> {
  const loss = change.setHook ? undefined : typeLostWith(setter, change, project);
  const message = `may give ${setter.facts.name}() what it rejects or converts.`;
  for (const trace of loss ? step.tracesTo(setter.owner) : []) {
    yield { ...suspected('setter-type', trace, message), isSmall: loss === 'check' };
  }
}

/** Where the step fails today, and would then succeed or fail in another way. */
function* newAnswers(step: PathStep, change: PropertyChange, project: Project): Generator<Evidence> {
  const { owner, name, writable, type } = change;
  if (readersOf(owner, stemOf(name)).length === 0 && owner.facts.form !== 'interface') {
    yield* evidenceOf(step, owner, `ask a ${owner.name} for ${name}, which it cannot read today`);
  }
  if (
    step.isField &&
    gainsType(change) &&
    type?.some((part) => project.hierarchy.projectClass(part)?.facts.form === 'enum')
  ) {
    yield* evidenceOf(step, owner, `guess another type for the field ${name}`);
  }
  if (step.access === 'read' || step.access === 'through' || conventionalMethod(owner, ['set'], stemOf(name))) return;
  const writing = `write ${name} on a ${owner.name}`;
  if (writable === 'public') yield* evidenceOf(step, owner, `${writing}, which it cannot today`);
  else if (step.access === 'write' && (!step.isField || owner.findMethod('__set'))) {
    yield* evidenceOf(step, owner, `${writing}, which would now throw an Error`);
  } else if (step.access === 'probe' && !isMet(KNOWS_WRITE_VISIBILITY, project)) {
    const needed = describeRequirement(KNOWS_WRITE_VISIBILITY, project);
    for (const trace of step.tracesTo(owner)) {
      yield {
        ...traced('framework-version', trace, (would) => `${would} take $${name} for writable before ${needed}.`),
        upgrade: needed,
      };
    }
  }
}
