import type { FieldLayout } from '../facts/facts.js';
import { endsLine, indentAt, isBlank, startsLine, trimBlank } from '../php/lines.js';
import type { Span } from '../php/nodes.js';
import type { Field } from '../project/model.js';
import { addMember, breakBefore, type ClassStyle } from './class-style.js';
import { insert, replace, type Edit } from './edit.js';
import { GAP_ABOVE, GAP_BELOW } from './gaps.js';
import {
  printEnding,
  printInline,
  printLead,
  printModifiers,
  printProperty,
  type PropertyText,
} from './property-printer.js';

/** What an existing field becomes. `type` and `default` are added where it has none, and left alone where it has. */
export interface Redeclaration extends Omit<PropertyText, 'readonly' | 'abstract'> {
  /** The lines of a docblock that takes the place of its own. */
  doc?: string[];
}

/** Whether the hooks are too much for a promoted parameter, so that the property must leave the constructor. */
function needsOwnDeclaration({ facts }: Field, { hooks }: Redeclaration): boolean {
  return !!facts.promoted && (hooks.length > 1 || hooks.some((hook) => !hook.expression));
}

/** Rewrites a field's declaration where it stands: alone, in a group or as a promoted parameter. */
export function redeclare(field: Field, wanted: Redeclaration, style: ClassStyle): Edit[] {
  const { source } = style;
  const { layout, type, promoted } = field.facts;
  if (!layout) return [];
  if (needsOwnDeclaration(field, wanted)) return unpromote(field, layout, wanted, style);
  const modifiers = printModifiers({
    ...wanted,
    setVisibility: field.facts.readonly ? undefined : wanted.setVisibility,
    readonly: isWrittenReadonly(source, layout),
  });
  const newType = !type && wanted.type ? `${wanted.type} ` : '';
  const initial = !field.facts.default && !promoted && wanted.default !== undefined ? ` = ${wanted.default}` : '';
  const edits: Edit[] = [];
  const gap = wanted.hooks.length > 0 && !promoted;

  if (layout.group?.before) {
    const lead = printLead([...(wanted.lead ?? []), ...(wanted.doc ?? [])], style.indent);
    const attributes = source.slice(layout.declaration.start, layout.modifiers.start);
    edits.push(
      ...cut(source, layout, layout.group.before),
      replace(
        layout.name,
        `${gap ? GAP_ABOVE : ''}${lead}${attributes}${modifiers} ${type ? `${slice(source, type)} ` : newType}$${wanted.name}`,
      ),
    );
  } else {
    edits.push(...(gap ? [insert(layout.lead, GAP_ABOVE)] : []), ...redocument(field, wanted, style));
    if (slice(source, layout.modifiers) !== modifiers) edits.push(replace(layout.modifiers, modifiers));
    if (newType || wanted.name !== field.facts.name) edits.push(replace(layout.name, `${newType}$${wanted.name}`));
  }

  if (promoted) {
    return wanted.hooks.length > 0 ? [...edits, insert(layout.end, ...printInline(wanted.hooks, style))] : edits;
  }
  const ending = [initial, ...printEnding(wanted.hooks, style), gap ? GAP_BELOW : ''];
  const after = layout.group?.after;
  if (after) {
    return [
      ...edits,
      ...cut(source, layout, after),
      replace(commaIn(source, after), ...ending),
      restOfGroup(source, layout, type, after),
    ];
  }
  const semicolon = {
    start: isBlank(source.slice(layout.end, layout.declaration.end - 1)) ? layout.end : layout.declaration.end - 1,
    end: layout.declaration.end,
  };
  return initial || gap ? [...edits, replace(semicolon, ...ending)] : edits;
}

function slice(source: string, { start, end }: Span): string {
  return source.slice(start, end);
}

function isWrittenReadonly(source: string, { modifiers }: FieldLayout): boolean {
  return /readonly/i.test(slice(source, modifiers));
}

/** Puts comments above the declaration, and a new docblock in place of the old. */
export function redocument(
  { facts: { layout, promoted } }: Field,
  { lead = [], doc }: Pick<Redeclaration, 'lead' | 'doc'>,
  { source }: ClassStyle,
): Edit[] {
  if (!layout) return [];
  const start = Math.min(layout.doc?.start ?? layout.declaration.start, layout.declaration.start);
  const indent = indentAt(source, start);
  const edits = lead.length > 0 ? [insert(start, printLead(lead, indent))] : [];
  // The place above a group belongs to its first name.
  if (!doc || layout.group?.before) return edits;
  const inline = promoted && !startsLine(source, start);
  const text =
    inline && doc.length > 1
      ? `/** ${doc
          .slice(1, -1)
          .map((line) => line.slice(3))
          .filter(Boolean)
          .join(' ')} */`
      : doc.join(`\n${indent}`);
  const gap = !promoted && doc.length > 1 ? GAP_ABOVE : '';
  return [
    ...edits,
    layout.doc
      ? replace(layout.doc, text)
      : insert(start, `${lead.length > 0 || layout.lead < start ? '' : gap}${text}${breakBefore(source, start)}`),
  ];
}

function commaIn(source: string, gap: Span): Span {
  const start =
    gap.start +
    slice(source, gap)
      .replace(/\/\*[^]*?\*\/|(?:\/\/|#).*/g, (comment) => ' '.repeat(comment.length))
      .indexOf(',');
  return { start, end: start + 1 };
}

/** Ends a statement at a comma of `private $a, $b;`. Either neighbour may ask for it, so both ask in the same words. */
function cut(source: string, layout: FieldLayout, gap: Span): Edit[] {
  const comma = commaIn(source, gap);
  let space = gap.end;
  while (space > comma.end && isBlank(source.charAt(space - 1))) space--;
  const lineBreak =
    space > comma.end
      ? `\n${indentAt(source, layout.declaration.start)}`
      : breakBefore(source, layout.declaration.start);
  return [{ ...replace(comma, ';'), fallback: true }, replace({ start: space, end: gap.end }, lineBreak)];
}

/** The names after a cut need the group's modifiers again, unless their own finding declares them anew. */
function restOfGroup(source: string, { declaration, modifiers }: FieldLayout, type: Span | undefined, gap: Span): Edit {
  const name = /^\$[\w\x80-\xff]+/.exec(source.slice(gap.end, gap.end + 1000))?.[0] ?? '$';
  const prefix = `${source.slice(declaration.start, modifiers.end)}${type ? ` ${slice(source, type)}` : ''}`;
  return { ...replace({ start: gap.end, end: gap.end + name.length }, `${prefix} ${name}`), fallback: true };
}

function unpromote(field: Field, layout: FieldLayout, wanted: Redeclaration, style: ClassStyle): Edit[] {
  const { source, unit } = style;
  const { type, name, promoted } = field.facts;
  const block = field.file.functions[promoted?.[0] ?? -1]?.facts.block ?? layout.declaration;
  const ownDoc = layout.doc
    ? slice(source, layout.doc)
        .split('\n')
        .map((line, position) => (position > 0 ? ' ' : '') + trimBlank(line))
    : [];
  const property = {
    ...wanted,
    type: type ? slice(source, type) : wanted.type,
    default: undefined,
    lead: [...(wanted.lead ?? []), ...(wanted.doc ?? ownDoc)],
  };
  const assignment = `$this->${wanted.name} = $${name};`;
  const opening = block.start + 1;
  const indent = indentAt(source, block.start);
  const isEmpty = isBlank(source.slice(opening, block.end - 1));
  const assign =
    endsLine(source, opening) || isEmpty
      ? insert(opening, `\n${indent}${unit}${assignment}`)
      : insert(opening, ` ${assignment}`);
  // The closing brace of `{}` moves to its own line, after the assignments of every property that leaves.
  const closing =
    isEmpty && !endsLine(source, opening) ? [replace({ start: opening, end: block.end }, `\n${indent}}`)] : [];
  return [
    addMember(style, printProperty(property, style)),
    replace({ start: layout.doc?.start ?? layout.modifiers.start, end: type?.start ?? layout.name.start }),
    assign,
    ...closing,
  ];
}
