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
import type { Shape } from './sites.js';

export function changeAt(site: PropertySite, shape: Shape): PropertyChange {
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
    tagged: sites.filter(({ isTag }) => isTag).map(({ owner }) => owner),
  };
}

/** Why the method must stay, whatever becomes of its calls. */
export function findNeed(member: Method, shape: Shape, context: PlanContext): Evidence | undefined {
  const { project } = context;
  const isListed = (call: Call): boolean => meaningsOf(call, project) !== undefined;
  const need = objectToRemoval(removalGuards(context), member, changeFor(member, shape), context);
  return (
    need ?? (unknownCallsTo(member, project).every(isListed) ? undefined : findUnknownCall(member, shape, context))
  );
}

/** A call on an unknown receiver that may mean the method, and that the user has not overruled. */
export function findUnknownCall(member: Method, shape: Shape, context: PlanContext): Evidence | undefined {
  return objectToRemoval([unknownReceiver], member, changeFor(member, shape), context);
}

function changeFor(member: Method, shape: Shape): PropertyChange {
  const site = siteOf(shape, member) ?? shape.sites[0];
  if (!site) throw new Error(`No class declares $${shape.name}.`);
  return changeAt(site, shape);
}

/** The calls on unknown receivers that may mean the method. */
export function unknownCallsTo(member: Method, project: Project): Call[] {
  return project.unknownCalls(member.facts.key).filter((call) => mayReach(call, member, project));
}

/** Whether a magic method answers for the name today, so that code uses it as a property already. */
export function isServedByMagic(shape: Shape, { judgeMagic }: PlanContext): boolean {
  return shape.sites.some((site) => judgeMagic?.(changeAt(site, shape)) === 'alike');
}

/** Whether `__set` takes the name today: the property answers alike only if outsiders may write it. */
export function isWrittenByMagic(shape: Shape, context: PlanContext): boolean {
  const closed = shape.sites.map((site): PropertySite => ({ ...site, writable: 'private' }));
  return isServedByMagic(shape, context) && !isServedByMagic({ ...shape, sites: closed }, context);
}
