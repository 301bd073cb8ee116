import { certain } from '../../../src/guards/evidence.js';
import { locate, type Field, type Method } from '../../../src/project/model.js';
import type { Project } from '../../../src/query/project.js';
import { isHook, type PropertySite } from '../../../src/rewrite/declarations/planned-property.js';
import type { PlanContext } from '../../../src/rewrite/transform.js';
import { declarationFor, documentedResult } from '../../../src/rewrite/typing/documented-types.js';
import { declaredProof, isAssignedFirst } from '../../../src/rewrite/typing/proofs.js';
import {
  chooseFieldType,
  declarable,
  findUnset,
  parameterType,
  resultType,
  widenedToBool,
  withoutNull,
} from '../../../src/rewrite/typing/property-type.js';
import { isProven, provenBy, unionOf, UNPROVEN, type Proven } from '../../../src/types/proof/proof.js';
import { membersOf, type Family } from '../candidates/families.js';
import type { Objection, Shape } from '../sites.js';
import { dropUnreadNull } from './initial-null.js';
import { findBrokenPromise, objectToLostTypes } from './lost-types.js';
import { objectToSetterTypes } from './setter-types.js';
import { isBelow, objectToGetterTypes, objectToVariance } from './type-checks.js';

/** Gives every site its type, and objects where a property could not accept and return what the accessors did. */
export function assignTypes(shape: Shape, context: PlanContext): Objection | undefined {
  const { project } = context;
  for (const root of shape.roots) typeStoredSites(root, shape, context);
  const virtual = shape.sites.filter(({ root }) => !root);
  for (const site of virtual) site.type = typeOfVirtual(site, shape, project);
  proveVirtualTypes(virtual, shape, project);
  return (
    typeRelatives(shape, project) ??
    findUnsetField(shape, project) ??
    objectToSetterTypes(shape, context) ??
    objectToGetterTypes(shape, context) ??
    objectToVariance(shape, project) ??
    objectToLostTypes(shape, context)
  );
}

function typeStoredSites(root: Field, shape: Shape, context: PlanContext): void {
  const { sites, getters, synonyms, setters } = shape;
  const isBelow = ({ owner }: Method): boolean => owner.is(root.owner);
  const concrete = (families: Family[]): Method[] =>
    membersOf(families.filter(({ members }) => members.some(isBelow))).filter(
      (member) => isHook(member) && isBelow(member),
    );
  const lineage = sites.filter((site) => site.root === root);
  const readers = concrete([...getters, ...synonyms]);
  const typed = typeOfStorage(root, lineage, readers, concrete(setters), context);
  for (const site of lineage) {
    Object.assign(site, typed);
    if (site.field?.facts.type) site.type = provenBy(site.field.facts.type.ref, site.owner);
  }
  const [only] = lineage;
  if (only && lineage.length === 1) dropUnreadNull(only, readers, context.project);
}

/** PHP wants a type on all of a hierarchy's declarations or on none. */
function typeRelatives({ sites, name }: Shape, project: Project): Objection | undefined {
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
    site.addsNull = site.root !== undefined && !isAssignedFirst(site.root, project);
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
  { project }: PlanContext,
): Pick<PropertySite, 'type' | 'addsNull'> {
  if (root.facts.type) return { type: provenBy(root.facts.type.ref, root.owner) };
  const [accepted] = setters.map(parameterType);
  const isOpen = lineage.every((site) => site.writable === 'public');
  const results = getters.map(resultType);
  const takesAnything = isOpen && !accepted;
  if (root.facts.visibility === 'public' || (takesAnything && !results.some(Boolean))) return {};
  const declarations = lineage.flatMap(({ field }) => field ?? []);
  const isPlain = setters.every(({ facts }) => facts.accessor?.body?.plain !== undefined);
  const preferred = isPlain ? [accepted, ...results] : [...results, accepted];
  const chosen = chooseFieldType(root, declarations, getters, preferred, project);
  if (takesAnything && !isProven(chosen.type)) return {};
  // Where readers have only a docblock to go by, an untyped property tells them more than `mixed` or a new null.
  const mayStayUntyped = isOpen && isPlain && !project.isPublished(root.owner) && !results.some(Boolean);
  const isWorse = (): boolean =>
    !isProven(chosen.type) || (chosen.type.includes('null') && !!findBrokenPromise(root, getters, project));
  return mayStayUntyped && isWorse() ? {} : chosen;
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

/** A virtual property that is only read, and whose getter declares no type, has the type of what it gives. */
function proveVirtualTypes(virtual: PropertySite[], { sites }: Shape, project: Project): void {
  const isUntyped = ({ type, field, setter }: PropertySite): boolean => !type && !field && !setter;
  const open = virtual.filter(isUntyped);
  const types = new Map(sites.map((site) => [site, site.type]));
  for (const site of open.toReversed()) {
    const below = sites.filter((other) => other !== site && isBelow(other, site));
    const type = provenResult(site, unionOf(below.map((other) => types.get(other) ?? UNPROVEN)), project);
    // A subclass outside the project may return anything.
    if (!type || (project.isPublished(site.owner) && !site.owner.facts.final)) return;
    types.set(site, type);
  }
  for (const site of open) site.type = types.get(site);
}

function provenResult({ getter, owner }: PropertySite, below: Proven, project: Project): Proven | undefined {
  if (!getter) return undefined;
  const own = isHook(getter) ? declaredProof(project).of(getter.file, getter.facts.returns) : [];
  const values = declarable(unionOf([own.map(widenedToBool), below]), project);
  const documented = declarationFor(documentedResult(getter), owner, project);
  if (!isProven(values)) return undefined;
  if (documented && project.proof.fits(values, documented)) return declarable(documented, project);
  const isLegible = withoutNull(values).length === 1 && !values.includes('object');
  return isLegible && !documentedResult(getter) ? values : undefined;
}
