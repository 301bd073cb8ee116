import type { Package } from '../project/project-input.js';
import type { Project } from './project.js';

type Version = [major: number, minor: number, patch: number];

function parse(text: string): Version | undefined {
  const [, major, minor = '0', patch = '0'] = /^[\s^~>=v]*(\d+)(?:\.(\d+))?(?:\.(\d+))?/.exec(text) ?? [];
  return major === undefined ? undefined : [Number(major), Number(minor), Number(patch)];
}

/** Each floor speaks for its own major version, and the last also for those after it. */
function meets(version: Version | undefined, floors: readonly string[]): boolean {
  if (!version) return false;
  return floors.some((text, position) => {
    const [major, minor, patch] = parse(text) ?? [0, 0, 0];
    if (version[0] !== major) return version[0] > major && position === floors.length - 1;
    return version[1] > minor || (version[1] === minor && version[2] >= patch);
  });
}

/** A fix or a feature of a library. */
export interface Requirement {
  /** The packages that may carry it. The first that the project has counts. */
  packages: readonly [string, ...string[]];
  /** The first version of each line that has it. */
  since: readonly string[];
}

function packageOf({ packages }: Requirement, { input }: Project): Package & { name: string } {
  const name = packages.find((candidate) => input.packages.has(candidate)) ?? packages[0];
  return { ...input.packages.get(name), name };
}

/** Where the version is not known, the oldest that each alternative of the constraint allows must do. */
export function isMet(requirement: Requirement, project: Project): boolean {
  const { version = '', constraint = '' } = packageOf(requirement, project);
  const candidates = parse(version) ? [version] : constraint.split(/\|+/);
  return candidates.every((text) => meets(parse(text), requirement.since));
}

/** Whether the project has, or may come to have, a version with it. */
export function mayBeMet(requirement: Requirement, project: Project): boolean {
  const { version = '', constraint = '' } = packageOf(requirement, project);
  if (parse(version)) return isMet(requirement, project);
  return constraint.split(/\|+/).some((text) => {
    const [major] = parse(text) ?? [];
    const isUnbounded = major === undefined || (text.includes('>') && !/<\s*\d/.test(text));
    const [ceiling] = parse(text.split('<')[1] ?? '') ?? [];
    const newest = ceiling === undefined ? major : ceiling - 1;
    return isUnbounded || meets([newest ?? 0, Infinity, 0], requirement.since);
  });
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
