import { referencesOf } from '../facts/text/read-text.js';
import { locateText, type MemberReference } from '../facts/text/references.js';
import { lower } from '../facts/type-ref.js';
import { isExposed, type PropertyChange } from '../guards/change.js';
import { blocked } from '../guards/evidence.js';
import type { Guard, GuardContext, MethodGuard } from '../guards/guard.js';
import { alwaysHasValue } from '../guards/initialisation.js';
import type { ClassInfo, Method } from '../project/model.js';
import { constructionsOf } from '../query/constructions.js';
import type { Project } from '../query/project.js';
import {
  attributeOf,
  concreteClasses,
  conventionalMethod,
  isAbsorbed,
  isSetter,
  replacesMagic,
} from './accessor-names.js';
import { hasRivalMagic } from './templates.js';
import { describeRequirement, isMet, type Requirement } from './versions.js';
import { mayConcern } from './views.js';

/**
 * Twig's `a.b` takes a public property of that very name, then a constant, then `b()`, `getB()`,
 * `isB()` or `hasB()` in any letter case, then `__call`. `a.b()` takes only the methods.
 */

const PREFIXES = ['', 'get', 'is', 'has'];

/** Before this, a property counts if it is set or shows in an array cast, and a virtual one that gives null does neither. */
const SEES_VIRTUAL_NULL: Requirement = { packages: ['twig/twig'], since: ['3.15'] };

/** What `a.b` reaches today on an object of the class, where that is not what the property will hold. */
function findRival(
  instance: ClassInfo,
  reads: MemberReference[],
  change: PropertyChange,
  context: GuardContext,
): string | undefined {
  const { name } = change;
  if ([...instance.ancestors].some(({ facts }) => facts.constants?.some(([constant]) => constant === name))) {
    return `the constant ${name}`;
  }
  const answersIsset = instance.findMethod('__isset') !== undefined;
  if (answersIsset && hasRivalMagic(instance, change, context)) return '__get()';
  if (answersIsset && replacesMagic(change)) return undefined;
  const method = conventionalMethod(instance, PREFIXES, name);
  // Twig passes no arguments here, so a template cannot mean a method that needs some.
  const needsArguments = method?.facts.parameters.some((parameter) => !parameter.default && !parameter.variadic);
  if (method) return needsArguments || isAbsorbed(method, change) ? undefined : `${method.facts.name}()`;
  if (answersIsset && instance.findMethod('__get')) return undefined;
  const fallback = instance.findMethod('__call');
  if (fallback) return '__call()';
  return reads.some((read) => mayConcern(read, instance, context.project)) ? 'nothing' : undefined;
}

export const twigAttribute: Guard = (change, context) => {
  const { name } = change;
  const spelled = isExposed(change) ? referencesOf(context.project).attributes.get(lower(name)) : undefined;
  const reads = spelled?.filter((read) => read.name === name && !read.called);
  const [first] = reads ?? [];
  if (!reads || !first) return undefined;
  for (const instance of concreteClasses(change)) {
    const rival = findRival(instance, reads, change, context);
    if (rival) {
      return blocked(
        'template-value',
        locateText(first),
        `reads .${name}, which finds ${rival} on a ${instance.name} today.`,
      );
    }
  }
  return undefined;
};

const POLICIES = ['Twig\\Sandbox\\SecurityPolicy', 'Twig_Sandbox_SecurityPolicy'];

/** A sandbox allows methods and properties apart, and older versions do not go on to the method once a property is refused. */
export const twigSandbox: Guard = (change, { project }) => {
  const isSandboxed = POLICIES.some((policy) => constructionsOf(project).has(policy));
  const getter = isSandboxed && isExposed(change) ? conventionalMethod(change.owner, PREFIXES, change.name) : undefined;
  const mention = getter && project.catalogue.findMention(getter.facts.name, ({ kind }) => kind === 'string');
  if (!mention || isMet(SEES_VIRTUAL_NULL, project)) return undefined;
  const needed = describeRequirement(SEES_VIRTUAL_NULL, project);
  const evidence = `may allow ${mention.word}() in a Twig sandbox, which would refuse the property before ${needed}.`;
  return blocked('framework-version', mention.location, evidence);
};

function mayGiveNull({ facts: { returnType } }: Method): boolean {
  return !returnType || returnType.ref.includes('null') || returnType.ref.includes('mixed');
}

/** Why Twig would pass over the property and still look for the getter. */
function whyPassedOver(
  method: Method,
  read: MemberReference,
  change: PropertyChange,
  project: Project,
): string | undefined {
  const { field, getHook, name } = change;
  if (read.called || read.name !== name) return `, and would not reach $${name}`;
  const stored = field?.facts.hooks?.virtual ? undefined : field;
  const isHooked = getHook || field?.facts.hooks?.get !== undefined;
  const mayBeUnset =
    stored &&
    (isHooked
      ? mayGiveNull(method) && stored.facts.type && !stored.facts.default && !stored.facts.promoted
      : read.quiet && !alwaysHasValue(stored, project));
  if (mayBeUnset) return ', also while the property is uninitialised';
  const hidesNull = !stored && !method.facts.abstract && mayGiveNull(method) && !isMet(SEES_VIRTUAL_NULL, project);
  return hidesNull
    ? `, since a virtual property that gives null needs ${describeRequirement(SEES_VIRTUAL_NULL, project)}`
    : undefined;
}

export const twigMethod: MethodGuard = (method, change, { project }) => {
  const { attributes } = referencesOf(project);
  const { name, visibility } = method.facts;
  if (visibility !== 'public') return undefined;
  const call = attributes.get(lower(name))?.find((read) => read.called || read.name !== change.name);
  if (call) return blocked('named-in-template', locateText(call), `calls ${name}().`);
  for (const read of isSetter(method)
    ? []
    : [lower(attributeOf(method)), lower(name)].flatMap((key) => attributes.get(key) ?? [])) {
    const why = whyPassedOver(method, read, change, project);
    if (why) {
      return blocked(
        'named-in-template',
        locateText(read),
        `reaches ${name}() as .${read.name}${read.called ? '()' : ''}${why}.`,
      );
    }
  }
  return undefined;
};
