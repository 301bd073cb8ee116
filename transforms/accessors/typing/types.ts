import { isErrorCaught, isErrorRead } from '../../../src/guards/caught-errors.js';
import { blocked } from '../../../src/guards/evidence.js';
import type { Note } from '../../../src/guards/notes.js';
import { locate, type Field, type Method } from '../../../src/project/model.js';
import type { Project } from '../../../src/query/project.js';
import { isProven, provenBy, UNPROVEN, type Proven } from '../../../src/types/proof.js';
import { NULL, withoutFlags } from '../../../src/types/type.js';
import type { PlanContext } from '../../transform.js';
import { isHook, type Objection, type Shape, type Site } from '../sites.js';
import {
  chooseFieldType,
  contentsOf,
  declarable,
  findUnset,
  parameterType,
  resultType,
  withoutNull,
} from './property-type.js';
import { isSeenOutside, mayFailItsType } from './rejected-values.js';

const SCALARS = ['int', 'float', 'string', 'bool', 'true', 'false'];

export function hasScalar(type: Proven): boolean {
  return type.some((part) => SCALARS.includes(part));
}

/** Whether PHP may convert a value to meet the type, where it cannot just accept or reject it. */
function converts(type: Proven, { file }: Method): boolean {
  return file.facts.strictTypes ? type.includes('float') && !type.includes('int') : hasScalar(type);
}

function spelt(type: Proven): string {
  return type.map((part) => part.slice(part.lastIndexOf('\\') + 1)).join('|');
}

/** Gives every site its type, and objects where a property could not accept and return what the accessors did. */
export function assignTypes(shape: Shape, context: PlanContext, notes: Note[]): Objection | undefined {
  const { project } = context;
  const concrete = (families: Shape['getters'], root: Field): Method[] =>
    families.flatMap(({ members }) => members).filter((member) => isHook(member) && member.owner.is(root.owner));
  for (const root of shape.roots) {
    const lineage = shape.sites.filter((site) => site.root === root);
    const typed = typeOfStorage(
      root,
      lineage,
      concrete([...shape.getters, ...shape.synonyms], root),
      concrete(shape.setters, root),
      project,
    );
    for (const site of lineage) {
      Object.assign(
        site,
        typed,
        site.field?.facts.type ? { type: provenBy(site.field.facts.type.ref, site.owner) } : {},
      );
    }
  }
  for (const site of shape.sites.filter(({ root }) => !root)) site.type = typeOfVirtual(site, shape, project);

  // PHP wants a type on all of a hierarchy's declarations or on none.
  if (shape.sites.some((site) => site.type ?? (site.writable === 'private' || site.writable === 'protected'))) {
    const isAlone = (site: Site): boolean =>
      !shape.sites.some((other) => other !== site && other.owner.overlaps(site.owner)) &&
      (site.writable === 'public' || site.writable === 'none');
    for (const site of shape.sites.filter((candidate) => !candidate.type && !isAlone(candidate))) {
      if (site.field?.facts.hooks) {
        return blocked(
          'existing-hooks',
          locate(site.field),
          `declares $${shape.name} without the type that its relatives need.`,
        );
      }
      [site.type, site.addsNull] = [UNPROVEN, site.root !== undefined];
    }
  }

  const unset = shape.sites
    .map(({ root, type }) => root && type && !root.facts.type && findUnset(root, project))
    .find(Boolean);
  return (
    (unset || undefined) ??
    objectToSetterTypes(shape, context, notes) ??
    objectToGetterTypes(shape, context, notes) ??
    objectToVariance(shape, project)
  );
}

function typeOfStorage(
  root: Field,
  lineage: Site[],
  getters: Method[],
  setters: Method[],
  project: Project,
): Pick<Site, 'type' | 'addsNull'> {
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

function typeOfVirtual({ field, getter, setter, owner }: Site, { sites }: Shape, project: Project): Proven | undefined {
  if (field) return field.facts.type && provenBy(field.facts.type.ref, owner);
  const stated = getter ? resultType(getter) : sites.findLast((above) => above.getter && owner.is(above.owner))?.type;
  const accepted = setter && parameterType(setter);
  const proven =
    accepted && (!isHook(getter) || project.proof.fits(project.proof.of(getter.file, getter.facts.returns), accepted))
      ? accepted
      : undefined;
  const type = stated ?? proven;
  return type && declarable(type, project);
}

/** The site whose declaration an object of the member's class has. */
export function siteOf({ sites }: Shape, { owner }: Pick<Method, 'owner'>): Site | undefined {
  return (
    sites.findLast((site) => owner.is(site.owner) && site.owner.facts.form !== 'interface') ??
    sites.find((site) => site.owner === owner)
  );
}

function objectToSetterTypes(
  shape: Shape,
  { project: { proof }, unsafe }: PlanContext,
  notes: Note[],
): Objection | undefined {
  for (const family of shape.setters) {
    for (const member of family.members) {
      const site = siteOf(shape, member);
      const [type, accepted] = [site?.type ?? UNPROVEN, parameterType(member) ?? UNPROVEN];
      const hasHook = isHook(site?.setter) && site.setter === member;
      const isWider = proof.fits(type, accepted);
      if (
        proof.same(type, accepted) ||
        (isWider && (hasHook || (isHook(member) && (!isProven(accepted) || !hasScalar(accepted)))))
      ) {
        continue;
      }
      const evidence = `${member.facts.name}() accepts ${spelt(accepted)}, and the property would accept ${spelt(type)}.`;
      if (
        !unsafe ||
        isWider ||
        !proof.fits(accepted, type) ||
        (hasScalar(accepted) && !proof.same(withoutNull(type), withoutNull(accepted)))
      ) {
        return { ...blocked('setter-type', locate(member), evidence), setter: family };
      }
      notes.push({ kind: 'unsafe', message: evidence });
    }
  }
  return undefined;
}

function objectToGetterTypes(shape: Shape, context: PlanContext, notes: Note[]): Objection | undefined {
  const {
    project,
    project: { proof },
  } = context;
  for (const getter of [...shape.getters, ...shape.synonyms].flatMap(({ members }) => members).filter(isHook)) {
    const site = siteOf(shape, getter);
    const [type, promised] = [site?.type ?? UNPROVEN, resultType(getter) ?? UNPROVEN];
    const hasHook = site?.getter === getter;
    if (hasHook && mayFailItsType(getter, promised, project) && isErrorRead(getter, project)) {
      return blocked(
        'error-observed',
        locate(getter),
        `${getter.facts.name}() may return what its type rejects, where the error is caught and read.`,
      );
    }
    if (proof.same(type, promised) || (!hasHook && proof.fits(type, promised))) continue;
    const root = site?.root;
    const contents =
      root &&
      contentsOf(
        root,
        shape.sites.flatMap((other) => (other.root === root && other.field) || []),
        project,
      );
    const isLazy = getter.facts.accessor?.body?.lazy !== undefined || site?.field?.facts.hooks?.get !== undefined;
    const stored = contents && isProven(contents.stored) && proof.fits(contents.stored, type) ? contents.stored : type;
    const values = isLazy
      ? withoutNull(stored)
      : hasHook
        ? proof.of(getter.file, getter.facts.returns)
        : [...stored, ...(contents?.startsNull && proof.fits(['null'], type) ? ['null'] : [])];
    const mismatch = `${getter.facts.name}() returns ${spelt(promised)}, and the property would be ${spelt(type)}.`;
    if (hasHook && !isLazy && !proof.fits(values, type) && !proof.fits(promised, type)) {
      return blocked('getter-type', locate(getter), mismatch);
    }
    const mayStayNull =
      hasHook &&
      isLazy &&
      !proof.fits(['null'], promised) &&
      !proof.fits(proof.of(getter.file, getter.facts.returns), promised);
    if (mayStayNull && isErrorCaught(getter, project)) return blocked('getter-type', locate(getter), mismatch);
    if (proof.fits(values, promised)) continue;
    if (!proof.fits(withoutNull(values), promised) && converts(promised, getter)) {
      return blocked('getter-type', locate(getter), mismatch);
    }
    // What is left is a check that can only reject. It may go where nothing is seen to fail it.
    const isUnfilled = !isLazy && !hasHook && !!contents?.startsNull && !proof.fits(['null'], promised);
    const isFailed =
      isLazy || hasHook || !contents
        ? isProven(values)
        : (isProven(stored) && !proof.fits(stored, promised)) ||
          !proof.fits(contents.evident, promised) ||
          (!!root && isSeenOutside(withoutFlags(project.fieldType(root), NULL), promised, project)) ||
          (isUnfilled && isErrorCaught(getter, project));
    if (isFailed && !context.unsafe) return blocked('getter-type', locate(getter), mismatch);
    notes.push({ kind: isFailed ? 'unsafe' : 'return-check', message: mismatch });
  }
  return undefined;
}

/** A property that can only be read may narrow its type in a subclass. Any other must keep it. */
function objectToVariance({ sites, setters, name }: Shape, { proof }: Project): Objection | undefined {
  for (const above of sites) {
    const below = sites.filter(
      (site) =>
        site !== above &&
        (site.owner.is(above.owner) ||
          (!above.root &&
            !isHook(above.getter) &&
            site.owner.overlaps(above.owner) &&
            site.owner.facts.form !== 'interface' &&
            !above.owner.is(site.owner))),
    );
    for (const site of below) {
      const [wide, narrow] = [above.type ?? UNPROVEN, site.type ?? UNPROVEN];
      const isFixed = above.writable !== 'none';
      if (isFixed ? proof.same(wide, narrow) : proof.fits(narrow, wide)) continue;
      const setter = proof.fits(narrow, wide)
        ? setters.find(({ members }) => members.some((member) => above.owner.is(member.owner)))
        : undefined;
      return {
        ...blocked(
          setter ? 'setter-type' : 'getter-type',
          locate(site.field ?? site.owner),
          `would declare $${name} as ${spelt(narrow)}, where ${above.owner.name} has ${spelt(wide)}.`,
        ),
        setter,
      };
    }
  }
  return undefined;
}
