import { firstOf } from '../../src/base/lazy-search.js';
import { cached } from '../../src/base/maps.js';
import { certain, type Evidence } from '../../src/guards/evidence.js';
import { locate, usesIn, type ClassInfo, type Field, type Method } from '../../src/project/model.js';
import { isHook, type PlannedProperty, type PropertySite } from '../../src/rewrite/declarations/planned-property.js';
import { fieldSeenBy } from '../../src/rewrite/declarations/visible-field.js';
import { membersOf, rootOf, type Candidate, type Family } from './candidates/families.js';

/** One way to convert a candidate: with these setters, over this storage. */
export interface Shape extends PlannedProperty {
  getters: Family[];
  synonyms: Family[];
  setters: Family[];
  roots: Field[];
  /** The accessors that need no hook. */
  plain: Method[];
}

/** What rules a shape out. With `setter`, the shape may work without that family. */
export interface Objection extends Evidence {
  setter?: Family;
}

const RANK: Record<PropertySite['writable'], number> = { none: 0, private: 1, protected: 2, public: 3 };

function widest(...visibilities: PropertySite['writable'][]): PropertySite['writable'] {
  return visibilities.reduce((a, b) => (RANK[b] > RANK[a] ? b : a));
}

export function writeVisibility({ facts }: Field): PropertySite['writable'] {
  if (facts.hooks?.virtual && facts.hooks.set === undefined) return 'none';
  return facts.setVisibility ?? facts.visibility;
}

/** Decides which classes declare the property, with which hooks, and who may write it. */
export function shapeOf({ name, getters, synonyms }: Candidate, roots: Field[], setters: Family[]): Shape | Objection {
  const shape: Shape = {
    name,
    getters,
    synonyms,
    setters,
    roots,
    sites: [],
    plain: synonyms.flatMap(({ members }) => members),
  };
  const sites: Sites = new Map();
  const misplaced =
    firstOf(roots, (root) => placeField(root, shape, sites)) ??
    firstOf([...getters, ...setters], (family) =>
      firstOf(family.members, (member) => placeAccessor(member, family, shape, sites)),
    );
  if (misplaced) return misplaced;
  shape.sites = [...sites.values()].sort((a, b) => a.owner.ancestors.size - b.owner.ancestors.size);
  const objection = objectToGetters(shape) ?? setters.map((family) => objectToSetter(shape, family)).find(Boolean);
  if (objection) return objection;
  for (const site of shape.sites) site.writable = writability(shape, site);
  return shape;
}

type Sites = Map<ClassInfo, PropertySite>;

function declaresStorage(own: Field, root: Field | undefined): boolean {
  if (!root) return !!own.facts.abstract;
  return rootOf(own) === root || (root.owner.facts.form === 'trait' && !!own.facts.hooks);
}

/** The class's site, which is added if it has none. */
function siteAt(owner: ClassInfo, { roots, name }: Shape, sites: Sites): PropertySite {
  return cached(sites, owner, () => {
    const root = roots.find((candidate) => owner.is(candidate.owner));
    const own = owner.fields.get(root?.facts.name ?? name);
    const field = own && declaresStorage(own, root) ? own : undefined;
    return { owner, root, field, writable: field ? writeVisibility(field) : 'none' };
  });
}

/** Every class that declares the field declares the property. */
function placeField(root: Field, shape: Shape, sites: Sites): Objection | undefined {
  const { getters, setters, roots } = shape;
  if (!root.owner.inProject) {
    const user = getters[0]?.members[0] ?? setters[0]?.members[0] ?? root;
    const message = `uses $${root.facts.name}, which ${root.owner.name} declares outside the project.`;
    return certain('inherited-field', locate(user), message);
  }
  const rival = roots.find((other) => other !== root && other.owner.overlaps(root.owner));
  if (rival) {
    return certain(
      'overridden',
      locate(rival),
      `declares $${rival.facts.name}, a second field behind the same accessor.`,
    );
  }
  for (const member of root.owner.family) {
    const own = member.fields.get(root.facts.name);
    if (own && rootOf(own) === root) siteAt(member, shape, sites);
  }
  return undefined;
}

/** An accessor is either plain, or the hook of its class's site. */
function placeAccessor(member: Method, family: Family, shape: Shape, sites: Sites): Objection | undefined {
  const { name, roots } = shape;
  const { owner, facts } = member;
  const isSetter = family.prefix === 'set';
  const hasHook = (field: Field | undefined): boolean => field?.facts.hooks?.[isSetter ? 'set' : 'get'] !== undefined;
  const root = roots.find((candidate) => owner.is(candidate.owner));
  const target = fieldSeenBy(member, facts.accessor?.body?.plain);
  if (facts.abstract && !root) siteAt(owner, shape, sites);

  const isPromised = target?.facts.abstract && target.facts.name === name;
  if (isPromised && !hasHook(target)) {
    const message = `declares $${name} without the hook that ${facts.name}() stands for.`;
    return { ...certain('existing-hooks', locate(target), message), setter: isSetter ? family : undefined };
  }
  if (isPromised) siteAt(target.owner, shape, sites);

  const isDeclared = facts.abstract && (root !== undefined || hasHook(owner.fields.get(name)));
  if (isDeclared || isPromised || family.original || isRelay(member, family) || (target && rootOf(target) === root)) {
    shape.plain.push(member);
    return undefined;
  }
  const site = siteAt(owner, shape, sites);
  const role = isSetter ? 'setter' : 'getter';
  if (site[role]) {
    const message = `declares a second setter with logic for $${name}.`;
    return { ...certain('setter-mismatch', locate(member), message), setter: family };
  }
  site[role] = member;
  return undefined;
}

/** An override that only calls its parent with the same types needs no hook of its own. */
function isRelay({ facts, owner }: Method, { key, members }: Family): boolean {
  const above = facts.accessor?.body?.relays ? owner.parent?.findMethod(key) : undefined;
  const types = ({ parameters, returnType }: Method['facts']): string =>
    JSON.stringify([parameters[0]?.type?.ref, parameters.length > 0 || returnType?.ref]);
  return above !== undefined && members.includes(above) && types(above.facts) === types(facts);
}

/** A hook is inherited, so a subclass could go back to the bare field only through an identity hook. */
function plainBelowHook({ sites, plain }: Shape, { members }: Family, role: 'getter' | 'setter'): Evidence | undefined {
  const below = members.find(
    (member) =>
      plain.includes(member) &&
      !member.facts.accessor?.body?.relays &&
      sites.some((site) => isHook(site[role]) && members.includes(site[role]) && member.owner.is(site.owner)),
  );
  return (
    below &&
    certain(
      'overridden',
      locate(below),
      `overrides the logic of ${below.facts.name}() with the bare field, which a subclass cannot do to a hook.`,
    )
  );
}

function objectToGetters(shape: Shape): Objection | undefined {
  const { sites, plain, getters } = shape;
  for (const { getter, field, root, owner } of sites) {
    if (getter && (field?.facts.hooks ?? root?.facts.hooks)) {
      return certain('existing-hooks', locate(getter), `has logic of its own beside the hooks of $${shape.name}.`);
    }
    if (!isHook(getter)) continue;
    if (root?.facts.visibility === 'public') {
      return certain(
        'raw-read',
        locate(root),
        `declares $${root.facts.name} public, so any code may read it without the getter.`,
      );
    }
    if (!root || root.owner === owner) continue;
    if (!membersOf(getters).some((member) => root.owner.is(member.owner) || plain.includes(member))) {
      return certain(
        'inherited-field',
        locate(root),
        `declares $${root.facts.name} for a wider hierarchy than the getter's.`,
      );
    }
  }
  const copied = sites.find(({ field, root }) => !field && root?.facts.default && !root.facts.default.portable);
  if (copied?.root && copied.getter) return unrepeatableDefault(copied.root);
  return getters.map((family) => plainBelowHook(shape, family, 'getter')).find(Boolean);
}

function unrepeatableDefault(root: Field): Evidence {
  return certain(
    'overridden',
    locate(root),
    `gives $${root.facts.name} a default that a subclass would have to repeat to add its hook.`,
  );
}

function objectToSetter(shape: Shape, family: Family): Objection | undefined {
  const evidence =
    family.members.map((member) => objectToSetterMember(shape, family, member)).find(Boolean) ??
    plainBelowHook(shape, family, 'setter');
  return evidence && { ...evidence, setter: family };
}

function objectToSetterMember(
  { sites, roots, name, getters }: Shape,
  family: Family,
  member: Method,
): Evidence | undefined {
  const site = sites.find((candidate) => candidate.setter === member);
  const root = roots.find((candidate) => member.owner.is(candidate.owner));
  const mismatch = (message: string): Evidence =>
    certain('setter-mismatch', locate(member), `${member.facts.name}() ${message}.`);
  const declarations = sites.filter((other) => other.root && other.root === root).map((other) => other.field);
  const hooked = [site?.field, ...declarations].find(
    (field) => field?.facts.hooks && (site || RANK[writeVisibility(field)] < RANK[member.facts.visibility ?? 'public']),
  );
  if (hooked) {
    return certain(
      'existing-hooks',
      locate(hooked),
      `declares hooks for $${name} that ${member.facts.name}() would have to change.`,
    );
  }
  if (root?.facts.readonly) {
    return certain('readonly', locate(root), `declares $${root.facts.name} readonly, so only its class can write it.`);
  }
  if (root && !family.members.some((other) => root.owner.is(other.owner))) {
    return mismatch(`exists only in a subclass of ${root.owner.name}, which declares the field`);
  }
  if (!site) return undefined;
  if (member.facts.abstract) {
    return isHook(site.getter) || member.facts.visibility !== 'public'
      ? mismatch('is abstract where the property cannot be')
      : undefined;
  }
  if (!root) {
    const hasGetter =
      sites.some((other) => isHook(other.getter) && member.owner.is(other.owner)) &&
      getters.length > 0 &&
      (!site.getter || isHook(site.getter));
    return hasGetter && usesIn(member).some(({ facts }) => facts.own)
      ? undefined
      : mismatch('has no getter or field to pair with');
  }
  if (writeVisibility(root) === 'public') {
    return certain(
      'raw-write',
      locate(root),
      `declares $${root.facts.name} public, so any code may write it without the setter.`,
    );
  }
  if (!site.field && root.facts.default && !root.facts.default.portable) return unrepeatableDefault(root);
  // PHP gives a hooked property storage only if a hook names it.
  const keepsStorage =
    site.owner !== root.owner ||
    usesIn(member).some(
      ({ facts, scope }) => facts.own && scope === member && facts.name === root.facts.name && facts.access !== 'read',
    );
  return keepsStorage ? undefined : mismatch(`does not itself write $this->${root.facts.name}`);
}

function writability({ sites, setters }: Shape, site: PropertySite): PropertySite['writable'] {
  const { owner, root } = site;
  const isAbove = (member: Method): boolean => (root?.owner ?? owner).is(member.owner);
  const bySetter = membersOf(setters.filter(({ members }) => members.some(isAbove)))
    .filter(isAbove)
    .map(({ facts }) => facts.visibility ?? 'public');
  if (!root) return widest(site.writable, ...bySetter);
  const lineage = sites.filter((other) => other.root === root);
  const declared = lineage.flatMap((other) =>
    other.field && owner.is(other.owner) ? [writeVisibility(other.field)] : [],
  );
  // `private(set)` makes a property final.
  return widest(...declared, ...bySetter, lineage.length > 1 && !root.facts.hooks ? 'protected' : 'none');
}
