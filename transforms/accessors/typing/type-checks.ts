import { firstOf } from '../../../src/base/lazy-search.js';
import { isErrorCaught, isErrorRead } from '../../../src/guards/caught-errors.js';
import { certain, fatal, possible, small, type Evidence } from '../../../src/guards/evidence.js';
import { weigh } from '../../../src/guards/guard.js';
import { locate, type Field, type Method } from '../../../src/project/model.js';
import type { Project } from '../../../src/query/project.js';
import { isHook, siteOf, type PropertySite } from '../../../src/rewrite/declarations/planned-property.js';
import type { PlanContext } from '../../../src/rewrite/transform.js';
import {
  contentsOf,
  hasScalar,
  resultType,
  withoutNull,
  type Contents,
} from '../../../src/rewrite/typing/property-type.js';
import { isSeenOutside, mayFailItsType } from '../../../src/rewrite/typing/rejected-values.js';
import { isProven, UNPROVEN, type Proven } from '../../../src/types/proof/proof.js';
import { NULL, withoutFlags } from '../../../src/types/type.js';
import { membersOf } from '../candidates/families.js';
import type { Objection, Shape } from '../sites.js';

/** Whether the property returns what the getters did. */

/** Whether PHP may convert a value to meet the type, where it cannot just accept or reject it. */
function converts(type: Proven, { file }: Method): boolean {
  return file.facts.strictTypes ? type.includes('float') && !type.includes('int') : hasScalar(type);
}

export function spelt(type: Proven): string {
  return type.map((part) => part.slice(part.lastIndexOf('\\') + 1)).join('|');
}

/** A getter's return type beside the property that takes its place. */
interface Reading extends Storage {
  getter: Method;
  promised: Proven;
  type: Proven;
  hasHook: boolean;
}

/** What is known of the field behind a getter. */
interface Storage {
  isLazy: boolean;
  root: Field | undefined;
  contents: Contents | undefined;
  /** What the storage can hold. */
  stored: Proven;
}

function storageBehind(getter: Method, { sites }: Shape, site: PropertySite | undefined, project: Project): Storage {
  const type = site?.type ?? UNPROVEN;
  const root = site?.root;
  const declarations = sites.filter((other) => other.root === root).flatMap(({ field }) => field ?? []);
  const contents = root && contentsOf(root, declarations, project);
  const isNarrower = contents && isProven(contents.stored) && project.proof.fits(contents.stored, type);
  return {
    isLazy: getter.facts.accessor?.body?.lazy !== undefined || site?.field?.facts.hooks?.get !== undefined,
    root,
    contents,
    stored: isNarrower ? contents.stored : type,
  };
}

/** What a read of the property can give. */
function valuesOf({ getter, type, hasHook, isLazy, contents, stored }: Reading, { proof }: Project): Proven {
  if (isLazy) return withoutNull(stored);
  if (hasHook) return proof.of(getter.file, getter.facts.returns);
  return contents?.startsNull && proof.fits(['null'], type) ? [...stored, 'null'] : stored;
}

/** Whether the hook would be held to a type that the getter was not, or lose an error that code catches. */
function changesHookCheck({ getter, promised, type, isLazy }: Reading, values: Proven, project: Project): boolean {
  const { proof } = project;
  if (!isLazy) return !proof.fits(values, type) && !proof.fits(promised, type);
  const mayStayNull =
    !proof.fits(['null'], promised) && !proof.fits(proof.of(getter.file, getter.facts.returns), promised);
  return mayStayNull && isErrorCaught(getter, project);
}

/** Whether a value is seen that the getter's type rejects. */
function isCheckFailed(reading: Reading, values: Proven, project: Project): boolean {
  const { getter, promised, hasHook, isLazy, root, contents, stored } = reading;
  const { proof } = project;
  if (isLazy || hasHook || !contents) return isProven(values);
  if (isProven(stored) && !proof.fits(stored, promised)) return true;
  if (!proof.fits(contents.evident, promised)) return true;
  if (root && isSeenOutside(withoutFlags(project.fieldType(root), NULL), promised, project)) return true;
  return contents.startsNull && !proof.fits(['null'], promised) && isErrorCaught(getter, project);
}

function* lostChecksOf(getter: Method, shape: Shape, project: Project): Generator<Evidence, void, void> {
  const { proof } = project;
  const site = siteOf(shape, getter);
  const type = site?.type ?? UNPROVEN;
  const promised = resultType(getter) ?? UNPROVEN;
  const hasHook = site?.getter === getter;
  if (hasHook && mayFailItsType(getter, promised, project) && isErrorRead(getter, project)) {
    const message = `${getter.facts.name}() may return what its type rejects, where the error is caught and read.`;
    yield possible('error-observed', locate(getter), message);
  }
  if (site?.start?.initial) {
    const message = `${getter.facts.name}() may throw on an unset field, which would start as ${site.start.initial}.`;
    yield small(certain('getter-type', locate(getter), message));
  }
  if (proof.same(type, promised) || (!hasHook && proof.fits(type, promised))) return;

  const reading = { getter, promised, type, hasHook, ...storageBehind(getter, shape, site, project) };
  const values = valuesOf(reading, project);
  const message = `${getter.facts.name}() returns ${spelt(promised)}, and the property would be ${spelt(type)}.`;
  const evidence = certain('getter-type', locate(getter), message);
  if (hasHook && changesHookCheck(reading, values, project)) return yield fatal(evidence);
  if (proof.fits(values, promised)) return;
  if (!proof.fits(withoutNull(values), promised) && converts(promised, getter)) return yield evidence;
  // What is left is a check that can only reject.
  const doubt = `${getter.facts.name}() checks for ${spelt(promised)}, and the property may hold something else.`;
  yield small(isCheckFailed(reading, values, project) ? evidence : possible('getter-type', locate(getter), doubt));
}

export function objectToGetterTypes(shape: Shape, context: PlanContext): Objection | undefined {
  const getters = membersOf([...shape.getters, ...shape.synonyms]).filter(isHook);
  return firstOf(getters, (getter) => weigh(context, lostChecksOf(getter, shape, context.project)));
}

/** Whether the site overrides the other, or fulfils its abstract property in a class below both. */
export function isBelow({ owner }: PropertySite, above: PropertySite): boolean {
  if (owner.is(above.owner)) return true;
  const isAbstract = !above.root && !isHook(above.getter);
  return isAbstract && owner.overlaps(above.owner) && owner.facts.form !== 'interface' && !above.owner.is(owner);
}

/** A property that can only be read may narrow its type in a subclass. Any other must keep it. */
export function objectToVariance({ sites, setters, name }: Shape, { proof }: Project): Objection | undefined {
  for (const above of sites) {
    const wide = above.type ?? UNPROVEN;
    const isFixed = above.writable !== 'none';
    for (const site of sites.filter((other) => other !== above && isBelow(other, above))) {
      const narrow = site.type ?? UNPROVEN;
      if (isFixed ? proof.same(wide, narrow) : proof.fits(narrow, wide)) continue;
      const setter = proof.fits(narrow, wide)
        ? setters.find(({ members }) => members.some((member) => above.owner.is(member.owner)))
        : undefined;
      const message = `would declare $${name} as ${spelt(narrow)}, where ${above.owner.name} has ${spelt(wide)}.`;
      return { ...certain(setter ? 'setter-type' : 'getter-type', locate(site.field ?? site.owner), message), setter };
    }
  }
  return undefined;
}
