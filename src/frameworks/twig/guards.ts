import { firstOf } from '../../base/lazy-search.js';
import { locateText, type MemberReference } from '../../facts/text/references.js';
import { lower } from '../../facts/type-ref.js';
import { attributeOf, conventionalMethod, GETTER_PREFIXES, isAbsorbed, isSetter } from '../../guards/accessor-names.js';
import { concreteClasses, isExposed, replacesMagic, type PropertyChange } from '../../guards/change.js';
import { advised, possible, type Evidence } from '../../guards/evidence.js';
import type { Guard, GuardContext, MethodGuard } from '../../guards/guard.js';
import { alwaysHasValue } from '../../guards/initialisation.js';
import { isFoundByAttribute, templateCallsTo } from '../../guards/patterns/template-calls.js';
import { hasRivalMagic } from '../../guards/property/templates.js';
import type { Reason } from '../../guards/reasons/index.js';
import type { ClassInfo, Field, Method } from '../../project/model.js';
import type { Project } from '../../query/project.js';
import { placesOf, referencesOf } from '../../query/references.js';
import { describeRequirement, isMet, type Requirement } from '../../query/versions.js';
import { mayConcern } from '../../query/templates/views.js';

/**
 * Twig's `a.b` takes a public property of that very name, then a constant, then `b()`, `getB()`,
 * `isB()` or `hasB()` in any letter case, then `__call`. `a.b()` takes only the methods.
 */

export const PREFIXES = ['', ...GETTER_PREFIXES];

/** Before this, a property counts if it is set or shows in a cast. A virtual one that gives null does neither. */
const SEES_VIRTUAL_NULL: Requirement = { packages: ['twig/twig'], since: ['3.15'] };

function atEachPlace(reason: Reason, read: MemberReference, message: string): Evidence[] {
  return placesOf(read).map((place) => possible(reason, locateText(place), message));
}

export function hasConstant({ ancestors }: ClassInfo, name: string): boolean {
  return [...ancestors].some(({ facts }) => facts.constants?.some(([constant]) => constant === name));
}

/** What `a.b` reaches today on an object of the class, where that is not what the property will hold. */
function findRival(
  instance: ClassInfo,
  read: MemberReference,
  change: PropertyChange,
  context: GuardContext,
): string | undefined {
  const { name } = change;
  if (hasConstant(instance, name)) return `the constant ${name}`;
  const answersIsset = instance.findMethod('__isset') !== undefined;
  if (answersIsset && hasRivalMagic(instance, change, context)) return '__get()';
  if (answersIsset && replacesMagic(change)) return undefined;
  const method = conventionalMethod(instance, PREFIXES, name);
  if (method) {
    // Twig passes no arguments here, so a template cannot mean a method that needs some.
    const needsArguments = method.facts.parameters.some((parameter) => !parameter.default && !parameter.variadic);
    return needsArguments || isAbsorbed(method, change) ? undefined : `${method.facts.name}()`;
  }
  if (answersIsset && instance.findMethod('__get')) return undefined;
  if (instance.findMethod('__call')) return '__call()';
  return mayConcern(read, instance, context.project) ? 'nothing' : undefined;
}

export const twigAttribute: Guard = function* (change, context) {
  const { name } = change;
  const spelled = isExposed(change) ? referencesOf(context.project).attributes.get(lower(name)) : undefined;
  for (const read of spelled?.filter((other) => other.name === name && !other.called) ?? []) {
    const found = firstOf(concreteClasses(change), (instance) => {
      const rival = findRival(instance, read, change, context);
      return rival && `${rival} on a ${instance.name}`;
    });
    if (found) yield* atEachPlace('template-value', read, `reads .${name}, which may find ${found} today.`);
  }
};

/** `is defined` only looks for a getter, but it reads a property. */
export const twigProbe: Guard = ({ name, getHook }, { project }) => {
  const reads = getHook ? (referencesOf(project).attributes.get(lower(name)) ?? []) : [];
  return reads
    .filter((read) => read.probed && read.name === name)
    .flatMap((read) =>
      atEachPlace('template-value', read, `asks whether .${name} is defined, which may run its get hook.`),
    );
};

function mayGiveNull({ facts: { returnType } }: Method): boolean {
  return !returnType || returnType.ref.includes('null') || returnType.ref.includes('mixed');
}

function mayBeUninitialised(
  field: Field,
  method: Method,
  read: MemberReference,
  getHook: boolean,
  project: Project,
): boolean {
  const { type, default: initial, promoted, hooks } = field.facts;
  if (getHook || hooks?.get !== undefined) return mayGiveNull(method) && !!type && !initial && !promoted;
  return read.quiet && !alwaysHasValue(field, project);
}

const GIVE_A_VALUE = 'Give the field a default, or set it in the constructor, so that Twig always finds a value.';

/** Why Twig would pass over the property and still look for the getter. */
export function whyPassedOver(
  method: Method,
  read: MemberReference,
  change: PropertyChange,
  project: Project,
): string | undefined {
  const { field, getHook, name } = change;
  if (read.called || read.name !== name) return `and would not reach $${name}`;
  if (field && !field.facts.hooks?.virtual) {
    return mayBeUninitialised(field, method, read, getHook, project)
      ? 'also while the property is uninitialised'
      : undefined;
  }
  if (method.facts.abstract || !mayGiveNull(method) || isMet(SEES_VIRTUAL_NULL, project)) return undefined;
  return `since a virtual property that gives null needs ${describeRequirement(SEES_VIRTUAL_NULL, project)}`;
}

export const twigMethod: MethodGuard = function* (method, change, { project }) {
  const { attributes } = referencesOf(project);
  const { name, key, visibility } = method.facts;
  if (visibility !== 'public') return;
  const missesProperty = (read: MemberReference): boolean => read.called || read.name !== change.name;
  const offered = new Set(templateCallsTo(method, change.name, project).map(({ name: written }) => written));
  const isOffered = (read: MemberReference): boolean =>
    !!read.isCallSite && missesProperty(read) && offered.has(read.name);
  const calls = attributes.get(key)?.filter((read) => missesProperty(read) && !isOffered(read)) ?? [];
  for (const call of calls) yield* atEachPlace('named-in-template', call, `may call ${name}().`);
  if (isSetter(method)) return;

  const spellings = isFoundByAttribute(method) ? [lower(attributeOf(method)), key] : [key];
  for (const read of spellings.flatMap((spelling) => attributes.get(spelling) ?? [])) {
    const why = isOffered(read) || calls.includes(read) ? undefined : whyPassedOver(method, read, change, project);
    const spelling = read.called ? `.${read.name}()` : `.${read.name}`;
    if (!why) continue;
    const pieces = atEachPlace('named-in-template', read, `may reach ${name}() as ${spelling}, ${why}.`);
    yield* missesProperty(read) ? pieces : advised(GIVE_A_VALUE, pieces);
  }
};
