import { referencesOf } from '../facts/text/read-text.js';
import { shortName } from '../facts/type-ref.js';
import { isExposed, isRenamed } from '../guards/change.js';
import { blocked } from '../guards/evidence.js';
import type { Guard } from '../guards/guard.js';
import { locate, type ClassInfo, type Field } from '../project/model.js';
import type { Project } from '../query/project.js';
import { gainsType, isHooked, isNarrowed } from './accessor-names.js';
import { findMark, mappedAs, mappingsOf, markedWith, perProject, type Marks } from './marks.js';
import { callsNamed } from './usage.js';
import { describeRequirement, isMet, type Requirement } from './versions.js';

/** Doctrine reads and writes the fields of an entity by reflection, and stands a lazy object in for one that is not loaded. */

/** Earlier versions throw on a hooked field, or run its hooks when they load a row. */
const RAW_ACCESS: Requirement = { packages: ['doctrine/orm'], since: ['3.4'] };
/** The proxies of version 2 are subclasses that unset each public property, which `private(set)` forbids. */
const GHOST_PROXIES: Requirement = { packages: ['doctrine/orm'], since: ['3.0'] };
/** Older ghosts fill a public property from the subclass too. */
const ASYMMETRIC_GHOSTS: Requirement = { packages: ['symfony/var-exporter'], since: ['6.4.45', '7.3'] };
const NATIVE_BY_DEFAULT: Requirement[] = [
  { packages: ['doctrine/doctrine-bundle'], since: ['3.0'] },
  { packages: ['doctrine/orm'], since: ['4.0'] },
];

/** Old annotation readers need no import, so the bare names count too. */
const MAPPING = /^Doctrine\\(?:ORM|ODM\\\w+)\\Mapping\\|(?:^|\\)(?:Entity|MappedSuperclass|Embeddable)$/;

export const entities = perProject((project): Marks => {
  const loaders = (project.catalogue.methods.get('loadmetadata') ?? []).filter(({ facts }) => facts.static);
  const byCode = loaders.map((method) => [method.owner, locate(method)] as const);
  return new Map([...byCode, ...mappedAs(project, 'entity', 'embeddable'), ...markedWith(project, MAPPING)]);
});

const embeddables = perProject(
  (project): Marks => new Map([...mappedAs(project, 'embeddable'), ...markedWith(project, /(?:^|\\)Embeddable$/)]),
);
const documents = perProject((project) => markedWith(project, /^Doctrine\\ODM\\/));
const entityMappings = perProject((project) => mappingsOf(project, 'entity'));

const hasNativeLazyObjects = perProject((project) => {
  const switches = callsNamed(project, 'enablenativelazyobjects');
  const switchedOn = switches.some(
    ({ file }) => !/enableNativeLazyObjects\(\s*false/i.test(project.input.source(file.path)),
  );
  const isConfigured =
    switchedOn ||
    referencesOf(project).nativeLazyObjects ||
    NATIVE_BY_DEFAULT.some((requirement) => isMet(requirement, project));
  return isConfigured && isMet(RAW_ACCESS, project);
});

function isIdentifier({ owner, facts: { name, annotations = [] } }: Field, project: Project): boolean {
  const body = findMark(entityMappings(project), owner)?.body;
  if (body === undefined) {
    return (
      annotations.some((annotation) => shortName(annotation) === 'Id') || (annotations.length === 0 && name === 'id')
    );
  }
  const declared = [...body.matchAll(/<id\s[^<>]*|^([ \t]+)id:.*(?:\r?\n\1[ \t].*)*/gm)]
    .map(([text]) => text)
    .join(' ');
  return declared.split(/\W+/).includes(name);
}

export const entityField: Guard = (change, { project }) => {
  const { owner, field, name } = change;
  const location = field && findMark(entities(project), owner);
  if (!field || !location) return undefined;
  if (isRenamed(change)) {
    return blocked(
      'orm-mapping',
      location,
      `maps ${owner.name}, so queries and columns may know the field as ${field.facts.name}.`,
    );
  }
  if (gainsType(change)) {
    return blocked(
      'orm-mapping',
      location,
      `maps ${owner.name}, so Doctrine may store a value of another type in $${name}.`,
    );
  }
  // Doctrine stores null in a field that cannot hold it by unsetting the field: an identifier on removal, an empty embeddable on loading.
  const isNullable = field.facts.type?.ref.some((part) => part === 'null' || part === 'mixed') ?? true;
  const mayBeUnset =
    isHooked(change) && (isIdentifier(field, project) || (!isNullable && findMark(embeddables(project), owner)));
  if (!mayBeUnset) return undefined;
  return blocked(
    'orm-mapping',
    locate(field),
    `declares $${name}, which Doctrine may unset, and PHP forbids that on a hooked property.`,
  );
};

export const entityHooks: Guard = (change, { project }) => {
  const { owner } = change;
  const location = isHooked(change) ? findMark(entities(project), owner) : undefined;
  if (!location) return undefined;
  if (findMark(documents(project), owner)) {
    return blocked('orm-mapping', location, `maps ${owner.name} as a document, whose hydrator may run hooks.`);
  }
  if (hasNativeLazyObjects(project)) return undefined;
  const needed = isMet(RAW_ACCESS, project)
    ? 'native lazy objects switched on'
    : `${describeRequirement(RAW_ACCESS, project)} with native lazy objects`;
  return blocked('framework-version', location, `maps ${owner.name}, where a hook needs ${needed}.`);
};

/** `ReflectionProperty::setValue()` writes from the scope of the class that it was made for, and older versions make it for the subclass. */
export const inheritedEntityField: Guard = (change, { project }) => {
  const { field, name, writable } = change;
  const marks = entities(project);
  if (
    !field ||
    !(isExposed(change) || isNarrowed(change)) ||
    writable !== 'private' ||
    marks.size === 0 ||
    isMet(RAW_ACCESS, project)
  ) {
    return undefined;
  }
  const heir = field.owner.descendants.find(
    ({ parent, ancestors }) => parent?.is(field.owner) && [...ancestors].some((ancestor) => marks.has(ancestor)),
  );
  const needed = describeRequirement(RAW_ACCESS, project);
  const evidence = `declares an entity that inherits $${name}, which Doctrine can fill despite private(set) from ${needed}.`;
  return heir && blocked('framework-version', locate(heir), evidence);
};

export const entityProxy: Guard = (change, { project }) => {
  const { owner, field, writable } = change;
  if (!field || !(isExposed(change) || isNarrowed(change)) || writable === 'public') return undefined;
  const marks = entities(project);
  const isProxied = (member: ClassInfo): boolean =>
    marks.has(member) && !member.facts.final && !embeddables(project).has(member);
  const proxied = marks.size > 0 ? owner.family.find(isProxied) : undefined;
  const location = proxied && marks.get(proxied);
  if (!location || hasNativeLazyObjects(project)) return undefined;
  const hasGhosts = isMet(GHOST_PROXIES, project);
  // A proxy holds its identifier from the start, and as a subclass it may write and unset what is `protected(set)`.
  if (writable === 'protected' || isIdentifier(field, project) || (hasGhosts && isMet(ASYMMETRIC_GHOSTS, project))) {
    return undefined;
  }
  const needed = describeRequirement(hasGhosts ? ASYMMETRIC_GHOSTS : GHOST_PROXIES, project);
  return blocked(
    'framework-version',
    location,
    `maps ${proxied.name}, whose proxies handle private(set) from ${needed}.`,
  );
};
