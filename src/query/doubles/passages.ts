import { cached } from '../../base/maps.js';
import { partName, type TypeRef } from '../../facts/type-ref.js';
import type { Call, ClassInfo, FunctionInfo, SourceFile } from '../../project/model.js';
import { perProject } from '../per-project.js';
import type { DoubleWords, Project } from '../project.js';
import { isWord, type Double } from './doubles.js';

/** Questions on the ways by which a double gets from one function to another. */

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
export function testFilesOf({ scope: { owner, file } }: Pick<Double, 'scope'>): ReadonlySet<SourceFile> {
  return cached(testFiles, owner ?? file, () => {
    const relatives = [...(owner?.relatives ?? [])].filter(({ inProject }) => inProject);
    return new Set([file, ...relatives.map((relative) => relative.file)]);
  });
}

const testCalls = perProject(() => new Map<ClassInfo | SourceFile, Map<keyof DoubleWords, Call[]>>());

function callsInTest(role: keyof DoubleWords, double: Double, project: Project): Call[] {
  const { owner, file } = double.scope;
  const byRole = cached(testCalls(project), owner ?? file, () => new Map<keyof DoubleWords, Call[]>());
  return cached(byRole, role, () => [...testFilesOf(double)].flatMap((test) => callsInFile(role, test, project)));
}

const fileCalls = perProject(() => new Map<SourceFile, Map<keyof DoubleWords, Call[]>>());

/** Many tests have the same base classes. */
function callsInFile(role: keyof DoubleWords, file: SourceFile, project: Project): Call[] {
  const byRole = cached(fileCalls(project), file, () => new Map<keyof DoubleWords, Call[]>());
  return cached(byRole, role, () => file.calls.filter((call) => isWord(role, call, project)));
}

export function testUses(role: keyof DoubleWords, double: Double, project: Project): boolean {
  return callsInTest(role, double, project).length > 0;
}

const testCallbacks = perProject(() => new Map<ClassInfo | SourceFile, FunctionInfo[]>());

/** The functions that the test may have a stub call. Where one is not written in its place, any of the file's may. */
export function callbacksOf(double: Double, project: Project): FunctionInfo[] {
  const { owner, file } = double.scope;
  return cached(testCallbacks(project), owner ?? file, () => findCallbacks(double, project));
}

function findCallbacks(double: Double, project: Project): FunctionInfo[] {
  const callbacks = callsInTest('takesCallback', double, project).flatMap(({ file, facts }) =>
    facts.args.flatMap((value) => {
      const term = file.term(value);
      if (term[0] === 'closure') return file.functions[term[1]] ?? [];
      return term[0] === 'result' && facts.name === 'will' ? [] : file.functions;
    }),
  );
  return [...new Set(callbacks)];
}

/** Whether a test runner may take what the function returns, as it does of data providers and tests. */
export function isCalledByRunner(scope: FunctionInfo, double: Double, project: Project): boolean {
  const { owner, file, facts } = scope;
  const isInTest = file === double.scope.file || (!!owner && !!double.scope.owner?.overlaps(owner));
  const isPublic = facts.form === 'function' || facts.visibility === 'public';
  return isInTest && isPublic && (facts.key.startsWith('test') || project.callsTo(scope).length === 0);
}
