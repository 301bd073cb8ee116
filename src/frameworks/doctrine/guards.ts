import { UNKNOWN, type Annotated, type Value } from '../../facts/facts.js';
import { attributeOf, snakeCase } from '../../guards/accessor-names.js';
import { gainsType, isExposed, isHooked, isNarrowed, isRenamed, type PropertyChange } from '../../guards/change.js';
import { untilUpgrade, certain, possible, traced, type Evidence } from '../../guards/evidence.js';
import type { Guard, MethodGuard } from '../../guards/guard.js';
import { suspectedIn, tracedIn } from '../../guards/patterns/class-evidence.js';
import { locate, type Call, type ClassInfo, type Field, type SourceFile, type Use } from '../../project/model.js';
import { callsNamed } from '../../query/calls.js';
import { findInFamily } from '../../query/class-traces.js';
import { consumersIn, isCall } from '../../query/consumers.js';
import { stringAt } from '../../query/literals.js';
import { perProject } from '../../query/per-project.js';
import type { Project } from '../../query/project.js';
import { declaredValuesOf } from '../../query/receivers/name-trail.js';
import { referencesOf } from '../../query/references.js';
import { describeRequirement, isMet, type Requirement } from '../../query/versions.js';
import { UNPROVEN } from '../../types/proof/proof.js';
import { NATIVE_LAZY_OBJECTS } from './configuration.js';
import { documents, embeddables, entities } from './entities.js';
import { isIdentifier, isMapped, loadedType, mayGetNull } from './fields.js';
import { mayGetProxy } from './proxies.js';

/** Doctrine reads and writes an entity's fields by reflection, and stands a lazy object in for one not yet loaded. */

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

function passesFalse({ file, facts }: Call): boolean {
  const term = file.term(facts.args[0] ?? UNKNOWN);
  return term[0] === 'type' && term[1][0] === 'false';
}

const hasNativeLazyObjects = perProject((project) => {
  const switches = callsNamed(project, 'enablenativelazyobjects');
  const switchingOff = switches.filter(passesFalse).map(({ file }) => file);
  const isOn =
    switches.some(({ file }) => !switchingOff.includes(file)) ||
    referencesOf(project).switches.has(NATIVE_LAZY_OBJECTS) ||
    NATIVE_BY_DEFAULT.some((requirement) => isMet(requirement, project));
  return isOn && isMet(RAW_ACCESS, project);
});

export const entityField: Guard = function* (change, { project }) {
  const { owner, field, name } = change;
  if (!field || !findInFamily(entities(project), owner)) return;
  const mapped = (consequence: string): Iterable<Evidence> =>
    suspectedIn('orm-mapping', entities(project), owner, `maps ${owner.name}, so ${consequence}.`);
  if (isRenamed(change)) yield* mapped(`queries and columns may know the field as ${field.facts.name}`);
  const loaded = loadedType(field, project);
  if (gainsType(change) && !project.proof.fits(loaded ?? UNPROVEN, change.type ?? UNPROVEN)) {
    yield* mapped(`Doctrine may store a value of another type in $${name}`);
  }
  if (!isHooked(change) || !mayBeUnset(field, owner, project)) return;
  const message = `declares $${name}, which Doctrine may unset, and PHP forbids that on a hooked property.`;
  yield possible('orm-mapping', locate(field), message);
};

/** Doctrine unsets a field that cannot hold the null of its row, and an identifier on removal. */
function mayBeUnset(field: Field, owner: ClassInfo, project: Project): boolean {
  if (isIdentifier(field, project)) return true;
  const isNullable = field.facts.type?.ref.some((part) => part === 'null' || part === 'mixed') ?? true;
  return !isNullable && mayGetNull(field, owner, project);
}

export const entityHooks: Guard = function* (change, { project }) {
  const { owner } = change;
  if (!isHooked(change) || !findInFamily(entities(project), owner)) return;
  yield* suspectedIn(
    'orm-mapping',
    documents(project),
    owner,
    `maps ${owner.name} as a document, whose hydrator may run hooks.`,
  );
  if (hasNativeLazyObjects(project) || findInFamily(documents(project), owner)) return;
  const needed = isMet(RAW_ACCESS, project)
    ? "Doctrine's native lazy objects"
    : `${describeRequirement(RAW_ACCESS, project)} with native lazy objects`;
  yield* untilUpgrade(
    needed,
    tracedIn(
      'framework-version',
      entities(project),
      owner,
      (would) => `maps ${owner.name}, where a hook ${would} need ${needed}.`,
    ),
  );
};

function changesVisibility(change: PropertyChange): boolean {
  return isExposed(change) || isNarrowed(change);
}

/** `setValue()` writes from the scope of the class that its reflector was made for: in older versions, the subclass. */
export const inheritedEntityField: Guard = (change, { project }) => {
  const { field, name, writable } = change;
  const all = entities(project);
  if (!field || !changesVisibility(change) || writable !== 'private') return [];
  if (all.size === 0 || isMet(RAW_ACCESS, project)) return [];
  const isEntity = ({ ancestors }: ClassInfo): boolean => [...ancestors].some((ancestor) => all.has(ancestor));
  const heirs = field.owner.descendants.filter((member) => member.parent?.is(field.owner) && isEntity(member));
  const needed = describeRequirement(RAW_ACCESS, project);
  const message = `declares an entity that inherits $${name}, which Doctrine can fill despite private(set) from ${needed}.`;
  return untilUpgrade(
    needed,
    heirs.map((heir) => certain('framework-version', locate(heir), message)),
  );
};

/** The entities with the class's members that a generated subclass may stand in for. */
function proxiedAmong({ family }: ClassInfo, project: Project): ClassInfo[] {
  const all = entities(project);
  return family.filter((member) => all.has(member) && !member.facts.final && !embeddables(project).has(member));
}

/** A proxy of version 2 loads its row for any method, but of the public properties only for the mapped ones. */
export const unloadedField: Guard = (change, { project }) => {
  const { owner, field, name } = change;
  const proxied = field && isExposed(change) ? proxiedAmong(owner, project) : [];
  if (!field || proxied.every((entity) => documents(project).has(entity)) || isMet(GHOST_PROXIES, project)) return [];
  const needed = describeRequirement(GHOST_PROXIES, project);
  if (!isMapped(field, project)) {
    if (!proxied.some((entity) => mayGetProxy(entity, project))) return [];
    const message = `declares $${name}, which has no mapping, so a proxy would not load for it before ${needed}.`;
    return untilUpgrade(needed, [certain('framework-version', locate(field), message)]);
  }
  if (field.facts.type || !isIdentifier(field, project)) return [];
  const message = `may give a proxy a string for $${name}, which only its getter makes an integer before ${needed}.`;
  return untilUpgrade(
    needed,
    looseReferences(proxied, project).map((reference) => possible('framework-version', locate(reference), message)),
  );
};

function looseReferences(proxied: ClassInfo[], project: Project): Call[] {
  return callsNamed(project, 'getreference').filter(({ file, facts: { args } }) => {
    const [className = UNKNOWN, identifier] = args;
    const isNamed = project.typeOf(file, className).atoms.some((atom) => proxied.includes(atom.class));
    return isNamed && identifier !== undefined && !project.proof.fits(project.proof.of(file, identifier), ['int']);
  });
}

export const entityProxy: Guard = function* (change, { project }) {
  const { owner, field, writable } = change;
  // A proxy holds its identifier from the start, and as a subclass it may write and unset what is `protected(set)`.
  if (!field || !changesVisibility(change) || writable === 'public' || writable === 'protected') return;
  const proxied = proxiedAmong(owner, project);
  if (proxied.length === 0 || hasNativeLazyObjects(project) || isIdentifier(field, project)) return;
  const missing = [GHOST_PROXIES, ASYMMETRIC_GHOSTS].find((requirement) => !isMet(requirement, project));
  if (!missing) return;
  const needed = describeRequirement(missing, project);
  const traces = proxied.flatMap((entity) => entities(project).get(entity) ?? []);
  yield* untilUpgrade(
    needed,
    traces.map((trace) =>
      traced(
        'framework-version',
        trace,
        (would) => `maps an entity whose proxies ${would} fail on private(set) before ${needed}.`,
      ),
    ),
  );
};

/** Mappings and migrations name columns. An array key, a text that is only compared and a query's parameter are no paths. */
function mayHoldPath(file: SourceFile, word: string, project: Project): boolean {
  const namesColumns = (owner: ClassInfo): boolean =>
    entities(project).has(owner) || owner.isA('Doctrine\\Migrations\\AbstractMigration');
  if (file.classes.length > 0 && file.classes.every(namesColumns)) return false;
  const { of, returners, shares } = consumersIn(file);
  const isNoPath = (value: Value): boolean => {
    const takes = (consumer: Value | Call | Use): boolean =>
      typeof consumer !== 'number' &&
      isCall(consumer) &&
      consumer.facts.name === 'setparameter' &&
      consumer.facts.args.lastIndexOf(value) === 0;
    const consumers = of.get(value) ?? (mayBeDeclared(file, value) ? undefined : []);
    return !returners.has(value) && !shares.has(value) && !!consumers?.every(takes);
  };
  return file.valuesOf('string').some((value) => stringAt(file, value) === word && !isNoPath(value));
}

/** As a constant, a default or an attribute's argument. */
function mayBeDeclared(file: SourceFile, value: Value): boolean {
  const members = file.facts.classes.flatMap((owner) => [owner, ...owner.fields]);
  const isAnnotated = ({ annotations = [] }: Annotated): boolean => annotations.some((name) => name.includes('\\'));
  return declaredValuesOf(file).includes(value) || [...members, ...file.facts.functions].some(isAnnotated);
}

/** Criteria, admin panels and data grids name an entity's members in strings. One spelt as the property finds it. */
export const entityPath: MethodGuard = function* (method, { name }, { project }) {
  if (!findInFamily(entities(project), method.owner)) return;
  const attribute = attributeOf(method);
  for (const spelling of new Set([attribute, snakeCase(attribute)].filter((other) => other !== name))) {
    const mentions = project.catalogue.mentionsOf(
      spelling,
      ({ kind, word }, file) =>
        kind === 'string' && word === spelling && file !== method.file && mayHoldPath(file, spelling, project),
    );
    const message = `has the string ${spelling}, which as a path may lead to ${method.facts.name}() and not to $${name}.`;
    for (const { location } of mentions) yield possible('property-path', location, message);
  }
};
