import type { Flow } from '../../flow/observers.js';
import { refusesSerialisation } from '../../flow/traversal.js';
import { locate, type ClassInfo, type Field } from '../../project/model.js';
import type { Project } from '../../query/project.js';
import { isExposed, isRenamed, isReshaped, type PropertyChange } from '../change.js';
import { blocked, type Evidence } from '../evidence.js';
import type { Guard } from '../guard.js';

/** Guards against code that looks at the object from outside, and would see that a property is new, public or hooked. */

export function seen(reason: Evidence['reason'], flow: Flow | undefined, consequence: string): Evidence | undefined {
  return flow && blocked(reason, flow.location, `hands a ${flow.class.name} to ${flow.by}, ${consequence}.`);
}

/** `json_encode`, `get_object_vars` and `foreach` list the properties that their scope can see, and run get hooks. */
export const listed: Guard = (change, { project: { observers } }) => {
  const { owner, field, name } = change;
  const differs = ({ inside }: Flow): boolean => {
    const sawIt =
      inside && field && (field.facts.visibility === 'private' ? inside.sharesScopeWith(field.owner) : true);
    return isReshaped(change) || (isExposed(change) && !sawIt);
  };
  const flow =
    observers.find('json', owner, differs) ??
    observers.find('vars', owner, differs) ??
    observers.find('foreach', owner, (found) => !found.class.isA('Traversable') && differs(found)) ??
    (isExposed(change) || change.getHook ? observers.findProperty('column', owner, name) : undefined);
  return seen('state-observed', flow, `which would now see $${name}`);
};

/** Casts and dumps show storage, with each name marked by its visibility. `var_export` also runs hooks. */
export const dumped: Guard = (change, { project: { observers } }) => {
  const storageDiffers = change.field !== undefined && isExposed(change);
  const flow =
    (storageDiffers
      ? (observers.find('cast', change.owner) ?? observers.find('serialized-text', change.owner))
      : undefined) ??
    observers.find(
      'dump',
      change.owner,
      ({ by }) => storageDiffers || (by.startsWith('var_export') && isReshaped(change)),
    );
  return seen('state-observed', flow, `which would show $${change.name} differently`);
};

/** Whether the file of a sighting calls one of the methods of `ReflectionProperty` that the pattern matches. */
function asks({ file }: Flow, methods: RegExp): boolean {
  return file.calls.some(({ facts }) => methods.test(facts.name));
}

const ASKS_SHAPE =
  /^(?:is(?:public|private|protected|final)|getmodifiers|(?:get|has)type|getdoccomment|isinitialized)$/;

/** A bare `getProperties()` lists the same names afterwards, unless a subclass comes to inherit one. */
function onlyLists(flow: Flow): boolean {
  return flow.by === 'getProperties()' && !asks(flow, ASKS_SHAPE);
}

/** Code that looks for attributes on properties, and touches no value, passes over a property that has none. */
function seeksAttributes(flow: Flow): boolean {
  return asks(flow, /^getattributes$/) && !asks(flow, /^[gs]et(?:raw|default)?value$/);
}

function mayWrite(flow: Flow): boolean {
  return flow.by === 'a database fetch' || flow.pattern !== '*' || asks(flow, /^setvalue$/);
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
  const byName = (kind: 'reflect-property' | 'property-check'): Flow | undefined =>
    names.map((wanted) => observers.findProperty(kind, owner, wanted)).find(Boolean);
  const flow =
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
  return seen('reflection', flow, `which would find $${name} changed`);
};

const SERIAL_METHODS = ['__sleep', '__wakeup', '__serialize', '__unserialize', 'unserialize'];

/** Any sign that objects of the class are stored by `serialize()`. */
export function findSerialisation(owner: ClassInfo, { observers }: Project): Evidence | undefined {
  const sleep = owner.implementations('__sleep');
  if (
    owner.findMethod('__sleep') &&
    sleep.every(refusesSerialisation) &&
    owner.implementations('__serialize').length === 0
  ) {
    return undefined;
  }
  const flow = observers.find('serialize', owner) ?? observers.find('unserialize', owner);
  if (flow) return seen('serialized', flow, 'and data stored before the migration would no longer load');
  for (const relative of owner.relatives) {
    const method =
      relative.file.origin === 'builtin'
        ? undefined
        : SERIAL_METHODS.map((key) => relative.methods.get(key)).find((found) => found && !refusesSerialisation(found));
    if (method) {
      return blocked(
        'serialized',
        locate(method),
        `declares ${method.facts.name}(), and data stored before the migration would no longer load.`,
      );
    }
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
