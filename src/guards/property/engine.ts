import { locate } from '../../project/model.js';
import { findBacktrace } from '../backtraces.js';
import { gainsType, isHooked, isNarrowed } from '../change.js';
import { certain, possible, suspected } from '../evidence.js';
import type { Guard } from '../guard.js';
import { alwaysHasValue } from '../initialisation.js';
import { seen } from './observed.js';

/** Guards on what PHP itself does differently once a class has a hook or one more property. */

const INTERVAL_PROPERTY = /^(?:[ymdhisf]|days|invert|from_string|date_string)$/;

/** Some of PHP's own classes answer for properties themselves, before any declaration or hook. */
export const nativeProperty: Guard = ({ owner, name }) => {
  const ancestors = INTERVAL_PROPERTY.test(name) ? ['SimpleXMLElement', 'DateInterval'] : ['SimpleXMLElement'];
  for (const ancestor of ancestors) {
    const heir = owner.family.find((member) => member.isA(ancestor));
    if (heir) {
      return certain('native-property', locate(heir), `extends ${ancestor}, which answers for $${name} itself.`);
    }
  }
  return undefined;
};

/** `foreach ($this as &$value)` throws once any property is hooked, and may store anything in each. */
export const loopByReference: Guard = (change, { project: { observers } }) => {
  const { owner, name } = change;
  if (!isHooked(change) && !isNarrowed(change) && !gainsType(change)) return undefined;
  const flow = observers.find('foreach-reference', owner, (found) => !found.class.isA('Traversable'));
  return seen('indirect-write', flow, `which takes a reference to $${name}`);
};

/** A listing leaves out an uninitialised property, but shows it as null once it has a set hook. */
export const listedUnset: Guard = ({ owner, name, field, setHook }, { project }) => {
  if (!field || !setHook) return undefined;
  const { observers } = project;
  const flow =
    observers.find('vars', owner) ??
    observers.find('json', owner) ??
    observers.find('foreach', owner, (found) => !found.class.isA('Traversable')) ??
    observers.find('dump', owner, ({ by }) => by.startsWith('var_export'));
  if (!flow || alwaysHasValue(field, project)) return undefined;
  return seen('state-observed', flow, `which would list $${name} before it has a value`);
};

/** A lazy proxy may stand for an instance of a parent class only while it has no property more. */
export const lazyProxy: Guard = ({ owner, name, field }, { project: { observers } }) => {
  if (field) return undefined;
  const flow = observers.find('lazy-proxy', owner, ({ class: proxied }) => {
    for (let heir = proxied; heir.parent && heir.fields.size === 0; heir = heir.parent) {
      if (!heir.parent.is(owner)) return true;
    }
    return false;
  });
  const message = `makes a lazy proxy that may stand for an instance of a parent class, which has no $${name}.`;
  return flow && suspected('reflection', flow, message);
};

/** A backtrace names a hook `$name::set`, where it named the method. */
export const backtraceRead: Guard = ({ hookBodies }, { project }) => {
  for (const body of hookBodies) {
    const call = findBacktrace(body, project);
    const message = `reads a backtrace that may hold ${body.facts.name}(), which has another name as a hook.`;
    if (call) return possible('caller-check', locate(call), message);
  }
  return undefined;
};
