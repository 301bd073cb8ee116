import { append } from '../../../src/base/maps.js';
import { addMember, breakBefore, type ClassStyle } from '../../../src/edit/class-style.js';
import { inFile, insert, methodRemoval, replace, type Edit, type FileEdit } from '../../../src/edit/edit.js';
import { printProperty } from '../../../src/edit/property-printer.js';
import { redocument } from '../../../src/edit/redeclare.js';
import { typeText } from '../../../src/edit/type-text.js';
import { movableAttributes } from '../../../src/guards/annotations.js';
import { readDocblock, splitType } from '../../../src/php/docblock.js';
import { indentAt } from '../../../src/php/lines.js';
import type { Span } from '../../../src/php/nodes.js';
import type { Field, Method } from '../../../src/project/model.js';
import type { Project } from '../../../src/query/project.js';
import { commentLines, onSeveralLines } from '../../../src/rewrite/declarations/doc-text.js';
import { classStyle, redeclareField, renameUses } from '../../../src/rewrite/declarations/field-edits.js';
import { retireField } from '../../../src/rewrite/declarations/mentions.js';
import { spreadParameters } from '../../../src/rewrite/declarations/parameter-list.js';
import { isHook, siteOf, type PropertySite } from '../../../src/rewrite/declarations/planned-property.js';
import { withoutStaleTags } from '../../../src/rewrite/declarations/stale-tags.js';
import { methodNode } from '../../../src/rewrite/specialiser/syntax.js';
import { addPropertyTag } from '../../../src/rewrite/stubs/interface-tags.js';
import type { PlanContext } from '../../../src/rewrite/transform.js';
import { provenBy } from '../../../src/types/proof/proof.js';
import { isSettled } from '../conversion.js';
import type { Shape } from '../sites.js';
import { nullRemovals } from '../typing/initial-null.js';
import { withAgreeingVar } from '../typing/var-tag.js';
import { document } from './documentation.js';
import { hooksOf } from './hook-text.js';
import { isNarrowing, tagSubclass } from './narrowing.js';

/** What becomes of each converted method. */
export type Fate = 'removed' | 'kept' | 'deprecated';

/** The edits to the declaring classes: properties, the renamed field's uses, and methods. */
export function editDeclarations(shape: Shape, fates: Map<Method, Fate>, context: PlanContext): FileEdit[] {
  const { project } = context;
  const hooked = shape.sites.flatMap(({ getter, setter }) => [getter, setter]).filter(isHook);
  const methodsBySite = new Map<PropertySite | undefined, Method[]>();
  for (const method of fates.keys()) append(methodsBySite, siteOf(shape, method), method);
  const properties = shape.sites.flatMap((site) => {
    const own = new Map((methodsBySite.get(site) ?? []).map((method) => [method, fates.get(method) as Fate]));
    return inFile(site.owner.file.path, declare(site, shape, own, hooked, project));
  });
  const renames = shape.roots
    .filter(({ facts }) => facts.name !== shape.name)
    .flatMap((root) => [...renameUses(project, root, shape.name), ...retireField(root, shape.name, context)]);
  const methods = [...fates].flatMap(([method, fate]) =>
    inFile(method.file.path, editMethod(method, fate, hooked.includes(method), shape.name, project)),
  );
  const tags = [...methodsBySite].flatMap(([site, own]) =>
    own.flatMap((method) => {
      const narrows = site && isNarrowing(method, site);
      return narrows ? inFile(method.file.path, tagSubclass(method, site, shape.name, project)) : [];
    }),
  );
  return [...properties, ...renames, ...methods, ...tags];
}

function declare(
  site: PropertySite,
  shape: Shape,
  fates: Map<Method, Fate>,
  hooked: Method[],
  project: Project,
): Edit[] {
  const { owner, field, root, writable } = site;
  const { name } = shape;
  const style = classStyle(project, owner);
  const text = ({ file }: Pick<Method, 'file'>, { start, end }: Span): string =>
    project.input.source(file.path).slice(start, end);
  const type = site.type && spell(site, style, project);
  if (site.isTag) return addPropertyTag(site, name, type, project);
  // Names in a docblock mean what the imports of its own file say.
  const accessors = [...fates.keys()]
    .filter((method) => method.file === owner.file || !method.facts.docReturn)
    .filter((method) => !isNarrowing(method, site));
  const removed = accessors.filter((method) => fates.get(method) === 'removed');
  const ownDoc = field?.facts.layout?.doc;
  const { doc: merged, lead } = document(
    {
      name,
      type,
      doc: ownDoc && text(owner, ownDoc),
      parameterTag: field && parameterTag(field, project),
      inheritsFloat: inheritsFloat(site, shape),
    },
    accessors,
    removed,
    hooked,
    text,
  );
  const isRetyped = !field?.facts.type || site.dropsNull;
  const ownLines = ownDoc ? commentLines(text(owner, ownDoc)) : [];
  const agreeing = withAgreeingVar(merged ?? (isRetyped ? ownLines : []), site) ?? merged;
  const current = withoutStaleTags(agreeing ?? ownLines, site, type) ?? agreeing;
  const doc = current && ownLines.length > 1 ? onSeveralLines(current) : current;
  // An accessor that stays keeps its attributes.
  const attributes = removed
    .filter((method) => movableAttributes(method, field, project.frameworks).length > 0)
    .flatMap((method) => commentLines(text(method, method.facts.accessor?.attributes as Span)));
  const declaration = {
    name,
    type,
    hooks: hooksOf(site, style, project),
    setVisibility: writable === 'none' ? undefined : writable,
    default: site.addsNull ? 'null' : site.start?.initial,
  };
  if (field) {
    const start = field.facts.layout?.modifiers.start ?? 0;
    const moved = attributes.map((line) => insert(start, line + breakBefore(style.source, start)));
    if (!isSettled(site, shape)) {
      return [
        ...moved,
        ...redeclareField(field, { ...declaration, doc, lead }, style, project),
        ...nullRemovals(site, type),
      ];
    }
    const spread = doc?.length || lead.length > 0 ? spreadParameters(field, style, project) : undefined;
    return [...redocument(field, { doc, lead, indent: spread?.indent }, style), ...moved, ...(spread?.edits ?? [])];
  }

  const inherited = root && owner.findField(root.facts.name);
  const initial = inherited?.facts.default && text(inherited, inherited.facts.default);
  const abstract =
    owner.facts.form !== 'interface' && [site.getter, site.setter].some((method) => method?.facts.abstract);
  const initialValue = initial ?? (inherited?.facts.promoted ? undefined : declaration.default);
  const property = { ...declaration, abstract, default: initialValue, lead: [...lead, ...(doc ?? []), ...attributes] };
  return [addMember(style, printProperty(property, style))];
}

function inheritsFloat(site: PropertySite, { sites }: Shape): boolean {
  return sites.some(
    ({ owner, getter }) => owner !== site.owner && site.owner.is(owner) && getter?.facts.docReturn?.join() === 'float',
  );
}

/** What the constructor's docblock says of a promoted field. */
function parameterTag({ facts, owner }: Field, project: Project): string | undefined {
  const constructor = facts.promoted && facts.docType && owner.methods.get('__construct');
  const doc = constructor && methodNode(project, constructor)?.doc;
  if (!doc) return undefined;
  const { tags } = readDocblock(project.input.source(owner.file.path).slice(doc.start, doc.end));
  const parameters = tags.filter(({ name }) => name.endsWith('param')).map(({ text }) => text);
  return parameters.findLast((text) => /^\$(\w+)/.exec(splitType(text)[1])?.[1] === facts.name);
}

/** The type in the words that the class already uses for it, where it does. */
function spell({ type = [], field, getter, owner }: PropertySite, { source }: ClassStyle, { proof }: Project): string {
  const written = [field?.facts.type, getter?.facts.returnType].find(
    (declared) => declared && !declared.ref.includes('static') && proof.same(provenBy(declared.ref, owner), type),
  );
  return written ? source.slice(written.start, written.end) : typeText(type, owner);
}

function editMethod(method: Method, fate: Fate, isHooked: boolean, name: string, project: Project): Edit[] {
  const { accessor, annotations } = method.facts;
  const [parameter] = method.facts.parameters;
  if (!accessor) return [];
  if (fate === 'removed') return [methodRemoval(accessor.extent, method.owner.name, method.facts.name)];
  const { source, unit } = classStyle(project, method.owner);
  const edits: Edit[] = [];
  if (fate === 'deprecated' && !annotations?.includes('Deprecated')) {
    const attribute = `#[\\Deprecated('use the $${name} property instead')]`;
    edits.push(insert(accessor.start, attribute + breakBefore(source, accessor.start)));
  }
  const { body } = accessor;
  if (!isHooked || !body) return edits;
  const statements = parameter
    ? [`$this->${name} = $${parameter.name};`, ...(body.returnsThis ? ['return $this;'] : [])]
    : [`return $this->${name};`];
  const indent = indentAt(source, accessor.start);
  const original = source.slice(body.start, body.end);
  const between = /\n[ \t\r]*\n[ \t]*return \$this;/.test(original) ? '\n' : '';
  const forwarder = original.includes('\n')
    ? `{\n${statements.map((line) => `${indent}${unit}${line}\n`).join(between)}${indent}}`
    : `{ ${statements.join(' ')} }`;
  return [...edits, replace(body, forwarder)];
}
