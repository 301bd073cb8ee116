import { certain } from '../../../src/guards/evidence.js';
import type { Note } from '../../../src/guards/notes.js';
import { locate, type Field, type Method } from '../../../src/project/model.js';
import type { Project } from '../../../src/query/project.js';
import { provenBy, UNPROVEN, type Proven } from '../../../src/types/proof.js';
import { isHook, type PropertySite } from '../../declarations/planned-property.js';
import type { PlanContext } from '../../transform.js';
import { chooseFieldType, declarable, findUnset, parameterType, resultType } from '../../typing/property-type.js';
import { membersOf, type Family } from '../candidates/families.js';
import type { Objection, Shape } from '../sites.js';
import { objectToGetterTypes, objectToSetterTypes, objectToVariance } from './type-checks.js';

/** Gives every site its type, and objects where a property could not accept and return what the accessors did. */
export function assignTypes(shape: Shape, context: PlanContext, notes: Note[]): Objection | undefined {
  const { project } = context;
  for (const root of shape.roots) typeStoredSites(root, shape, project);
  for (const site of shape.sites.filter(({ root }) => !root)) site.type = typeOfVirtual(site, shape, project);
  return (
    typeRelatives(shape) ??
    findUnsetField(shape, project) ??
    objectToSetterTypes(shape, context, notes) ??
    objectToGetterTypes(shape, context, notes) ??
    objectToVariance(shape, project)
  );
}

function typeStoredSites(root: Field, { sites, getters, synonyms, setters }: Shape, project: Project): void {
  const concrete = (families: Family[]): Method[] =>
    membersOf(families).filter((member) => isHook(member) && member.owner.is(root.owner));
  const lineage = sites.filter((site) => site.root === root);
  const typed = typeOfStorage(root, lineage, concrete([...getters, ...synonyms]), concrete(setters), project);
  for (const site of lineage) {
    Object.assign(site, typed);
    if (site.field?.facts.type) site.type = provenBy(site.field.facts.type.ref, site.owner);
  }
}

/** PHP wants a type on all of a hierarchy's declarations or on none. */
function typeRelatives({ sites, name }: Shape): Objection | undefined {
  const isRestricted = ({ writable }: PropertySite): boolean => writable === 'private' || writable === 'protected';
  const hasRelative = (site: PropertySite): boolean =>
    sites.some((other) => other !== site && other.owner.overlaps(site.owner));
  if (!sites.some((site) => site.type ?? isRestricted(site))) return undefined;
  for (const site of sites) {
    if (site.type || !(hasRelative(site) || isRestricted(site))) continue;
    if (site.field?.facts.hooks) {
      return certain(
        'existing-hooks',
        locate(site.field),
        `declares $${name} without the type that its relatives need.`,
      );
    }
    site.type = UNPROVEN;
    site.addsNull = site.root !== undefined;
  }
  return undefined;
}

function findUnsetField({ sites }: Shape, project: Project): Objection | undefined {
  return sites
    .map(({ root, type }) => (root && type && !root.facts.type ? findUnset(root, project) : undefined))
    .find(Boolean);
}

function typeOfStorage(
  root: Field,
  lineage: PropertySite[],
  getters: Method[],
  setters: Method[],
  project: Project,
): Pick<PropertySite, 'type' | 'addsNull'> {
  if (root.facts.type) return { type: provenBy(root.facts.type.ref, root.owner) };
  const [accepted] = setters.map(parameterType);
  const isOpen = lineage.every((site) => site.writable === 'public');
  if (root.facts.visibility === 'public' || (isOpen && !accepted)) return {};
  const declarations = lineage.flatMap(({ field }) => field ?? []);
  const isPlain = setters.every(({ facts }) => facts.accessor?.body?.plain !== undefined);
  return chooseFieldType(
    root,
    declarations,
    getters,
    isPlain ? [accepted, ...getters.map(resultType)] : [...getters.map(resultType), accepted],
    project,
  );
}

function typeOfVirtual(
  { field, getter, setter, owner }: PropertySite,
  { sites }: Shape,
  project: Project,
): Proven | undefined {
  if (field) return field.facts.type && provenBy(field.facts.type.ref, owner);
  const stated = getter ? resultType(getter) : sites.findLast((above) => above.getter && owner.is(above.owner))?.type;
  const accepted = setter && parameterType(setter);
  const returnsOnly = (type: Proven): boolean =>
    !isHook(getter) || project.proof.fits(project.proof.of(getter.file, getter.facts.returns), type);
  const proven = accepted && returnsOnly(accepted) ? accepted : undefined;
  const type = stated ?? proven;
  return type && declarable(type, project);
}
