import type { Call } from '../../project/model.js';
import { receiverCall } from '../calls.js';

/** The calls whose results lead to the call's receiver, the nearest first. */
export function chainBefore(call: Call): Call[] {
  const previous = receiverCall(call);
  return previous ? [previous, ...chainBefore(previous)] : [];
}

/** The methods that the chain before the call calls or stubs. A stub is recorded right after the call that names it. */
export function methodsBefore(call: Call): { key: string; isStub: boolean }[] {
  const { file } = call;
  const methods = [];
  for (
    let term = file.term(call.facts.target);
    term[0] === 'result';
    term = file.term(file.call(term[1]).facts.target)
  ) {
    const next = file.call(term[1] + 1).facts;
    const isStub = next.named === 'stub';
    methods.push({ key: isStub ? next.name : file.call(term[1]).facts.name, isStub });
  }
  return methods;
}
