import type { FieldLayout } from '../facts/facts.js';
import { endsLine, indentAt, isBlank, nextLineStart, startsLine, trimBlank } from '../php/lines.js';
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
  /** For a promoted parameter that other edits move to a line of its own, the indentation of that line. */
  indent?: string;
}

/** Whether the hooks are too much for a promoted parameter, so that the property must leave the constructor. */
export function needsOwnDeclaration({ facts }: Field, { hooks }: Redeclaration): boolean {
  return !!facts.promoted && (hooks.length > 1 || hooks.some((hook) => !hook.expression || hook.doc?.length));
}

/** Rewrites a field's declaration where it stands: alone, in a group or as a promoted parameter. */
export function redeclare(field: Field, target: Redeclaration, style: ClassStyle): Edit[] {
  const { layout, promoted } = field.facts;
  if (!layout) return [];
  if (needsOwnDeclaration(field, target)) return unpromote(field, layout, target, style);
  const head = rewriteHead(field, layout, target, style);
  if (!promoted) return [...head, ...rewriteEnding(field, layout, target, style)];
  return target.hooks.length > 0 ? [...head, insert(layout.end, ...printInline(target.hooks, style))] : head;
}

/** The docblock, modifiers, type and name. */
function rewriteHead(field: Field, layout: FieldLayout, target: Redeclaration, style: ClassStyle): Edit[] {
  const { source } = style;
  const { type, name, promoted, readonly } = field.facts;
  const modifiers = printModifiers({
    ...target,
    setVisibility: readonly ? undefined : target.setVisibility,
    readonly: isWrittenReadonly(source, layout),
  });
  const newType = !type && target.type ? `${target.type} ` : '';
  const gap = target.hooks.length > 0 && !promoted ? GAP_ABOVE : '';

  if (layout.group?.before) {
    const lead = printLead([...(target.lead ?? []), ...(target.doc ?? [])], style.indent);
    const attributes = source.slice(layout.declaration.start, layout.modifiers.start);
    const typePrefix = type ? `${slice(source, type)} ` : newType;
    const head = `${gap}${lead}${attributes}${modifiers} ${typePrefix}$${target.name}`;
    return [...cut(source, layout, layout.group.before), replace(layout.name, head)];
  }
  const edits = gap ? [insert(layout.lead, gap)] : [];
  edits.push(...redocument(field, target, style));
  if (slice(source, layout.modifiers) !== modifiers) edits.push(replace(layout.modifiers, modifiers));
  if (newType || target.name !== name) edits.push(replace(layout.name, `${newType}$${target.name}`));
  return edits;
}

/** The default and the hooks, in place of the comma or semicolon. */
function rewriteEnding({ facts }: Field, layout: FieldLayout, target: Redeclaration, style: ClassStyle): Edit[] {
  const { source } = style;
  const hasHooks = target.hooks.length > 0;
  const initial = !facts.default && target.default !== undefined ? ` = ${target.default}` : '';
  const ending = [initial, ...printEnding(target.hooks, style), hasHooks ? GAP_BELOW : ''];
  const after = layout.group?.after;
  if (after) {
    return [
      ...cut(source, layout, after),
      replace(commaIn(source, after), ...ending),
      restOfGroup(source, layout, facts.type, after),
    ];
  }
  if (!initial && !hasHooks) return [];
  const { end } = layout.declaration;
  const start = isBlank(source.slice(layout.end, end - 1)) ? layout.end : end - 1;
  // A comment that closes the line is about the name, so it stays beside it.
  const hasBodies = target.hooks.some((hook) => hook.expression ?? hook.statements);
  const comment = hasBodies ? CLOSING_COMMENT.exec(source.slice(end, nextLineStart(source, end)))?.[0] : undefined;
  if (!comment) return [replace({ start, end }, ...ending)];
  const [brace = '', ...hooks] = printEnding(target.hooks, style);
  return [replace({ start, end: end + comment.length }, initial, brace, comment, ...hooks, GAP_BELOW)];
}

const CLOSING_COMMENT = /^[ \t]*(?:\/\/|#(?!\[))(?!.*\?>)[^\r\n]*/;

function slice(source: string, { start, end }: Span): string {
  return source.slice(start, end);
}

function isWrittenReadonly(source: string, { modifiers }: FieldLayout): boolean {
  return /readonly/i.test(slice(source, modifiers));
}

/** Puts comments above the declaration, and a new docblock in place of the old. */
export function redocument(
  { facts: { layout, promoted } }: Field,
  { lead = [], doc, indent: moved }: Pick<Redeclaration, 'lead' | 'doc' | 'indent'>,
  { source }: ClassStyle,
): Edit[] {
  if (!layout) return [];
  const start = Math.min(layout.doc?.start ?? layout.declaration.start, layout.declaration.start);
  const indent = moved ?? indentAt(source, start);
  const edits = lead.length > 0 ? [insert(start, printLead(lead, indent))] : [];
  // The place above a group belongs to its first name.
  if (!doc || layout.group?.before) return edits;
  if (doc.length === 0) return layout.doc ? [...edits, replace(withSpaceAfter(source, layout.doc))] : edits;
  const hasOwnLine = moved !== undefined || startsLine(source, start);
  const text = promoted && !hasOwnLine && doc.length > 1 ? onOneLine(doc) : doc.join(`\n${indent}`);

  // A docblock that grows to several lines sets its property apart from the neighbours.
  const grows =
    !promoted && !layout.group && doc.length > 1 && !(layout.doc && slice(source, layout.doc).includes('\n'));
  const gap = grows && lead.length === 0 && layout.lead === start ? GAP_ABOVE : '';
  if (grows) edits.push(insert(layout.declaration.end, GAP_BELOW));
  const lineBreak = hasOwnLine ? `\n${indent}` : ' ';
  if (!layout.doc) return [...edits, insert(start, gap + text + lineBreak)];
  if (moved === undefined || layout.doc.start > start) return [...edits, replace(layout.doc, gap + text)];
  return [...edits, replace({ start, end: layout.declaration.start }, text + lineBreak)];
}

function withSpaceAfter(source: string, span: Span): Span {
  let { end } = span;
  while (end < source.length && isBlank(source.charAt(end))) end++;
  return { start: span.start, end };
}

function onOneLine(doc: string[]): string {
  const lines = doc.slice(1, -1).map((line) => line.slice(' * '.length));
  return `/** ${lines.filter(Boolean).join(' ')} */`;
}

const COMMENT = /\/\*[^]*?\*\/|(?:\/\/|#).*/g;

function commaIn(source: string, gap: Span): Span {
  const code = slice(source, gap).replace(COMMENT, (comment) => ' '.repeat(comment.length));
  const start = gap.start + code.indexOf(',');
  return { start, end: start + 1 };
}

/** Ends a statement at a comma of `private $a, $b;`. Either neighbour may ask for it, so both ask in the same words. */
function cut(source: string, layout: FieldLayout, gap: Span): Edit[] {
  const comma = commaIn(source, gap);
  let space = gap.end;
  while (space > comma.end && isBlank(source.charAt(space - 1))) space--;
  const { start } = layout.declaration;
  const lineBreak = space > comma.end ? `\n${indentAt(source, start)}` : breakBefore(source, start);
  return [{ ...replace(comma, ';'), fallback: true }, replace({ start: space, end: gap.end }, lineBreak)];
}

/** The names after a cut need the group's modifiers again, unless their own finding declares them anew. */
function restOfGroup(source: string, { declaration, modifiers }: FieldLayout, type: Span | undefined, gap: Span): Edit {
  const name = /^\$[\w\x80-\xff]+/.exec(source.slice(gap.end, gap.end + 1000))?.[0] ?? '$';
  const prefix = `${source.slice(declaration.start, modifiers.end)}${type ? ` ${slice(source, type)}` : ''}`;
  return { ...replace({ start: gap.end, end: gap.end + name.length }, `${prefix} ${name}`), fallback: true };
}

function unpromote(field: Field, layout: FieldLayout, target: Redeclaration, style: ClassStyle): Edit[] {
  const { source } = style;
  const { type, name, promoted } = field.facts;
  const block = field.file.functions[promoted?.[0] ?? -1]?.facts.block ?? layout.declaration;
  const ownDoc = layout.doc ? docLines(source, layout.doc) : [];
  const property = {
    ...target,
    type: type ? slice(source, type) : target.type,
    default: undefined,
    lead: [...(target.lead ?? []), ...(target.doc ?? ownDoc)],
  };
  const promotion = { start: layout.doc?.start ?? layout.modifiers.start, end: type?.start ?? layout.name.start };
  return [
    addMember(style, printProperty(property, style)),
    replace(promotion),
    ...prependStatement(style, block, `$this->${target.name} = $${name};`),
  ];
}

/** The lines of a docblock without their indentation, the stars still aligned. */
function docLines(source: string, doc: Span): string[] {
  const lines = slice(source, doc).split('\n');
  return lines.map((line, position) => (position > 0 ? ' ' : '') + trimBlank(line));
}

function prependStatement({ source, unit }: ClassStyle, block: Span, statement: string): Edit[] {
  const opening = block.start + 1;
  const indent = indentAt(source, block.start);
  const onOwnLine = insert(opening, `\n${indent}${unit}${statement}`);
  if (endsLine(source, opening)) return [onOwnLine];
  if (!isBlank(source.slice(opening, block.end - 1))) return [insert(opening, ` ${statement}`)];
  // The closing brace of `{}` moves to its own line, after the assignments of every property that leaves.
  return [onOwnLine, replace({ start: opening, end: block.end }, `\n${indent}}`)];
}
