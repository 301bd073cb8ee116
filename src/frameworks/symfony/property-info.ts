import type { TypeRef } from '../../facts/type-ref.js';
import { isAbsorbed, isSetter } from '../../guards/accessor-names.js';
import { gainsType, isRenamed, type PropertyChange } from '../../guards/change.js';
import type { Field, FunctionInfo, Method } from '../../project/model.js';
import type { Project } from '../../query/project.js';
import type { Requirement } from '../../query/versions.js';
import { isProven, provenBy, UNPROVEN, type Proven } from '../../types/proof/proof.js';
import { SCALAR_TYPES } from '../doctrine/configuration.js';
import { columnType, isMapped } from '../doctrine/fields.js';

/**
 * PropertyInfo takes the type of a name from the first that has one: Doctrine's mapping, the docblocks of the property
 * and its accessors, the setter, the getter, the constructor, the property.
 */

/** Older versions take a `private(set)` or get-only property for writable. `setValue()` does so in every version. */
export const KNOWS_WRITE_VISIBILITY: Requirement = {
  packages: ['symfony/property-info', 'symfony/symfony', 'symfony/property-access', 'symfony/serializer'],
  since: ['6.4.44', '7.4.17', '8.1.5'],
};

/** A `check` only rejects values that the property takes. */
export type TypeLoss = 'check' | 'type';

function compare(declared: Proven, type: Proven, { proof }: Project): TypeLoss | undefined {
  if (proof.same(declared, type)) return undefined;
  const isScalar = declared.some((part) => /^(?:int|float|string|bool)$/.test(part));
  const isCheck = proof.same([...declared, 'null'], type) || (!isScalar && proof.fits(declared, type));
  return isCheck ? 'check' : 'type';
}

function declaredBy({ facts, owner }: FunctionInfo): Proven | undefined {
  const type = facts.parameters.length > 0 ? facts.parameters[0]?.type : facts.returnType;
  return type && provenBy(type.ref, owner);
}

/** How the accessor's type differs from the property's. */
export function typeLostWith(
  accessor: Method,
  { type = UNPROVEN }: PropertyChange,
  project: Project,
): TypeLoss | undefined {
  return compare(declaredBy(accessor) ?? UNPROVEN, type, project);
}

function isTypedByDoctrine(field: Field | undefined, project: Project): boolean {
  if (!field || !project.input.packages.has('doctrine/doctrine-bundle') || !isMapped(field, project)) return false;
  return SCALAR_TYPES.test(columnType(field, project) ?? 'string');
}

/** How the type that PropertyInfo finds differs once the accessor is gone. */
export function inferenceLostWith(accessor: Method, change: PropertyChange, project: Project): TypeLoss | undefined {
  const { field, name, owner, type = UNPROVEN } = change;
  if (isTypedByDoctrine(field, project) || (!declaredBy(accessor) && isSetter(accessor))) return undefined;
  const parameters = owner.family.flatMap((member) => member.findMethod('__construct')?.facts.parameters ?? []);
  const takesOver = parameters
    .filter((parameter) => parameter.name === name)
    .flatMap((parameter) => parameter.type ?? []);
  if (takesOver.some(({ ref }) => compare(provenBy(ref, owner), type, project))) return 'type';
  return declaredBy(accessor) && typeLostWith(accessor, change, project);
}

/** Whether it finds the same type while the accessors stay. Their docblocks merge into the property's. */
export function infersAlike(change: PropertyChange, project: Project): boolean {
  const { owner, field, type } = change;
  if (!isRenamed(change) && isTypedByDoctrine(field, project)) return true;
  if (gainsType(change) || (field && !field.facts.type && type)) return false;
  const accessors = [...owner.methods.values()].filter((method) => isAbsorbed(method, change));
  const documented = accessors.flatMap(({ facts }) => [
    facts.parameters.length > 0 ? facts.parameters[0]?.docType : facts.docReturn,
  ]);
  const claims = [field?.facts.docType, ...documented].filter((claim) => claim !== undefined);
  const isAsNullable = (claim: TypeRef): boolean =>
    !type || !isProven(type) || claim.includes('null') === type.includes('null');
  return new Set(claims.map((claim) => JSON.stringify(claim))).size <= 1 && claims.every(isAsNullable);
}
