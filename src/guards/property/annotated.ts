import { traceAt } from '../../base/trace.js';
import { locateText } from '../../facts/text/references.js';
import { shortName } from '../../facts/type-ref.js';
import { locate } from '../../project/model.js';
import { placesOf, referencesOf } from '../../query/references.js';
import { unknownAnnotation } from '../annotations.js';
import { isHooked } from '../change.js';
import { possible } from '../evidence.js';
import type { Guard } from '../guard.js';
import { outsideWriteGuard } from '../patterns/outside-writes.js';

/** Guards against code that finds a field by its annotation, or by its name in configuration. */

const INJECTED = /^@(?:required|inject|persistent)$|\\(?:Required|Inject|Persistent|Parameter)$/i;

/** Whatever acts on an annotated field does so by reflection, which runs hooks. */
export const annotatedField: Guard = (change, { project }) => {
  const { field } = change;
  if (!field || !isHooked(change)) return [];
  const annotation = unknownAnnotation(field, project.frameworks);
  if (!annotation) return [];
  const message = `marks $${field.facts.name} with ${shortName(annotation)}, and reflection may run its hooks.`;
  return [possible('annotated', locate(field), message)];
};

/** A container assigns to a public field from outside, whatever a docblock says of it. */
export const injectedField: Guard = outsideWriteGuard(({ name, field }, project) => {
  const configured = placesOf(referencesOf(project).assigned.get(name)).map(locateText);
  const isInjected = field?.facts.annotations?.some((annotation) => INJECTED.test(annotation));
  return [...configured, ...(field && isInjected ? [locate(field)] : [])].map((place) => traceAt(place, 'possible'));
});
