import type { MethodCall } from '../../../php/nodes.js';
import type { CallFacts, Value } from '../../facts.js';
import { partName } from '../../type-ref.js';
import type { Scope } from '../state/scope.js';

/** Which methods an object must have for the code around a call on it to work. */

const FARTHEST = 12;
const MOST_COMPANIONS = 4;
const NULLSAFE_REACH = 400;

/** Ties a call to the earlier ones on the same object. `version` is that of its variable, before the arguments. */
export function recordCompanions(scope: Scope, node: MethodCall, call: CallFacts, version: number): void {
  const { recorder, variables } = scope;
  const { object } = node;
  if (!call.name) return;
  if (object.kind === 'methodCall') {
    const site = recorder.facts.calls[recorder.positionOf(object)]?.site;
    if (site) site.isChained = true;
  }
  if (object.kind !== 'variable' || !mayBeUnknown(scope, object.name, call.target) || mayBeSkipped(scope, node)) return;

  const { stretch, state } = variables;
  const { name: variable } = object;
  const depth = (state.lastCall?.depth ?? 0) + 1;
  for (let made = state.lastCall; made && depth - made.depth <= FARTHEST; made = made.previous) {
    if (made.variable !== variable || made.version !== version) continue;
    addCompanion(call, made.call.name);
    if (made.stretch === stretch) addCompanion(made.call, call.name);
  }
  state.lastCall = { call, variable, version, stretch, depth, previous: state.lastCall };
}

/** Other code can put another object in a reference or a global between two calls. */
function mayBeUnknown({ recorder, variables, function: facts }: Scope, name: string, value: Value): boolean {
  if (name === 'this' || facts.form === 'script' || variables.isReference(name)) return false;
  const term = recorder.term(value);
  if (term[0] === 'parameter') {
    return !facts.parameters[term[2]]?.type?.ref.every((part) => partName(part).startsWith('\\'));
  }
  return term[0] !== 'new';
}

function addCompanion({ site, name }: CallFacts, companion: string): void {
  if (!site || name === companion || site.companions?.includes(companion)) return;
  site.companions ??= [];
  if (site.companions.length < MOST_COMPANIONS) site.companions.push(companion);
}

/** The arguments after a `?->` may be skipped, though the walk does not branch there. */
function mayBeSkipped({ recorder: { source } }: Scope, { start }: MethodCall): boolean {
  return source.slice(Math.max(0, start - NULLSAFE_REACH), start).includes('?->');
}
