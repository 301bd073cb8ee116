import { cached } from '../../base/maps.js';
import { partName, type TypeRef } from '../../facts/type-ref.js';
import type { Flow } from '../../flow/observers.js';
import type { Call, ClassInfo, Field, FunctionInfo, SourceFile, Use } from '../../project/model.js';
import { perProject } from '../per-project.js';
import type { DoubleWords, Project } from '../project.js';
import { consumersIn } from './consumers.js';
import { isWord, type Double } from './doubles.js';

/** Questions on the ways by which a double gets from one function to another. */

const LISTINGS = ['vars', 'cast', 'reflect-properties'] as const;
const SCALARS = /^(?:null|bool|true|false|int|float|string|resource|void|never)$/;

/** Whether a value of the type can be the double or hold it. A library's types may be the double's, or containers. */
export function admits(type: TypeRef, doubled: ClassInfo, { hierarchy }: Project): boolean {
  return type.map(partName).some((name) => {
    const named = name.startsWith('\\') ? hierarchy.projectClass(name) : undefined;
    return named ? doubled.is(named) || named.twins.length > 0 : !SCALARS.test(name);
  });
}

/** A test method runs only with the doubles of its own class. */
export function isOtherTest({ owner, file, facts }: FunctionInfo, double: Double): boolean {
  const { scope: maker } = double;
  const outer = file.functions[facts.outer ?? -1];
  if (outer) return isOtherTest(outer, double);
  if (!owner || !maker.owner || !facts.key.startsWith('test') || !isTestCase(maker.owner)) return false;
  return isTestCase(owner) && !owner.overlaps(maker.owner);
}

export function isTestCase(owner: ClassInfo | undefined): boolean {
  return /Test(?:Case)?$/.test(owner?.name ?? '');
}

const testFiles = new WeakMap<ClassInfo | SourceFile, Set<SourceFile>>();

/** The file that makes the double, and those of the classes related to its maker. */
export function testFilesOf({ scope: { owner, file } }: Double): ReadonlySet<SourceFile> {
  return cached(testFiles, owner ?? file, () => {
    const relatives = [...(owner?.relatives ?? [])].filter(({ inProject }) => inProject);
    return new Set([file, ...relatives.map((relative) => relative.file)]);
  });
}

const testCalls = perProject(() => new Map<ClassInfo | SourceFile, Map<keyof DoubleWords, Call[]>>());

function callsInTest(role: keyof DoubleWords, double: Double, project: Project): Call[] {
  const { owner, file } = double.scope;
  const byRole = cached(testCalls(project), owner ?? file, () => new Map<keyof DoubleWords, Call[]>());
  return cached(byRole, role, () =>
    [...testFilesOf(double)].flatMap(({ calls }) => calls.filter((call) => isWord(role, call, project))),
  );
}

export function testUses(role: keyof DoubleWords, double: Double, project: Project): boolean {
  return callsInTest(role, double, project).length > 0;
}

/** The functions that the test may have a stub call. Where one is not written in its place, any of the file's may. */
export function callbacksOf(double: Double, project: Project): FunctionInfo[] {
  const callbacks = callsInTest('takesCallback', double, project).flatMap(({ file, facts }) =>
    facts.args.flatMap((value) => {
      const term = file.term(value);
      if (term[0] === 'closure') return file.functions[term[1]] ?? [];
      return term[0] === 'result' && facts.name === 'will' ? [] : file.functions;
    }),
  );
  return [...new Set(callbacks)];
}

/** Whether PHP, a library or a computed call may take what the function returns. */
export function hasHiddenCallers(scope: FunctionInfo, double: Double, project: Project): boolean {
  const { owner, file, facts } = scope;
  if (facts.form === 'closure') return isHandedOn(scope, project);
  if (facts.form === 'script' || facts.form === 'hook' || facts.key.startsWith('__')) return true;
  // A test runner hands the results of data providers and of tests to other tests.
  const isInTest = file === double.scope.file || (!!owner && !!double.scope.owner?.overlaps(owner));
  if (facts.visibility === 'private' || facts.visibility === 'protected') {
    return project.catalogue.isMentioned(facts.name);
  }
  if (isInTest && (facts.key.startsWith('test') || project.callsTo(scope).length === 0)) return true;
  if (project.catalogue.isMentioned(facts.name)) return true;
  if (!owner) return false;
  if ([...owner.relatives].some(({ inProject, methods }) => !inProject && methods.has(facts.key))) return true;
  const isOwnCall = (flow: Flow): boolean => flow.file.origin === 'project';
  return project.observers.findMethod('computed-call', owner, facts.key, isOwnCall) !== undefined;
}

function isHandedOn(closure: FunctionInfo, project: Project): boolean {
  const { file } = closure;
  const { closures, of } = consumersIn(file, project);
  const value = closures.get(file.functions.indexOf(closure));
  const consumers = of.get(value ?? -1) ?? [];
  const isInvocation = (consumer: (typeof consumers)[number]): boolean =>
    typeof consumer !== 'number' && 'args' in consumer.facts && consumer.facts.target === value;
  return consumers.length === 0 || !consumers.every(isInvocation);
}

/** The uses that can read what the use stores; nothing where they are not known. */
export function readsOf(write: Use, project: Project): Use[] | undefined {
  return cached(knownReads(project), write, () => findReads(write, project));
}

const knownReads = perProject(() => new Map<Use, Use[] | undefined>());

function findReads(write: Use, project: Project): Use[] | undefined {
  const { name, own } = write.facts;
  const { owner } = write.scope;
  const fields = project.fieldsOf(write);
  if (fields) {
    const isPlain = fields.every(
      (field) => field.owner.inProject && !field.facts.hooks && !isReadUnnamed(field, project),
    );
    return isPlain ? fields.flatMap((field) => project.usesOf(field)) : undefined;
  }
  if (!own || !name || !owner || owner.family.some((member) => member.findMethod('__set'))) return undefined;
  const inside = [...owner.relatives].flatMap(({ ownUses }) => ownUses?.get(name) ?? []);
  return [...inside, ...project.usesSeenOn(owner, name)];
}

/** Whether code is seen to take the field's value from a list of the object's properties, or by reflection. */
function isReadUnnamed({ owner, facts }: Field, { observers }: Project): boolean {
  const isSeen = (flow: Flow): boolean => flow.certainty === 'certain';
  const isLoopOverFields = (flow: Flow): boolean => isSeen(flow) && !flow.class.isA('Traversable');
  return (
    LISTINGS.some((kind) => observers.find(kind, owner, isSeen)) ||
    observers.find('foreach', owner, isLoopOverFields) !== undefined ||
    observers.findProperty('reflect-property', owner, facts.name, isSeen) !== undefined
  );
}
