import type { Flow, Observers } from '../../graph/ask/observers.js';
import type { SinkKind } from '../../graph/ask/sinks.js';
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
  const byName = observers.findMember('reflect-property', owner, facts.name, mayWrite);
  return (byName ?? observers.find('reflect-properties', owner, mayWrite)) !== undefined;
}

export const reflected: Guard = function* (change, { project: { observers } }) {
  // An interface's property only says what its classes have, and theirs are judged by themselves.
  if (change.owner.facts.form === 'interface') return;
  for (const find of [listings, reflectors, checks]) {
    for (const flow of find(change, observers)) yield seen('reflection', flow, `find $${change.name} changed`);
  }
};

/** Code that goes through all properties. */
function* listings(change: PropertyChange, observers: Observers): Generator<Flow> {
  const { owner, field } = change;
  for (const flow of observers.all('reflect-properties', owner)) {
    if (seeksAttributes(flow) && !field?.facts.layout?.attributes) continue;
    const comesToInherit = field?.facts.visibility === 'private' && flow.class !== owner;
    const runsHook = change.setHook && (mayWrite(flow) || !hasCall(flow.file, /^getname$/));
    if (!onlyLists(flow) || isReshaped(change) || runsHook || comesToInherit) yield flow;
  }
}

/** A `ReflectionProperty` of this property. */
function* reflectors(change: PropertyChange, observers: Observers): Generator<Flow> {
  const { owner, name, writable } = change;
  if (isReshaped(change) || change.setHook) {
    yield* byEitherName('reflect-property', change, observers);
    return;
  }
  for (const flow of isExposed(change) ? observers.all('reflect-property', owner, name) : []) {
    const asksShape = flow.pattern === name && hasCall(flow.file, ASKS_SHAPE);
    // `setValue` writes from the scope of the class that the reflector was made for, which may be a subclass.
    if (asksShape || (writable === 'private' && flow.class !== owner && mayWrite(flow))) yield flow;
  }
}

/** `property_exists()` and its kin. */
function* checks(change: PropertyChange, observers: Observers): Generator<Flow> {
  const { owner, name, field } = change;
  if (!field || isRenamed(change)) {
    yield* byEitherName('property-check', change, observers);
    return;
  }
  if (field.facts.visibility !== 'private' || owner.facts.form === 'trait') return;
  // A subclass does not have its parent's private properties.
  for (const flow of observers.all('property-check', owner, name)) if (flow.class !== owner) yield flow;
}

function* byEitherName(kind: SinkKind, { owner, name, field }: PropertyChange, observers: Observers): Generator<Flow> {
  for (const either of new Set([name, field?.facts.name ?? name])) yield* observers.all(kind, owner, either);
}
