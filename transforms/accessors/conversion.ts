import { firstOf } from '../../src/base/lazy-search.js';
import { certain, type Evidence } from '../../src/guards/evidence.js';
import { weigh } from '../../src/guards/guard.js';
import { objectToChange } from '../../src/guards/index.js';
import { seen } from '../../src/guards/property/observed.js';
import { locate, type Call, type Field, type FunctionInfo, type Method } from '../../src/project/model.js';
import { meaningsOf } from '../../src/query/receivers/meanings.js';
import { isHook, type PropertySite } from '../../src/rewrite/declarations/planned-property.js';
import { tagInterfaces } from '../../src/rewrite/stubs/interface-tags.js';
import { fixedStubs } from '../../src/rewrite/stubs/stubs.js';
import type { PlanContext } from '../../src/rewrite/transform.js';
import { isProven } from '../../src/types/proof/proof.js';
import { findMisfit, findObstacle } from './candidates/eligibility.js';
import { membersOf, type Candidate, type Family } from './candidates/families.js';
import { findRetirement } from './candidates/retirement.js';
import { changeAt, changesOf, findNeed, findUnknownCall, unknownCallsTo } from './needs.js';
import { shapeOf, writeVisibility, type Objection, type Shape } from './sites.js';
import { assignTypes } from './typing/site-types.js';

/** The best shape that the guards allow. */
export interface Conversion {
  shape: Shape;
  /** The families that stay as they are, each with its reason. */
  untouched: Evidence[];
}

/**
 * Tries the whole candidate, then without each setter that is in the way, then as a virtual property over the
 * field.
 */
export function convert(candidate: Candidate, context: PlanContext): Conversion | Evidence {
  const obstacle =
    candidate.misfit ??
    firstOf(candidate.getters, (family) => findObstacle(family, context) ?? findRetirement(family, candidate));
  if (obstacle) return obstacle;
  const untouched: Evidence[] = [];
  const usable = (family: Family): boolean => {
    const evidence = findMisfit(family, context) ?? findObstacle(family, context) ?? findRetirement(family, candidate);
    if (evidence) untouched.push(staying(family, evidence));
    return !evidence;
  };
  const setters = candidate.setters.filter(usable);
  const synonyms = candidate.synonyms.filter(usable);
  // Converting half now and half in another directory's run would give another result than one run.
  const waiting = untouched.find(
    ({ reason, location }) => reason === 'outside-paths' && !context.isEditable(location.path),
  );
  if (waiting) return waiting;

  const direct = attempt({ ...candidate, synonyms }, candidate.roots, setters, untouched, context);
  const renamed = candidate.roots.filter(({ facts }) => facts.name !== candidate.name);
  if ('shape' in direct || direct.reason === 'outside-paths') return direct;
  if (renamed.length === 0 || candidate.getters.length === 0 || STANDS_FOR_ALIAS.includes(direct.reason)) return direct;
  const left = synonyms.map((family) => staying(family, direct));
  const withAliases = (aliased: Field[]): Conversion | undefined => {
    const roots = candidate.roots.filter((root) => !aliased.includes(root));
    const result = attempt({ ...candidate, synonyms: [] }, roots, setters, [...untouched, ...left], context);
    return 'shape' in result ? result : undefined;
  };
  // The classes behind one interface have a field each, and those that get a real type need not wait for the rest.
  const blamed = renamed.filter(({ file }) => file.path === direct.location.path);
  const partial = blamed.length > 0 && blamed.length < renamed.length ? withAliases(blamed) : undefined;
  const isTyped = partial?.shape.sites.every(({ field, type }) => !field || !type || isProven(type));
  return (isTyped ? partial : undefined) ?? withAliases(renamed) ?? direct;
}

/** A reason against the field that holds for a virtual property over it too, though no guard sees the field there. */
const STANDS_FOR_ALIAS: Evidence['reason'][] = ['secret', 'ignored'];

function staying({ members: [first] }: Family, evidence: Evidence): Evidence {
  return { ...evidence, method: first.facts.name };
}

function attempt(
  candidate: Candidate,
  roots: Candidate['roots'],
  setters: Family[],
  untouched: Evidence[],
  context: PlanContext,
): Conversion | Evidence {
  const stranded = [...candidate.synonyms, ...setters].find(
    ({ original }) => original && ![...candidate.getters, ...candidate.synonyms, ...setters].includes(original),
  );
  if (stranded) {
    const [alias] = stranded.members;
    const cause = certain(
      'alias',
      locate(alias),
      `declares ${alias.facts.name}() as another name for a method that stays.`,
    );
    const without = (families: Family[]): Family[] => families.filter((family) => family !== stranded);
    return attempt(
      { ...candidate, synonyms: without(candidate.synonyms) },
      roots,
      without(setters),
      [...untouched, staying(stranded, cause)],
      context,
    );
  }
  const [firstCause] = untouched;
  if (firstCause && candidate.getters.length === 0 && setters.length === 0) return firstCause;
  const shape = shapeOf(candidate, roots, setters);
  const objection =
    'sites' in shape ? context.review.attempt(context.subject, () => objectToShape(shape, context)) : undefined;
  const result = objection ?? shape;
  if ('sites' in result) return { shape: result, untouched };
  const { setter = setters.at(-1), ...evidence } = result;
  if (!setter || evidence.reason === 'outside-paths') return evidence;
  const others = setters.filter((other) => other !== setter);
  return attempt(candidate, roots, others, [...untouched, staying(setter, evidence)], context);
}

/** Completes the shape with its types, and finds what rules it out. */
function objectToShape(shape: Shape, context: PlanContext): Objection | undefined {
  const objection = assignTypes(shape, context) ?? findFixedCall(shape, context);
  if (objection) return objection;
  // A class cannot fill in a trait's abstract property.
  for (const site of shape.sites) {
    if (site.owner.facts.form === 'trait' && (site.getter ?? site.setter)?.facts.abstract) site.isTag = true;
  }
  tagInterfaces(shape, membersOf(shape.getters), (site) => changeAt(site, shape), context);
  return (
    guardOrLoosen(shape, context) ??
    weigh(context, fixedStubs(membersOf(shape.getters), membersOf(shape.synonyms), shape, context.project)) ??
    findLastingNeed(shape, context)
  );
}

/** Whether the call picks one declaration, and is no `parent::` call that can stand in a hook. */
function isFixedCall({ facts, scope }: Call, { prefix }: Family, hooks: FunctionInfo[]): boolean {
  if (facts.form !== 'static' || facts.keyword === 'static') return false;
  const { site } = facts;
  if (facts.keyword !== 'parent' || !hooks.includes(scope) || !site || site.comments || facts.labels) return true;
  if (prefix !== 'set') return !!site.position || facts.args.length > 0;
  const standsAlone = site.position === 'statement' || scope.facts.accessor?.body?.parentReturn?.end === site.start;
  return !standsAlone || !site.value;
}

/** `parent::getX()` picks one declaration, and a property can do that only from inside the same hook. */
function findFixedCall({ getters, setters, sites }: Shape, { project }: PlanContext): Objection | undefined {
  for (const family of [...getters, ...setters]) {
    const isSetter = family.prefix === 'set';
    const hooks = sites
      .map((site) => (isSetter ? site.setter : site.getter))
      .filter(isHook)
      .filter((hook) => family.members.includes(hook));
    const isOverridden = ({ owner }: Method): boolean =>
      hooks.some((hook) => hook.owner !== owner && hook.owner.is(owner));
    for (const member of family.members.filter(isOverridden)) {
      const call = project.callsTo(member).find((candidate) => isFixedCall(candidate, family, hooks));
      if (!call) continue;
      const message = `calls ${member.owner.name}'s own ${member.facts.name}(), past its overrides.`;
      return { ...certain('overridden', locate(call), message), setter: isSetter ? family : undefined };
    }
  }
  return undefined;
}

/** Whether the site's declaration is already what the shape asks for. */
export function isSettled({ field, getter, setter, type, writable }: PropertySite, { name }: Shape): boolean {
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

/** A proxy class that a framework generates may need to write the property, which `protected(set)` allows it. */
function guardOrLoosen(shape: Shape, context: PlanContext): Objection | undefined {
  const objection = guard(shape, context);
  const closed = shape.sites.filter(
    (site) => site.writable === 'private' && !site.field?.facts.readonly && !isSettled(site, shape),
  );
  if (objection?.reason !== 'framework-version' || closed.length === 0) return objection;
  for (const site of closed) site.writable = 'protected';
  return guard(shape, context);
}

/**
 * Where a getter with logic has to stay for good, a hook beside it would only be a second name for the
 * same code. The exception is a name that a magic method serves, which is used as a property already.
 */
function findLastingNeed(shape: Shape, context: PlanContext): Objection | undefined {
  if (context.judgeMagic || !shape.sites.some(({ getter, isTag }) => isHook(getter) || isTag)) return undefined;
  const getters = membersOf(shape.getters);
  return firstOf(getters, (member) => findNeed(member, shape, context) ?? findSharedUnknown(member, shape, context));
}

/** A call on an unknown receiver that may also mean a method of another property, which need not convert. */
function findSharedUnknown(member: Method, shape: Shape, context: PlanContext): Objection | undefined {
  const { project } = context;
  const getters = membersOf(shape.getters);
  const isOwn = (call: Call): boolean => !!meaningsOf(call, project)?.every((method) => getters.includes(method));
  return unknownCallsTo(member, project).every(isOwn) ? undefined : findUnknownCall(member, shape, context);
}

function guard(shape: Shape, context: PlanContext): Objection | undefined {
  const changes = changesOf(shape);
  for (const site of shape.sites) {
    if (isSettled(site, shape)) continue;
    const change = changes(site);
    const evidence =
      (site.field?.facts.promoted && findPromotionFault(site, context)) || objectToChange(change, context);
    if (evidence) {
      return {
        ...evidence,
        setter: shape.setters.find(({ members }) => members.some(({ owner }) => site.owner.is(owner))),
      };
    }
  }
  return undefined;
}

/** Attributes on a promoted parameter belong to the parameter and the property at once, so the two cannot be parted. */
function findPromotionFault(
  { field, getter, setter, owner }: PropertySite,
  context: PlanContext,
): Evidence | undefined {
  const [constructor = -1, position = -1] = field?.facts.promoted ?? [];
  const parameter = field?.file.functions[constructor]?.facts.parameters[position];
  if (!field || !parameter) return undefined;
  if (parameter.byReference) {
    return certain('indirect-write', locate(field), `promotes $${parameter.name} by reference.`);
  }
  // `<` compares objects property by property, and one that leaves the constructor comes first.
  const orderings = (getter ?? setter) ? [...context.project.observers.all('ordering', owner)] : [];
  const ordering = weigh(
    context,
    orderings.map((flow) => seen('state-observed', flow, 'go by another order of its properties')),
  );
  if (ordering) return ordering;
  return parameter.attributes && (getter ?? setter)
    ? certain(
        'annotated',
        locate(field),
        `promotes $${parameter.name} with an attribute, so it cannot move out of the constructor for its hook.`,
      )
    : undefined;
}
