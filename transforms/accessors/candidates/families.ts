import { cached } from '../../../src/base/maps.js';
import { hasAccessorPrefix } from '../../../src/facts/type-ref.js';
import { usesIn, type Field, type Method } from '../../../src/project/model.js';
import type { Project } from '../../../src/query/project.js';
import { accessorName, stem, type AccessorName } from './names.js';

/** One method name with all its declarations, overrides and implementations in the project. */
export interface Family extends AccessorName {
  /** The lower-case method name. */
  key: string;
  /** The most general declaration first. */
  members: [Method, ...Method[]];
}

/** The families that hold at least one method shaped like an accessor. */
export function findFamilies(project: Project): Family[] {
  const families: Family[] = [];
  for (const [key, methods] of project.catalogue.methods) {
    if (!hasAccessorPrefix(key)) continue;
    const placed = new Set<Method>();
    for (const first of methods) {
      const name = first.facts.accessor && !placed.has(first) ? accessorName(first) : undefined;
      if (!name) continue;
      const members = new Set([first]);
      for (const member of members) {
        placed.add(member);
        for (const relative of member.owner.relatives) {
          const other = relative.inProject ? relative.methods.get(key) : undefined;
          const isSeparate =
            other &&
            (other.facts.visibility === 'private' || member.facts.visibility === 'private') &&
            !relative.sharesScopeWith(member.owner);
          if (other && !isSeparate) members.add(other);
        }
      }
      families.push({ ...name, key, members: [...members].sort(byGenerality) as Family['members'] });
    }
  }
  return families;
}

function byGenerality(a: Method, b: Method): number {
  const rank = ({ owner }: Method): number => owner.ancestors.size - (owner.facts.form === 'interface' ? 1000 : 0);
  return rank(a) - rank(b) || (a.file === b.file ? a.facts.line - b.facts.line : a.file.path < b.file.path ? -1 : 1);
}

/** The instance field of that name that code in the method's class reaches. */
export function visibleField({ owner }: Pick<Method, 'owner'>, name: string | undefined): Field | undefined {
  const field = name === undefined ? undefined : owner.findField(name);
  const isHidden = field?.facts.visibility === 'private' && !owner.sharesScopeWith(field.owner);
  return isHidden || field?.facts.static ? undefined : field;
}

/** The field that the accessor stands for: the one that it only reads or writes, fills lazily, or is named after. */
export function backingField(method: Method, { prefix, suffix }: AccessorName): Field | undefined {
  const body = method.facts.accessor?.body;
  const namesake =
    prefix === 'is' || prefix === 'has'
      ? undefined
      : usesIn(method).find(({ facts }) => facts.own && stem(facts.name) === stem(suffix));
  return body && visibleField(method, body.plain ?? body.lazy ?? namesake?.facts.name);
}

const roots = new WeakMap<Field, Field>();

/** The first declaration of the storage that a field redeclares. */
export function rootOf(field: Field): Field {
  return cached(roots, field, () => {
    const above = field.owner.parent?.findField(field.facts.name);
    return above && above.facts.visibility !== 'private' && !above.facts.abstract ? rootOf(above) : field;
  });
}
