import { cached } from '../../base/maps.js';
import type { Call, FunctionInfo, SourceFile } from '../../project/model.js';
import { projectClassesIn } from '../literals.js';
import { perProject } from '../per-project.js';
import type { Project } from '../project.js';

/** Which code may run in the tests that hold a double. */

const filesByMaker = perProject(() => new Map<FunctionInfo, Set<SourceFile>[]>());
const filesByNamer = perProject(() => new Map<SourceFile, SourceFile[]>());
const filesByTest = perProject(() => new Map<SourceFile, Set<SourceFile>>());

/**
 * Whether the call stands in a function, in a class that a test names, or in one that such a class names. The tests are
 * those that get the doubles of `maker`.
 */
export function mayRun({ file, scope }: Call, maker: FunctionInfo, project: Project): boolean {
  if (!scope.owner) return true;
  const groups = cached(filesByMaker(project), maker, () =>
    testsServedBy(maker, project).map((test) => filesUnderTest(test, project)),
  );
  return groups.some((files) => files.has(file));
}

/** A trait, a base class or a helper makes its doubles for the tests that inherit or call it. */
function testsServedBy(maker: FunctionInfo, project: Project): SourceFile[] {
  const scopes = new Set([maker]);
  for (const scope of scopes) {
    for (const call of project.callsTo(scope)) scopes.add(call.scope);
  }
  const files = [...scopes].flatMap(({ file, owner }) => [file, ...(owner?.family ?? []).map((heir) => heir.file)]);
  return [...new Set(files)];
}

function filesUnderTest(test: SourceFile, project: Project): Set<SourceFile> {
  return cached(filesByTest(project), test, () => {
    const named = filesNamedIn(test, project);
    return new Set([test, ...named.flatMap((file) => filesNamedIn(file, project))]);
  });
}

function filesNamedIn(source: SourceFile, project: Project): SourceFile[] {
  return cached(filesByNamer(project), source, () => {
    const named = new Set([...source.classes, ...projectClassesIn(source, project)]);
    const declarations = [...named].flatMap(({ ancestors }) => [...ancestors]).filter(({ inProject }) => inProject);
    return [...new Set(declarations.map(({ file }) => file))];
  });
}
