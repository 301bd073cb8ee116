import { addMember } from '../../../src/edit/class-style.js';
import { inFile, type Edit, type FileEdit } from '../../../src/edit/edit.js';
import { printProperty } from '../../../src/edit/property-printer.js';
import { startsLine } from '../../../src/php/lines.js';
import type { ArrayLiteral, Expression, Span } from '../../../src/php/nodes.js';
import type { Field, Method } from '../../../src/project/model.js';
import type { Project } from '../../../src/query/project.js';
import { commentLines } from '../../../src/rewrite/declarations/doc-text.js';
import { classStyle } from '../../../src/rewrite/declarations/field-edits.js';
import { docWithTags } from '../../../src/rewrite/declarations/tags.js';
import { defaultNode } from '../../../src/rewrite/specialiser/expressions/members.js';
import { specialise, type Residual } from '../../../src/rewrite/specialiser/specialise.js';
import { syntaxOf, type FileSyntax } from '../../../src/rewrite/specialiser/syntax.js';
import type { PlanContext } from '../../../src/rewrite/transform.js';
import { changesInPlace, hookCode } from '../checks/hook-checks.js';
import { isDeadField, removeMember } from '../remainder/dead-lists.js';
import { accepts, storageOf } from '../survey/behaviour.js';
import { initialNode } from '../survey/nulls.js';
import { touchesOf, type Touch } from '../survey/reading.js';
import { getHook, setHook, tagsFor } from './declarations.js';
import type { Site } from './sites.js';

/**
 * A bag that only the magic methods use needs no virtual properties over it: each key becomes a property with
 * storage.
 */

export function bagOf({ behaviour, name, declarations, owner }: Site): Field | undefined {
  const { service, slot } = behaviour;
  const bag = service.get && declarations.length === 0 && slot?.key === name ? storageOf(behaviour) : undefined;
  return bag?.owner === owner ? bag : undefined;
}

/**
 * The lines of the comments in the bag's default that belong to an item: those above it, and one that closes its
 * line.
 */
function commentsFor(array: ArrayLiteral, value: Expression | undefined, { source, tree }: FileSyntax): string[] {
  const items = array.items.filter((item) => item !== null);
  const itemOf = ({ start }: Span): Expression | undefined => {
    const below = startsLine(source, start) ? items.find((item) => item.end > start) : undefined;
    const item = below ?? items.findLast((other) => other.start < start) ?? items[0];
    return item?.value;
  };
  return tree.comments
    .filter((comment) => comment.start > array.start && comment.end < array.end && itemOf(comment) === value)
    .flatMap(({ start, end }) => commentLines(source.slice(start, end)));
}

/** The declarations for the sites over a bag and the removal of the bag, if it can go. `others` are all other sites. */
export function dissolve(
  bag: Field,
  sites: readonly Site[],
  others: readonly Site[],
  rewritten: ReadonlyMap<Method, string>,
  context: PlanContext,
): FileEdit[] | undefined {
  const { project } = context;
  const { owner } = bag;
  const [first] = sites;
  const initial = first && defaultNode(first.behaviour.service, bag);
  if (initial?.kind !== 'array' || initial.items.length !== sites.length) return undefined;
  const needsBag = (other: Site): boolean =>
    hookCode(other).some((residual) => mentions(residual, bag)) || sites.some(({ name }) => name === other.name);
  if (others.some(needsBag) || !sites.every((site) => canLeave(site, bag))) return undefined;
  if (!isDeadField(bag, rewritten, context)) return undefined;

  const declarations = sites.map((site) => declareKey(site, bag, initial, project));
  if (!declarations.every((edit) => edit !== undefined)) return undefined;
  return [...removeMember(project, owner, bag), ...inFile(owner.file.path, declarations)];
}

function mentions(residual: Residual, { facts }: Field): boolean {
  return touchesOf(residual).some(({ field }) => field === facts.name);
}

/** Whether the key has an initial value, and its hooks use no other part of the bag. */
function canLeave(site: Site, { facts }: Field): boolean {
  const isOwn = ({ field, key, access }: Touch): boolean =>
    field !== facts.name || (key === site.name && access !== 'element-unset');
  if (!initialNode(site.behaviour) || !hookCode(site).flatMap(touchesOf).every(isOwn)) return false;
  return !site.type && site.setHook === accepts(site.behaviour);
}

/** The property with storage that takes the place of one key, if its code can do without the bag. */
function declareKey(site: Site, bag: Field, initial: ArrayLiteral, project: Project): Edit | undefined {
  const { name, behaviour } = site;
  const { owner } = bag;
  const style = classStyle(project, owner);
  const [get, set] = hookCode(site).map(({ method }) =>
    specialise(method, { ...behaviour.service.question, dissolved: new Set([bag.facts.name]) }),
  );
  if (!get || mentions(get, bag) || (set && mentions(set, bag))) return undefined;
  const value = initialNode(behaviour);
  const text = style.source.slice(value?.start, value?.end);
  if (text.includes('\n') || /\b(?:function|fn)\b/i.test(get.text + set?.text)) return undefined;
  const isOnlyHook = !!set && behaviour.read === 'plain' && behaviour.write === 'logic';
  if (isOnlyHook && (changesInPlace(set, name, project) || !touchesOf(set).some(({ field }) => field === name))) {
    return undefined;
  }
  const hooks = [
    ...(behaviour.read === 'plain' ? [] : [getHook(get, owner, style)]),
    ...(set && behaviour.write === 'logic' ? [setHook(set, owner, style, name, false)] : []),
  ];
  const lead = [
    ...commentsFor(initial, value, syntaxOf(project, owner.file.path)),
    ...(docWithTags(undefined, tagsFor(project, site), undefined) ?? []),
  ];
  const untypedDefault = /^null$/i.test(text) ? undefined : text;
  const restricted = set
    ? { default: untypedDefault }
    : { type: 'mixed', setVisibility: 'private' as const, default: text };
  return addMember(style, printProperty({ name, hooks, lead, ...restricted }, style));
}
