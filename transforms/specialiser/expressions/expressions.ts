import { replace, type Edit } from '../../../src/edit/edit.js';
import { lower } from '../../../src/facts/type-ref.js';
import type { ArrayLiteral, Expression, Node, Template, Variable } from '../../../src/php/nodes.js';
import { forEachChild } from '../../../src/php/walk.js';
import { editsFor, withValue, type Code, type Frame } from '../frame.js';
import { concatenated, isIdentifier, negated, truthOf, type Known, type KnownArray } from '../values.js';
import { foldCall } from './calls.js';
import { classMeant, constantValue } from './members.js';
import { foldBinary, foldConstruct, foldMatch } from './operators.js';
import { foldOffset, foldProperty } from './places.js';

const NAMED_VALUES = new Map<string, Known>([
  ['true', true],
  ['false', false],
  ['null', null],
]);

/** Folds what is constant in an expression. As a condition, only the truth of the result matters. */
export function fold(frame: Frame, node: Expression, asCondition = false): Code {
  const plain: Code = { node, edits: [] };
  if (frame.hoisted.has(node)) return withValue(frame, plain, frame.hoisted.get(node), true);
  switch (node.kind) {
    case 'string':
      return { ...plain, value: node.value };
    case 'number':
      return { ...plain, value: /^(?:0|[1-9]\d{0,14})$/.test(node.text) ? Number(node.text) : undefined };
    case 'constant':
      return { ...plain, value: NAMED_VALUES.get(lower(node.name.text.replace(/^\\/, ''))) };
    case 'variable':
      return foldVariable(frame, node);
    case 'template':
      return foldTemplate(frame, node);
    case 'array':
      return foldArray(frame, node);
    case 'property':
      return foldProperty(frame, node);
    case 'offset':
      return foldOffset(frame, node);
    case 'binary':
      return foldBinary(frame, node, asCondition);
    case 'match':
      return foldMatch(frame, node);
    case 'construct':
      return foldConstruct(frame, node);
    case 'call':
    case 'methodCall':
    case 'staticCall':
      return foldCall(frame, node);
    case 'closure':
    case 'arrowFunction':
      return plain;
    case 'parens': {
      const inner = fold(frame, node.inner, asCondition);
      return withValue(frame, { ...inner, node, edits: editsFor(node.inner, inner) }, inner.value, inner.derived);
    }
    case 'classConstant': {
      const holder = classMeant(frame, node.class);
      return holder && node.name.kind === 'identifier'
        ? { ...plain, value: constantValue(frame, holder, node.name.text) }
        : foldParts(frame, node);
    }
    case 'staticProperty':
      return node.name.kind === 'identifier'
        ? { ...plain, field: classMeant(frame, node.class)?.findField(node.name.text) }
        : foldParts(frame, node);
    case 'unary': {
      const operand = fold(frame, node.operand, node.operator === '!');
      const negative = node.operator === '-' && typeof operand.value === 'number' ? -operand.value : undefined;
      return combine(
        frame,
        node,
        [[node.operand, operand]],
        node.operator === '!' ? negated(truthOf(operand.value)) : negative,
      );
    }
    case 'cast':
    case 'instanceof': {
      const operand = fold(frame, node.operand);
      if (operand.value === undefined) return foldParts(frame, node, [[node.operand, operand]]);
      const isText = node.kind === 'cast' && node.type === 'string';
      return combine(
        frame,
        node,
        [[node.operand, operand]],
        node.kind === 'instanceof' ? false : isText ? concatenated('', operand.value) : undefined,
      );
    }
    case 'ternary': {
      const condition = fold(frame, node.condition, !!node.then);
      const truth = truthOf(condition.value);
      if (truth === undefined) return foldParts(frame, node, [[node.condition, condition]]);
      return truth
        ? node.then
          ? fold(frame, node.then, asCondition)
          : condition
        : fold(frame, node.else, asCondition);
    }
    default:
      return foldParts(frame, node);
  }
}

export type Folded = [node: Expression, code: Code];

export function combine(frame: Frame, node: Expression, parts: Folded[], value: Known | undefined): Code {
  return withValue(
    frame,
    { node, edits: parts.flatMap((part) => editsFor(...part)) },
    value,
    parts.some(([, code]) => code.derived),
  );
}

/** Folds the operands of an expression whose own value stays unknown; `done` are those already folded. */
export function foldParts(frame: Frame, node: Expression, done: Folded[] = []): Code {
  const edits: Edit[] = [];
  forEachChild(node, (child: Node) => {
    if (child.kind === 'identifier' || child.kind === 'name' || child.kind === 'class') return;
    const code = done.find(([other]) => other === child)?.[1] ?? fold(frame, child as Expression);
    // PHP takes no literal as a class or as the name of a static member.
    const isName =
      ('class' in node && node.class === child) ||
      ((node.kind === 'staticProperty' || node.kind === 'staticCall') && node.name === child);
    if (!isName || code.value === undefined) edits.push(...editsFor(child as Expression, code));
  });
  return { node, edits };
}

function foldVariable(frame: Frame, node: Variable): Code {
  const { value, derived, alias } = frame.variables.get(node.name) ?? {};
  const renamed = frame.syntax.source[node.start + 1] === '{' ? `{$${alias}}` : `$${alias}`;
  return withValue(
    frame,
    { node, edits: alias && alias !== node.name ? [replace(node, renamed)] : [], alias },
    value,
    derived,
  );
}

function foldTemplate(frame: Frame, node: Template): Code {
  const { source } = frame.syntax;
  const edits: Edit[] = [];
  let value: Known | undefined = node.shell ? undefined : '';
  node.parts.forEach((part, position) => {
    const isBraced = source[part.start - 1] === '{' && source[part.end] === '}';
    // Outside braces, `"$a[$b]"` can take no literal, and text after a variable would become part of it.
    const isFree = part.kind === 'string' || part.kind === 'variable' || isBraced;
    const code = fold(
      isFree ? frame : { ...frame, variables: aliasesOf(frame), question: { ...frame.question, dissolved: undefined } },
      part,
    );
    value = concatenated(value, code.value);
    if (code.value === undefined || !code.derived || frame.question.inPlace) {
      return void edits.push(...editsFor(part, code));
    }
    const before = source.slice(node.parts[position - 1]?.start ?? node.start, part.start - Number(isBraced));
    const isApart = !/[$\\]$|^\$\w*(?:->\w+)?$|^->$/.test(before);
    if (typeof code.value === 'string' && isIdentifier(code.value) && isApart) {
      edits.push(replace(isBraced ? { start: part.start - 1, end: part.end + 1 } : part, code.value));
    }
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
    const isInert =
      element.value !== undefined ||
      (['number', 'constant', 'classConstant', 'array', 'unary', 'binary'].includes(item.value.kind) &&
        frame.variables.size === 0);
    const hasName = typeof key?.value === 'string' && !/^-?\d+$/.test(key.value);
    if (item.spread && element.value instanceof Map) {
      for (const [at, value] of element.value) entries.set(typeof at === 'number' ? next++ : at, value);
    } else if (!isInert || item.spread || (key && !hasName)) isKnown = false;
    else entries.set(key ? (key.value as string) : next++, element.value);
  }
  return combine(frame, node, parts, isKnown ? entries : undefined);
}
