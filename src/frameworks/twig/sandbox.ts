import type { Location } from '../../base/location.js';
import { UNKNOWN } from '../../facts/facts.js';
import { locateText, type TextFile } from '../../facts/text/references.js';
import { lower } from '../../facts/type-ref.js';
import { conventionalMethod } from '../../guards/accessor-names.js';
import { isExposed, replacesMagic } from '../../guards/change.js';
import { advised, untilUpgrade, possible } from '../../guards/evidence.js';
import type { Guard } from '../../guards/guard.js';
import { locate, type ClassInfo } from '../../project/model.js';
import { constructionsOf } from '../../query/calls.js';
import { descendingFrom } from '../../query/class-traces.js';
import { namesClass } from '../../query/libraries.js';
import { perProject } from '../../query/per-project.js';
import { placesOf, referencesOf } from '../../query/references.js';
import { describeRequirement, isMet, type Requirement } from '../../query/versions.js';
import { isRendered } from '../../query/templates/views.js';
import { PREFIXES } from './guards.js';

/** A sandbox allows methods and properties apart. */

const STOCK_POLICIES = ['Twig\\Sandbox\\SecurityPolicy', 'Twig_Sandbox_SecurityPolicy'];
const POLICY_TYPES = ['Twig\\Sandbox\\SecurityPolicyInterface', 'Twig_Sandbox_SecurityPolicyInterface'];
const EXTENSIONS = ['Twig\\Extension\\SandboxExtension', 'Twig_Extension_Sandbox'];

/** Older versions stop once a property is refused. */
const TRIES_METHOD_NEXT: Requirement = { packages: ['twig/twig'], since: ['3.15'] };

/** The stock policy has a list of methods, and a getter that is on it stays. */
export const listedPolicy: Guard = (change, { project }) => {
  const isSandboxed = STOCK_POLICIES.some((policy) => constructionsOf(project).has(policy));
  const getter = isSandboxed && isExposed(change) ? conventionalMethod(change.owner, PREFIXES, change.name) : undefined;
  if (!getter || isMet(TRIES_METHOD_NEXT, project)) return [];
  const { name, key } = getter.facts;
  const configured = placesOf(referencesOf(project).methods.get(key)).map(locateText);
  const mentioned = project.catalogue.mentionsOf(name, ({ kind }) => kind === 'string').map(({ location }) => location);
  const needed = describeRequirement(TRIES_METHOD_NEXT, project);
  const message = `may allow ${name}() in a Twig sandbox, which would refuse the property before ${needed}.`;
  return untilUpgrade(
    needed,
    [...mentioned, ...configured].map((location) => possible('framework-version', location, message)),
  );
};

/** Where the project declares a policy of its own, or hands the sandbox one of another library's. */
const customPolicies = perProject((project): Location[] => {
  const isCustom = ({ name }: ClassInfo): boolean => ![...STOCK_POLICIES, ...POLICY_TYPES].includes(name);
  const declared = [...descendingFrom(project, ...POLICY_TYPES, ...STOCK_POLICIES).keys()].filter(isCustom);
  const handed = EXTENSIONS.flatMap((name) => constructionsOf(project).get(name) ?? []).filter(({ file, facts }) =>
    project.typeOf(file, facts.args[0] ?? UNKNOWN).atoms.some((atom) => !atom.class.inProject && isCustom(atom.class)),
  );
  return [...declared, ...handed].map((place) => locate(place));
});

/** Such a policy may refuse any property, in any way. Sandboxed templates are often written by users, and not seen. */
export const unknownPolicy: Guard = (change, { project }) => {
  const { owner, name } = change;
  const policies = isExposed(change) && !replacesMagic(change) ? customPolicies(project) : [];
  if (policies.length === 0) return [];
  const isRead = referencesOf(project)
    .attributes.get(lower(name))
    ?.some((read) => read.name === name && !read.called);
  if (!isRead && !isRendered(owner, project)) return [];
  return advised(
    'Let the policy allow a property wherever it allows its getter, then trust this line.',
    policies.map((policy) =>
      possible('template-value', policy, `has a Twig sandbox policy that may refuse the property $${name}.`),
    ),
  );
};

/** Whether there is any sign of a sandbox. */
export const hasSandbox = perProject((project) => {
  const names = [...STOCK_POLICIES, ...POLICY_TYPES, ...EXTENSIONS];
  const isConfigured = ({ path, text }: TextFile): boolean =>
    /\.(?:ya?ml|xml|neon)$/.test(path) && names.some((name) => text.includes(name));
  return (
    names.some((name) => constructionsOf(project).has(name) || namesClass(project, name)) ||
    project.input.textFiles.some(isConfigured)
  );
});
