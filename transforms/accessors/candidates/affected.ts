import type { ClassInfo, Method } from '../../../src/project/model.js';
import type { PlanContext } from '../../../src/rewrite/transform.js';
import { membersOf, type Family } from './families.js';

/** What this needs of a candidate. */
interface Accessors {
  getters: Family[];
  synonyms: Family[];
  setters: Family[];
  misfit?: unknown;
}

function methodsOf({ getters, synonyms, setters }: Accessors): Method[] {
  return membersOf([...getters, ...synonyms, ...setters]);
}

function nameOf({ owner, facts }: Method): string {
  return `${owner.name}::${facts.name}`;
}

/** Whether the family was an accessor before the revision, and was held back by something else. */
export function isKnownToFit({ members }: Family, { revision }: PlanContext): boolean {
  return !!revision && members.map(nameOf).every((name) => revision.skipped.has(name) || revision.bridged.has(name));
}

/** The candidates that the context's revision may have freed, or all where there is none. */
export function affectedAmong<Candidate extends Accessors>(
  candidates: Candidate[],
  { revision, project }: PlanContext,
): Candidate[] {
  if (!revision) return candidates;
  const { changedPaths: changed, skipped, bridged } = revision;
  const isEdited = ({ relatives }: ClassInfo): boolean => [...relatives].some(({ file }) => changed.has(file.path));
  const changedFiles = project.hierarchy.files.filter(({ path }) => changed.has(path));
  const called = new Set(changedFiles.flatMap(({ calls }) => calls.map(({ facts }) => facts.name)));
  // A call of a method that stays is rewritten once its receiver is known.
  const stands = (method: Method): boolean =>
    (skipped.has(nameOf(method)) || (bridged.has(nameOf(method)) && !called.has(method.facts.key))) &&
    !isEdited(method.owner);
  const affected = new Set(candidates.filter((candidate) => !candidate.misfit && !methodsOf(candidate).every(stands)));

  // A call that can mean several methods is rewritten only with all their properties.
  const keys = new Set([...affected].flatMap(methodsOf).map(({ facts }) => facts.key));
  const isPartner = (method: Method): boolean => keys.has(method.facts.key) && bridged.has(nameOf(method));
  return candidates.filter(
    (candidate) => affected.has(candidate) || !!candidate.misfit || methodsOf(candidate).some(isPartner),
  );
}
