import { NULL } from '../../facts/facts.js';
import { isErrorCaught } from '../../guards/caught-errors.js';
import { certain, type Evidence } from '../../guards/evidence.js';
import { isAlwaysAssigned, isFilledFromOutside, isStateListed, loadedTypeOf } from '../../guards/initialisation.js';
import { isReflectedInto } from '../../guards/property/reflection.js';
import { serialisationsOf } from '../../guards/property/serialisation.js';
import { isWrite, locate, type Field, type Method, type Use } from '../../project/model.js';
import type { Project } from '../../query/project.js';
import { isProven, provenBy, unionOf, UNPROVEN, type Proven } from '../../types/proof/proof.js';
import { declarationFor, documentedResult } from './documented-types.js';
import { declaredProof, isAssignedFirst, visibleProof } from './proofs.js';
import { isRestoration } from './stored-fields.js';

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

export function widenedToBool(part: string): string {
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

export function contentsOf(
  root: Field,
  declarations: Field[],
  project: Project,
  proof = declaredProof(project),
): Contents {
  const uses = project.usesOf(root).filter((use) => !isRestoration(use, root, project));
  const defaults = declarations.flatMap(({ file, facts }) =>
    facts.default && facts.default.value !== NULL ? [proof.of(file, facts.default.value)] : [],
  );
  const storedByOthers = (field: Field): Proven => {
    if ((field.facts.visibility === 'public' && !field.facts.setVisibility) || isReflectedInto(field, project)) {
      return UNPROVEN;
    }
    return isFilledFromOutside(field, project) ? (loadedTypeOf(field, project) ?? UNPROVEN) : [];
  };
  const mayStartNull = declarations.some(({ facts }) =>
    facts.default ? facts.default.value === NULL : !facts.type && !facts.promoted,
  );
  return {
    stored: unionOf([proof.stored(unionOf(defaults), uses), ...declarations.map(storedByOthers)]),
    evident: unionOf([...defaults, ...uses.map((use) => proof.stored([], [use]))].filter(isProven)),
    startsNull: mayStartNull && !isAlwaysAssigned(root, project),
  };
}

/** Whether nothing but the getters can see what the field holds. */
function isReadOnlyBy(getters: Method[], root: Field, project: Project): boolean {
  const isBlind = ({ facts, scope }: Use): boolean =>
    facts.access === 'write' || facts.access === 'isset' || getters.some((getter) => getter === scope);
  return getters.length > 0 && project.usesOf(root).every(isBlind) && !isStateShown(root, project);
}

/** Whether code lists or stores the object's properties. */
export function isStateShown(field: Field, project: Project): boolean {
  return isStateListed(field, project) || !serialisationsOf(field.owner, project).next().done;
}

/**
 * Whether the field may start uninitialised instead of null: nothing reads it early, or only a getter that threw
 * then too, or that fills it.
 */
export function mayStartUnset(root: Field, getters: Method[], project: Project): boolean {
  const isGuarded = getters.every((getter) => rejectsNull(getter, project));
  return isAssignedFirst(root, project) || (isGuarded && isReadOnlyBy(getters, root, project));
}

/** Whether the getter throws while its field is null, and nothing catches that. */
export function rejectsNull(getter: Method, project: Project): boolean {
  const isPlain = getter.facts.accessor?.body?.plain !== undefined;
  return isPlain && !project.proof.fits(['null'], resultType(getter) ?? UNPROVEN) && !isErrorCaught(getter, project);
}

/** Whether the field may start uninitialised, for its lazy getter to fill. */
export function mayBeFilledLate(root: Field, getter: Method, project: Project): boolean {
  return !!getter.facts.accessor?.body?.fills && isReadOnlyBy([getter], root, project);
}

export interface FieldType {
  type: Proven;
  addsNull: boolean;
}

/** The narrowest honest type, preferring the one that the accessors declare, and then the documented one. */
export function chooseFieldType(
  root: Field,
  declarations: Field[],
  getters: Method[],
  preferred: (Proven | undefined)[],
  project: Project,
): FieldType {
  const lacksDefault = declarations.some(({ facts }) => !facts.default && !facts.promoted);
  const needsNull =
    declarations.some(({ facts }) => facts.default?.value === NULL) ||
    (lacksDefault && !mayStartUnset(root, getters, project));
  // A type on a promoted field is a type on the constructor's parameter too.
  const isPromoted = declarations.some(({ facts }) => facts.promoted);
  const base = isPromoted ? UNPROVEN : typeOfWrites(root, declarations, getters, preferred, project);
  const type = declarable(unionOf([base, needsNull ? ['null'] : []]), project);
  return { type, addsNull: lacksDefault && (isProven(type) ? type.includes('null') : needsNull) };
}

function typeOfWrites(
  root: Field,
  declarations: Field[],
  getters: Method[],
  preferred: (Proven | undefined)[],
  project: Project,
): Proven {
  const documented = [root.facts.docType, ...getters.map(documentedResult)];
  const wishes = [...preferred, ...documented.map((ref) => declarationFor(ref, root.owner, project))]
    .filter((type) => type !== undefined)
    .filter((type) => isProven(declarable(type, project)));
  const ignoresOverflow = isReadAs('int', root, getters, project);
  const declared = contentsOf(root, declarations, project, declaredProof(project).given({ ignoresOverflow })).stored;
  // The arguments of today may be fewer than a parameter is meant for, so they only confirm a stated type.
  const asksArguments = !isProven(declared) && wishes.length > 0;
  const stored = asksArguments ? contentsOf(root, declarations, project, visibleProof(project)).stored : declared;
  if (!isProven(stored)) return UNPROVEN;
  const values = isReadAsFloat(root, stored, getters, project) ? ['float'] : withoutNull(stored);
  const stated = wishes.find((type) => project.proof.fits(values, type));
  if (stated) return unionOf([stated, stored.filter((part) => part === 'null')]);
  const own = declarable(values.length === 1 ? stored.map(widenedToBool) : stored, project);
  return !asksArguments && withoutNull(own).length <= 2 ? own : UNPROVEN;
}

/** A `float` property converts an integer when it is stored, as a `float` getter does when it is read. */
function isReadAsFloat(root: Field, stored: Proven, getters: Method[], project: Project): boolean {
  const isNumber = stored.includes('int') && project.proof.fits(stored, ['int', 'float', 'null']);
  return isNumber && isReadAs('float', root, getters, project);
}

/** Whether all that reads the field is a plain getter of the type. */
function isReadAs(type: string, root: Field, getters: Method[], project: Project): boolean {
  const givesType = (getter: Method): boolean =>
    getter.facts.accessor?.body?.plain !== undefined &&
    project.proof.same(withoutNull(resultType(getter) ?? UNPROVEN), [type]);
  // The left side of `??` is a read too.
  const isEmptyTest = ({ facts }: Use): boolean => facts.access === 'isset';
  return getters.every(givesType) && !project.usesOf(root).some(isEmptyTest) && isReadOnlyBy(getters, root, project);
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
