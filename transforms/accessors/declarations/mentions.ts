import { inFile, retire, type FileEdit, type RetiredMember } from '../../../src/edit/edit.js';
import { rewriteMentions } from '../../../src/edit/sweep/mentions.js';
import { spokenOf } from '../../../src/facts/summary/state/mentions.js';
import { lower, shortName } from '../../../src/facts/type-ref.js';
import type { ClassInfo, Field } from '../../../src/project/model.js';
import type { PlanContext } from '../../transform.js';
import type { Family } from '../candidates/families.js';

/** Points the comments, tags and coverage attributes that name a removed method at its property. */
export function retireMethod({ key, members }: Family, property: string, context: PlanContext): FileEdit[] {
  const { project } = context;
  const paths = project.catalogue.pathsMentioning(spokenOf(key));
  if (paths.length === 0) return [];
  const owners = [...new Set(members.flatMap(({ owner }) => owner.family))];
  const isOnlyOne = project.catalogue.methods.get(key)?.length === members.length;
  const callers = new Set(members.flatMap((member) => project.callsTo(member)).map(({ file }) => file.path));
  return paths.flatMap((path) => {
    const named = ownersNamedIn(path, owners, context);
    const isRelated = named.length > 0 || callers.has(path);
    return isRelated ? retireIn(path, { name: key, property, owners: named, isOnlyOne }, context) : [];
  });
}

/** The same for a field that gets another name, in the files of the classes that can see it. */
export function retireField({ owner, facts }: Field, property: string, context: PlanContext): FileEdit[] {
  const classes = facts.visibility === 'private' ? [owner] : owner.family;
  const member = { name: `$${facts.name}`, property, owners: classes.map(({ key }) => key), isOnlyOne: false };
  const inComment = new RegExp(`(?:\\*|//|#).*[$>]${facts.name}\\b`);
  return [...new Set(classes.map(({ file }) => file.path))]
    .filter((path) => inComment.test(context.project.input.source(path)))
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
