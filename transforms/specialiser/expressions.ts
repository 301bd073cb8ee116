import { replace, type Edit } from '../../src/edit/edit.js';
import { isThis } from '../../src/index/summary/scope.js';
import { lower } from '../../src/index/type-ref.js';
import type { ArrayLiteral, Binary, Construct, Expression, Match, Node, OffsetFetch, PropertyFetch, Template, Variable } from '../../src/php/nodes.js';
import { forEachChild } from '../../src/php/walk.js';
import { foldCall, foldMagicIsset } from './calls.js';
import { editsFor, sameSlot, withValue, type Code, type Frame } from './frame.js';
import { compare, constantArray, hasKey, hasProperty, isNeverNull } from './lookups.js';
import { classMeant, constantValue, visibleField } from './members.js';
import { concatenated, isIdentifier, negated, OtherName, truthOf, type Known, type KnownArray } from './values.js';

const NAMED_VALUES = new Map<string, Known>([['true', true], ['false', false], ['null', null]]);

/** Folds what is constant in an expression. As a condition, only the truth of the result matters. */
export function fold(frame: Frame, node: Expression, asCondition = false): Code {
  const plain: Code = { node, edits: [] };
  if (frame.hoisted.has(node)) return withValue(frame, plain, frame.hoisted.get(node), true);
  switch (node.kind) {
    case 'string': return { ...plain, value: node.value };
    case 'number': return { ...plain, value: /^(?:0|[1-9]\d{0,14})$/.test(node.text) ? Number(node.text) : undefined };
    case 'constant': return { ...plain, value: NAMED_VALUES.get(lower(node.name.text.replace(/^\\/, ''))) };
    case 'variable': return foldVariable(frame, node);
    case 'template': return foldTemplate(frame, node);
    case 'array': return foldArray(frame, node);
    case 'property': return foldProperty(frame, node);
    case 'offset': return foldOffset(frame, node);
    case 'binary': return foldBinary(frame, node, asCondition);
    case 'match': return foldMatch(frame, node);
    case 'construct': return foldConstruct(frame, node);
    case 'call': case 'methodCall': case 'staticCall': return foldCall(frame, node);
    case 'closure': case 'arrowFunction': return plain;
    case 'parens': {
      const inner = fold(frame, node.inner, asCondition);
      return withValue(frame, { ...inner, node, edits: editsFor(node.inner, inner) }, inner.value, inner.derived);
    }
    case 'classConstant': {
      const holder = classMeant(frame, node.class);
      return holder && node.name.kind === 'identifier' ? { ...plain, value: constantValue(frame, holder, node.name.text) } : foldParts(frame, node);
    }
    case 'staticProperty':
      return node.name.kind === 'identifier' ? { ...plain, field: classMeant(frame, node.class)?.findField(node.name.text) } : foldParts(frame, node);
    case 'unary': {
      const operand = fold(frame, node.operand, node.operator === '!');
      const negative = node.operator === '-' && typeof operand.value === 'number' ? -operand.value : undefined;
      return combine(frame, node, [[node.operand, operand]], node.operator === '!' ? negated(truthOf(operand.value)) : negative);
    }
    case 'cast': case 'instanceof': {
      const operand = fold(frame, node.operand);
      if (operand.value === undefined) return foldParts(frame, node, [[node.operand, operand]]);
      const isText = node.kind === 'cast' && node.type === 'string';
      return combine(frame, node, [[node.operand, operand]], node.kind === 'instanceof' ? false : isText ? concatenated('', operand.value) : undefined);
    }
    case 'ternary': {
      const condition = fold(frame, node.condition, !!node.then);
      const truth = truthOf(condition.value);
      if (truth === undefined) return foldParts(frame, node, [[node.condition, condition]]);
      return truth ? (node.then ? fold(frame, node.then, asCondition) : condition) : fold(frame, node.else, asCondition);
    }
    default: return foldParts(frame, node);
  }
}

export type Folded = [node: Expression, code: Code];

export function combine(frame: Frame, node: Expression, parts: Folded[], value: Known | undefined): Code {
  return withValue(frame, { node, edits: parts.flatMap((part) => editsFor(...part)) }, value, parts.some(([, code]) => code.derived));
}

/** Folds the operands of an expression whose own value stays unknown; `done` are those already folded. */
export function foldParts(frame: Frame, node: Expression, done: Folded[] = []): Code {
  const edits: Edit[] = [];
  forEachChild(node, (child: Node) => {
    if (child.kind === 'identifier' || child.kind === 'name' || child.kind === 'class') return;
    const code = done.find(([other]) => other === child)?.[1] ?? fold(frame, child as Expression);
    // PHP takes no literal as a class or as the name of a static member.
    const isName = ('class' in node && node.class === child) || ((node.kind === 'staticProperty' || node.kind === 'staticCall') && node.name === child);
    if (!isName || code.value === undefined) edits.push(...editsFor(child as Expression, code));
  });
  return { node, edits };
}

function foldVariable(frame: Frame, node: Variable): Code {
  const { value, derived, alias } = frame.variables.get(node.name) ?? {};
  const renamed = frame.syntax.source[node.start + 1] === '{' ? `{$${alias}}` : `$${alias}`;
  return withValue(frame, { node, edits: alias && alias !== node.name ? [replace(node, renamed)] : [], alias }, value, derived);
}

function foldTemplate(frame: Frame, node: Template): Code {
  const { source } = frame.syntax;
  const edits: Edit[] = [];
  let value: Known | undefined = node.shell ? undefined : '';
  node.parts.forEach((part, position) => {
    const isBraced = source[part.start - 1] === '{' && source[part.end] === '}';
    // Outside braces, `"$a[$b]"` can take no literal, and text after a variable would become part of it.
    const isFree = part.kind === 'string' || part.kind === 'variable' || isBraced;
    const code = fold(isFree ? frame : { ...frame, variables: aliasesOf(frame), question: { ...frame.question, dissolved: undefined } }, part);
    value = concatenated(value, code.value);
    if (code.value === undefined || !code.derived || frame.question.inPlace) return void edits.push(...editsFor(part, code));
    const before = source.slice(node.parts[position - 1]?.start ?? node.start, part.start - Number(isBraced));
    const isApart = !/[$\\]$|^\$\w*(?:->\w+)?$|^->$/.test(before);
    if (typeof code.value === 'string' && isIdentifier(code.value) && isApart) edits.push(replace(isBraced ? { start: part.start - 1, end: part.end + 1 } : part, code.value));
  });
  return withValue(frame, { node, edits }, value, true);
}

function aliasesOf({ variables }: Frame): Frame['variables'] {
  return new Map([...variables].map(([name, { alias }]) => [name, { alias }]));
}

function foldArray(frame: Frame, node: ArrayLiteral): Code {
  const parts: Folded[] = [];
  const entries: KnownArray = new Map();
  let [next, isKnown] = [0, true];
  for (const item of node.items.filter((candidate) => candidate !== null)) {
    const [key, element] = [item.key && fold(frame, item.key), fold(frame, item.value)];
    parts.push(...(item.key && key ? [[item.key, key] satisfies Folded] : []), [item.value, element]);
    const isInert = element.value !== undefined || ['number', 'constant', 'classConstant', 'array', 'unary', 'binary'].includes(item.value.kind) && frame.variables.size === 0;
    const hasName = typeof key?.value === 'string' && !/^-?\d+$/.test(key.value);
    if (item.spread && element.value instanceof Map) for (const [at, value] of element.value) entries.set(typeof at === 'number' ? next++ : at, value);
    else if (!isInert || item.spread || (key && !hasName)) isKnown = false;
    else entries.set(key ? (key.value as string) : next++, element.value);
  }
  return combine(frame, node, parts, isKnown ? entries : undefined);
}

/** The edit that writes a computed member name out, in place of its variable or braces. */
export function spellMember({ syntax: { source }, question }: Frame, node: { object: Expression; name: Node; end: number }, name: string): Edit[] {
  if (question.inPlace) return [];
  const opening = source.lastIndexOf('{', node.name.start);
  const isBraced = opening >= node.object.end;
  return [replace(isBraced ? { start: opening, end: source.indexOf('}', node.name.end) + 1 } : node.name, name)];
}

function assuming({ question: { assumed } }: Frame, code: Code): Code {
  return assumed && sameSlot(code.slot, assumed.slot) ? { ...code, ...(assumed.isNull ? { value: null } : { notNull: true }) } : code;
}

function foldProperty(frame: Frame, node: PropertyFetch): Code {
  const object = fold(frame, node.object);
  const computed = node.name.kind === 'identifier' ? undefined : fold(frame, node.name);
  const name = node.name.kind === 'identifier' ? node.name.text : computed?.value;
  const isNamed = typeof name === 'string' && isIdentifier(name);
  const nameEdits = !computed ? [] : isNamed ? spellMember(frame, node, name) : computed.value === undefined ? editsFor(node.name as Expression, computed) : [];
  const code: Code = { node, edits: [...editsFor(node.object, object), ...nameEdits] };
  if (!isThis(node.object)) return code;
  if (!isNamed && !(name instanceof OtherName && name.exact)) frame.trace.anyField = true;
  if (name instanceof OtherName) return { ...code, slot: hasProperty(frame, frame.question.instance, name) === false && !name.prefix && !name.suffix ? { field: '' } : undefined };
  if (!isNamed) return code;
  const found = visibleField(frame.question.instance, frame.scope, name);
  const field = found?.facts.static ? undefined : found;
  if (field && computed?.derived) frame.trace.matched = true;
  return assuming(frame, { ...code, field, slot: { field: name } });
}

function foldOffset(frame: Frame, node: OffsetFetch): Code {
  const base = fold(frame, node.base);
  if (!node.offset) return foldParts(frame, node, [[node.base, base]]);
  const key = fold(frame, node.offset);
  const parts: Folded[] = [[node.base, base], [node.offset, key]];
  if (typeof base.value === 'string' && typeof key.value === 'number') return combine(frame, node, parts, base.value[key.value]);
  const exists = hasKey(frame, base, key);
  const value = exists ? constantArray(frame, base)?.get(key.value as string) : undefined;
  if (!base.field) return { ...combine(frame, node, parts, value), exists };
  const slot = base.slot && typeof key.value === 'string' ? { field: base.slot.field, key: key.value } : undefined;
  const isDissolved = slot && frame.question.dissolved?.has(slot.field);
  const edits = isDissolved ? [replace(node, `$this->${slot.key}`)] : parts.flatMap((part) => editsFor(...part));
  return { ...assuming(frame, { node, edits, slot, value }), exists };
}

/** Folds an operand of `isset` or `??`, and says whether it is set. */
function foldQuietly(frame: Frame, node: Expression): [code: Code, isSet: boolean | undefined] {
  const code = fold(frame, node);
  if (code.exists === false) return [code, false];
  if (code.value !== undefined || code.notNull) return [code, code.value !== null];
  return [code, code.field && node.kind === 'property' && node.name.kind !== 'identifier' && isNeverNull(frame, code.field) ? true : undefined];
}

function foldConstruct(frame: Frame, node: Construct): Code {
  const [operand, ...others] = node.operands;
  if (!operand || others.length > 0 || (node.keyword !== 'isset' && node.keyword !== 'empty')) return foldParts(frame, node);
  const [code, isSet] = foldQuietly(frame, operand);
  const edits = code.value !== undefined && code.derived ? [] : editsFor(operand, code);
  if (node.keyword === 'empty') return withValue(frame, { node, edits }, isSet === false || negated(truthOf(code.value)), true);
  const isUndeclared = operand.kind === 'property' && code.slot && !code.field;
  return (isUndeclared ? foldMagicIsset(frame, node, code.slot?.field ?? '') : undefined) ?? withValue(frame, { node, edits }, isSet, true);
}

const ORDERINGS = new Map<string, (left: number, right: number) => boolean>([
  ['<', (a, b): boolean => a < b], ['>', (a, b): boolean => a > b], ['<=', (a, b): boolean => a <= b], ['>=', (a, b): boolean => a >= b],
]);

function foldBinary(frame: Frame, node: Binary, asCondition: boolean): Code {
  const { operator } = node;
  if (operator === '??') {
    const [left, isSet] = foldQuietly(frame, node.left);
    return isSet === undefined ? foldParts(frame, node, [[node.left, left]]) : isSet ? left : fold(frame, node.right, asCondition);
  }
  const decisive = operator === '&&' || operator === 'and' ? false : operator === '||' || operator === 'or' ? true : undefined;
  const left = fold(frame, node.left, decisive !== undefined);
  if (decisive !== undefined && truthOf(left.value) === decisive) return withValue(frame, { node, edits: [] }, decisive, true);
  const right = fold(frame, node.right, decisive !== undefined);
  const parts: Folded[] = [[node.left, left], [node.right, right]];
  if (decisive !== undefined) {
    const [first, second] = [truthOf(left.value), truthOf(right.value)];
    if (first !== undefined) return asCondition && second === undefined ? right : combine(frame, node, parts, second);
    return asCondition && second === !decisive ? left : combine(frame, node, parts, undefined);
  }
  if (operator === '.') return combine(frame, node, parts, concatenated(left.value, right.value));
  if (typeof left.value === 'number' && typeof right.value === 'number' && ORDERINGS.has(operator)) return combine(frame, node, parts, ORDERINGS.get(operator)?.(left.value, right.value));
  const equal = /^(?:[=!]==?|<>)$/.test(operator) ? compare(frame, left, right, operator.length === 3) : undefined;
  return combine(frame, node, parts, operator.startsWith('=') ? equal : negated(equal));
}

function foldMatch(frame: Frame, node: Match): Code {
  const { trace } = frame;
  const subject = fold(frame, node.subject);
  const tests = node.arms.flatMap((arm) => (arm.conditions ?? []).map((condition) => ({ arm, condition, equal: compare(frame, subject, fold(frame, condition), true) })));
  const first = tests.find(({ equal }) => equal !== false);
  const arm = first ? first.equal && first.arm : node.arms.find(({ conditions }) => !conditions);
  if (first && !first.equal) trace.undecided.add(node);
  else trace.decided.add(node);
  if (!arm) return { ...foldParts(frame, node, [[node.subject, subject]]), unmatched: !first && subject.value !== undefined };
  trace.taken.add(arm).add(first?.condition ?? arm);
  return fold(frame, arm.body);
}
