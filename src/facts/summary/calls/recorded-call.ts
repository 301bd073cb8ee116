import { UNKNOWN, type CallFacts, type Value } from '../../facts.js';
import { lower } from '../../type-ref.js';
import type { Scope } from '../state/scope.js';

type Callee = Pick<CallFacts, 'form' | 'name' | 'target'>;

export interface RecordedCall {
  index: number;
  call: CallFacts;
}

export function addCall(scope: Scope, { form, name, target }: Callee, offset: number): RecordedCall {
  const call: CallFacts = {
    form,
    name,
    target,
    args: [],
    scope: scope.index,
    line: scope.recorder.lineAt(offset),
    own: undefined,
    computed: undefined,
    labels: undefined,
    keyword: undefined,
    named: undefined,
    site: undefined,
    literals: undefined,
    result: undefined,
    stub: undefined,
  };
  return { index: scope.recorder.facts.calls.push(call) - 1, call };
}

/** A computed name that is a known string, as in `->{__FUNCTION__}()`, is as good as a written one. */
export function setComputedName({ recorder }: Scope, call: CallFacts, name: Value): void {
  const term = recorder.term(name);
  if (term[0] === 'string' && !term[1].includes('*')) call.name = lower(term[1]);
  else call.computed = name;
}

export function firstArgument({ args }: CallFacts): Value {
  return args[0] ?? UNKNOWN;
}
