import { firstOf } from '../../../src/base/lazy-search.js';
import { append } from '../../../src/base/maps.js';
import { isRetired } from '../../../src/guards/annotations.js';
import { certain, type Evidence } from '../../../src/guards/evidence.js';
import { locate, type Field, type Method } from '../../../src/project/model.js';
import type { PlanContext } from '../../../src/rewrite/transform.js';
import { originalOf, withAliasesJoined } from './aliases.js';
import { findMisfit } from './eligibility.js';
import { backingField, findFamilies, membersOf, rootOf, type Candidate, type Family } from './families.js';
import { findLoneSetter } from './meaning.js';
import { propertyName, stem } from './names.js';

export function accessorsOf({ getters, setters }: Candidate): Method[] {
  return membersOf([...getters, ...setters]);
}

function rootsOf(family: Family): Field[] {
  const fields = family.members.map((member) => backingField(member, family)).filter((field) => field !== undefined);
  return [...new Set(fields.filter((field) => !field.facts.abstract).map(rootOf))];
}

function isPlain({ facts }: Method): boolean {
  return facts.accessor?.body?.plain !== undefined;
}

/** The getter that is named after a field has the first claim to it, and `getX` comes before `isX`. */
function claim(family: Family, root: Field): number {
  const named = stem(family.suffix) === stem(root.facts.name) || stem(family.key) === stem(root.facts.name);
  return (named ? 0 : 4) + (family.members.some(isPlain) ? 0 : 2) + (family.prefix === 'get' ? 0 : 1);
}

/** The candidates so far, with the ways in which a later family finds its own. */
interface Grouping {
  candidates: Candidate[];
  byRoot: Map<Field, Candidate>;
  byClass: Map<Method['owner'], Candidate[]>;
}

function openCandidate({ candidates, byRoot }: Grouping, family: Family, roots: Field[], misfit?: Evidence): Candidate {
  const isSetter = family.prefix === 'set';
  const candidate = {
    name: propertyName(family.members[0], family, roots),
    getters: isSetter ? [] : [family],
    synonyms: [],
    setters: isSetter ? [family] : [],
    roots,
    misfit,
  };
  if (!misfit) for (const root of roots) byRoot.set(root, candidate);
  candidates.push(candidate);
  return candidate;
}

function placeGetter(grouping: Grouping, family: Family, roots: Field[], context: PlanContext): Candidate {
  const misfit = findMisfit(family, context);
  if (misfit) return openCandidate(grouping, family, roots, misfit);
  const holder = firstOf(roots, (root) => grouping.byRoot.get(root));
  if (holder?.getters[0]?.key === family.key && roots.every((root) => holder.roots.includes(root))) {
    holder.getters.push(family);
    return holder;
  }
  if (holder && roots.length === 1 && family.members.every(isPlain)) {
    holder.synonyms.push(family);
    return holder;
  }
  const free = roots.filter((root) => !grouping.byRoot.has(root));
  return openCandidate(grouping, family, free);
}

function placeSetter(grouping: Grouping, family: Family, context: PlanContext): void {
  const roots = rootsOf(family);
  const holder = firstOf(roots, (root) => grouping.byRoot.get(root));
  const partner = holder && family.members.some(isPlain) ? holder : (namesake(family, grouping.byClass) ?? holder);
  if (partner) partner.setters.push(family);
  else if (roots.length > 0 && family.members[0].facts.visibility === 'public') {
    const misfit = findMisfit(family, context) ?? findOtherGetter(family) ?? findLoneSetter(family, roots);
    openCandidate(grouping, family, roots, misfit);
  }
}

/** The public getters with their fields, the strongest claim first. */
function rankedGetters(families: Family[]): { family: Family; roots: Field[] }[] {
  return families
    .filter(({ prefix, members }) => prefix !== 'set' && members.some(({ facts }) => facts.visibility === 'public'))
    .map((family) => {
      const roots = rootsOf(family);
      const rank = Math.min(9, ...roots.map((root) => claim(family, root)));
      // A getter that is on its way out gives the property neither its name nor its tag.
      return { family, roots, rank: family.members.some(isRetired) ? rank + 10 : rank };
    })
    .sort((a, b) => a.rank - b.rank);
}

/**
 * Groups the project's accessors by the property that they stand for. Only groups with a method under the paths
 * count.
 */
export function findCandidates(context: PlanContext): Candidate[] {
  const families = findFamilies(context.project);
  const grouping: Grouping = { candidates: [], byRoot: new Map(), byClass: new Map() };
  for (const { family, roots } of rankedGetters(families)) {
    const candidate = placeGetter(grouping, family, roots, context);
    for (const { owner } of family.members) append(grouping.byClass, owner, candidate);
  }
  const setters = families.filter(({ prefix }) => prefix === 'set');
  const aliases = new Set(setters.filter((family) => originalOf(family, context.project)));
  for (const family of setters) if (!aliases.has(family)) placeSetter(grouping, family, context);
  grouping.candidates = withAliasesJoined(grouping.candidates, [...aliases], context.project);
  for (const family of aliases) if (!family.original) placeSetter(grouping, family, context);
  return grouping.candidates.filter(({ getters, synonyms, setters }) =>
    membersOf([...getters, ...synonyms, ...setters]).some(({ file }) => context.isTarget(file.path)),
  );
}

/** Beside a `getX($default)` that is no accessor, a readable `$x` would be a second and different way to read. */
function findOtherGetter({ members, suffix, key }: Family): Evidence | undefined {
  const getter = members
    .map(({ owner }) => owner.findMethod(`g${key.slice(1)}`))
    .find((method) => method?.facts.visibility === 'public');
  return getter && certain('signature', locate(getter), `get${suffix}() has other parameters than an accessor.`);
}

/** The getter of the same name in a related class. A computed `isX()` or `hasX()` is not the other half of `setX()`. */
function namesake(setter: Family, byClass: Map<Method['owner'], Candidate[]>): Candidate | undefined {
  const related = setter.members
    .flatMap(({ owner }) => [owner, ...owner.relatives])
    .flatMap((relative) => byClass.get(relative) ?? []);
  const named = (candidate: Candidate, test: (getter: Family) => boolean): boolean =>
    candidate.getters.some((getter) => stem(getter.suffix) === stem(setter.suffix) && test(getter));
  return (
    related.find((candidate) => named(candidate, ({ prefix }) => prefix === 'get')) ??
    related.find((candidate) => candidate.roots.length > 0 && named(candidate, () => true))
  );
}
