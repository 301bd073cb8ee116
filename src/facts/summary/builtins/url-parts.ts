import { byWord } from '../../../base/word-tables.js';
import type { Expression } from '../../../php/nodes.js';
import { NULL, type Term, type Value } from '../../facts.js';
import type { Recorder } from '../state/recorder.js';
import type { Scope } from '../state/scope.js';

/** Each key of what `parse_url()` gives has a type of its own, or is absent. */

const URL_PARTS: Term = ['type', ['array', 'false']];
const DEEPEST = 16;
const TYPES = byWord([
  ['scheme host user pass path query fragment', 'string'],
  ['port', 'int'],
]);

export function urlParts({ recorder }: Scope): Value {
  recorder.parsesUrl = true;
  return recorder.intern('parts of a URL', URL_PARTS);
}

/** The element that the node reads, where its variable holds such a result. */
export function partOfUrl(scope: Scope, node: Expression): Value | undefined {
  const { recorder, variables } = scope;
  if (!recorder.parsesUrl || node.kind !== 'offset' || node.base.kind !== 'variable') return undefined;
  const type = node.offset?.kind === 'string' ? TYPES.get(node.offset.value) : undefined;
  return type === undefined ? undefined : partOf(recorder, variables.get(node.base.name), type);
}

function partOf(recorder: Recorder, parts: Value, type: string, depth = 0): Value | undefined {
  const term = recorder.term(parts);
  if (term === URL_PARTS) return recorder.union(recorder.type(type), NULL);
  if (depth > DEEPEST || (term[0] !== 'is' && term[0] !== 'isNot' && term[0] !== 'passed')) return undefined;
  const part = partOf(recorder, term[1], type, depth + 1);
  // A callee that takes the array or an element by reference may change the part.
  return part !== undefined && term[0] === 'passed' ? recorder.add(['passed', part, term[2], term[3]]) : part;
}
