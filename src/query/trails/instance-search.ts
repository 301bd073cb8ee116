import { cached } from '../../base/maps.js';
import { isTestCode } from '../../base/test-code.js';
import { isBuiltinMethod } from '../../facts/builtins/signatures.js';
import type { Term } from '../../facts/facts.js';
import { stemOf } from '../../facts/text/references.js';
import { ACCESSOR_PREFIX, lower } from '../../facts/type-ref.js';
import { callsIn, type Call, type ClassInfo, type FunctionInfo, type Method, type Use } from '../../project/model.js';
import { isOpen, type Type } from '../../types/type.js';
import { doublesByFile, isWord } from '../doubles/doubles.js';
import { isTestCase } from '../doubles/passages.js';
import { callsAnsweredBy, callsNamedByStub } from '../doubles/trail.js';
import { perProject } from '../per-project.js';
import type { Project } from '../project.js';
import { referencesOf } from '../references.js';
import { birthsOf } from './births.js';
import { consumersIn } from './consumers.js';
import { deeper, ForwardSearch, type Depth, type Frame, type Step } from './forward-search.js';
import { isCalledUnseen, readsOf, type FileTest } from './unseen-readers.js';

const MOST_STEPS = 2000;

const anyFile: FileTest = () => true;

/** Where the objects of a class go. */
export interface Confinement {
  /** The calls that may be made on them. */
  calls: ReadonlySet<Call>;
  /** The classes that give them out under a name which a library may read, should it get such a holder. */
  holders: ReadonlySet<ClassInfo>;
}

/** Follows all objects of one class forwards, and gives up as soon as one goes anywhere that is not seen. */
export class InstanceSearch extends ForwardSearch {
  private readonly holders = new Set<ClassInfo>();

  constructor(instance: ClassInfo, project: Project) {
    super(instance, project, MOST_STEPS);
  }

  /** Nothing where one of them is lost. */
  run(): Confinement | undefined {
    const births = birthsOf(this.instance, this.project);
    if (!births) return undefined;
    for (const { file, value } of births) {
      this.push(file, value, file.kindOf(value) === 'property' ? 'any' : 0, undefined);
    }
    for (const method of implicitMethods(this.instance)) this.runOn(method, undefined, undefined);
    this.drain();
    return this.isLost ? undefined : { calls: this.calls, holders: this.holders };
  }

  protected mayRun(): boolean {
    return !this.isLost;
  }

  protected admits({ file, value, depth }: Step): boolean {
    if (this.isLost || !mayHold(this.project.typeOf(file, value), this.instance, depth)) return false;
    // A cache gives back a copy of what it is given.
    if (file.facts.observations.some((seen) => seen.kind === 'serialize' && seen.value === value)) this.lose();
    return true;
  }

  protected override visitTerm(term: Term, step: Step): void {
    if (term[0] !== 'classOf') return super.visitTerm(term, step);
    // `new $object` makes another object of the class.
    const { file, value, frame } = step;
    for (const consumer of consumersIn(file, this.project).of.get(value) ?? []) {
      if (typeof consumer !== 'number') continue;
      if (file.kindOf(consumer) === 'new') this.push(file, consumer, 0, frame);
      else if (file.kindOf(consumer) === 'classOf') this.visitTerm(term, { ...step, value: consumer });
    }
  }

  protected callOn(call: Call, frame: Frame | undefined): void {
    const { instance, project } = this;
    const { name, form, named } = call.facts;
    this.calls.add(call);
    if (named === 'stub' || named === 'check' || form === 'new') return;
    const method = instance.findMethod(form === 'invoke' ? '__invoke' : name);
    const isComputed = form !== 'invoke' && !name;
    // The result of a callable is not followed.
    if (isComputed || (named && method && project.returnsThis(method))) return this.lose();
    this.runBoundEarly(call, frame);
    const answering = method ?? instance.findMethod('__call');
    if (answering) this.runOn(answering, call, frame);
  }

  protected pass(call: Call, position: number, step: Step): void {
    const { project } = this;
    const callees = ownCalleesOf(call, project);
    if (!callees) {
      if (!this.passToTestLibrary(call, step) && !this.passToReflected(call) && !makesContainer(call)) this.lose();
      return;
    }
    const callbacks = call.facts.form === 'method' ? stubCallbacksOf(call.facts.name, project) : [];
    for (const callee of [...callees, ...callbacks]) this.bind(callee, call, position, step);
  }

  /** Returns whether the call is one that a library of tests is known to have. */
  private passToTestLibrary(call: Call, { frame }: Step): boolean {
    const { project } = this;
    if (!isTestCode(call.file.path) && !isTestCase(call.scope.owner)) return false;
    if (isWord('wrapsAnswer', call, project)) this.pushResult(call, 'any', frame);
    else if (isWord('answers', call, project)) {
      const answered = callsAnsweredBy(call, project) ?? callsNamedByStub(call, project);
      if (!answered) return false;
      for (const source of answered) this.pushResult(source, 'any', undefined);
    } else return isWord('compares', call, project);
    return true;
  }

  protected readsOf(write: Use): Use[] | undefined {
    const { project } = this;
    for (const { owner, facts } of project.fieldsOf(write) ?? []) {
      if (facts.visibility === 'public' && isReadByLibraries(facts.name, project)) this.holders.add(owner);
    }
    return readsOf(write, anyFile, project);
  }

  protected leave(scope: FunctionInfo, depth: Depth): void {
    const { project } = this;
    const { owner, facts } = scope;
    const isPublic = facts.form === 'method' && facts.visibility === 'public';
    if (isPublic && owner && isTestCase(owner)) this.passToTests(owner);
    else if (isCalledUnseen(scope, anyFile, project)) this.lose();
    if (isPublic && owner && isReadByLibraries(facts.name, project)) this.holders.add(owner);
    this.returnToCallers(scope, depth);
  }

  /** A test runner hands the results of data providers and of tests to other tests. */
  private passToTests({ relatives }: ClassInfo): void {
    for (const { methods } of [...relatives].filter(({ inProject }) => inProject)) {
      const tests = [...methods.values()].filter(({ facts }) => facts.visibility === 'public');
      for (const test of tests) this.bindParameters(test, undefined, 'any', undefined);
    }
  }
}

function mayHold(type: Type, instance: ClassInfo, depth: Depth): boolean {
  if (isOpen(type)) return true;
  const objects = type.atoms.filter(({ form }) => form === 'object');
  const isIt = objects.some((atom) => (atom.exact ? atom.class === instance : instance.is(atom.class)));
  if (depth === 0) return isIt;
  const mayBeContainer = objects.some((atom) => !atom.class.inProject);
  const isWithin = type.element !== undefined && mayHold(type.element, instance, deeper(depth, -1));
  return (isIt && depth === 'any') || mayBeContainer || isWithin;
}

/** The magic methods, and those that PHP or a dependency declares and so may call. */
function implicitMethods(instance: ClassInfo): Method[] {
  const keys = [...instance.ancestors].flatMap(({ inProject, methods }) =>
    [...methods.keys()].filter((key) => !inProject || key.startsWith('__')),
  );
  return [...new Set(keys)].flatMap((key) => instance.findMethod(key) ?? []);
}

/** All that the call can run, provided that it is all the project's. */
function ownCalleesOf(call: Call, project: Project): FunctionInfo[] | undefined {
  const { name, form, target } = call.facts;
  const { functions, unknown, missing } = project.targetsOf(call);
  if (missing || functions.some(({ file }) => file.origin !== 'project')) return undefined;
  if (!unknown) return functions.length > 0 ? functions : undefined;
  const namesakes = project.catalogue.methods.get(name) ?? [];
  const isForwarded = !isOpen(project.typeOf(call.file, target));
  const mayBeForeign = isBuiltinMethod(name) || !project.input.vendor.isEmpty();
  return form === 'new' || namesakes.length === 0 || isForwarded || mayBeForeign ? undefined : namesakes;
}

/** The term of such an object holds its argument. */
function makesContainer({ file, facts }: Call): boolean {
  return (
    facts.form === 'new' &&
    file.termsOf('container').some((term) => term[1] === facts.target && term[2] === facts.args[0])
  );
}

/** Whether a template, a property path or configuration may read the member, and hand its value to other code. */
function isReadByLibraries(member: string, project: Project): boolean {
  const { attributes, calls, methods, paths, properties } = referencesOf(project);
  const attribute = member.replace(ACCESSOR_PREFIX, '');
  const keys = [lower(member), lower(attribute)];
  const isInText = keys.some((key) => attributes.get(key) ?? calls.get(key) ?? methods.get(key));
  const isInPath = paths.get(stemOf(attribute)) ?? properties.get(member);
  return (
    isInText || isInPath !== undefined || (!project.input.vendor.isEmpty() && project.catalogue.isMentioned(attribute))
  );
}

const stubCallbacks = perProject(() => new Map<string, FunctionInfo[]>());

/** The closures that tests give to their stubs of the method, which get its arguments. */
function stubCallbacksOf(key: string, project: Project): FunctionInfo[] {
  return cached(stubCallbacks(project), key, () => {
    const tests = project.catalogue.calls(key).filter(({ file }) => doublesByFile(project).has(file));
    const scopes = new Set(tests.map(({ scope }) => scope));
    const takers = [...scopes].flatMap(callsIn).filter((call) => isWord('takesCallback', call, project));
    return takers.flatMap(({ file, facts }) =>
      facts.args.flatMap((value) => {
        const term = file.term(value);
        return term[0] === 'closure' ? (file.functions[term[1]] ?? []) : [];
      }),
    );
  });
}
