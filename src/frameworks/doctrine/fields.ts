import { membersIn } from '../../facts/text/references.js';
import { shortName } from '../../facts/type-ref.js';
import type { ClassInfo, Field } from '../../project/model.js';
import { callsNamed } from '../../query/calls.js';
import { findInFamily } from '../../query/class-traces.js';
import { quotes, settingsOf } from '../../query/literals.js';
import { perProject } from '../../query/per-project.js';
import type { Project } from '../../query/project.js';
import { mappingsOf } from '../../query/references.js';
import { provenBy, type Proven } from '../../types/proof/proof.js';
import { documents, embeddables, entities } from './entities.js';
import { COLLECTION, PARTIAL } from './mapped-types.js';

/** What the mapping says of a field: in its annotations, in a file, or in `loadMetadata()`. */

const COLUMN = /(?:^|\\)(?:Column|Field)$/;
const MAPS_FIELD = /^(?:Id|Column|Embedded|(?:One|Many)To(?:One|Many))$/;

const mappings = perProject((project) => mappingsOf(project, 'entity', 'embeddable'));

function isAnnotated({ facts }: Field | ClassInfo, names: RegExp): boolean {
  return facts.annotations?.some((annotation) => names.test(shortName(annotation))) ?? false;
}

function isListed({ owner, facts }: Field, role: string, project: Project): boolean {
  const described = [...owner.relatives].flatMap((relative) => mappings(project).get(relative) ?? []);
  return described.some((mapping) => membersIn(mapping, role).includes(facts.name));
}

function isMappedByCode({ owner, facts }: Field): boolean {
  return owner.implementations('loadmetadata').some(({ file }) => quotes(file, facts.name));
}

export function isIdentifier(field: Field, project: Project): boolean {
  if (findInFamily(mappings(project), field.owner)) return isListed(field, 'identifier', project);
  return field.facts.annotations?.length ? isAnnotated(field, /^Id$/) : field.facts.name === 'id';
}

export function isMapped(field: Field, project: Project): boolean {
  return isAnnotated(field, MAPS_FIELD) || isListed(field, 'mapped', project) || isMappedByCode(field);
}

/** The type of a field's column, or `*` where that is not known. Doctrine takes a missing one from the field's. */
export function columnType(field: Field, project: Project): string | undefined {
  if (!isAnnotated(field, /^(?:Column|Field)$/)) {
    return isListed(field, 'converted', project) || isMappedByCode(field) ? '*' : undefined;
  }
  const [type] = settingsOf(field.facts, COLUMN, /^(?:type|1)$/);
  return type?.replace('::', '') ?? (field.facts.type?.ref.includes('array') ? 'json' : 'string');
}

const loadsPartly = perProject(
  (project) => project.catalogue.isMentioned(PARTIAL) || callsNamed(project, 'getpartialreference').length > 0,
);

/** What loading an entity is sure to give the field. */
export function loadedType(field: Field, project: Project): Proven | undefined {
  const { owner, facts } = field;
  if (loadsPartly(project) || findInFamily(documents(project), owner)) return undefined;
  if (isAnnotated(field, /ToMany$/)) return [COLLECTION];
  const isSure =
    facts.type && isMapped(field, project) && !mayGetNull(field, owner, project) && !isIdentifier(field, project);
  return isSure ? provenBy(facts.type?.ref ?? [], owner) : undefined;
}

/** Whether loading a row may give the field null. A column that is not declared nullable is taken at its word. */
export function mayGetNull(field: Field, owner: ClassInfo, project: Project): boolean {
  if (findInFamily(embeddables(project), owner) || isMappedByCode(field)) return true;
  if (!isMapped(field, project)) return false;
  // A join may filter any related row out.
  if (isAnnotated(field, /ToOne$/) || isListed(field, 'nullable', project) || hasNullableColumn(field)) return true;
  return owner.family.some((member) => isAnnotated(member, /^AttributeOverrides?$/)) || mayShareTable(field, project);
}

/** A column with its own definition may be anything. */
function hasNullableColumn({ facts }: Field): boolean {
  return settingsOf(facts, COLUMN, /^(?:nullable|columnDefinition)$/).some((value) => value !== 'false');
}

/** In a table that a hierarchy shares, the columns of each subclass are nullable. */
function mayShareTable({ owner }: Field, project: Project): boolean {
  const isTable = (parent: ClassInfo): boolean =>
    parent.facts.form === 'class' &&
    !parent.is(owner) &&
    entities(project).has(parent) &&
    !isAnnotated(parent, /^MappedSuperclass$/);
  return owner.family.some(({ parent }) => parent && [...parent.ancestors].some(isTable));
}
