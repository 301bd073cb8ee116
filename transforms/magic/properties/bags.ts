import { addMember } from '../../../src/edit/class-style.js';
import { inFile, type FileEdit } from '../../../src/edit/edit.js';
import { printProperty } from '../../../src/edit/property-printer.js';
import { startsLine, trimBlank } from '../../../src/php/lines.js';
import type { ArrayLiteral, Expression, Span } from '../../../src/php/nodes.js';
import type { Field, Method } from '../../../src/project/model.js';
import { defaultNode } from '../../specialiser/expressions/members.js';
import { specialise, type Residual } from '../../specialiser/specialise.js';
import { syntaxOf, type FileSyntax } from '../../specialiser/syntax.js';
import type { PlanContext } from '../../transform.js';
import { changesInPlace, hookCode } from '../checks/hook-checks.js';
import { isDeadField, removeMember } from '../remainder/dead-lists.js';
import { accepts, storageOf } from '../survey/behaviour.js';
import { initialNode } from '../survey/nulls.js';
import { touchesOf } from '../survey/reading.js';
import { docWithTags } from '../tags.js';
import { classStyle, getHook, setHook, tagsFor } from './declarations.js';
import type { Site } from './sites.js';

/** A bag that only the magic methods use needs no virtual properties over it: each key becomes a property with storage. */

export function bagOf({ behaviour, name, declarations, owner }: Site): Field | undefined {
  const {
    service: { get },
    slot,
  } = behaviour;
  const bag = get && declarations.length === 0 && slot?.key === name ? storageOf(behaviour) : undefined;
  return bag?.owner === owner ? bag : undefined;
}

/** The lines of the comments in the bag's default that belong to an item: those above it, and one that closes its line. */
function commentsFor(array: ArrayLiteral, value: Expression | undefined, { source, tree }: FileSyntax): string[] {
  const items = array.items.filter((item) => item !== null);
  const itemOf = ({ start }: Span): Expression | undefined =>
    (
      (startsLine(source, start) ? items.find((item) => item.end > start) : undefined) ??
      items.findLast((item) => item.start < start) ??
      items[0]
    )?.value;
  return tree.comments
    .filter((comment) => comment.start > array.start && comment.end < array.end && itemOf(comment) === value)
    .flatMap(({ start, end }) =>
      source
        .slice(start, end)
        .split('\n')
        .map(trimBlank)
        .map((line) => (line.startsWith('*') ? ` ${line}` : line)),
    );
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
  const { owner, facts } = bag;
  const [first] = sites;
  const initial = first && defaultNode(first.behaviour.service, bag);
  const mentionsBag = (residual: Residual): boolean => touchesOf(residual).some(({ field }) => field === facts.name);
  const keepsToItself = (site: Site): boolean =>
    hookCode(site).every((residual) =>
      touchesOf(residual).every(
        ({ field, key, access }) => field !== facts.name || (key === site.name && access !== 'element-unset'),
      ),
    );
  if (
    initial?.kind !== 'array' ||
    initial.items.length !== sites.length ||
    others.some((site) => hookCode(site).some(mentionsBag) || sites.some(({ name }) => name === site.name))
  ) {
    return undefined;
  }
  if (
    !sites.every(
      (site) =>
        initialNode(site.behaviour) && keepsToItself(site) && !site.type && site.setHook === accepts(site.behaviour),
    ) ||
    !isDeadField(bag, rewritten, context)
  ) {
    return undefined;
  }

  const style = classStyle(project, owner);
  const declarations = sites.map((site) => {
    const { name, behaviour } = site;
    const [get, set] = hookCode(site).map(({ method }) =>
      specialise(method, { ...behaviour.service.question, dissolved: new Set([facts.name]) }),
    );
    const value = initialNode(behaviour);
    const text = style.source.slice(value?.start, value?.end);
    if (
      !get ||
      mentionsBag(get) ||
      (set && mentionsBag(set)) ||
      text.includes('\n') ||
      /\b(?:function|fn)\b/i.test(get.text + set?.text)
    ) {
      return undefined;
    }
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
    const restricted = set
      ? { default: /^null$/i.test(text) ? undefined : text }
      : { type: 'mixed', setVisibility: 'private' as const, default: text };
    return addMember(style, printProperty({ name, hooks, lead, ...restricted }, style));
  });
  return declarations.every((edit) => edit !== undefined)
    ? [...removeMember(project, owner, bag), ...inFile(owner.file.path, declarations)]
    : undefined;
}
