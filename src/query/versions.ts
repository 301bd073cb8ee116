import { majorOf, overlap } from '../base/version-constraint.js';
import type { Package } from '../project/project-input.js';
import type { Project } from './project.js';

/** A fix or a feature of a library. */
export interface Requirement {
  /** The packages that may carry it. The first that the project has counts. */
  packages: readonly [string, ...string[]];
  /** The first version of each major line that has it, oldest first. The last also speaks for the later lines. */
  since: readonly string[];
}

function packageOf({ packages }: Requirement, { input }: Project): Package & { name: string } {
  const name = packages.find((candidate) => input.packages.has(candidate)) ?? packages[0];
  return { ...input.packages.get(name), name };
}

/** Where the version is not known, every one that the constraint allows must do. */
export function isMet(requirement: Requirement, project: Project): boolean {
  const { since } = requirement;
  const lineAfter = (floor = ''): number => (majorOf(floor) ?? -1) + 1;
  const lacking = since.map((floor, position) => `>=${lineAfter(since[position - 1])} <${floor}`);
  return !overlap(possibleVersions(requirement, project), lacking.join(' || '));
}

/** Whether the project has, or may come to have, a version with it. */
export function mayBeMet(requirement: Requirement, project: Project): boolean {
  const { since } = requirement;
  const having = since.map((floor) => (floor === since.at(-1) ? `>=${floor}` : `^${floor}`));
  return overlap(possibleVersions(requirement, project), having.join(' || '));
}

function possibleVersions(requirement: Requirement, project: Project): string {
  const { version = '', constraint = '*' } = packageOf(requirement, project);
  return majorOf(version) === undefined ? constraint : version;
}

/** "acme/orm 3.4 (the project has 2.20.1)". */
export function describeRequirement(requirement: Requirement, project: Project): string {
  const { name, ...found } = packageOf(requirement, project);
  return `${name} ${requirement.since.join(' or ')} (${describePackage(found)})`;
}

function describePackage({ version, constraint }: Package): string {
  if (version) return `the project has ${version}`;
  return constraint ? `the project allows ${constraint}` : 'its version is not known';
}
