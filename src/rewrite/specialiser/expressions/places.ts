import { replace, type Edit } from '../../../edit/edit.js';
import { isThis } from '../../../facts/summary/state/shapes.js';
import type {
  ClassConstantFetch,
  Expression,
  Node,
  OffsetFetch,
  PropertyFetch,
  StaticPropertyFetch,
  Variable,
} from '../../../php/nodes.js';
import { editsFor, noteMember, sameSlot, withValue, type Code, type Frame } from '../frame.js';
import { isIdentifier, isKey, OtherName } from '../values.js';
import { constantArray, hasKey, hasProperty } from './lookups.js';
import { classMeant, constantValue, visibleField } from './members.js';
import { combine, editsIn, fold, foldParts, type Folded } from './operands.js';
import { readBackEdit } from './read-back.js';

/** Variables, constants, properties and array elements, which is where a name turns into storage. */

/** The edit that writes a computed member name out, in place of its variable or braces. */
export function spellMember(
  { syntax: { source }, question }: Frame,
  node: { object: Expression; name: Node; end: number },
  name: string,
): Edit[] {
  if (question.inPlace) return [];
  const opening = source.lastIndexOf('{', node.name.start);
  const isBraced = opening >= node.object.end;
  const span = isBraced ? { start: opening, end: source.indexOf('}', node.name.end) + 1 } : node.name;
  return [replace(span, name)];
}

function assuming({ question: { assumed } }: Frame, code: Code): Code {
  if (!assumed || !sameSlot(code.slot, assumed.slot)) return code;
  return assumed.isNull ? { ...code, value: null } : { ...code, notNull: true };
}

export function foldVariable(frame: Frame, node: Variable): Code {
  const { value, derived, alias } = frame.variables.get(node.name) ?? {};
  const isBraced = frame.syntax.source[node.start + 1] === '{';
  const edits = alias && alias !== node.name ? [replace(node, isBraced ? `{$${alias}}` : `$${alias}`)] : [];
  return withValue(frame, { node, edits, alias }, value, derived);
}

export function foldClassConstant(frame: Frame, node: ClassConstantFetch): Code {
  const holder = classMeant(frame, node.class);
  if (!holder || node.name.kind !== 'identifier') return foldParts(frame, node);
  return { node, edits: [], value: constantValue(frame, holder, node.name.text) };
}

export function foldStaticProperty(frame: Frame, node: StaticPropertyFetch): Code {
  if (node.name.kind !== 'identifier') return foldParts(frame, node);
  noteMember(frame, node.name.text);
  return { node, edits: [], field: classMeant(frame, node.class)?.findField(node.name.text) };
}

function foldPropertyName(frame: Frame, node: PropertyFetch): Pick<Code, 'value' | 'derived' | 'edits'> {
  if (node.name.kind === 'identifier') return { value: node.name.text, edits: [] };
  const computed = fold(frame, node.name);
  const { value, derived } = computed;
  if (value === undefined) return { derived, edits: editsFor(node.name, computed) };
  const isNamed = typeof value === 'string' && isIdentifier(value);
  return { value, derived, edits: isNamed ? spellMember(frame, node, value) : [] };
}

export function foldProperty(frame: Frame, node: PropertyFetch): Code {
  const { question, scope, trace } = frame;
  const object = fold(frame, node.object);
  const { value: name, derived, edits } = foldPropertyName(frame, node);
  const code: Code = { node, edits: [...editsFor(node.object, object), ...edits] };
  if (!isThis(node.object)) return code;
  if (name instanceof OtherName) {
    if (!name.exact) trace.anyField = true;
    const isUndeclared = hasProperty(frame, question.instance, name) === false;
    return { ...code, slot: isUndeclared && !name.prefix && !name.suffix ? { field: '' } : undefined };
  }
  if (typeof name !== 'string' || !isIdentifier(name)) {
    if (name !== question.name) trace.anyField = true;
    return code;
  }
  noteMember(frame, name);
  const found = visibleField(question.instance, scope, name);
  const field = found?.facts.static ? undefined : found;
  if (field && derived) trace.matched = true;
  const readBack = !found && name === question.name ? readBackEdit(frame, node) : undefined;
  if (readBack) return { node, edits: [readBack] };
  return assuming(frame, { node, edits: code.edits, field, slot: { field: name } });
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
  const value = exists && isKey(key.value) ? constantArray(frame, base)?.get(key.value) : undefined;
  if (!base.field) return Object.assign(combine(frame, node, parts, value), { exists });
  const slot = base.slot && typeof key.value === 'string' ? { field: base.slot.field, key: key.value } : undefined;
  const isDissolved = slot && frame.question.dissolved?.has(slot.field);
  const edits = isDissolved ? [replace(node, `$this->${slot.key}`)] : editsIn(parts);
  return Object.assign(assuming(frame, { node, edits, slot, value }), { exists });
}
