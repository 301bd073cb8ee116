import type { Flow, Observers } from '../../flow/observers.js';
import type { SinkKind } from '../../flow/sinks.js';
import type { Field } from '../../project/model.js';
import { hasCall } from '../../query/calls.js';
import type { Project } from '../../query/project.js';
import { isExposed, isRenamed, isReshaped, type PropertyChange } from '../change.js';
import type { Guard } from '../guard.js';
import { seen } from './observed.js';

/** Guards against reflection, which sees the shape of a property and runs its hooks. */

const ASKS_SHAPE =
  /^(?:is(?:public|private|protected|final)|getmodifiers|(?:get|has)type|getdoccomment|isinitialized)$/;

/** A bare `getProperties()` lists the same names afterwards, unless a subclass comes to inherit one. */
function onlyLists({ by, file }: Flow): boolean {
  return by === 'getProperties()' && !hasCall(file, ASKS_SHAPE);
}

/** Code that looks for attributes on properties, and touches no value, passes over a property that has none. */
function seeksAttributes({ file }: Flow): boolean {
  return hasCall(file, /^getattributes$/) && !hasCall(file, /^[gs]et(?:raw|default)?value$/);
}

function mayWrite({ by, pattern, file }: Flow): boolean {
  return by === 'a database fetch' || pattern !== '*' || hasCall(file, /^setvalue$/);
}

/** Whether reflection or a database fetch may store anything at all in the field. */
export function isReflectedInto({ owner, facts }: Field, { observers }: Project): boolean {
  const byName = observers.findProperty('reflect-property', owner, facts.name, mayWrite);
  return (byName ?? observers.find('reflect-properties', owner, mayWrite)) !== undefined;
}

export const reflected: Guard = (change, { project: { observers } }) => {
  // An interface's property only says what its classes have, and theirs are judged by themselves.
  if (change.owner.facts.form === 'interface') return undefined;
  const flow = findListing(change, observers) ?? findReflector(change, observers) ?? findCheck(change, observers);
  return seen('reflection', flow, `which would find $${change.name} changed`);
};

/** Code that goes through all properties. */
function findListing(change: PropertyChange, observers: Observers): Flow | undefined {
  const { owner, field } = change;
  return observers.find('reflect-properties', owner, (flow) => {
    if (seeksAttributes(flow) && !field?.facts.layout?.attributes) return false;
    const comesToInherit = field?.facts.visibility === 'private' && flow.class !== owner;
    return !onlyLists(flow) || isReshaped(change) || change.setHook || comesToInherit;
  });
}

/** A `ReflectionProperty` of this property. */
function findReflector(change: PropertyChange, observers: Observers): Flow | undefined {
  const { owner, name } = change;
  const meetsChange = isReshaped(change) || change.setHook;
  const any = meetsChange ? findByEitherName('reflect-property', change, observers) : undefined;
  if (any || !isExposed(change)) return any;

  const asksShape = (flow: Flow): boolean => flow.pattern === name && hasCall(flow.file, ASKS_SHAPE);
  const asking = observers.findProperty('reflect-property', owner, name, asksShape);
  if (asking || change.writable !== 'private') return asking;
  // `setValue` writes from the scope of the class that the reflector was made for, which may be a subclass.
  return observers.findProperty('reflect-property', owner, name, (flow) => flow.class !== owner && mayWrite(flow));
}

/** `property_exists()` and its kin. */
function findCheck(change: PropertyChange, observers: Observers): Flow | undefined {
  const { owner, name, field } = change;
  const isNew = !field || isRenamed(change);
  const any = isNew ? findByEitherName('property-check', change, observers) : undefined;
  if (any || field?.facts.visibility !== 'private') return any;
  // A subclass does not have its parent's private properties.
  const isOnSubclass = (flow: Flow): boolean => flow.class !== owner && owner.facts.form !== 'trait';
  return observers.findProperty('property-check', owner, name, isOnSubclass);
}

function findByEitherName(
  kind: SinkKind,
  { owner, name, field }: PropertyChange,
  observers: Observers,
): Flow | undefined {
  const names = [name, field?.facts.name ?? name];
  return names.map((either) => observers.findProperty(kind, owner, either)).find(Boolean);
}
