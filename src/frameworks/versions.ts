import type { Project } from '../query/project.js';

type Version = [major: number, minor: number, patch: number];

function parse(text: string): Version | undefined {
  const [, major, minor = '0', patch = '0'] = /^[\s^~>=v]*(\d+)(?:\.(\d+))?(?:\.(\d+))?/.exec(text) ?? [];
  return major === undefined ? undefined : [Number(major), Number(minor), Number(patch)];
}

/** Each floor speaks for its own major version, and the last also for those after it. */
function meets(version: Version | undefined, floors: readonly string[]): boolean {
  return (
    version !== undefined &&
    floors.some((text, position) => {
      const [major, minor, patch] = parse(text) as Version;
      if (version[0] !== major) return version[0] > major && position === floors.length - 1;
      return version[1] > minor || (version[1] === minor && version[2] >= patch);
    })
  );
}

/** A fix or feature: the packages that may carry it, the first one found counting, and the first version of each line that has it. */
export interface Requirement {
  packages: readonly [string, ...string[]];
  since: readonly string[];
}

/** Where the version is not known, the oldest that each alternative of the constraint allows must do. */
export function isMet({ packages, since }: Requirement, project: Project): boolean {
  const { version = '', constraint = '' } =
    packages.map((name) => project.input.packages.get(name)).find(Boolean) ?? {};
  return (parse(version) ? [version] : constraint.split(/\|+/)).every((text) => meets(parse(text), since));
}

/** "doctrine/orm 3.4 (the project has 2.20.1)". */
export function describeRequirement({ packages, since }: Requirement, project: Project): string {
  const name = packages.find((candidate) => project.input.packages.has(candidate)) ?? packages[0];
  const { version, constraint } = project.input.packages.get(name) ?? {};
  const found = version
    ? `the project has ${version}`
    : constraint
      ? `the project allows ${constraint}`
      : 'its version is not known';
  return `${name} ${since.join(' or ')} (${found})`;
}
