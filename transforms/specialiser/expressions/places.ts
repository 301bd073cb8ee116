import { replace, type Edit } from '../../../src/edit/edit.js';
import { isThis } from '../../../src/facts/summary/state/scope.js';
import type { Expression, Node, OffsetFetch, PropertyFetch } from '../../../src/php/nodes.js';
import { editsFor, sameSlot, type Code, type Frame } from '../frame.js';
import { isIdentifier, OtherName } from '../values.js';
import { combine, fold, foldParts, type Folded } from './expressions.js';
import { constantArray, hasKey, hasProperty } from './lookups.js';
import { visibleField } from './members.js';

/** Properties and array elements, which is where a name turns into storage. */

/** The edit that writes a computed member name out, in place of its variable or braces. */
export function spellMember(
  { syntax: { source }, question }: Frame,
  node: { object: Expression; name: Node; end: number },
  name: string,
): Edit[] {
  if (question.inPlace) return [];
  const opening = source.lastIndexOf('{', node.name.start);
  const isBraced = opening >= node.object.end;
  return [replace(isBraced ? { start: opening, end: source.indexOf('}', node.name.end) + 1 } : node.name, name)];
}

function assuming({ question: { assumed } }: Frame, code: Code): Code {
  return assumed && sameSlot(code.slot, assumed.slot)
    ? { ...code, ...(assumed.isNull ? { value: null } : { notNull: true }) }
    : code;
}

export function foldProperty(frame: Frame, node: PropertyFetch): Code {
  const object = fold(frame, node.object);
  const computed = node.name.kind === 'identifier' ? undefined : fold(frame, node.name);
  const name = node.name.kind === 'identifier' ? node.name.text : computed?.value;
  const isNamed = typeof name === 'string' && isIdentifier(name);
  const nameEdits = !computed
    ? []
    : isNamed
      ? spellMember(frame, node, name)
      : computed.value === undefined
        ? editsFor(node.name as Expression, computed)
        : [];
  const code: Code = { node, edits: [...editsFor(node.object, object), ...nameEdits] };
  if (!isThis(node.object)) return code;
  if (!isNamed && !(name instanceof OtherName && name.exact)) frame.trace.anyField = true;
  if (name instanceof OtherName) {
    return {
      ...code,
      slot:
        hasProperty(frame, frame.question.instance, name) === false && !name.prefix && !name.suffix
          ? { field: '' }
          : undefined,
    };
  }
  if (!isNamed) return code;
  const found = visibleField(frame.question.instance, frame.scope, name);
  const field = found?.facts.static ? undefined : found;
  if (field && computed?.derived) frame.trace.matched = true;
  return assuming(frame, { ...code, field, slot: { field: name } });
}

export function foldOffset(frame: Frame, node: OffsetFetch): Code {
  const base = fold(frame, node.base);
  if (!node.offset) return foldParts(frame, node, [[node.base, base]]);
  const key = fold(frame, node.offset);
  const parts: Folded[] = [
    [node.base, base],
    [node.offset, key],
  ];
  if (typeof base.value === 'string' && typeof key.value === 'number') {
    return combine(frame, node, parts, base.value[key.value]);
  }
  const exists = hasKey(frame, base, key);
  const value = exists ? constantArray(frame, base)?.get(key.value as string) : undefined;
  if (!base.field) return { ...combine(frame, node, parts, value), exists };
  const slot = base.slot && typeof key.value === 'string' ? { field: base.slot.field, key: key.value } : undefined;
  const isDissolved = slot && frame.question.dissolved?.has(slot.field);
  const edits = isDissolved ? [replace(node, `$this->${slot.key}`)] : parts.flatMap((part) => editsFor(...part));
  return { ...assuming(frame, { node, edits, slot, value }), exists };
}
