import type { Location } from '../../base/location.js';
import { UNKNOWN } from '../../facts/facts.js';
import { locateText, type TextFile } from '../../facts/text/references.js';
import { lower } from '../../facts/type-ref.js';
import { conventionalMethod } from '../../guards/accessor-names.js';
import { isExposed, replacesMagic, type PropertyChange } from '../../guards/change.js';
import { advised, possible, untilUpgrade } from '../../guards/evidence.js';
import type { Guard } from '../../guards/guard.js';
import { locate, type ClassInfo, type Method } from '../../project/model.js';
import { constructionsOf } from '../../query/calls.js';
import { descendingFrom } from '../../query/class-traces.js';
import { namesClass } from '../../query/libraries.js';
import { perProject } from '../../query/per-project.js';
import type { Project } from '../../query/project.js';
import { placesOf, referencesOf } from '../../query/references.js';
import { isRendered } from '../../query/templates/views.js';
import { describeRequirement, isMet, type Requirement } from '../../query/versions.js';
import { PREFIXES } from './guards.js';
import { mayRefuse } from './refusals.js';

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

/** The checks of the project's own policies. */
const ownChecks = perProject((project) => {
  const policies = [...descendingFrom(project, ...POLICY_TYPES, ...STOCK_POLICIES).keys()];
  return policies.flatMap(({ methods }) => [...methods.values()]).filter(({ facts }) => facts.key.endsWith('allowed'));
});

function refusals(key: string, change: PropertyChange, members: string[], project: Project): Location[] {
  const refuses = (check: Method): boolean =>
    change.owner.family.some((instance) => members.some((member) => mayRefuse(check, instance, member)));
  return ownChecks(project)
    .filter((check) => check.facts.key === key && refuses(check))
    .map(({ owner }) => locate(owner));
}

/** Where the project hands the sandbox a policy of another library's, or has one whose check it does not declare. */
const foreignPolicies = perProject((project): Location[] => {
  const isForeign = ({ name, inProject }: ClassInfo): boolean =>
    !inProject && ![...STOCK_POLICIES, ...POLICY_TYPES].includes(name);
  const handed = EXTENSIONS.flatMap((name) => constructionsOf(project).get(name) ?? []).filter(({ file, facts }) =>
    project.typeOf(file, facts.args[0] ?? UNKNOWN).atoms.some((atom) => isForeign(atom.class)),
  );
  const heirs = [...descendingFrom(project, ...POLICY_TYPES).keys()].filter(
    ({ facts, family }) =>
      facts.form === 'class' && !family.some((member) => member.findMethod('checkpropertyallowed')?.owner.inProject),
  );
  return [...handed, ...heirs].map((place) => locate(place));
});

/** Sandboxed templates are often written by users, and not seen. A property would give them what a getter may not. */
export const customPolicy: Guard = function* (change, { project }) {
  const { owner, name, hookBodies, replaced } = change;
  if (!isExposed(change) || replacesMagic(change)) return;
  const getters = [...hookBodies, ...replaced]
    .filter(({ facts }) => facts.parameters.length === 0)
    .map(({ facts }) => facts.name);
  for (const policy of refusals('checkmethodallowed', change, getters, project)) {
    const message = `has a Twig sandbox policy that may refuse the getter, and not $${name}.`;
    yield { ...possible('template-value', policy, message), isSmall: !isRendered(owner, project) };
  }
  const policies = [...refusals('checkpropertyallowed', change, [name], project), ...foreignPolicies(project)];
  const reads = referencesOf(project).attributes.get(lower(name)) ?? [];
  const isRead = reads.some((read) => read.name === name && !read.called);
  if (policies.length === 0 || (!isRead && !isRendered(owner, project))) return;
  yield* advised(
    'Let the policy allow a property wherever it allows its getter, then trust this line.',
    policies.map((policy) =>
      possible('template-value', policy, `has a Twig sandbox policy that may refuse the property $${name}.`),
    ),
  );
};

/** Whether there is any sign of a sandbox. */
function isNamed(names: string[], project: Project): boolean {
  const isConfigured = ({ path, text }: TextFile): boolean =>
    /\.(?:ya?ml|xml|neon)$/.test(path) && names.some((name) => text.includes(name));
  return (
    names.some((name) => constructionsOf(project).has(name) || namesClass(project, name)) ||
    project.input.textFiles.some(isConfigured)
  );
}

/** Whether there is a sign of a sandbox whose policy is not the project's own. */
const hasOtherPolicy = perProject((project) => {
  if (isNamed(STOCK_POLICIES, project) || foreignPolicies(project).length > 0) return true;
  return ownChecks(project).length === 0 && isNamed([...POLICY_TYPES, ...EXTENSIONS], project);
});

export function maySandboxRefuse(change: PropertyChange, project: Project): boolean {
  return hasOtherPolicy(project) || refusals('checkpropertyallowed', change, [change.name], project).length > 0;
}
