import { styleOf, type ClassStyle } from '../../edit/class-style.js';
import { inFile, replace, type Edit, type FileEdit } from '../../edit/edit.js';
import type { HookText } from '../../edit/property-printer.js';
import { needsOwnDeclaration, redeclare, type Redeclaration } from '../../edit/redeclare.js';
import { typeText } from '../../edit/type-text.js';
import type { Visibility } from '../../facts/facts.js';
import type { ClassInfo, Field } from '../../project/model.js';
import type { Project } from '../../query/project.js';
import type { Proven } from '../../types/proof/proof.js';
import { spreadParameters } from './parameter-list.js';
import { docWithTags, type Tag } from './tags.js';

export function classStyle(project: Project, owner: ClassInfo): ClassStyle {
  const { layout } = owner.facts;
  if (!layout) throw new Error(`${owner.name} has no layout, so it cannot be edited.`);
  return styleOf(project.input.source(owner.file.path), layout);
}

/** What a field becomes, apart from its hooks. */
export interface Opening {
  name: string;
  writable: Visibility | 'none';
  type?: Proven;
  addsNull?: boolean;
  tags: readonly Tag[];
}

export function openField(
  project: Project,
  field: Field,
  { name, writable, type, addsNull, tags }: Opening,
  hooks: HookText[] = [],
): FileEdit[] {
  const style = classStyle(project, field.owner);
  const { layout, type: declared } = field.facts;
  const written = declared ? style.source.slice(declared.start, declared.end) : type && typeText(type, field.owner);
  const doc = docWithTags(layout?.doc && style.source.slice(layout.doc.start, layout.doc.end), tags, written);
  const declaration = {
    name,
    type: written,
    setVisibility: writable === 'none' ? undefined : writable,
    default: addsNull ? 'null' : undefined,
    hooks,
    doc,
  };
  return inFile(field.file.path, redeclareField(field, declaration, style, project));
}

/** Redeclares a field, and breaks the constructor over lines where a promoted one gains a comment or a hook. */
export function redeclareField(field: Field, target: Redeclaration, style: ClassStyle, project: Project): Edit[] {
  const gainsLines = [target.doc, target.lead, target.hooks].some((lines) => lines?.length);
  const spread =
    gainsLines && !needsOwnDeclaration(field, target) ? spreadParameters(field, style, project) : undefined;
  return [...redeclare(field, { ...target, indent: spread?.indent }, style), ...(spread?.edits ?? [])];
}

/** Gives the field another name wherever code uses it. */
export function renameUses(project: Project, field: Field, name: string): FileEdit[] {
  return project.usesOf(field).flatMap(({ file, facts }) => {
    const span = { start: facts.start, end: facts.start + facts.name.length };
    return inFile(file.path, [replace(span, name)]);
  });
}
