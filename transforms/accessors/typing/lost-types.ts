import { certain, small } from '../../../src/guards/evidence.js';
import { weigh } from '../../../src/guards/guard.js';
import { locate, type Call, type Field, type Method, type Use } from '../../../src/project/model.js';
import type { Project } from '../../../src/query/project.js';
import { isHook, siteOf, type PropertySite } from '../../../src/rewrite/declarations/planned-property.js';
import type { PlanContext } from '../../../src/rewrite/transform.js';
import { documentedResult, excludesNull } from '../../../src/rewrite/typing/documented-types.js';
import { resultType } from '../../../src/rewrite/typing/property-type.js';
import { findReliance } from '../../../src/rewrite/typing/reliance.js';
import { isProven } from '../../../src/types/proof/proof.js';
import { membersOf } from '../candidates/families.js';
import { isServedByMagic } from '../needs.js';
import type { Objection, Shape } from '../sites.js';
import { admitsNull } from './initial-null.js';
import { spelt } from './type-checks.js';

/** A caller that got a `T` from a getter must get a `T` from the property. */

export function objectToLostTypes(shape: Shape, context: PlanContext): Objection | undefined {
  const { project } = context;
  // A name that a magic method serves is a property already, and has no type to lose.
  if (isServedByMagic(shape, context)) return undefined;
  const getters = membersOf(shape.getters).filter(isHook);
  const losses = [
    ...getters.map((getter) => findWiderType(getter, siteOf(shape, getter), project)),
    ...shape.sites.map((site) => findNewNull(site, getters, project)),
  ];
  return weigh(
    context,
    losses.map((loss) => loss && small(loss)),
  );
}

function findWiderType(getter: Method, site: PropertySite | undefined, { proof }: Project): Objection | undefined {
  const promised = resultType(getter);
  if (!site?.type || !promised) return undefined;
  // `@var` says for `mixed` what the getter said.
  const unspelt = admitsNull(site) ? [...promised, 'null'] : promised;
  const type = isProven(site.type) ? site.type : unspelt;
  if (proof.fits(type, promised)) return undefined;
  const message = `${getter.facts.name}() returns ${spelt(promised)}, and its callers would get ${spelt(type)}.`;
  return certain('getter-type', locate(getter), message);
}

function findNewNull(site: PropertySite, getters: Method[], project: Project): Objection | undefined {
  const { root } = site;
  if (!root || root.facts.type || !admitsNull(site)) return undefined;
  const readers = getters.filter(({ owner }) => owner.is(root.owner));
  const read = findBrokenPromise(root, readers, project);
  const message = `counts on a value in $${root.facts.name}, as documented, and the property's type would admit null.`;
  return read && certain('getter-type', locate(read), message);
}

/** Code that counts on a value, where the docblocks promise one and no declaration admits null. */
export function findBrokenPromise(root: Field, getters: Method[], project: Project): Call | Use | undefined {
  const claims = [
    root.facts.docType,
    ...getters.map((getter) => getter.facts.returnType?.ref ?? documentedResult(getter)),
  ];
  const stated = claims.filter((claim) => claim !== undefined);
  return stated.length > 0 && stated.every(excludesNull) ? findReliance(root, getters, project) : undefined;
}
