import { cached } from '../../base/maps.js';
import type { Call, ClassInfo, SourceFile } from '../../project/model.js';
import { perProject } from '../per-project.js';
import type { DoubleWords, Project } from '../project.js';
import { isWord, type Double } from './doubles.js';

/** The files of the test that makes a double, and what they ask of its library. */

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
