import { words } from '../../../base/word-tables.js';
import { replace, type Edit } from '../../../edit/edit.js';
import type { ArrayLiteral, Template } from '../../../php/nodes.js';
import { editsFor, withValue, type Code, type Frame } from '../frame.js';
import { concatenated, isIdentifier, type Known, type KnownArray } from '../values.js';
import { combine, fold, type Folded } from './operands.js';

/** Strings with interpolation, and array literals. */

export function foldTemplate(frame: Frame, node: Template): Code {
  const { source } = frame.syntax;
  const edits: Edit[] = [];
  let value: Known | undefined = node.shell ? undefined : '';
  for (const [position, part] of node.parts.entries()) {
    const isBraced = source[part.start - 1] === '{' && source[part.end] === '}';
    // Outside braces, `"$a[$b]"` can take no literal, and text after a variable would become part of it.
    const isFree = part.kind === 'string' || part.kind === 'variable' || isBraced;
    const code = fold(isFree ? frame : renamingOnly(frame), part);
    value = concatenated(value, code.value);
    if (code.value === undefined || !code.derived || frame.question.inPlace) {
      edits.push(...editsFor(part, code));
      continue;
    }
    const span = isBraced ? { start: part.start - 1, end: part.end + 1 } : part;
    const before = source.slice(node.parts[position - 1]?.start ?? node.start, span.start);
    const isApart = !/[$\\]$|^\$\w*(?:->\w+)?$|^->$/.test(before);
    if (typeof code.value === 'string' && isIdentifier(code.value) && isApart) edits.push(replace(span, code.value));
  }
  return withValue(frame, { node, edits }, value, true);
}

/** A frame in which variables get their new names and nothing else is substituted. */
function renamingOnly(frame: Frame): Frame {
  const variables = new Map([...frame.variables].map(([name, { alias }]) => [name, { alias }]));
  return { ...frame, variables, question: { ...frame.question, dissolved: undefined } };
}

/** With no variable in scope, as in a constant expression, these have no effect even if their value is unknown. */
const CONSTANT_KINDS = words('number constant classConstant array unary binary');

export function foldArray(frame: Frame, node: ArrayLiteral): Code {
  const parts: Folded[] = [];
  const entries: KnownArray = new Map();
  let next = 0;
  let isKnown = true;
  for (const item of node.items) {
    if (!item) continue;
    const key = item.key && fold(frame, item.key);
    const element = fold(frame, item.value);
    if (item.key && key) parts.push([item.key, key]);
    parts.push([item.value, element]);

    const isConstant = CONSTANT_KINDS.has(item.value.kind) && frame.variables.size === 0;
    const isInert = element.value !== undefined || isConstant;
    const name = typeof key?.value === 'string' && !/^-?\d+$/.test(key.value) ? key.value : undefined;
    if (item.spread && element.value instanceof Map) {
      for (const [at, value] of element.value) entries.set(typeof at === 'number' ? next++ : at, value);
    } else if (!isInert || item.spread || (key && name === undefined)) {
      isKnown = false;
    } else {
      entries.set(name ?? next++, element.value);
    }
  }
  return combine(frame, node, parts, isKnown ? entries : undefined);
}
