import { append } from '../../../src/base/maps.js';
import { blocked, type Evidence } from '../../../src/guards/evidence.js';
import { locate, type Field, type Method } from '../../../src/project/model.js';
import type { PlanContext } from '../../transform.js';
import { findMisfit } from './eligibility.js';
import { backingField, findFamilies, rootOf, type Family } from './families.js';
import { propertyName, stem } from './names.js';

/** The accessors that would become one property. */
export interface Candidate {
  name: string;
  /** The getters that give the property its name and its logic; several where sibling classes share a field. */
  getters: Family[];
  /** Getters of other names that only return the same field. */
  synonyms: Family[];
  setters: Family[];
  /** The first declaration of each field that stores it. */
  roots: Field[];
  /** Why its getter, or its only setter, is no accessor. */
  misfit?: Evidence;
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

/** Groups the project's accessors by the property that they stand for. Only groups with a method under the paths count. */
export function findCandidates(context: PlanContext): Candidate[] {
  const families = findFamilies(context.project);
  const byRoot = new Map<Field, Candidate>();
  const bySuffix = new Map<Method['owner'], Candidate[]>();
  const candidates: Candidate[] = [];
  const open = (family: Family, roots: Field[], misfit?: Evidence): Candidate => {
    const isSetter = family.prefix === 'set';
    const candidate = {
      name: propertyName(family.members[0], family, roots),
      getters: isSetter ? [] : [family],
      synonyms: [],
      setters: isSetter ? [family] : [],
      roots,
      misfit,
    };
    for (const root of misfit ? [] : roots) byRoot.set(root, candidate);
    candidates.push(candidate);
    return candidate;
  };

  const getters = families.filter(
    ({ prefix, members }) => prefix !== 'set' && members.some(({ facts }) => facts.visibility === 'public'),
  );
  const ranked = getters
    .map((family) => ({ family, roots: rootsOf(family) }))
    .map((entry) => ({ ...entry, rank: Math.min(9, ...entry.roots.map((root) => claim(entry.family, root))) }));
  for (const { family, roots } of ranked.sort((a, b) => a.rank - b.rank)) {
    const misfit = findMisfit(family, context);
    const owner = misfit ? undefined : roots.map((root) => byRoot.get(root)).find(Boolean);
    let candidate = owner;
    if (owner && owner.getters[0]?.key === family.key && roots.every((root) => owner.roots.includes(root))) {
      owner.getters.push(family);
    } else if (owner && roots.length === 1 && family.members.every(isPlain)) owner.synonyms.push(family);
    else candidate = open(family, misfit ? roots : roots.filter((root) => !byRoot.has(root)), misfit);
    for (const member of family.members) append(bySuffix, member.owner, candidate as Candidate);
  }

  for (const family of families.filter(({ prefix }) => prefix === 'set')) {
    const roots = rootsOf(family);
    const sharing = roots.map((root) => byRoot.get(root)).find(Boolean);
    const partner = (family.members.some(isPlain) ? sharing : undefined) ?? namesake(family, bySuffix) ?? sharing;
    if (partner) partner.setters.push(family);
    else if (roots.length > 0 && family.members[0].facts.visibility === 'public') {
      open(family, roots, findMisfit(family, context) ?? findOtherGetter(family));
    }
  }
  return candidates.filter((candidate) =>
    [...candidate.getters, ...candidate.synonyms, ...candidate.setters].some(({ members }) =>
      members.some(({ file }) => context.isTarget(file.path)),
    ),
  );
}

/** Beside a `getX($default)` that is no accessor, a readable `$x` would be a second and different way to read. */
function findOtherGetter({ members, suffix, key }: Family): Evidence | undefined {
  const getter = members
    .map(({ owner }) => owner.findMethod(`g${key.slice(1)}`))
    .find((method) => method?.facts.visibility === 'public');
  return getter && blocked('signature', locate(getter), `get${suffix}() has other parameters than an accessor.`);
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
