import type { Expression } from '../../src/php/nodes.js';
import { fold } from './expressions.js';
import { editsFor, type Frame, type Step } from './frame.js';
import { regexOf } from './functions.js';
import { functionName } from './syntax.js';
import { listOf, literalOf } from './values.js';

/** Code that gives variables known values in passing, as `method_exists($this, $getter = "get$name")` and `preg_match` with captures do. */

/** The condition and those parts of it that run before anything else in it can have an effect. */
function openingParts(node: Expression): Expression[] {
  const firstArgument = node.kind === 'call' ? node.args.items.find(({ value }) => value.kind !== 'variable' && value.kind !== 'string')?.value : undefined;
  const inner = node.kind === 'parens' ? node.inner : node.kind === 'unary' ? node.operand : node.kind === 'binary' ? node.left : firstArgument;
  return inner ? [node, ...openingParts(inner)] : [node];
}

/** Moves a known assignment in front of its condition, where it is dropped if nothing needs it. */
export function hoist(frame: Frame, condition: Expression): Step[] {
  return openingParts(condition).flatMap((node): Step[] => {
    if (node.kind === 'assign' && node.operator === '=' && node.target.kind === 'variable' && !frame.variables.get(node.target.name)?.alias) {
      const right = fold(frame, node.value);
      if (right.value === undefined || !right.derived) return [];
      frame.variables.set(node.target.name, { value: right.value, derived: true });
      frame.hoisted.set(node, right.value);
      return [{ kind: 'expression', code: { node, edits: editsFor(node.value, right) }, binds: node.target.name, frame, comments: [] }];
    }
    const [pattern, subject, captures, extra] = node.kind === 'call' && functionName(node) === 'preg_match' ? node.args.items.map(({ value }) => value) : [];
    if (!pattern || !subject || captures?.kind !== 'variable' || extra || frame.question.inPlace) return [];
    const [source, text] = [fold(frame, pattern).value, fold(frame, subject).value];
    const regex = typeof source === 'string' ? regexOf(source) : undefined;
    if (!regex || typeof text !== 'string') return [];
    const found: (string | undefined)[] = [...(regex.exec(text) ?? [])];
    // PHP leaves out the groups after the last that took part.
    const groups = found.slice(0, found.findLastIndex((group) => group !== undefined) + 1).map((group) => group ?? '');
    frame.variables.set(captures.name, { value: listOf(groups), derived: true });
    frame.hoisted.set(node, Number(groups.length > 0));
    return [{ kind: 'binding', binds: captures.name, text: `$${captures.name} = [${groups.map(literalOf).join(', ')}];`, frame, comments: [] }];
  });
}

/** `[$prefix, $field] = [...]` as one assignment for each variable, where all the values are known. */
export function unpack(frame: Frame, node: Expression): Step[] | undefined {
  if (node.kind !== 'assign' || node.operator !== '=' || node.target.kind !== 'array' || frame.question.inPlace) return undefined;
  const { value: values } = fold(frame, node.value);
  const pairs = node.target.items.flatMap((item, position) => {
    const value = values instanceof Map ? values.get(position) : undefined;
    const name = item?.value.kind === 'variable' && !item.key && !item.byReference ? item.value.name : undefined;
    return item ? [{ name, value, literal: literalOf(value) }] : [];
  });
  if (!pairs.every(({ name, literal }) => name && literal && !frame.variables.get(name)?.alias)) return undefined;
  return pairs.map(({ name = '', value, literal }): Step => {
    frame.variables.set(name, { value, derived: true });
    return { kind: 'binding', binds: name, text: `$${name} = ${literal};`, frame, comments: [] };
  });
}
