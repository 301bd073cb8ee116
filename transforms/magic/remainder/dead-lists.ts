import { inFile, removeLines, type FileEdit } from '../../../src/edit/edit.js';
import { lower } from '../../../src/facts/type-ref.js';
import { activeAnnotation } from '../../../src/guards/annotations.js';
import { serialisationsOf } from '../../../src/guards/property/serialisation.js';
import type { Member } from '../../../src/php/nodes.js';
import type { ClassInfo, Field, FunctionInfo, Method } from '../../../src/project/model.js';
import type { Project } from '../../../src/query/project.js';
import { classNode, methodNode, syntaxOf } from '../../../src/rewrite/specialiser/syntax.js';
import type { PlanContext } from '../../../src/rewrite/transform.js';
import { extentOf } from './remainder.js';

/** Lists of names that only the old code of the magic methods read. `rewritten` gives each such method's new text. */

type Rewritten = ReadonlyMap<FunctionInfo, string>;

const SEES_ALL_FIELDS = ['cast', 'dump', 'vars', 'foreach', 'reflect-properties'] as const;

function soleDeclaration(project: Project, owner: ClassInfo, kind: Member['kind'], name: string): Member | undefined {
  return classNode(project, owner)?.members.find(
    (member) =>
      member.kind === kind &&
      'declarators' in member &&
      member.declarators.length === 1 &&
      member.declarators[0]?.name.text === name,
  );
}

/** Whether nothing would miss the field: no other code names it, and none looks at all that the object holds. */
export function isDeadField(field: Field, rewritten: Rewritten, context: PlanContext): boolean {
  const { project } = context;
  const { owner, facts } = field;
  const isHidden =
    facts.visibility === 'private' ||
    (facts.visibility === 'protected' && (!project.isPublished(owner) || !!owner.facts.final));
  if (!isHidden || facts.ignored || activeAnnotation(facts) || !context.isTarget(owner.file.path)) return false;
  if (!soleDeclaration(project, owner, 'propertyDeclaration', facts.name)) return false;
  if ([...owner.relatives].some((relative) => relative !== owner && relative.fields.has(facts.name))) return false;
  const isObserved =
    SEES_ALL_FIELDS.some((kind) => project.observers.find(kind, owner)) ||
    !serialisationsOf(owner, project).next().done;
  const mention = project.catalogue.findMention(
    facts.name,
    ({ kind, word }, file) => word === facts.name && (kind !== 'string' || file === owner.file),
  );
  if (isObserved || mention || project.observers.findMember('reflect-property', owner, facts.name)) return false;
  return (
    project.usesOf(field).every(({ scope }) => rewritten.has(scope)) &&
    ![...rewritten.values()].some((text) => text.includes(facts.name))
  );
}

function isDeadConstant(
  name: string,
  owner: ClassInfo,
  rewritten: ReadonlyMap<Method, string>,
  context: PlanContext,
): boolean {
  const { project } = context;
  const declaration = soleDeclaration(project, owner, 'classConstantDeclaration', name);
  const isPrivate =
    declaration?.kind === 'classConstantDeclaration' && declaration.modifiers.some(({ text }) => text === 'private');
  if (!declaration || !context.isTarget(owner.file.path)) return false;
  if ((project.isPublished(owner) && !isPrivate) || project.catalogue.isMentioned(name)) return false;
  const redeclares = (relative: ClassInfo): boolean =>
    relative !== owner && !!relative.facts.constants?.some(([other]) => other === name);
  if ([...owner.relatives].some(redeclares)) return false;
  const reference = new RegExp(`::[ \\t]*${name}\\b`, 'g');
  const files = project.hierarchy.files.filter((file) => file.termsOf('constant').some((term) => term[2] === name));
  const isReplaced = (path: string, offset: number): boolean =>
    [...rewritten.keys()].some((method) => {
      const node = method.file.path === path ? methodNode(project, method) : undefined;
      return !!node && offset > node.start && offset < node.end;
    });
  // `self::NAME` in a class of another hierarchy is another constant.
  const isForeign = (path: string, offset: number): boolean => {
    const syntax = syntaxOf(project, path);
    const holder = syntax.nodesAround(offset).findLast((node) => node.kind === 'class');
    const within = files
      .find((file) => file.path === path)
      ?.classes.find(({ facts }) => facts.layout?.start === holder?.start);
    return !!within && !within.overlaps(owner) && /\b(?:self|static)$/i.test(syntax.source.slice(offset - 7, offset));
  };
  return (
    ![...rewritten.values()].some((text) => text.includes(name)) &&
    files.every(({ path }) =>
      [...project.input.source(path).matchAll(reference)].every(
        ({ index }) => isReplaced(path, index) || isForeign(path, index),
      ),
    )
  );
}

export function removeMember(project: Project, owner: ClassInfo, list: string | Field): FileEdit[] {
  const member =
    typeof list === 'string'
      ? soleDeclaration(project, owner, 'classConstantDeclaration', list)
      : soleDeclaration(project, owner, 'propertyDeclaration', list.facts.name);
  return member && member.kind !== 'traitUse'
    ? inFile(owner.file.path, [removeLines(extentOf(syntaxOf(project, owner.file.path), member))])
    : [];
}

/** The private methods that only the old code of the magic methods asked about a name. */
export function findDeadCallees(
  callees: Iterable<Method>,
  rewritten: Rewritten,
  hooks: string,
  context: PlanContext,
): Method[] {
  const { project } = context;
  const remaining = lower([hooks, ...rewritten.values()].join('\n'));
  return [...callees].filter((callee) => {
    const { facts, file, owner } = callee;
    const { key } = facts;
    const isNamed =
      remaining.includes(key) ||
      project.catalogue.isMentioned(key) ||
      project.observers.findMember('computed-call', owner, key) ||
      project.unknownCalls(key).length > 0;
    return (
      facts.visibility === 'private' &&
      // PHP calls a magic method even where it is private.
      !key.startsWith('__') &&
      !facts.ignored &&
      context.isTarget(file.path) &&
      !isNamed &&
      project.callsTo(callee).every(({ scope }) => rewritten.has(scope))
    );
  });
}

/** `hooks` is the code that moves into hooks. */
export function removeDeadLists(
  lists: Iterable<[string | Field, ClassInfo]>,
  rewritten: ReadonlyMap<Method, string>,
  hooks: string,
  context: PlanContext,
): FileEdit[] {
  return [...lists].flatMap(([list, owner]) => {
    const isDead =
      typeof list === 'string'
        ? !hooks.includes(list) && isDeadConstant(list, owner, rewritten, context)
        : !hooks.includes(list.facts.name) && isDeadField(list, rewritten, context);
    return isDead ? removeMember(context.project, owner, list) : [];
  });
}
