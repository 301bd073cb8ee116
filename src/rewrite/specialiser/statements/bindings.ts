import { cached } from '../../../base/maps.js';
import type { Assignment, Expression, Node, StaticVariables } from '../../../php/nodes.js';
import { walk } from '../../../php/walk.js';
import { fold } from '../expressions/operands.js';
import type { Binding, Frame, Step } from '../frame.js';
import { changedBy, functionName, isExpression, methodNode } from '../syntax.js';
import { literalOf, type Known } from '../values.js';

/** What is known of a method's variables: how code gives them values in passing, and when those no longer hold. */

const CHANGES_ARGUMENT =
  /^(?:preg_match(?:_all)?|settype|parse_str|array_(?:shift|pop|push|unshift|splice|walk)|[uka]*r?sort|shuffle)$/;

const ONLY_READS_ARGUMENTS = /^(?:\w*array\w*|is_\w+|count|sizeof|str\w+|key_exists)$/;

/** A part of the code that writes variables, or that passes some which its callee may take by reference. */
interface Changer {
  node: Node;
  written: string[];
  passed: string[];
  /** The callee is one of PHP's functions that changes an argument. */
  changesArgument: boolean;
  isMatch: boolean;
}

const changers = new WeakMap<Node, Changer[]>();

function changersIn(root: Node): Changer[] {
  return cached(changers, root, () => {
    const found: Changer[] = [];
    walk(root, (node) => {
      const changer = asChanger(node);
      if (changer.written.length + changer.passed.length > 0) found.push(changer);
    });
    return found;
  });
}

function asChanger(node: Node): Changer {
  const callee = functionName(node) ?? '';
  const changesArgument = CHANGES_ARGUMENT.test(callee);
  const isCall = node.kind === 'call' || node.kind === 'methodCall' || node.kind === 'staticCall';
  const args = isCall && (changesArgument || !ONLY_READS_ARGUMENTS.test(callee)) ? node.args.items : [];
  const passed = variablesAmong(args.map(({ value }) => value));
  return {
    node,
    written: variablesAmong(changedBy(node)),
    passed,
    changesArgument,
    isMatch: callee.startsWith('preg_'),
  };
}

function variablesAmong(nodes: Expression[]): string[] {
  return nodes.flatMap((node) => (node.kind === 'variable' ? [node.name] : []));
}

/** Drops what is known of the variables that the code may change. */
export function forget({ variables, hoisted }: Frame, root: Node): void {
  for (const changer of changersIn(root)) {
    const { node, written, passed } = changer;
    if (hoisted.size > 0 && isExpression(node) && hoisted.has(node)) continue;
    for (const name of [...written, ...passed.filter((argument) => mayChange(changer, variables.get(argument)))]) {
      variables.set(name, { alias: variables.get(name)?.alias });
    }
  }
}

function mayChange({ changesArgument, isMatch }: Changer, { value, derived, alias }: Binding = {}): boolean {
  const isDerivedScalar = derived && !(value instanceof Map);
  if (isDerivedScalar && (isMatch || !changesArgument)) return false;
  return !alias || changesArgument;
}

/** The variable that a plain `=` sets, unless the result knows it by an alias. */
export function assignedVariable({ variables }: Frame, { operator, target }: Assignment): string | undefined {
  if (operator !== '=' || target.kind !== 'variable') return undefined;
  return variables.get(target.name)?.alias ? undefined : target.name;
}

/** The step `$name = literal;`, which is dropped if nothing needs the variable. */
export function bindingStep(frame: Frame, name: string, literal: string): Step {
  return { kind: 'binding', binds: name, text: `$${name} = ${literal};`, frame, comments: [] };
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

/** `[$prefix, $field] = [...]` as one assignment for each variable, where all the values are known. */
export function unpack(frame: Frame, { operator, target, value: source }: Assignment): Step[] | undefined {
  if (operator !== '=' || target.kind !== 'array' || frame.question.inPlace) return undefined;
  const { value: values } = fold(frame, source);
  const assignments: { name: string; value: Known | undefined; literal: string }[] = [];
  for (const [position, item] of target.items.entries()) {
    if (!item) continue;
    if (item.value.kind !== 'variable' || item.key || item.byReference) return undefined;
    const { name } = item.value;
    const value = values instanceof Map ? values.get(position) : undefined;
    const literal = literalOf(value);
    if (!literal || frame.variables.get(name)?.alias) return undefined;
    assignments.push({ name, value, literal });
  }
  for (const { name, value } of assignments) frame.variables.set(name, { value, derived: true });
  return assignments.map(({ name, literal }) => bindingStep(frame, name, literal));
}
