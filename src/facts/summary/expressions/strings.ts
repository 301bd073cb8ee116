import { MAX_NAME_LENGTH } from '../../../php/limits.js';
import type { Expression, StringLiteral, Template } from '../../../php/nodes.js';
import { UNKNOWN, type Value } from '../../facts.js';
import { hasAccessorPrefix, isName } from '../../type-ref.js';
import { recordKey, recordSpelling } from '../state/literals.js';
import { mentionString } from '../state/mentions.js';
import { observe } from '../state/observations.js';
import type { Recorder } from '../state/recorder.js';
import { evaluate, sourceTerm, type Scope } from '../state/scope.js';

/** Strings, as far as they can name a member or a class, or hold a serialised object. */

/** A string of more parts is text, not a name. */
const MOST_PARTS = 8;

const STATIC_CALLABLE = /^[\w\\]{1,100}::\w{1,100}$/;
const PROPERTY_PATH = /^[a-z_]\w{0,40}(?:\.[a-z_]\w{0,40}){1,3}$/;

export function evaluateString({ recorder }: Scope, { value, start }: StringLiteral, isKey: boolean): Value {
  const named = mentionString(recorder, value, start, isKey);
  if (!named && value.startsWith(':', 1)) observeStoredData(recorder, value, start);
  if (isKey) return UNKNOWN;
  return named || STATIC_CALLABLE.test(value) || PROPERTY_PATH.test(value)
    ? recorder.string(value)
    : recorder.type('string');
}

function observeStoredData(recorder: Recorder, text: string, offset: number): void {
  if (!/^[aOC]:\d+:/.test(text)) return;
  const stored = [...text.matchAll(/[OC]:\d+:"([\w\\]+)"/g)].map((match) => recorder.className(match[1] ?? ''));
  if (stored.length === 0) return;
  recorder.facts.observations.push({
    kind: 'unserialize',
    value: recorder.unionOf(stored),
    by: 'stored data',
    scope: 0,
    line: recorder.lineAt(offset),
  });
}

export function stringValue(recorder: Recorder, text: string): Value {
  return isName(text) ? recorder.string(text) : recorder.type('string');
}

/** The value that `serialize()` made the string from, where that is plain to see. */
export function serializedBy(scope: Scope, value: Value): Value | undefined {
  const term = sourceTerm(scope, value);
  return term[0] === 'serialized' ? term[1] : undefined;
}

/**
 * Notes that the bytes of these strings are looked at, which matters when `serialize()` made one. Two such strings
 * change alike.
 */
export function inspect(scope: Scope, values: Value[], offset: number, compared = false): void {
  const stored = values.map((value) => serializedBy(scope, value)).filter((value) => value !== undefined);
  if (compared && stored.length > 1) return;
  for (const value of stored) {
    observe(scope, 'serialized-text', value, 'serialize(), whose text is read', offset);
  }
}

export function concatenation(scope: Scope, parts: Value[]): Value {
  const { recorder } = scope;
  if (parts.length > MOST_PARTS) return recorder.type('string');
  const texts = parts.map((part) => {
    const term = recorder.term(part);
    return term[0] === 'string' ? term[1] : '*';
  });
  const pattern = texts.join('').replace(/\*+/g, '*');
  if (pattern === '*' || pattern.length > MAX_NAME_LENGTH) return recorder.type('string');
  const buildsAccessor = pattern.includes('*') && hasAccessorPrefix(pattern);
  return buildsAccessor ? recordSpelling(scope, ['string', pattern], '.', parts) : recorder.string(pattern);
}

export function evaluateTemplate(scope: Scope, { parts, start }: Template): Value {
  const outer = scope.interpolating;
  scope.interpolating = true;
  const values = parts.map((part) => evaluate(scope, part));
  scope.interpolating = outer;
  inspect(scope, values, start);
  values.forEach((value, position) => {
    const before = parts[position - 1];
    if (before?.kind === 'string' && /\b(?:extends|implements) \\?$/.test(before.value.slice(-12))) {
      observe(scope, 'double', value, 'generated code', start);
    }
  });
  return concatenation(scope, values);
}

/** An array key is data far more often than it is a name. */
export function evaluateKey(scope: Scope, node: Expression): Value {
  if (node.kind !== 'string') return evaluate(scope, node);
  recordKey(scope, node.value);
  return evaluateString(scope, node, true);
}
