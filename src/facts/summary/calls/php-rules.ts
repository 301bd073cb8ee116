import { exactly } from '../../../base/word-tables.js';
import type { ArgumentList } from '../../../php/nodes.js';
import { UNKNOWN, type CallFacts, type Value } from '../../facts.js';
import { lower } from '../../type-ref.js';
import { recordRebinding } from '../declarations/rebinding.js';
import { observe } from '../state/observations.js';
import type { CallRule, Scope } from '../state/scope.js';
import { ATTRIBUTE_SEARCH, onlySeeksAttributes } from './attribute-search.js';
import { recordCallable, recordReflectedMethod } from './named-methods.js';
import { firstArgument } from './recorded-call.js';

/** The calls of PHP's own classes that are known by their name alone: closures, reflection and database fetches. */

const WRAPS_FIELDS = exactly('arrayobject arrayiterator recursivearrayiterator');
const HYDRATING_MODE = /FETCH_(?:CLASS|INTO)/;

export const PHP_CALL_RULES: readonly CallRule[] = [
  { names: exactly('bind bindto call'), record: recordRebinding },
  {
    names: exactly('newlazyghost newlazyproxy resetaslazyghost resetaslazyproxy'),
    record(scope, call, { start }): void {
      const kind = call.name.endsWith('proxy') ? 'lazy-proxy' : 'bare-instance';
      const subject = call.name.startsWith('new') ? reflectedBy(scope, call) : firstArgument(call);
      observe(scope, kind, subject, 'a lazy object', start);
    },
  },
  {
    names: exactly('fromcallable'),
    record: (scope, call, { start }) => recordCallable(scope, firstArgument(call), start),
  },
  { names: exactly('__construct'), record: observeReflector },
  {
    names: exactly('exchangearray'),
    record: (scope, call, { start }) => observe(scope, 'vars', firstArgument(call), 'ArrayObject', start),
  },
  {
    names: exactly('getproperty hasproperty'),
    record(scope, call, { start }): void {
      const kind = call.name.endsWith('getproperty') ? 'reflect-property' : 'property-check';
      observe(scope, kind, reflectedBy(scope, call), 'reflection', start, { name: firstArgument(call) });
    },
  },
  {
    names: exactly('getproperties getdefaultproperties'),
    record(scope, call, { start }): void {
      const listsAll = call.name === 'getproperties' && call.args.length === 0;
      const by = listsAll ? 'getProperties()' : 'reflection';
      observe(scope, 'reflect-properties', reflectedBy(scope, call), by, start);
    },
  },
  {
    names: exactly('getmethods'),
    record(scope, call, args): void {
      const by = onlySeeksAttributes(scope, args) ? ATTRIBUTE_SEARCH : 'reflection';
      observe(scope, 'reflect-methods', reflectedBy(scope, call), by, args.start);
    },
  },
  {
    names: exactly('getmethod hasmethod'),
    intercept: recordReflectedMethod,
    record(scope, call, { start }): void {
      if (call.args.length !== 1) return;
      observe(scope, 'reflect-methods', reflectedBy(scope, call), 'reflection', start, { name: firstArgument(call) });
    },
  },
  {
    names: exactly('newinstancewithoutconstructor'),
    record(scope, call, { start }): void {
      observe(scope, 'bare-instance', reflectedBy(scope, call), 'newInstanceWithoutConstructor()', start);
    },
  },
  {
    names: /^new(?:instance|lazy)/,
    result(scope, call): Value | undefined {
      if (call.form !== 'method' || call.target === UNKNOWN) return undefined;
      return scope.recorder.add(['new', reflectedBy(scope, call)]);
    },
  },
  {
    names: exactly('fetchobject fetch_object'),
    record(scope, call, { start }): void {
      observe(scope, 'reflect-properties', firstArgument(call), 'a database fetch', start);
    },
  },
  {
    names: exactly('fetchall setfetchmode query'),
    record(scope, call, args): void {
      if (call.args.length < 2 || !HYDRATING_MODE.test(scope.recorder.text(args))) return;
      observe(scope, 'reflect-properties', scope.recorder.unionOf(call.args), 'a database fetch', args.start);
    },
  },
];

/** What the receiver reflects, if it is a reflector. */
function reflectedBy({ recorder }: Scope, { target }: CallFacts): Value {
  return target === UNKNOWN ? UNKNOWN : recorder.add(['reflected', target]);
}

function observeReflector(scope: Scope, call: CallFacts, { start }: ArgumentList): void {
  const term = scope.recorder.term(call.target);
  if (term[0] !== 'className' || term[1].includes('\\')) return;
  const [subject = UNKNOWN, member] = call.args;
  const className = lower(term[1]);
  if (className === 'reflectionproperty') {
    observe(scope, 'reflect-property', subject, 'reflection', start, { name: member });
  }
  if (WRAPS_FIELDS.test(className)) {
    observe(scope, className.startsWith('recursive') ? 'walk' : 'vars', subject, term[1], start);
  }
}
