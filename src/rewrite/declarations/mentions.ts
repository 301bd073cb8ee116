import { inFile, retire, type FileEdit, type RetiredMember } from '../../edit/edit.js';
import { rewriteMentions } from '../../edit/sweep/mentions.js';
import { spokenOf } from '../../facts/summary/state/mentions.js';
import { lower, partName, shortName } from '../../facts/type-ref.js';
import type { Call, ClassInfo, Field, Method } from '../../project/model.js';
import type { PlanContext } from '../transform.js';

/** Points the comments, tags and coverage attributes that name a removed method at its property. */
export function retireMethod(
  { key, members }: { key: string; members: Method[] },
  property: string,
  context: PlanContext,
): FileEdit[] {
  const { project } = context;
  if (project.catalogue.pathsMentioning(spokenOf(key)).length === 0) return [];
  const owners = [...new Set(members.flatMap(({ owner }) => owner.family))];
  const isOnlyOne = project.catalogue.methods.get(key)?.length === members.length;
  const calls = members.flatMap((member) => project.callsTo(member));
  const topmost = members.filter(
    ({ owner }) => !members.some((other) => other.owner !== owner && owner.is(other.owner)),
  );
  const stated = topmost.flatMap(({ facts }) => [...(facts.returnType?.ref ?? []), ...(facts.docReturn ?? [])]);
  const results = stated.map((part) => lower(shortName(partName(part))));
  return retireName({ name: key, property, isOnlyOne, results }, owners, calls, context);
}

/** The same for a name that `__call` answered. */
export function retireMagicName(name: string, { owner, facts }: Field, context: PlanContext): FileEdit[] {
  return retireName({ name: lower(name), property: facts.name, isOnlyOne: false }, owner.family, [], context);
}

function retireName(
  member: Omit<RetiredMember, 'owners'>,
  owners: ClassInfo[],
  calls: Call[],
  context: PlanContext,
): FileEdit[] {
  const callers = new Set(calls.map(({ file }) => file.path));
  return context.project.catalogue.pathsMentioning(spokenOf(member.name)).flatMap((path) => {
    const named = ownersNamedIn(path, owners, context);
    const isRelated = named.length > 0 || callers.has(path);
    return isRelated ? retireIn(path, { ...member, owners: named }, context) : [];
  });
}

/** The same for a field that gets another name, in the files of the classes that can see it. */
export function retireField(field: Field, property: string, context: PlanContext): FileEdit[] {
  const { project } = context;
  const { owner, facts } = field;
  const classes = facts.visibility === 'private' ? [owner] : owner.family;
  const member = { name: `$${facts.name}`, property, owners: classes.map(({ key }) => key), isOnlyOne: false };
  const spelling = new RegExp(`[$>]${facts.name}\\b`, 'g');
  // Only a file that spells the name more often than its code does can have it in a comment.
  const inCode = (path: string): number =>
    [field, ...project.usesOf(field)].filter(({ file }) => file.path === path).length;
  return [...new Set(classes.map(({ file }) => file.path))]
    .filter((path) => (project.input.source(path).match(spelling)?.length ?? 0) > inCode(path))
    .flatMap((path) => retireIn(path, member, context));
}

function ownersNamedIn(path: string, owners: ClassInfo[], { project }: PlanContext): string[] {
  const source = lower(project.input.source(path));
  return owners.map(({ key }) => key).filter((key) => source.includes(shortName(key)));
}

function retireIn(path: string, member: RetiredMember, context: PlanContext): FileEdit[] {
  if (!context.isEditable(path)) return [];
  const source = context.project.input.source(path);
  return rewriteMentions(source, [member]) === source ? [] : inFile(path, [retire(member)]);
}
