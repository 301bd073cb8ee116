import { lower } from '../../src/facts/type-ref.js';
import type { PropertyChange } from '../../src/guards/change.js';
import { blocked, type Evidence } from '../../src/guards/evidence.js';
import { firstEvidence } from '../../src/guards/guard.js';
import { METHOD_GUARDS, PROPERTY_GUARDS } from '../../src/guards/index.js';
import type { Note } from '../../src/guards/notes.js';
import { locate, type Method } from '../../src/project/model.js';
import type { PlanContext } from '../transform.js';
import type { Candidate } from './candidates/candidates.js';
import { findMisfit, findObstacle } from './candidates/eligibility.js';
import type { Family } from './candidates/families.js';
import { isHook, shapeOf, writeVisibility, type Objection, type Shape, type Site } from './sites.js';
import { assignTypes, siteOf } from './typing/types.js';

/** The best shape that the guards allow. */
export interface Conversion {
  shape: Shape;
  /** The families that stay as they are, each with its reason. */
  untouched: Evidence[];
  notes: Note[];
}

/** Tries the whole candidate, then without each setter that is in the way, then as a virtual property over the field. */
export function convert(candidate: Candidate, context: PlanContext): Conversion | Evidence {
  const obstacle =
    candidate.misfit ??
    firstEvidence(candidate.getters.map((family) => (): Evidence | undefined => findObstacle(family, context)));
  if (obstacle) return obstacle;
  const untouched: Evidence[] = [];
  const usable = (family: Family): boolean => {
    const blocker = findMisfit(family, context) ?? findObstacle(family, context) ?? findRetirement(family, candidate);
    if (blocker) untouched.push(staying(family, blocker));
    return !blocker;
  };
  const [setters, synonyms] = [candidate.setters.filter(usable), candidate.synonyms.filter(usable)];
  // Converting half now and half in another directory's run would give another result than one run.
  const waiting = untouched.find(
    ({ reason, location }) => reason === 'outside-paths' && !context.isEditable(location.path),
  );
  if (waiting) return waiting;

  const direct = attempt({ ...candidate, synonyms }, candidate.roots, setters, untouched, context);
  const renamed = candidate.roots.filter(({ facts }) => facts.name !== candidate.name);
  if (
    'shape' in direct ||
    direct.reason === 'outside-paths' ||
    renamed.length === 0 ||
    candidate.getters.length === 0
  ) {
    return direct;
  }
  const left = synonyms.map((family) => staying(family, direct));
  const virtual = attempt(
    { ...candidate, synonyms: [] },
    candidate.roots.filter((root) => !renamed.includes(root)),
    setters,
    [...untouched, ...left],
    context,
  );
  return 'shape' in virtual && !STANDS_FOR_ALIAS.includes(direct.reason) ? virtual : direct;
}

/** A reason against the field that holds for a virtual property over it too, though no guard sees the field there. */
const STANDS_FOR_ALIAS: Evidence['reason'][] = ['secret', 'ignored'];

function staying({ members: [first] }: Family, { reason, location, certainty, steps, message }: Evidence): Evidence {
  return { reason, location, certainty, steps, message, method: first.facts.name };
}

/** A property cannot say that only writing it is deprecated or internal. */
function findRetirement({ members }: Family, { getters }: Candidate): Evidence | undefined {
  const hasTag = ({ facts }: Method, tag: string): boolean => facts.annotations?.includes(tag) ?? false;
  for (const tag of getters.length > 0 ? ['@deprecated', '@internal'] : []) {
    const member = members.find((candidate) => hasTag(candidate, tag));
    if (member && !getters.some((getter) => getter.members.some((other) => hasTag(other, tag)))) {
      return blocked('annotated', locate(member), `marks ${member.facts.name}() as ${tag}, which the property is not.`);
    }
  }
  return undefined;
}

function attempt(
  candidate: Candidate,
  roots: Candidate['roots'],
  setters: Family[],
  untouched: Evidence[],
  context: PlanContext,
): Conversion | Evidence {
  if (candidate.getters.length === 0 && setters.length === 0) return untouched[0] as Evidence;
  const notes: Note[] = [];
  const shape = shapeOf(candidate, roots, setters);
  const objection =
    'sites' in shape
      ? (assignTypes(shape, context, notes) ??
        findFixedCall(shape, context) ??
        guardOrLoosen(shape, context) ??
        findLastingNeed(shape, context))
      : shape;
  if (!objection) return { shape: shape as Shape, untouched, notes };
  const { setter = setters.at(-1), ...blocker } = objection;
  if (!setter || blocker.reason === 'outside-paths') return blocker;
  return attempt(
    candidate,
    roots,
    setters.filter((other) => other !== setter),
    [...untouched, staying(setter, blocker)],
    context,
  );
}

/** `parent::getX()` picks one declaration, and a property can do that only from inside the same hook. */
function findFixedCall({ getters, setters, sites }: Shape, { project }: PlanContext): Objection | undefined {
  for (const family of [...getters, ...setters]) {
    const hooks = sites
      .map((site) => (family.prefix === 'set' ? site.setter : site.getter))
      .filter(isHook)
      .filter((hook) => family.members.includes(hook));
    for (const member of family.members.filter(({ owner }) =>
      hooks.some((hook) => hook.owner !== owner && hook.owner.is(owner)),
    )) {
      const call = project.callsTo(member).find(({ facts, scope }) => {
        const { site } = facts;
        const standsAlone =
          site?.position === 'statement' || scope.facts.accessor?.body?.parentReturn?.end === site?.start;
        const isRewritable =
          site &&
          !site.comments &&
          !facts.labels &&
          (family.prefix === 'set' ? standsAlone && site.value : !site.position && facts.args.length === 0);
        return (
          facts.form === 'static' &&
          facts.keyword !== 'static' &&
          !(facts.keyword === 'parent' && hooks.includes(scope as Method) && isRewritable)
        );
      });
      if (call) {
        return {
          ...blocked(
            'overridden',
            locate(call),
            `calls ${member.owner.name}'s own ${member.facts.name}(), past its overrides.`,
          ),
          setter: family.prefix === 'set' ? family : undefined,
        };
      }
    }
  }
  return undefined;
}

/** Whether the site's declaration is already what the shape asks for. */
export function isSettled({ field, getter, setter, type, writable }: Site, { name }: Shape): boolean {
  return (
    !!field &&
    field.facts.visibility === 'public' &&
    field.facts.name === name &&
    !getter &&
    !setter &&
    writeVisibility(field) === writable &&
    !!type === !!field.facts.type
  );
}

export function changeAt(site: Site, shape: Shape): PropertyChange {
  const { sites, name, plain, getters, setters } = shape;
  const inherited = (role: 'getter' | 'setter'): boolean =>
    sites.some((above) => isHook(above[role]) && site.owner.is(above.owner));
  // An accessor of another name uses the bare field on purpose.
  const isOwn = (method: Method): boolean =>
    [...getters, ...setters].some(
      ({ members, suffix }) =>
        members.includes(method) && lower(suffix) === lower((getters[0] ?? setters[0])?.suffix ?? ''),
    );
  return {
    owner: site.owner,
    name,
    field: site.field?.facts.abstract ? undefined : (site.field ?? site.root),
    type: site.type,
    writable: site.writable,
    declarations: sites.flatMap(({ field }) => field ?? []),
    getHook: inherited('getter'),
    setHook: inherited('setter'),
    hookBodies: sites.flatMap(({ getter, setter }) => [getter, setter]).filter(isHook),
    replaced: plain.filter(isOwn),
  };
}

/** A proxy class that a framework generates may need to write the property, which `protected(set)` allows it. */
function guardOrLoosen(shape: Shape, context: PlanContext): Objection | undefined {
  const objection = guard(shape, context);
  const closed = shape.sites.filter(
    (site) => site.writable === 'private' && !site.field?.facts.readonly && !isSettled(site, shape),
  );
  if (objection?.reason !== 'framework-version' || closed.length === 0) return objection;
  for (const site of closed) site.writable = 'protected';
  return guard(shape, context) && objection;
}

/**
 * Where a getter with logic has to stay for good, a hook beside it would only be a second name for the
 * same code. The exception is a name that a magic method serves, which is used as a property already.
 */
function findLastingNeed(shape: Shape, context: PlanContext): Objection | undefined {
  if (context.judgeMagic || !shape.sites.some(({ getter }) => isHook(getter))) return undefined;
  return firstEvidence(
    shape.getters
      .flatMap(({ members }) => members)
      .map((member) => (): Evidence | undefined => findNeed(member, shape, context)),
  );
}

/** Why the method must stay, whatever becomes of its calls. */
export function findNeed(member: Method, shape: Shape, context: PlanContext): Evidence | undefined {
  return firstEvidence(
    METHOD_GUARDS,
    member,
    changeAt(siteOf(shape, member) ?? (shape.sites[0] as Site), shape),
    context,
  );
}

function guard(shape: Shape, context: PlanContext): Objection | undefined {
  for (const site of shape.sites) {
    if (isSettled(site, shape)) continue;
    const change = changeAt(site, shape);
    const blocker =
      (site.field?.facts.promoted && findPromotionFault(site, context)) ||
      firstEvidence(PROPERTY_GUARDS, change, context);
    if (blocker) {
      return {
        ...blocker,
        setter: shape.setters.find(({ members }) => members.some(({ owner }) => site.owner.is(owner))),
      };
    }
  }
  return undefined;
}

/** Attributes on a promoted parameter belong to the parameter and the property at once, so the two cannot be parted. */
function findPromotionFault({ field, getter, setter, owner }: Site, { project }: PlanContext): Evidence | undefined {
  const [constructor = -1, position = -1] = field?.facts.promoted ?? [];
  const parameter = field?.file.functions[constructor]?.facts.parameters[position];
  if (!field || !parameter) return undefined;
  if (parameter.byReference) {
    return blocked('indirect-write', locate(field), `promotes $${parameter.name} by reference.`);
  }
  // `<` compares objects property by property, and one that leaves the constructor comes first.
  const ordering = (getter ?? setter) && project.observers.find('ordering', owner);
  if (ordering) {
    return blocked(
      'state-observed',
      ordering.location,
      `orders objects of ${owner.name} with ${ordering.by}, which goes by the order of their properties.`,
    );
  }
  return parameter.attributes && (getter ?? setter)
    ? blocked(
        'annotated',
        locate(field),
        `promotes $${parameter.name} with an attribute, so it cannot move out of the constructor for its hook.`,
      )
    : undefined;
}
