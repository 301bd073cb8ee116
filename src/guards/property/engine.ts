import { locate, type ClassInfo } from '../../project/model.js';
import { backtracesWith } from '../backtraces.js';
import { gainsType, isHooked, isNarrowed } from '../change.js';
import { certain, possible, suspected } from '../evidence.js';
import type { Guard } from '../guard.js';
import { alwaysHasValue } from '../initialisation.js';
import { flowsShowing, seen } from './observed.js';

/** Guards on what PHP itself does differently once a class has a hook or one more property. */

const INTERVAL_PROPERTY = /^(?:[ymdhisf]|days|invert|from_string|date_string)$/;

/** Some of PHP's own classes answer for properties themselves, before any declaration or hook. */
export const nativeProperty: Guard = ({ owner, name }) => {
  const ancestors = INTERVAL_PROPERTY.test(name) ? ['SimpleXMLElement', 'DateInterval'] : ['SimpleXMLElement'];
  return ancestors.flatMap((ancestor) =>
    owner.family
      .filter((member) => member.isA(ancestor))
      .map((heir) =>
        certain('native-property', locate(heir), `extends ${ancestor}, which answers for $${name} itself.`),
      ),
  );
};

/** `foreach ($this as &$value)` throws once any property is hooked, and may store anything in each. */
export const loopByReference: Guard = function* (change, { project: { observers } }) {
  const { owner, name } = change;
  if (!isHooked(change) && !isNarrowed(change) && !gainsType(change)) return;
  for (const flow of observers.all('foreach-reference', owner)) {
    if (!flow.class.isA('Traversable')) yield seen('indirect-write', flow, `take a reference to $${name}`);
  }
};

/** A listing leaves out an uninitialised property, but shows it as null once it has a set hook. */
export const listedUnset: Guard = function* ({ owner, name, field, setHook }, { project }) {
  if (!field || !setHook) return;
  for (const flow of flowsShowing(['vars', 'json', 'walk', 'foreach', 'dump'], owner, project)) {
    if (flow.kind === 'dump' && !flow.by.startsWith('var_export')) continue;
    if (alwaysHasValue(field, project)) return;
    yield seen('state-observed', flow, `list $${name} before it has a value`);
  }
};

/** A lazy proxy may stand for an instance of a parent class only while it has no property more. */
export const lazyProxy: Guard = function* ({ owner, name, field }, { project: { observers } }) {
  const standsForParent = (proxied: ClassInfo): boolean => {
    for (let heir = proxied; heir.parent && heir.fields.size === 0; heir = heir.parent) {
      if (!heir.parent.is(owner)) return true;
    }
    return false;
  };
  const message = `makes a lazy proxy that may stand for an instance of a parent class, which has no $${name}.`;
  for (const flow of field ? [] : observers.all('lazy-proxy', owner)) {
    if (standsForParent(flow.class)) yield suspected('reflection', flow, message);
  }
};

/** A backtrace names a hook `$name::set`, where it named the method. */
export const backtraceRead: Guard = ({ hookBodies }, { project }) =>
  hookBodies.flatMap((body) => {
    const message = `reads a backtrace that may hold ${body.facts.name}(), which has another name as a hook.`;
    return backtracesWith([body], project).map((call) => possible('caller-check', locate(call), message));
  });
