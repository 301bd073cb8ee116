import type { Edit } from '../../../src/edit/edit.js';
import type { TypeRef } from '../../../src/facts/type-ref.js';
import type { Method } from '../../../src/project/model.js';
import type { Project } from '../../../src/query/project.js';
import type { PropertySite } from '../../../src/rewrite/declarations/planned-property.js';
import { addPropertyTag, hasRoomForTag } from '../../../src/rewrite/stubs/interface-tags.js';

/** A subclass that does not declare the property may have documented a narrower result for its getter. */

/** Whether the getter's docblock speaks for its own class alone, since the site's class states another type. */
export function isNarrowing(getter: Method, { owner, field }: PropertySite): boolean {
  const { docReturn, key, parameters } = getter.facts;
  if (!docReturn || parameters.length > 0 || getter.owner === owner) return false;
  const above = owner.findMethod(key)?.facts;
  const stated = above?.docReturn ?? field?.facts.docType ?? above?.returnType?.ref ?? field?.facts.type?.ref;
  const spelling = (type: TypeRef): string => JSON.stringify(type.filter((part) => part !== 'null'));
  return (!!stated || !!above) && spelling(stated ?? ['mixed']) !== spelling(docReturn);
}

/** The subclass keeps that type in a `@property` tag. */
export function tagSubclass(getter: Method, site: PropertySite, name: string, project: Project): Edit[] {
  const { owner } = getter;
  if (!hasRoomForTag(owner, project)) return [];
  return addPropertyTag({ ...site, owner, getter, setter: undefined }, name, undefined, project);
}
