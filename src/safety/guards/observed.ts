import type { ClassInfo } from '../../index/class-info.js';
import { locate, type Field } from '../../index/model.js';
import type { Sighting } from '../../index/observers.js';
import type { Project } from '../../index/project.js';
import { refusesSerialisation } from '../../index/sight.js';
import { blocked, type Blocker } from '../blocker.js';
import { isExposed, isRenamed, isReshaped, type Guard, type PropertyChange } from '../change.js';

/** Guards against code that looks at the object from outside, and would see that a property is new, public or hooked. */

export function seen(
  reason: Blocker['reason'],
  sighting: Sighting | undefined,
  consequence: string,
): Blocker | undefined {
  return (
    sighting && blocked(reason, sighting.location, `hands a ${sighting.class.name} to ${sighting.by}, ${consequence}.`)
  );
}

/** `json_encode`, `get_object_vars` and `foreach` list the properties that their scope can see, and run get hooks. */
export const listed: Guard = (change, { project: { observers } }) => {
  const { owner, field, name } = change;
  const differs = ({ inside }: Sighting): boolean => {
    const sawIt =
      inside && field && (field.facts.visibility === 'private' ? inside.sharesScopeWith(field.owner) : true);
    return isReshaped(change) || (isExposed(change) && !sawIt);
  };
  const sighting =
    observers.find('json', owner, differs) ??
    observers.find('vars', owner, differs) ??
    observers.find('foreach', owner, (found) => !found.class.isA('Traversable') && differs(found)) ??
    (isExposed(change) || change.getHook ? observers.findProperty('column', owner, name) : undefined);
  return seen('state-observed', sighting, `which would now see $${name}`);
};

/** Casts and dumps show storage, with each name marked by its visibility. `var_export` also runs hooks. */
export const dumped: Guard = (change, { project: { observers } }) => {
  const storageDiffers = change.field !== undefined && isExposed(change);
  const sighting =
    (storageDiffers
      ? (observers.find('cast', change.owner) ?? observers.find('serialized-text', change.owner))
      : undefined) ??
    observers.find(
      'dump',
      change.owner,
      ({ by }) => storageDiffers || (by.startsWith('var_export') && isReshaped(change)),
    );
  return seen('state-observed', sighting, `which would show $${change.name} differently`);
};

/** Whether the file of a sighting calls one of the methods of `ReflectionProperty` that the pattern matches. */
function asks({ file }: Sighting, methods: RegExp): boolean {
  return file.calls.some(({ facts }) => methods.test(facts.name));
}

const ASKS_SHAPE =
  /^(?:is(?:public|private|protected|final)|getmodifiers|(?:get|has)type|getdoccomment|isinitialized)$/;

/** A bare `getProperties()` lists the same names afterwards, unless a subclass comes to inherit one. */
function onlyLists(sighting: Sighting): boolean {
  return sighting.by === 'getProperties()' && !asks(sighting, ASKS_SHAPE);
}

/** Code that looks for attributes on properties, and touches no value, passes over a property that has none. */
function seeksAttributes(sighting: Sighting): boolean {
  return asks(sighting, /^getattributes$/) && !asks(sighting, /^[gs]et(?:raw|default)?value$/);
}

function mayWrite(sighting: Sighting): boolean {
  return sighting.by === 'a database fetch' || sighting.pattern !== '*' || asks(sighting, /^setvalue$/);
}

/** Whether reflection or a database fetch may store anything at all in the field. */
export function isReflectedInto({ owner, facts }: Field, { observers }: Project): boolean {
  return !!(
    observers.findProperty('reflect-property', owner, facts.name, mayWrite) ??
    observers.find('reflect-properties', owner, mayWrite)
  );
}

export const reflected: Guard = (change, { project: { observers } }) => {
  const { owner, name, field } = change;
  const names = [name, field?.facts.name ?? name];
  const byName = (kind: 'reflect-property' | 'property-check'): Sighting | undefined =>
    names.map((wanted) => observers.findProperty(kind, owner, wanted)).find(Boolean);
  const sighting =
    observers.find(
      'reflect-properties',
      owner,
      (found) =>
        (!seeksAttributes(found) || field?.facts.layout?.attributes === true) &&
        (!onlyLists(found) ||
          isReshaped(change) ||
          change.setHook ||
          (field?.facts.visibility === 'private' && found.class !== owner)),
    ) ??
    (isReshaped(change) || change.setHook ? byName('reflect-property') : undefined) ??
    (isExposed(change)
      ? observers.findProperty(
          'reflect-property',
          owner,
          name,
          (found) => found.pattern === name && asks(found, ASKS_SHAPE),
        )
      : undefined) ??
    // `setValue` writes from the scope of the class that the reflector was made for, which `private(set)` shuts out of a parent.
    (isExposed(change) && change.writable === 'private'
      ? observers.findProperty('reflect-property', owner, name, (found) => found.class !== owner && mayWrite(found))
      : undefined) ??
    (!field || isRenamed(change) ? byName('property-check') : undefined) ??
    // A subclass does not have its parent's private properties.
    (field?.facts.visibility === 'private'
      ? observers.findProperty(
          'property-check',
          owner,
          name,
          (found) => found.class !== owner && owner.facts.form !== 'trait',
        )
      : undefined);
  return seen('reflection', sighting, `which would find $${name} changed`);
};

const SERIAL_METHODS = ['__sleep', '__wakeup', '__serialize', '__unserialize', 'unserialize'];

/** Any sign that objects of the class are stored by `serialize()`. */
export function findSerialisation(owner: ClassInfo, { observers }: Project): Blocker | undefined {
  const sleep = owner.implementations('__sleep');
  if (
    owner.findMethod('__sleep') &&
    sleep.every(refusesSerialisation) &&
    owner.implementations('__serialize').length === 0
  )
    return undefined;
  const sighting = observers.find('serialize', owner) ?? observers.find('unserialize', owner);
  if (sighting) return seen('serialized', sighting, 'and data stored before the migration would no longer load');
  for (const relative of owner.relatives) {
    const method =
      relative.file.origin === 'builtin'
        ? undefined
        : SERIAL_METHODS.map((key) => relative.methods.get(key)).find((found) => found && !refusesSerialisation(found));
    if (method)
      return blocked(
        'serialized',
        locate(method),
        `declares ${method.facts.name}(), and data stored before the migration would no longer load.`,
      );
  }
  return undefined;
}

/** Old data loses the value of a field that was renamed, or that was private in a parent of the stored class. */
export function losesStoredData(change: PropertyChange): boolean {
  const { field } = change;
  const hasSubclasses = field?.owner.descendants.some(({ parent }) => parent?.is(field.owner));
  return isRenamed(change) || (field?.facts.visibility === 'private' && !!hasSubclasses);
}

export const serialized: Guard = (change, { project }) =>
  losesStoredData(change) ? findSerialisation(change.owner, project) : undefined;

/** Stored data and the expected output of a dump hold each name with its visibility. */
export const speltOut: Guard = (change, { project }) => {
  const { field, owner } = change;
  const mention =
    field && isExposed(change)
      ? project.catalogue.findMention(`\0${field.facts.name}`, (_, file) => namesClass(file.path, owner, project))
      : undefined;
  return (
    mention &&
    blocked(
      'state-observed',
      mention.location,
      `spells out $${field?.facts.name} with its visibility, as a dump or stored data does.`,
    )
  );
};

function namesClass(path: string, owner: ClassInfo, project: Project): boolean {
  const source = project.input.source(path);
  return owner.family.some(({ name }) => source.includes(name.slice(name.lastIndexOf('\\') + 1)));
}
