import { firstOf } from '../../base/lazy-search.js';
import { inFile, replace } from '../../edit/edit.js';
import { locateText, type TemplateCall } from '../../facts/text/references.js';
import { lower } from '../../facts/type-ref.js';
import { GETTER_PREFIXES } from '../../guards/accessor-names.js';
import { certain, possible, type Evidence } from '../../guards/evidence.js';
import { stubsOf } from '../../guards/method/doubles.js';
import { isFoundByAttribute, templateCallsTo } from '../../guards/patterns/template-calls.js';
import type { Method } from '../../project/model.js';
import type { Project } from '../../query/project.js';
import type { Rewrites } from '../calls/rewrites.js';
import type { PlannedProperty } from '../declarations/planned-property.js';
import type { PlanContext } from '../transform.js';

/** Adds the calls in templates to a getter's rewrites. A template changes only where that lets the method go. */
export function withTemplates<Property extends PlannedProperty, Callers extends Rewrites & { partners: Property[] }>(
  callers: Callers,
  getter: Method,
  property: Property,
  properties: Pick<Map<Method, Property>, 'get'>,
  context: PlanContext,
): Callers {
  const { project } = context;
  const calls = templateCallsTo(getter, property.name, project);
  if (calls.length === 0) return callers;
  const shared = firstOf(calls, (call) => findUnlike(call, property, properties, project));
  if (shared) return { ...callers, needs: withNeed(callers.needs, shared) };

  const meant = new Set(calls.filter(({ fallsBack }) => !fallsBack).flatMap((call) => methodsMeantBy(call, project)));
  const others = [...meant].flatMap((method) => properties.get(method) ?? []).filter((other) => other !== property);
  const joined = { ...callers, partners: [...callers.partners, ...others] };
  if (callers.needs.length > 0) return joined;

  const outside = calls.map(locateText).filter(({ path }) => !context.isEditable(path));
  const [first] = outside;
  if (first) {
    const need = certain('outside-callers', first, `calls ${getter.facts.name}(), and is outside the paths.`);
    return { ...joined, outside: [...callers.outside, ...outside], needs: [need] };
  }
  const edits = calls.flatMap(({ file, span }) => inFile(file.path, [replace(span, property.name)]));
  return { ...joined, edits: [...callers.edits, ...edits], rewritten: callers.rewritten + calls.length };
}

function withNeed(needs: Evidence[], need: Evidence): Evidence[] {
  return needs.some(({ reason }) => reason === need.reason) ? needs : [...needs, need];
}

function methodsMeantBy({ name, fallsBack }: TemplateCall, { catalogue }: Project): Method[] {
  const prefixed = fallsBack
    ? GETTER_PREFIXES.flatMap((prefix) => catalogue.methods.get(prefix + lower(name)) ?? [])
    : [];
  return [...(catalogue.methods.get(lower(name)) ?? []), ...prefixed.filter(isFoundByAttribute)];
}

/** A method that the call can mean, and for which it would have to be written in another way. */
function findUnlike(
  call: TemplateCall,
  property: PlannedProperty,
  properties: Pick<Map<Method, PlannedProperty>, 'get'>,
  project: Project,
): Evidence | undefined {
  const unlike = methodsMeantBy(call, project).find((method) => {
    const other = properties.get(method);
    if (!other) return !call.fallsBack;
    return other.name !== property.name || (other !== property && stubsOf(method, project).length > 0);
  });
  const message = `calls ${call.name} on what may also be a ${unlike?.owner.name}.`;
  return unlike && possible('named-in-template', locateText(call), message);
}
