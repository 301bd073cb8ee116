import type { Guard } from '../../guards/guard.js';
import { generatedDoubleGuards } from '../../guards/patterns/generated-doubles.js';
import { callsOrStubs } from '../../guards/patterns/stubs.js';
import type { Double } from '../../query/doubles/doubles.js';
import type { Project } from '../../query/project.js';

export const PROPHECY_MAKERS = ['prophesize', 'prophesise', 'willimplement', 'willextend'];

/** A method that has a prophecy without a promise gives a double, even where it could give null. */
export function prophesiedResultGuards(doubles: (project: Project) => Double[]): Guard[] {
  return generatedDoubleGuards({
    doubles,
    doublesResult: () => true,
    accepts: ({ scope }, { facts }) => callsOrStubs(scope.file, facts.key),
  });
}
