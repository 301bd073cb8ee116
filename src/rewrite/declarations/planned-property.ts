import type { Visibility } from '../../facts/facts.js';
import type { ClassInfo, Field, Method } from '../../project/model.js';
import type { Proven } from '../../types/proof/proof.js';
import type { Start } from '../typing/null-reads.js';

/** A class that will declare the property. */
export interface PropertySite {
  owner: ClassInfo;
  /** The first declaration of the storage that the class has or inherits. */
  root: Field | undefined;
  /** The class's own declaration today. */
  field: Field | undefined;
  /** The methods that become its hooks; abstract ones become abstract hooks. */
  getter?: Method;
  setter?: Method;
  type?: Proven;
  /** An untyped field that gains a type keeps its initial null only by saying so. */
  addsNull?: boolean;
  /** The field loses its initial null, and its type with it, since nothing can read that null. */
  dropsNull?: boolean;
  /** How it starts then, where reads other than its getters have a say. */
  start?: Start;
  writable: Visibility | 'none';
  /** A trait that only asks for the property, or an interface whose test doubles could not implement it, names it in a `@property` tag. */
  isTag?: boolean;
  /** Another finding writes the declaration, with a type of its own choice. */
  isDeclaredElsewhere?: boolean;
}

/** A property as it will be, with its declarations from the most general down. */
export interface PlannedProperty {
  name: string;
  sites: PropertySite[];
}

export function isHook(method: Method | undefined): method is Method {
  return method !== undefined && !method.facts.abstract;
}

/** The site whose declaration an object of the member's class has. */
export function siteOf({ sites }: PlannedProperty, { owner }: Pick<Method, 'owner'>): PropertySite | undefined {
  return (
    sites.findLast((site) => owner.is(site.owner) && site.owner.facts.form !== 'interface') ??
    sites.find((site) => site.owner === owner)
  );
}
