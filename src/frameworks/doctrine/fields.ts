import { exactly } from '../../base/word-tables.js';
import { membersIn } from '../../facts/text/references.js';
import { shortName } from '../../facts/type-ref.js';
import type { ClassInfo, Field } from '../../project/model.js';
import { findInFamily } from '../../query/class-traces.js';
import { literalsOf, quotes } from '../../query/literals.js';
import { perProject } from '../../query/per-project.js';
import type { Project } from '../../query/project.js';
import { mappingsOf } from '../../query/references.js';
import { embeddables, entities } from './entities.js';

/** What the mapping says of a field: in its annotations, in a file, or in `loadMetadata()`. */

export const COLUMN_OPTIONS = exactly('nullable columnDefinition');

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

export function isColumn(field: Field, project: Project): boolean {
  return isAnnotated(field, /^(?:Column|Field)$/) || isListed(field, 'column', project) || isMappedByCode(field);
}

/** Whether loading a row may give the field null. A column that is not declared nullable is taken at its word. */
export function mayGetNull(field: Field, owner: ClassInfo, project: Project): boolean {
  if (findInFamily(embeddables(project), owner) || isMappedByCode(field)) return true;
  if (!isMapped(field, project)) return false;
  // A join may filter any related row out.
  if (isAnnotated(field, /ToOne$/) || isListed(field, 'nullable', project) || hasNullableColumn(field)) return true;
  return owner.family.some((member) => isAnnotated(member, /^AttributeOverrides?$/)) || mayShareTable(field, project);
}

/** An option belongs to the first field that is declared on its line or below it. */
function hasNullableColumn({ file, owner, facts }: Field): boolean {
  const above = Math.max(
    owner.facts.line - 1,
    ...owner.facts.fields.map(({ line }) => line).filter((line) => line < facts.line),
  );
  return literalsOf(file).options.some(
    ([name, value, line]) => COLUMN_OPTIONS.test(name) && value !== 'false' && above < line && line <= facts.line,
  );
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
