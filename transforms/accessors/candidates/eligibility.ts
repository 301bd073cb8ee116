import { certain, possible, type Evidence } from '../../../src/guards/evidence.js';
import { weigh } from '../../../src/guards/guard.js';
import { overridesOf } from '../../../src/guards/method/doubles.js';
import { locate, type Method } from '../../../src/project/model.js';
import { findWork } from '../../../src/rewrite/calls/purity.js';
import { fieldSeenBy } from '../../../src/rewrite/declarations/visible-field.js';
import { hasRoomForTag } from '../../../src/rewrite/stubs/interface-tags.js';
import type { PlanContext } from '../../../src/rewrite/transform.js';
import { backingField, type Family } from './families.js';
import { findAlias, findCallForEffect, findLongGetter, findMerge } from './meaning.js';

/** Whether a family can become a property at all, judged by its methods alone. */

type MemberCheck = (member: Method, family: Family, context: PlanContext) => Evidence | undefined;

export const DEPRECATION_MESSAGE = /use the \$[\w\x80-\xff]+ property instead/;

const ignored: MemberCheck = (member) =>
  member.facts.ignored || member.owner.facts.ignored || member.file.facts.ignored
    ? certain('ignored', locate(member), 'is marked @hookshift-ignore.')
    : undefined;

function oddityOf({ facts }: Method, { prefix, members: [first] }: Family): string | undefined {
  const [parameter] = facts.parameters;
  if (!facts.accessor) return 'has other parameters than an accessor';
  if (facts.byReference) return 'returns a reference';
  if (parameter?.byReference || parameter?.variadic || parameter?.attributes) {
    return 'has a parameter that a set hook cannot have';
  }
  const expected = prefix === 'set' ? first.facts.visibility : 'public';
  return facts.visibility === expected ? undefined : `is ${facts.visibility}`;
}

const signature: MemberCheck = (member, family) => {
  const { name } = member.facts;
  if (member.facts.static) {
    return certain(
      'static-accessor',
      locate(member),
      `declares ${name}() static, and a static property can have no hook or private(set).`,
    );
  }
  const oddity = oddityOf(member, family);
  return oddity === undefined ? undefined : certain('signature', locate(member), `${name}() ${oddity}.`);
};

const methodOnly: MemberCheck = (member, { prefix }, { project }) => {
  const { name, accessor, returnType } = member.facts;
  const body = accessor?.body;
  if (body?.methodOnly) {
    return certain(
      'method-only',
      { path: member.file.path, line: body.methodOnly.line },
      `uses ${body.methodOnly.what}, which means something else in a hook.`,
    );
  }
  if (prefix !== 'set') {
    return body?.returnsValue && body.fallsThrough && !returnType
      ? certain('method-only', locate(member), `${name}() can end without a value, which a get hook may not.`)
      : undefined;
  }
  if (body?.fallsThrough && returnType && !returnType.ref.includes('void')) {
    return certain(
      'setter-result',
      locate(member),
      `${name}() can end without the value that it declares, which throws.`,
    );
  }
  const returnsOther =
    body && ((body.returnsValue && body.plain === undefined) || (body.returnsThis && !project.returnsThis(member)));
  return returnsOther
    ? certain('setter-result', locate(member), `${name}() returns a value, which an assignment cannot.`)
    : undefined;
};

/** `#[\Deprecated]` raises a deprecation on each call, unless it is the one that `--accessors deprecate` added. */
const deprecated: MemberCheck = (member, _, { project }) => {
  const { annotations, accessor, name } = member.facts;
  const isForeign =
    annotations?.includes('Deprecated') &&
    !DEPRECATION_MESSAGE.test(project.input.source(member.file.path).slice(accessor?.start, accessor?.extent.end));
  return isForeign
    ? certain('annotated', locate(member), `marks ${name}() with #[\\Deprecated], so each call raises a deprecation.`)
    : undefined;
};

const declaredField: MemberCheck = (member) => {
  const name = member.facts.accessor?.body?.plain ?? member.facts.accessor?.body?.lazy;
  return name === undefined || fieldSeenBy(member, name)
    ? undefined
    : certain('no-field', locate(member), `uses $this->${name}, which ${member.owner.name} does not declare.`);
};

function hasPlainMember({ members }: Family): boolean {
  return members.some(({ facts }) => facts.accessor?.body?.plain !== undefined);
}

const work: MemberCheck = (member, family, { project }) => {
  if (family.prefix === 'set') return findMerge(member, family, project);
  const isPlain = hasPlainMember(family);
  const evidence =
    findWork(member, project, { isTolerant: isPlain || !!backingField(member, family) }) ??
    findLongGetter(member, project) ??
    findCallForEffect(member, project);
  const advice = 'Move the work out of this getter: it keeps the plain ones of its hierarchy.';
  return evidence && isPlain ? { ...evidence, isObstacle: true, advice } : evidence;
};

const alias: MemberCheck = (member, family, { project }) =>
  family.prefix !== 'set' && member === family.members[0] && !family.original ? findAlias(family, project) : undefined;

/** Properties have no `as` or `insteadof`, and a class cannot redeclare a property of its trait. */
const trait: MemberCheck = (member, { key, members }, { project }) => {
  const { owner, facts } = member;
  if (owner.facts.form !== 'trait') return undefined;
  if (facts.abstract && !hasRoomForTag(owner, project)) {
    return certain(
      'trait-conflict',
      locate(member),
      `declares ${facts.name}() abstract in a trait, and PHP lets no class fill in a trait's abstract property.`,
    );
  }
  const adapter = owner.descendants.find((user) => user.facts.adapted?.some((names) => names.includes(key)));
  if (adapter) return certain('trait-conflict', locate(adapter), `adapts ${facts.name}() with as or insteadof.`);
  if (facts.abstract) return undefined;
  const rival = members.find(
    (other) =>
      other !== member &&
      other.owner.overlaps(owner) &&
      !(other.facts.abstract && other.owner.facts.form === 'trait') &&
      (other.owner.is(owner) ? other.owner.sharesScopeWith(owner) : !other.facts.abstract),
  );
  return (
    rival && certain('trait-conflict', locate(rival), `declares ${facts.name}() beside the one from ${owner.name}.`)
  );
};

/** An interface or abstract method can become a property only if every class that fulfils it changes too. */
const implemented: MemberCheck = (member, { key, members }, { project }) => {
  const { owner, facts } = member;
  if (!facts.abstract) return undefined;
  if (project.isPublished(owner)) {
    return possible(
      'public-api',
      locate(member),
      `declares ${facts.name}(), which classes outside the project may implement.`,
    );
  }
  if (members.every((other) => other.facts.abstract)) {
    return certain('contract', locate(member), `declares ${facts.name}(), and nothing in the project implements it.`);
  }
  const stranger = owner.descendants.find((descendant) => {
    const method = descendant.findMethod(key);
    return (
      method &&
      !members.includes(method) &&
      !(method.facts.abstract && (descendant.facts.abstract || descendant.facts.form !== 'class'))
    );
  });
  return stranger && certain('contract', locate(stranger), `gets ${facts.name}() from code outside the project.`);
};

const overridden: MemberCheck = (member, _, context) => weigh(context, overridesOf(member, context.project));

/** A fake in test code follows the interface or the class that it builds on. */
const inPaths: MemberCheck = (member, { members }, context) => {
  const isTarget = ({ file }: Method): boolean => context.isTarget(file.path);
  if (isTarget(member) || (context.isSelected(member.file.path) && members.some(isTarget))) return undefined;
  const where = context.isEditable(member.file.path) ? 'test code or outside the paths' : 'outside the paths';
  return certain('outside-paths', locate(member), `declares ${member.facts.name}() too, and is ${where}.`);
};

function firstAmong(checks: MemberCheck[], family: Family, context: PlanContext): Evidence | undefined {
  for (const check of checks) {
    for (const member of family.members) {
      const evidence = check(member, family, context);
      if (evidence) return evidence;
    }
  }
  return undefined;
}

/** What keeps the family from being an accessor, in any run. */
export function findMisfit(family: Family, context: PlanContext): Evidence | undefined {
  return firstAmong([ignored, signature, declaredField, work, methodOnly, deprecated, trait, alias], family, context);
}

/** What keeps an accessor's calls from becoming property accesses. */
export function findObstacle(family: Family, context: PlanContext): Evidence | undefined {
  return firstAmong([implemented, overridden, inPaths], family, context);
}
