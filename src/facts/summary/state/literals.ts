import type { Argument, ArgumentList, Expression, Node } from '../../../php/nodes.js';
import { walk } from '../../../php/walk.js';
import type { CallFacts, Literal, LiteralEntry, Scalar, Term, Value } from '../../facts.js';
import { isName, lower } from '../../type-ref.js';
import { classNameOf } from '../expressions/class-names.js';
import type { Recorder } from './recorder.js';
import type { Scope, Surroundings } from './scope.js';
import { concatenatedParts } from './shapes.js';

/** Literal text that the terms do not keep, and that guards need. */

/** A longer string is neither a name nor a path. */
const LONGEST_LITERAL = 200;
const ANNOTATION_OPTION = /\b(\w+)['"]? {0,20}[:=] {0,20}(?:['"]([^'"]*)|(\w+))/g;
const WORD = /\w+/g;

export function recordKey({ recorder, index }: Scope, key: string): void {
  if (recorder.keyScopes.get(key) === index || !isName(key)) return;
  recorder.keyScopes.set(key, index);
  recorder.facts.literals.keys.push([key, index]);
}

/** Records each string and constant in the value, if the name is that of an option. */
export function recordOption(scope: Scope, name: string, value: Expression): void {
  const { recorder, vocabulary } = scope;
  if (!vocabulary.isOption(name)) return;
  const { options } = recorder.facts.literals;
  walk(value, (node) => {
    if (node.kind === 'string') options.push([name, node.value, recorder.lineAt(node.start)]);
    if (node.kind === 'constant') options.push([name, lower(node.name.text), recorder.lineAt(node.start)]);
    if (node.kind === 'classConstant') {
      const named = partOf(scope, node);
      options.push([name, typeof named === 'object' && named ? named.className : '*', recorder.lineAt(node.start)]);
    }
    return node.kind !== 'closure' && node.kind !== 'arrowFunction';
  });
}

/** The options among arguments: `name: $value`, and `'name', $value`. */
export function recordOptionsIn(scope: Scope, items: readonly Argument[]): void {
  let previous: Expression | undefined;
  for (const { name, value } of items) {
    if (name !== undefined) recordOption(scope, name, value);
    else if (previous?.kind === 'string' && value.kind === 'string') recordOption(scope, previous.value, value);
    previous = value;
  }
}

/** The options of an annotation in a docblock, such as `path="a.b"`. */
export function recordAnnotationOptions({ recorder, vocabulary }: Surroundings, text: string, offset: number): void {
  for (const [, name = '', quoted, bare = ''] of text.matchAll(ANNOTATION_OPTION)) {
    if (!vocabulary.isOption(name)) continue;
    recorder.facts.literals.options.push([name, quoted ?? bare, recorder.lineAt(offset)]);
  }
}

/** For a rule whose framework needs what the arguments spell. */
export function recordLiteralArguments(scope: Scope, call: CallFacts, { items }: ArgumentList): void {
  const literals = items.map(({ value }) => literalOf(scope, value));
  if (literals.some((literal) => literal !== null)) call.literals = literals;
}

/** For a rule whose call shows that any string of the file may be a template. */
export function recordAllStrings({ recorder }: Scope): void {
  const { strings } = recorder.facts.literals;
  if (strings.length > 0) return;
  const visit = (node: Node): boolean => {
    const isText =
      node.kind === 'string' || node.kind === 'template' || (node.kind === 'binary' && node.operator === '.');
    if (!isText) return true;
    const parts = concatenatedParts(node);
    const text = parts.map((part) => (part.kind === 'string' ? part.value : ' ')).join('');
    strings.push([text, recorder.lineAt(node.start)]);
    const computed = parts.filter((part) => part.kind !== 'string');
    walk(computed, visit);
    return false;
  };
  walk(recorder.tree.statements, visit);
}

/** A file that spells out a dump may name its class anywhere: in the dump, in a variable or in the name of a test. */
export function recordCapitalisedWords({ facts, source }: Recorder): void {
  if (facts.literals.words.length > 0) return;
  facts.literals.words = [...new Set(source.match(WORD))].filter((word) => /[A-Z]/.test(word));
}

function literalOf(scope: Scope, node: Expression): Literal {
  if (node.kind !== 'array') return scalarOf(scope, node);
  return node.items.flatMap((item): LiteralEntry[] => {
    if (!item) return [];
    const key = item.key ? scalarOf(scope, item.key) : null;
    return [[key, scalarOf(scope, item.value)]];
  });
}

function scalarOf(scope: Scope, expression: Expression): Scalar {
  const parts = concatenatedParts(expression).map((part) => partOf(scope, part));
  const [first = null] = parts;
  if (parts.length === 1 || parts.every((part) => part === null)) return first;
  const text = parts.map((part) => (typeof part === 'string' ? part : (part?.className ?? '*'))).join('');
  return text.length > LONGEST_LITERAL ? null : text;
}

function partOf(scope: Scope, node: Expression): Scalar {
  if (node.kind === 'string') return node.value.length > LONGEST_LITERAL ? null : node.value;
  if (node.kind !== 'classConstant' || node.class.kind !== 'name' || node.name.kind !== 'identifier') return null;
  const className = lower(node.name.text) === 'class' ? classNameOf(scope, node.class) : undefined;
  return className === undefined ? null : { className };
}

/** Gives the term a value of its own, and records how that is made. */
export function recordSpelling({ recorder }: Scope, term: Term, operation: string, operands: Value[]): Value {
  const value = recorder.add(term);
  recorder.facts.literals.spellings.push([value, operation, operands]);
  return value;
}
