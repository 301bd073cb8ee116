import { NULL } from '../../src/facts/facts.js';
import { isErrorCaught } from '../../src/guards/caught-errors.js';
import { certain, type Evidence } from '../../src/guards/evidence.js';
import { isAlwaysAssigned, isFilledFromOutside, isStateListed } from '../../src/guards/initialisation.js';
import { findSerialisation } from '../../src/guards/property/serialisation.js';
import { isWrite, locate, type Field, type Method } from '../../src/project/model.js';
import type { Project } from '../../src/query/project.js';
import { isProven, provenBy, unionOf, UNPROVEN, type Proven } from '../../src/types/proof.js';

/** Chooses the type of an untyped field. It gets a real one only where every write proves it. */

export function resultType({ facts, owner }: Method): Proven | undefined {
  return facts.returnType && provenBy(facts.returnType.ref, owner);
}

export function parameterType({ facts, owner }: Method): Proven | undefined {
  const type = facts.parameters[0]?.type;
  return type && provenBy(type.ref, owner);
}

const SCALARS = ['int', 'float', 'string', 'bool', 'true', 'false'];

export function hasScalar(type: Proven): boolean {
  return type.some((part) => SCALARS.includes(part));
}

export function withoutNull(type: Proven): Proven {
  return type.filter((part) => part !== 'null');
}

function widenedToBool(part: string): string {
  return part === 'true' || part === 'false' ? 'bool' : part;
}

/** The type as a property can declare it: no `callable`, no bare `null`, and no part that another covers. */
export function declarable(type: Proven, { proof }: Project): Proven {
  const isBool = type.includes('true') && type.includes('false');
  const parts = [...new Set(isBool ? type.map(widenedToBool) : type)];
  // Of two parts that cover each other, the first stays.
  const isCovered = (part: string, position: number): boolean =>
    parts.some(
      (other, at) => at !== position && proof.fits([part], [other]) && (at < position || !proof.fits([other], [part])),
    );
  const distinct = parts.filter((part, position) => !isCovered(part, position));
  return withoutNull(distinct).length === 0 || distinct.includes('callable') ? UNPROVEN : distinct;
}

/** What is known of the values of a field and its redeclarations. */
export interface Contents {
  /** The defaults and all that code stores, without the null that an untyped field starts with. */
  stored: Proven;
  /** The proven part of that. */
  evident: Proven;
  /** It starts as null, and code can see it so. */
  startsNull: boolean;
}

export function contentsOf(root: Field, declarations: Field[], project: Project): Contents {
  const { proof } = project;
  const uses = project.usesOf(root);
  const defaults = declarations.flatMap(({ file, facts }) =>
    facts.default && facts.default.value !== NULL ? [proof.of(file, facts.default.value)] : [],
  );
  const isOpenToOthers = declarations.some(
    (field) =>
      isFilledFromOutside(field, project) || (field.facts.visibility === 'public' && !field.facts.setVisibility),
  );
  const mayStartNull = declarations.some(({ facts }) =>
    facts.default ? facts.default.value === NULL : !facts.type && !facts.promoted,
  );
  return {
    stored: unionOf([proof.stored(unionOf(defaults), uses), isOpenToOthers ? UNPROVEN : []]),
    evident: unionOf([...defaults, ...uses.map((use) => proof.stored([], [use]))].filter(isProven)),
    startsNull: mayStartNull && !isAlwaysAssigned(root, project),
  };
}

/**
 * Whether the field may start uninitialised instead of null: nothing reads it early, or only a getter that threw
 * then too.
 */
function mayStartUnset(
  root: Field,
  declarations: Field[],
  { startsNull }: Contents,
  getters: Method[],
  project: Project,
): boolean {
  if (declarations.some(({ facts }) => facts.default?.value === NULL) || findSerialisation(root.owner, project)) {
    return false;
  }
  if (!startsNull && (!project.isPublished(root.owner) || root.owner.facts.final)) return true;
  const rejectsNull = (getter: Method): boolean =>
    !project.proof.fits(['null'], resultType(getter) ?? UNPROVEN) && getter.facts.accessor?.body?.plain !== undefined;
  const onlyGettersRead = project
    .usesOf(root)
    .every(
      ({ facts, scope }) =>
        facts.access === 'write' || facts.access === 'isset' || getters.some((getter) => getter === scope),
    );
  return (
    getters.length > 0 &&
    getters.every(rejectsNull) &&
    onlyGettersRead &&
    !isStateListed(root, project) &&
    !getters.some((getter) => isErrorCaught(getter, project))
  );
}

export interface FieldType {
  type: Proven;
  addsNull: boolean;
}

/** The narrowest honest type, preferring the one that the accessors declare. */
export function chooseFieldType(
  root: Field,
  declarations: Field[],
  getters: Method[],
  preferred: (Proven | undefined)[],
  project: Project,
): FieldType {
  const { proof } = project;
  const contents = contentsOf(root, declarations, project);
  const { stored } = contents;
  const lacksDefault = declarations.some(({ facts }) => !facts.default && !facts.promoted);
  // A type on a promoted field is a type on the constructor's parameter too.
  if (!isProven(stored) || declarations.some(({ facts }) => facts.promoted)) {
    return { type: UNPROVEN, addsNull: lacksDefault };
  }
  const needsNull =
    declarations.some(({ facts }) => facts.default?.value === NULL) ||
    (lacksDefault && !mayStartUnset(root, declarations, contents, getters, project));
  const stated = preferred.find(
    (type) => type && isProven(type) && proof.fits(withoutNull(stored), type) && isProven(declarable(type, project)),
  );
  const own = declarable(withoutNull(stored).length === 1 ? stored.map(widenedToBool) : stored, project);
  const base = stated ?? (withoutNull(own).length <= 2 ? own : UNPROVEN);
  const type = declarable(unionOf([base, needsNull || stored.includes('null') ? ['null'] : []]), project);
  return { type, addsNull: lacksDefault && proof.fits(['null'], type) };
}

/** Reading an unset field gives null today, and throws once the field has a type. */
export function findUnset(root: Field, project: Project): Evidence | undefined {
  const use = project.usesOf(root).find((candidate) => isWrite(candidate) && candidate.facts.access === 'unset');
  return (
    use &&
    certain(
      'unset-field',
      locate(use),
      `unsets $${root.facts.name}, which would throw on the next read once it has a type.`,
    )
  );
}
