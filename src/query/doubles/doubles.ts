import type { Location } from '../../base/location.js';
import { append, cached } from '../../base/maps.js';
import { UNKNOWN } from '../../facts/facts.js';
import { shortName } from '../../facts/type-ref.js';
import type { Observation } from '../../project/catalogue.js';
import { callsIn, locate, type Call, type ClassInfo, type FunctionInfo, type SourceFile } from '../../project/model.js';
import { perProject } from '../per-project.js';
import type { DoubleWords, Project } from '../project.js';
import { chainBefore } from './chains.js';

/** An object that stands in for one of the class, and replaces its methods. */
export interface Double {
  class: ClassInfo;
  location: Location;
  /** The function that makes it. */
  scope: FunctionInfo;
  /** The calls that give it, where they are known. Without them it cannot be followed. */
  makers?: Call[];
  /** The lower-case names of the methods that a partial double replaces. */
  only?: string[];
  /** Its class is written by the project, and may keep any method of its parent. */
  runsRealMethods?: boolean;
  /** It takes the place of the class itself, so that `new` makes one too. */
  replacesClass?: boolean;
  /** Another double makes it, as the result of a call that has no answer. */
  isGenerated?: boolean;
  /** The doubles that may make it so, each in its own test. */
  parents?: Double[];
}

/** Whether the call has the role, in any library. */
export function isWord(role: keyof DoubleWords, { facts }: Call, project: Project): boolean {
  return rolesOf(project)(facts.form === 'function' ? shortName(facts.name) : facts.name).includes(role);
}

const rolesOf = perProject(({ frameworks }) => {
  const words = frameworks.flatMap(({ doubleWords = {} }) => Object.entries(doubleWords));
  const known = new Map<string, string[]>();
  const find = (name: string): string[] => words.filter(([, pattern]) => pattern.test(name)).map(([role]) => role);
  return (name: string): string[] => known.get(name) ?? cached(known, name, () => find(name));
});

/** The doubles that the facts show, of classes from anywhere. */
const allDoubles = perProject((project) =>
  (project.catalogue.observations.get('double') ?? []).flatMap((observation) => doublesOf(observation, project)),
);

export const recordedDoubles = perProject((project) => allDoubles(project).filter((double) => double.class.inProject));

export const doublesByClass = perProject((project): ReadonlyMap<ClassInfo, Double[]> => {
  const doubles = new Map<ClassInfo, Double[]>();
  for (const double of recordedDoubles(project)) append(doubles, double.class, double);
  return doubles;
});

export const doublesByFile = perProject((project): ReadonlyMap<SourceFile, Double[]> => {
  const doubles = new Map<SourceFile, Double[]>();
  for (const double of allDoubles(project)) append(doubles, double.scope.file, double);
  return doubles;
});

function doublesOf(observation: Observation, project: Project): Double[] {
  const { file, facts } = observation;
  if (facts.call === undefined) return [];
  const maker = file.call(facts.call);
  const location = locate(observation);
  const term = file.term(facts.value);
  if (isOwnCode(maker, project)) return [];
  const classes =
    term[0] === 'className'
      ? [project.hierarchy.resolve(term[1], file)]
      : [...project.observers.reach([{ file, value: facts.value, location }], 'value', true).classes.keys()];
  return classes.map((doubled) => ({
    class: doubled,
    location,
    scope: maker.scope,
    makers: [maker],
    only: facts.only,
  }));
}

/** A function of the project's that is named like a maker is taken for one only where it is told a class. */
export function isOwnCode(maker: Call, project: Project): boolean {
  const kind = maker.file.kindOf(maker.facts.args[0] ?? UNKNOWN);
  if (kind === 'className' || kind === 'string') return false;
  const { functions, unknown, missing } = project.targetsOf(maker);
  return !unknown && !missing && functions.every(({ file }) => file.origin === 'project');
}

/** Whether its maker may run the constructor. */
export function isBuilt({ makers = [], isGenerated, scope }: Double, project: Project): boolean {
  const skips = (call: Call): boolean => call.facts.args.length <= 1 && isWord('skipsConstructor', call, project);
  return !isGenerated && !makers.some((maker) => skips(maker) || chainAfter(maker, scope).some(skips));
}

/** The calls of the function that are made on the call's result, directly or further down a chain. */
function chainAfter(start: Call, scope: FunctionInfo): Call[] {
  return callsIn(scope).filter((call) => chainBefore(call).includes(start));
}
