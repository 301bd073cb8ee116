import type { Expression, MethodCall } from '../../../php/nodes.js';
import type { CallFacts, Value } from '../../facts.js';
import { partName } from '../../type-ref.js';
import { sourceTerm, type Scope } from '../state/scope.js';

/** Which methods an object must have for the code around a call on it to work. */

const FARTHEST = 12;
const MOST_COMPANIONS = 4;
const NULLSAFE_REACH = 400;

/** The variables of a receiver such as `$row` or `$rows[$key][0]`; none for any other. */
function variablesOf(node: Expression): string[] {
  if (node.kind === 'variable') return [node.name];
  if (node.kind !== 'offset' || !node.offset) return [];
  const holders = variablesOf(node.base);
  if (holders.length === 0 || node.offset.kind === 'string' || node.offset.kind === 'number') return holders;
  return node.offset.kind === 'variable' ? [...holders, node.offset.name] : [];
}

/** A number that grows whenever one of the receiver's variables is assigned. */
export function versionOf({ variables }: Scope, receiver: Expression): number {
  if (receiver.kind === 'variable') return variables.versionOf(receiver.name);
  return receiver.kind === 'offset'
    ? variablesOf(receiver).reduce((sum, name) => sum + variables.versionOf(name), 0)
    : 0;
}

/** Ties a call to the earlier ones on the same object. `version` is that of its receiver, before the arguments. */
export function recordCompanions(scope: Scope, node: MethodCall, call: CallFacts, version: number): void {
  const { recorder, variables } = scope;
  const { object } = node;
  if (!call.name) return;
  if (object.kind === 'methodCall') {
    const site = recorder.facts.calls[recorder.positionOf(object)]?.site;
    if (site) site.nextCall = call.name;
  }
  if (object.kind !== 'variable' && !isElementOfArray(scope, object)) return;
  if (!variablesOf(object).every((name) => isLocal(scope, name))) return;
  if (!mayBeUnknown(scope, call.target) || mayBeSkipped(scope, node)) return;

  const { stretch, state } = variables;
  const variable = object.kind === 'variable' ? object.name : recorder.text(object);
  const depth = (state.lastCall?.depth ?? 0) + 1;
  for (let made = state.lastCall; made && depth - made.depth <= FARTHEST; made = made.previous) {
    if (made.variable !== variable || !isOnlyPassedOn(scope, call.target, version - made.version)) continue;
    addCompanion(call, made.call.name);
    if (made.stretch === stretch && made.version === version) addCompanion(made.call, call.name);
  }
  state.lastCall = { call, variable, version, stretch, depth, previous: state.lastCall };
}

/** Whether its last changes were all as an argument. Those who read the companions ask what the callees do to it. */
function isOnlyPassedOn(scope: Scope, value: Value, changes: number): boolean {
  if (changes === 0) return true;
  const term = scope.recorder.term(value);
  return term[0] === 'passed' && isOnlyPassedOn(scope, term[1], changes - 1);
}

/** Other code can put another object in a reference or a global between two calls. */
function isLocal({ variables, function: facts }: Scope, name: string): boolean {
  return name !== 'this' && facts.form !== 'script' && !variables.isReference(name);
}

/** An object may give another element each time, so the variable must be declared as an array. */
function isElementOfArray(scope: Scope, node: Expression): boolean {
  const [holder] = node.kind === 'offset' ? variablesOf(node) : [];
  const term = holder === undefined ? undefined : sourceTerm(scope, scope.variables.get(holder));
  if (term?.[0] !== 'parameter' || term[1] !== scope.index) return false;
  return scope.function.parameters[term[2]]?.type?.ref.join() === 'array';
}

function mayBeUnknown({ recorder, function: facts }: Scope, value: Value): boolean {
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
