import { isCoverageOfMethod } from '../../facts/summary/state/mentions.js';
import type { Attribute, AttributeGroup, ClassDeclaration } from '../../php/nodes.js';
import { removeLines, replace, type Edit } from '../edit.js';
import type { Region } from './outline.js';
import type { Lookup } from './tags.js';

/** Removes `#[CoversMethod(Cart::class, 'getTotal')]` and `#[UsesMethod]` where the method is gone. */
export function dropCoverageAttributes(source: string, region: Region, lookup: Lookup): Edit[] {
  return region.classes.flatMap((declaration) => dropFromClass(source, declaration, region, lookup));
}

function dropFromClass(
  source: string,
  { attributes: groups }: ClassDeclaration,
  region: Region,
  lookup: Lookup,
): Edit[] {
  const all = groups.flatMap(({ attributes }) => attributes);
  const stale = new Set(all.filter((attribute) => namesRetired(attribute, lookup)));
  const covers = all.filter(({ name }) => /(?:^|\\)Covers\w+$/.test(region.names.class(name.text)));
  const [first] = covers;
  const edits: Edit[] = [];
  // A test that covers nothing by name would count for all that it runs, so its last attribute names the class instead.
  if (first && covers.every((attribute) => stale.has(attribute))) {
    const owner = first.args?.items[0]?.value ?? first;
    const name = region.names.class(first.name.text).replace(/Method$/, 'Class');
    const imported = region.names.context.imports.find(([, other]) => other === name)?.[0];
    edits.push(replace(first, `${imported ?? `\\${name}`}(${source.slice(owner.start, owner.end)})`));
    stale.delete(first);
  }
  return [...edits, ...groups.flatMap((group) => dropFromGroup(group, stale))];
}

function namesRetired({ name, args }: Attribute, lookup: Lookup): boolean {
  const [owner, method] = args?.items.map(({ value }) => value) ?? [];
  if (!isCoverageOfMethod(name.text) || method?.kind !== 'string') return false;
  if (owner?.kind === 'string') return !!lookup(owner.value, method.value);
  return owner?.kind === 'classConstant' && owner.class.kind === 'name' && !!lookup(owner.class.text, method.value);
}

/** An attribute goes with the comma before it, or with the one after it where it comes first. */
function dropFromGroup(group: AttributeGroup, stale: ReadonlySet<Attribute>): Edit[] {
  const { attributes } = group;
  const firstKept = attributes.findIndex((attribute) => !stale.has(attribute));
  if (firstKept < 0) return [removeLines(group)];
  return attributes.flatMap((attribute, position) => {
    if (!stale.has(attribute)) return [];
    const { start, end } = attribute;
    return position < firstKept
      ? [replace({ start, end: attributes[position + 1]?.start ?? end })]
      : [replace({ start: attributes[position - 1]?.end ?? start, end })];
  });
}
