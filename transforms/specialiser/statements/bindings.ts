import type { Expression, Node, StaticVariables } from '../../../src/php/nodes.js';
import { walk } from '../../../src/php/walk.js';
import { fold } from '../expressions/expressions.js';
import { regexOf } from '../expressions/functions.js';
import { editsFor, type Binding, type Frame, type Step } from '../frame.js';
import { changedBy, functionName, methodNode } from '../syntax.js';
import { listOf, literalOf } from '../values.js';

/** What is known of a method's variables: how code gives them values in passing, and when those no longer hold. */

const CHANGES_ARGUMENT =
  /^(?:preg_match(?:_all)?|settype|parse_str|array_(?:shift|pop|push|unshift|splice|walk)|[uka]*r?sort|shuffle)$/;

/** Drops what is known of the variables that the code may change. */
export function forget({ variables, hoisted }: Frame, root: Node): void {
  walk(root, (node) => {
    if (hoisted.has(node as Expression)) return;
    const callee = functionName(node) ?? '';
    const isByValue = (name: string): boolean =>
      !(variables.get(name)?.value instanceof Map) &&
      (callee.startsWith('preg_') || !CHANGES_ARGUMENT.test(callee)) &&
      !!variables.get(name)?.derived;
    const isOpaque =
      node.kind === 'methodCall' ||
      node.kind === 'staticCall' ||
      CHANGES_ARGUMENT.test(callee) ||
      (node.kind === 'call' && !/^(?:\w*array\w*|is_\w+|count|sizeof|str\w+|key_exists)$/.test(callee));
    const passed =
      isOpaque && 'args' in node && node.args
        ? node.args.items
            .map(({ value }) => value)
            .filter(
              (value) =>
                value.kind === 'variable' &&
                !isByValue(value.name) &&
                (!variables.get(value.name)?.alias || CHANGES_ARGUMENT.test(callee)),
            )
        : [];
    for (const target of [...changedBy(node), ...passed]) {
      if (target.kind === 'variable') variables.set(target.name, { alias: variables.get(target.name)?.alias });
    }
  });
}

/** A static variable that the method never changes is a constant. */
export function bindStatic(frame: Frame, { variables: [only, other] }: StaticVariables): string | undefined {
  const value = only?.default && !other ? fold(frame, only.default).value : undefined;
  if (!only || value === undefined) return undefined;
  const { name } = only.variable;
  const trial = { ...frame, variables: new Map<string, Binding>([[name, { value }]]) };
  const statements = methodNode(frame.question.project, frame.method)?.body?.statements ?? [];
  for (const statement of statements) if (statement.kind !== 'static') forget(trial, statement);
  frame.variables.set(name, trial.variables.get(name) ?? {});
  return name;
}

/** The condition and those parts of it that run before anything else in it can have an effect. */
function openingParts(node: Expression): Expression[] {
  const firstArgument =
    node.kind === 'call'
      ? node.args.items.find(({ value }) => value.kind !== 'variable' && value.kind !== 'string')?.value
      : undefined;
  const inner =
    node.kind === 'parens'
      ? node.inner
      : node.kind === 'unary'
        ? node.operand
        : node.kind === 'binary'
          ? node.left
          : firstArgument;
  return inner ? [node, ...openingParts(inner)] : [node];
}

/** Moves a known assignment or the captures of `preg_match` in front of the condition, where it is dropped if nothing needs it. */
export function hoist(frame: Frame, condition: Expression): Step[] {
  return openingParts(condition).flatMap((node): Step[] => {
    if (
      node.kind === 'assign' &&
      node.operator === '=' &&
      node.target.kind === 'variable' &&
      !frame.variables.get(node.target.name)?.alias
    ) {
      const right = fold(frame, node.value);
      if (right.value === undefined || !right.derived) return [];
      frame.variables.set(node.target.name, { value: right.value, derived: true });
      frame.hoisted.set(node, right.value);
      return [
        {
          kind: 'expression',
          code: { node, edits: editsFor(node.value, right) },
          binds: node.target.name,
          frame,
          comments: [],
        },
      ];
    }
    const [pattern, subject, captures, extra] =
      node.kind === 'call' && functionName(node) === 'preg_match' ? node.args.items.map(({ value }) => value) : [];
    if (!pattern || !subject || captures?.kind !== 'variable' || extra || frame.question.inPlace) return [];
    const [source, text] = [fold(frame, pattern).value, fold(frame, subject).value];
    const regex = typeof source === 'string' ? regexOf(source) : undefined;
    if (!regex || typeof text !== 'string') return [];
    const found: (string | undefined)[] = [...(regex.exec(text) ?? [])];
    // PHP leaves out the groups after the last that took part.
    const groups = found.slice(0, found.findLastIndex((group) => group !== undefined) + 1).map((group) => group ?? '');
    frame.variables.set(captures.name, { value: listOf(groups), derived: true });
    frame.hoisted.set(node, Number(groups.length > 0));
    return [
      {
        kind: 'binding',
        binds: captures.name,
        text: `$${captures.name} = [${groups.map(literalOf).join(', ')}];`,
        frame,
        comments: [],
      },
    ];
  });
}

/** `[$prefix, $field] = [...]` as one assignment for each variable, where all the values are known. */
export function unpack(frame: Frame, node: Expression): Step[] | undefined {
  if (node.kind !== 'assign' || node.operator !== '=' || node.target.kind !== 'array' || frame.question.inPlace) {
    return undefined;
  }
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
