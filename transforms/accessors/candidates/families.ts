import { cached } from '../../../src/base/maps.js';
import { hasAccessorPrefix } from '../../../src/facts/type-ref.js';
import type { Evidence } from '../../../src/guards/evidence.js';
import { usesIn, type Field, type Method } from '../../../src/project/model.js';
import type { Project } from '../../../src/query/project.js';
import { fieldSeenBy } from '../../../src/rewrite/declarations/visible-field.js';
import { accessorName, stem, unprefixedName, type AccessorName } from './names.js';

/** One method name with all its declarations, overrides and implementations in the project. */
export interface Family extends AccessorName {
  /** The lower-case method name. */
  key: string;
  /** The most general declaration first. */
  members: [Method, ...Method[]];
  /** The accessor that it only calls. It is a plain use of the property once that one converts. */
  original?: Family;
}

/** The families that hold at least one method shaped like an accessor. */
export function findFamilies(project: Project): Family[] {
  const { unprefixed } = project.input;
  const nameOf = (method: Method): AccessorName | undefined =>
    accessorName(method) ?? (unprefixed ? unprefixedName(method) : undefined);
  const families: Family[] = [];
  for (const [key, methods] of project.catalogue.methods) {
    if (!unprefixed && !hasAccessorPrefix(key)) continue;
    const placed = new Set<Method>();
    for (const first of methods) {
      const name = first.facts.accessor && !placed.has(first) ? nameOf(first) : undefined;
      if (!name) continue;
      const members = declarationsOf(first, key);
      for (const member of members) placed.add(member);
      families.push({ ...name, key, members });
    }
  }
  return families;
}

/** The method with all that it overrides and is overridden by, directly or through one another. */
function declarationsOf(first: Method, key: string): Family['members'] {
  const members: Family['members'] = [first];
  const seen = new Set(members);
  for (const member of members) {
    for (const relative of member.owner.relatives) {
      const other = relative.inProject ? relative.methods.get(key) : undefined;
      if (!other || seen.has(other)) continue;
      const isPrivate = other.facts.visibility === 'private' || member.facts.visibility === 'private';
      if (isPrivate && !relative.sharesScopeWith(member.owner)) continue;
      seen.add(other);
      members.push(other);
    }
  }
  return members.sort(byGenerality);
}

function byGenerality(a: Method, b: Method): number {
  const rank = ({ owner }: Method): number => owner.ancestors.size - (owner.facts.form === 'interface' ? 1000 : 0);
  if (rank(a) !== rank(b)) return rank(a) - rank(b);
  if (a.file === b.file) return a.facts.line - b.facts.line;
  return a.file.path < b.file.path ? -1 : 1;
}

export function membersOf(families: readonly Family[]): Method[] {
  return families.flatMap(({ members }) => members);
}

/** The field that the accessor stands for: the one that it only reads or writes, fills lazily, or is named after. */
export function backingField(method: Method, { prefix, suffix }: AccessorName): Field | undefined {
  const body = method.facts.accessor?.body;
  const namesake =
    prefix === 'is' || prefix === 'has'
      ? undefined
      : usesIn(method).find(({ facts }) => facts.own && stem(facts.name) === stem(suffix));
  return body && fieldSeenBy(method, body.plain ?? body.lazy ?? namesake?.facts.name);
}

const roots = new WeakMap<Field, Field>();

/** The first declaration of the storage that a field redeclares. */
export function rootOf(field: Field): Field {
  return cached(roots, field, () => {
    const above = field.owner.parent?.findField(field.facts.name);
    return above && above.facts.visibility !== 'private' && !above.facts.abstract ? rootOf(above) : field;
  });
}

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
