import { cached } from '../../base/maps.js';
import { builtinClassesWith } from '../../facts/builtins/signatures.js';
import { locateText, type TemplateCall } from '../../facts/text/references.js';
import { lower } from '../../facts/type-ref.js';
import type { ClassInfo, Method } from '../../project/model.js';
import { perProject } from '../../query/per-project.js';
import type { Project } from '../../query/project.js';
import { referencesOf } from '../../query/references.js';
import { mayBeReceiver } from '../../query/templates/template-values.js';
import { attributeOf, conventionalMethod, GETTER_PREFIXES, isSetter } from '../accessor-names.js';
import type { PropertyChange } from '../change.js';
import { possible } from '../evidence.js';
import type { MethodGuard } from '../guard.js';

/** A template has no types, so a call in it may change only if that is right for every class that it can mean. */

/** Ends the sentence "calls getName(), ..." where the property cannot stand for the call. */
export type CallObjection = (
  call: TemplateCall,
  method: Method,
  change: PropertyChange,
  project: Project,
) => string | undefined;

/** The calls in templates that reach the method, and would have to be written otherwise to reach the property. */
export function templateCallsTo(method: Method, property: string, project: Project): TemplateCall[] {
  const { calls } = referencesOf(project);
  if (calls.size === 0 || method.facts.visibility !== 'public') return [];
  const byAttribute = isFoundByAttribute(method) ? calls.get(lower(attributeOf(method))) : undefined;
  const found = [...(calls.get(method.facts.key) ?? []), ...(byAttribute?.filter(({ fallsBack }) => fallsBack) ?? [])];
  return [...new Set(found)].filter(({ called, name }) => called || name !== property);
}

/** `a.b` stops at the first of `b()`, `getB()`, `isB()` and `hasB()`. */
export function isFoundByAttribute(method: Method): boolean {
  const first = conventionalMethod(method.owner, ['', ...GETTER_PREFIXES], attributeOf(method));
  return !isSetter(method) && (!first || first.facts.key === method.facts.key);
}

/** Keeps the method unless each of its calls in the templates with that ending can become the property. */
export function templateCallGuard(ending: string, objectTo: CallObjection): MethodGuard {
  return function* (method, change, { project }) {
    const { name, key, accessor } = method.facts;
    const isGetter = !!accessor && !isSetter(method) && method.owner.methods.get(key) === method;
    for (const call of templateCallsTo(method, change.name, project)) {
      if (!lower(call.file.path).endsWith(ending)) continue;
      const location = locateText(call);
      if (!isGetter || project.isPublished(method.owner)) {
        yield possible('named-in-template', location, `may call ${name}().`);
        continue;
      }
      const objection = objectToForwarder(call, project) ?? objectTo(call, method, change, project);
      if (objection) yield possible('named-in-template', location, `may call ${name}(), ${objection}.`);
    }
  };
}

function objectToForwarder(call: TemplateCall, project: Project): string | undefined {
  const forwarders = (project.catalogue.methods.get('__call') ?? []).flatMap(({ owner }) => owner.family);
  const found = forwarders.find((owner) => !owner.findMethod(lower(call.name)) && mayBeReceiver(call, owner, project));
  return found && `which may go to the __call() of a ${found.name}`;
}

const declarers = perProject(() => new Map<string, ClassInfo[]>());

/** The classes of the project, of its dependencies and of PHP that have a method of this lower-case name. */
export function declarersOf(key: string, project: Project): ClassInfo[] {
  return cached(declarers(project), key, () => {
    const { catalogue, hierarchy, input } = project;
    const own = (catalogue.methods.get(key) ?? []).map(({ owner }) => owner);
    const names = [...builtinClassesWith(key), ...input.vendor.gettersNamed(key)];
    const foreign = names.map((name) => hierarchy.resolve(name)).filter(({ missing }) => !missing);
    return [...new Set([...own, ...foreign].flatMap(({ family }) => family))];
  });
}
