import { lower } from '../../src/facts/type-ref.js';
import type { PropertyChange } from '../../src/guards/change.js';
import type { Evidence } from '../../src/guards/evidence.js';
import { objectToRemoval, removalGuards } from '../../src/guards/index.js';
import { unknownReceiver } from '../../src/guards/method/methods.js';
import type { Call, Method } from '../../src/project/model.js';
import type { Project } from '../../src/query/project.js';
import { meaningsOf } from '../../src/query/receivers/meanings.js';
import { mayReach } from '../../src/query/receivers/receivers.js';
import { isHook, siteOf, type PropertySite } from '../../src/rewrite/declarations/planned-property.js';
import type { PlanContext } from '../../src/rewrite/transform.js';
import { membersOf } from './candidates/families.js';
import type { Shape } from './sites.js';

export type Changes = (site: PropertySite) => PropertyChange;

/** The change at each site of the shape as it is now. What the sites have in common is worked out once. */
export function changesOf({ sites, name, plain, getters, setters }: Shape): Changes {
  const suffix = lower((getters[0] ?? setters[0])?.suffix ?? '');
  // An accessor of another name uses the bare field on purpose.
  const own = new Set(membersOf([...getters, ...setters].filter((family) => lower(family.suffix) === suffix)));
  const shared = {
    name,
    declarations: sites.flatMap(({ field }) => field ?? []),
    hookBodies: sites.flatMap(({ getter, setter }) => [getter, setter]).filter(isHook),
    replaced: plain.filter((method) => own.has(method)),
    tagged: sites.filter(({ isTag }) => isTag).map(({ owner }) => owner),
  };
  const withGetHook = sites.filter(({ getter }) => isHook(getter));
  const withSetHook = sites.filter(({ setter }) => isHook(setter));
  return ({ owner, field, root, type, writable }) => ({
    ...shared,
    owner,
    field: field?.facts.abstract ? undefined : (field ?? root),
    type,
    writable,
    getHook: withGetHook.some((above) => owner.is(above.owner)),
    setHook: withSetHook.some((above) => owner.is(above.owner)),
  });
}

export function changeAt(site: PropertySite, shape: Shape): PropertyChange {
  return changesOf(shape)(site);
}

/** Why the method must stay, whatever becomes of its calls. */
export function findNeed(
  member: Method,
  shape: Shape,
  context: PlanContext,
  changes = changesOf(shape),
): Evidence | undefined {
  const { project } = context;
  const isListed = (call: Call): boolean => meaningsOf(call, project) !== undefined;
  const need = objectToRemoval(removalGuards(context), member, changes(siteFor(member, shape)), context);
  return (
    need ?? (unknownCallsTo(member, project).every(isListed) ? undefined : findUnknownCall(member, shape, context))
  );
}

/** A call on an unknown receiver that may mean the method, and that the user has not overruled. */
export function findUnknownCall(member: Method, shape: Shape, context: PlanContext): Evidence | undefined {
  return objectToRemoval([unknownReceiver], member, changeAt(siteFor(member, shape), shape), context);
}

function siteFor(member: Method, shape: Shape): PropertySite {
  const site = siteOf(shape, member) ?? shape.sites[0];
  if (!site) throw new Error(`No class declares $${shape.name}.`);
  return site;
}

/** The calls on unknown receivers that may mean the method. */
export function unknownCallsTo(member: Method, project: Project): Call[] {
  return project.unknownCalls(member.facts.key).filter((call) => mayReach(call, member, project));
}

/** Whether a magic method answers for the name today, so that code uses it as a property already. */
export function isServedByMagic(shape: Shape, { judgeMagic }: PlanContext): boolean {
  return !!judgeMagic && shape.sites.map(changesOf(shape)).some((change) => judgeMagic(change) === 'alike');
}

/** Whether `__set` takes the name today: the property answers alike only if outsiders may write it. */
export function isWrittenByMagic(shape: Shape, context: PlanContext): boolean {
  const closed = shape.sites.map((site): PropertySite => ({ ...site, writable: 'private' }));
  return isServedByMagic(shape, context) && !isServedByMagic({ ...shape, sites: closed }, context);
}
