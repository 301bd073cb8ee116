import { firstOf } from '../../base/lazy-search.js';
import { insert, replace, type Edit } from '../../edit/edit.js';
import type { PropertyChange } from '../../guards/change.js';
import { unimplementedProperty } from '../../guards/patterns/generated-doubles.js';
import { lineContent, readDocblock, splitType } from '../../php/docblock.js';
import { indentAt, lineStart, startsLine } from '../../php/lines.js';
import type { ClassInfo, Method } from '../../project/model.js';
import type { Project } from '../../query/project.js';
import type { PlannedProperty, PropertySite } from '../declarations/planned-property.js';
import { capitalised, newsIn } from '../declarations/prose.js';
import { tagsOf } from '../declarations/tags.js';
import { classNode } from '../specialiser/syntax.js';
import type { PlanContext } from '../transform.js';

/**
 * Most test doubles cannot implement the property of an interface. PHP looks a property up on the object, so an
 * interface whose classes all have it can do with a tag.
 */

/** Marks the interfaces that a double keeps from declaring the property, where a tag will do. The guards judge the others. */
export function tagInterfaces(
  { sites }: PlannedProperty,
  getters: readonly Method[],
  changeAt: (site: PropertySite) => PropertyChange,
  context: PlanContext,
): void {
  const guards = [unimplementedProperty, ...context.frameworkGuards.guards];

  for (const site of sites.filter(({ owner, field }) => owner.facts.form === 'interface' && !field)) {
    const change = changeAt(site);
    const isDoubled = firstOf(guards, (guard) =>
      firstOf(guard(change, context), ({ reason }) => reason === 'mocked' || undefined),
    );
    site.isTag = isDoubled && hasRoomForTag(site.owner, context.project) && isWorthTag(site, getters, context);
  }
}

/**
 * PHPStan honours no `@property` tag on an interface, and reports each access through it. So a tag must give at least
 * as many classes a plain property as there are reads through the interface outside the tests.
 */
function isWorthTag({ owner }: PropertySite, getters: readonly Method[], context: PlanContext): boolean {
  const reads = getters.filter((getter) => getter.owner === owner).flatMap((getter) => context.project.callsTo(getter));
  const unchecked = reads.filter(({ file }) => context.isTarget(file.path));
  return unchecked.length <= getters.filter(({ facts }) => facts.accessor?.body?.plain !== undefined).length;
}

/** The tags of several findings must fit in any number, so each needs a line of its own. */
export function hasRoomForTag(owner: ClassInfo, project: Project): boolean {
  const node = classNode(project, owner);
  const source = project.input.source(owner.file.path);
  if (!node) return false;
  return node.doc ? startsLine(source, node.doc.end - 2) : startsLine(source, node.start);
}

export function addPropertyTag(site: PropertySite, name: string, type: string | undefined, project: Project): Edit[] {
  const { owner } = site;
  const node = classNode(project, owner);
  if (!node || tagsOf(project, owner).some(({ member }) => member === name)) return [];
  const source = project.input.source(owner.file.path);
  const indent = indentAt(source, node.start);
  const tag = `${indent} * ${tagText(site, name, type, source)}\n`;
  if (node.doc) {
    const closing = lineStart(source, node.doc.end - 2);
    const last = readDocblock(source.slice(node.doc.start, node.doc.end)).tags.at(-1);
    const endsInGap = !lineContent(source.slice(lineStart(source, closing - 1), closing));
    const gap = endsInGap || last?.name.startsWith('property') ? [] : [insert(closing, `${indent} *\n`)];
    return [...gap, insert(closing, tag)];
  }
  // Equal edits count once, so the findings share the two ends of the new docblock.
  const line = lineStart(source, node.start);
  const lineBreak = source[line - 2] === '\r' ? line - 2 : line - 1;
  const opening = { start: line, end: node.start + 1 };
  return [
    insert(lineBreak, `\n${indent}/**`),
    insert(line, tag),
    replace(opening, `${indent} */\n${source.slice(opening.start, opening.end)}`),
  ];
}

/** With the getter's documented type and its prose. */
function tagText(
  { getter, setter, writable }: PropertySite,
  name: string,
  type: string | undefined,
  source: string,
): string {
  const span = (getter ?? setter)?.facts.accessor?.doc;
  const { prose, tags } = span ? readDocblock(source.slice(span.start, span.end)) : { prose: '', tags: [] };
  const [stated, remark] = splitType(tags.findLast((tag) => tag.name.endsWith('return'))?.text ?? '');
  const readOnly = getter ? 'property-read' : 'property-write';
  const kind = (getter && setter) || writable !== 'none' ? 'property' : readOnly;
  const summary = newsIn(prose, true, [name]);
  const description = [summary, newsIn(capitalised(remark), true, [name, summary])];
  const parts = [`@${kind}`, (getter && stated) || (type ?? 'mixed'), `$${name}`, ...description];
  return parts
    .filter(Boolean)
    .join(' ')
    .replace(/[ \t]*\n[ \t\n]*/g, ' ');
}
