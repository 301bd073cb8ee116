import { byWord } from '../../../base/word-tables.js';
import type { ArgumentList, Expression } from '../../../php/nodes.js';
import { UNKNOWN, type CallFacts, type Value } from '../../facts.js';
import { lower, shortName } from '../../type-ref.js';
import { inspect } from '../expressions/strings.js';
import { isName } from '../state/mentions.js';
import { noteCaught, observe, type Scope } from '../state/scope.js';
import { recordCallable } from './named-methods.js';

/** Calls that are known by their name alone: reflection, PDO's hydration and the makers of test doubles. */

const MAKES_DOUBLE =
  /^(?:getmock.*|(?:create|make|build|new|partial|named)\w*(?:mock|stub|double)\w*|mock|spy|stub|double|prophesi[sz]e|will(?:implement|extend))$/;
const RETURNS_DOUBLE = /^(?:create(?:configured|partial)?(?:mock|stub)|getmock|getmockforabstractclass)$/;
const COMPARES_TEXT = /^(?:assert(?:not)?(?:equals|same)|assertstring\w+|expect(?:exceptionmessage|deprecation))$/;
const PARTIAL_BUILDERS = /^(?:onlymethods|setmethods|addmethods|getmockforabstractclass)$/;

type Observer = (scope: Scope, call: CallFacts, args: ArgumentList, name: string) => void;

const first = ({ args }: CallFacts): Value => args[0] ?? UNKNOWN;

const OBSERVERS = byWord<Observer>([
  ['assertinstanceof', (scope, call, { items }): void => narrowAsserted(scope, first(call), items[1]?.value)],
  ['bind bindto call', ({ recorder }): void => void (recorder.facts.bindsClosures = true)],
  ['fromcallable', (scope, call, { start }): void => recordCallable(scope, first(call), start)],
  ['expectexceptionmessage expectexceptionmessagematches', (scope): void => void (scope.function.readsErrors = true)],
  [
    'expectexception setexpectedexception assertthrows',
    (scope, call): void => {
      const term = scope.recorder.term(first(call));
      if (term[0] === 'className' || term[0] === 'string') noteCaught(scope, term[1]);
    },
  ],
  [
    'getproperty hasproperty',
    (scope, call, { start }, name): void =>
      observe(
        scope,
        name === 'getproperty' ? 'reflect-property' : 'property-check',
        reflected(scope, call.target),
        'reflection',
        start,
        { name: first(call) },
      ),
  ],
  [
    'getproperties getdefaultproperties',
    (scope, call, { start }, name): void =>
      observe(
        scope,
        'reflect-properties',
        reflected(scope, call.target),
        name === 'getproperties' && call.args.length === 0 ? 'getProperties()' : 'reflection',
        start,
      ),
  ],
  [
    'getmethods',
    (scope, call, { start }): void =>
      observe(scope, 'reflect-methods', reflected(scope, call.target), 'reflection', start),
  ],
  [
    'getmethod hasmethod',
    (scope, call, { start }): void => {
      if (call.args.length === 1) {
        observe(scope, 'reflect-methods', reflected(scope, call.target), 'reflection', start, { name: first(call) });
      }
    },
  ],
  [
    'newinstancewithoutconstructor',
    (scope, call, { start }): void =>
      observe(scope, 'bare-instance', reflected(scope, call.target), 'newInstanceWithoutConstructor()', start),
  ],
  [
    'fetchobject fetch_object',
    (scope, call, { start }): void => observe(scope, 'reflect-properties', first(call), 'a database fetch', start),
  ],
  [
    'fetchall setfetchmode query',
    (scope, call, args): void => {
      const hydrates = call.args.length > 1 && /FETCH_(?:CLASS|INTO)/.test(scope.recorder.text(args));
      if (hydrates) {
        observe(scope, 'reflect-properties', scope.recorder.unionOf(call.args), 'a database fetch', args.start);
      }
    },
  ],
]);

const KNOWN = new RegExp(
  [
    '^(?:assert|newinstance)',
    `^(?:${[...OBSERVERS.keys()].join('|')})$`,
    ...[MAKES_DOUBLE, RETURNS_DOUBLE, PARTIAL_BUILDERS].map(({ source }) => source),
  ].join('|'),
);

/** One test that rules out nearly all method calls. */
export function isKnownCall({ form, name }: CallFacts): boolean {
  return form === 'function' || form === 'new' || KNOWN.test(name);
}

export function observeCall(scope: Scope, call: CallFacts, args: ArgumentList): void {
  const name = call.form === 'function' ? shortName(call.name) : call.name;
  if (call.form === 'new') return observeReflector(scope, call, args.start);
  if (scope.recorder.serializes && name.startsWith('assert')) inspect(scope, call.args, args.start, true);
  if (call.args.length > 0 && MAKES_DOUBLE.test(name)) observeDouble(scope, call, args, name);
  if (call.form === 'method' && PARTIAL_BUILDERS.test(name)) narrowDouble(scope, call, args);
  OBSERVERS.get(name)?.(scope, call, args, name);
}

function observeDouble(scope: Scope, call: CallFacts, { items, start }: ArgumentList, name: string): void {
  const only =
    name === 'createpartialmock'
      ? (namesIn(items[1]?.value) ?? [])
      : name === 'getmockforabstractclass'
        ? (namesIn(items[6]?.value) ?? [])
        : undefined;
  observe(scope, 'double', first(call), 'a test double', start, {
    only: only ?? (name === 'getmock' ? nonEmpty(namesIn(items[1]?.value)) : undefined),
  });
}

/** Literal text that is only compared, and a list of a double's methods, which its observation carries, name no method to be called. */
export function isInert({ form, name }: CallFacts, argument: Expression, position: number): boolean {
  if (form === 'function' || form === 'new') return false;
  if (argument.kind === 'string') {
    return COMPARES_TEXT.test(name) && !isName(argument.value) && !/\0|:pr| \{/.test(argument.value);
  }
  const isList =
    (PARTIAL_BUILDERS.test(name) && name !== 'getmockforabstractclass') ||
    (name === 'createpartialmock' && position === 1);
  return isList && argument.kind === 'array' && namesIn(argument) !== undefined;
}

function narrowAsserted({ recorder, variables }: Scope, className: Value, subject: Expression | undefined): void {
  const term = recorder.term(className);
  if (subject?.kind !== 'variable' || (term[0] !== 'className' && term[0] !== 'string') || term[1].includes('*')) {
    return;
  }
  variables.narrow(
    subject.name,
    recorder.add(['is', variables.get(subject.name), [`\\${term[1].replace(/^\\/, '')}`]]),
  );
}

function reflected({ recorder }: Scope, reflector: Value): Value {
  return reflector === UNKNOWN ? UNKNOWN : recorder.add(['reflected', reflector]);
}

function observeReflector(scope: Scope, call: CallFacts, offset: number): void {
  const term = scope.recorder.term(call.target);
  if (term[0] !== 'className' || term[1].includes('\\')) return;
  const [subject = UNKNOWN, member] = call.args;
  const className = lower(term[1]);
  if (className === 'reflectionproperty') {
    observe(scope, 'reflect-property', subject, 'reflection', offset, { name: member });
  }
  if (className === 'arrayobject' || className === 'arrayiterator') observe(scope, 'vars', subject, term[1], offset);
}

function namesIn(node: Expression | undefined): string[] | undefined {
  if (node?.kind === 'constant' && /^null$/i.test(node.name.text)) return [];
  if (node?.kind !== 'array') return undefined;
  const names = node.items.map((item) => (item?.value.kind === 'string' ? lower(item.value.value) : undefined));
  return names.every((name) => name !== undefined) ? names : undefined;
}

function nonEmpty(names: string[] | undefined): string[] | undefined {
  return names?.length ? names : undefined;
}

/** A mock builder that is told which methods to replace leaves the others real. */
function narrowDouble(scope: Scope, call: CallFacts, args: ArgumentList): void {
  const { recorder } = scope;
  const builder = builderOf(scope, call);
  const double = recorder.facts.observations.findLast(
    ({ kind, value }) => kind === 'double' && value === builder?.args[0],
  );
  const list = args.items[0]?.value;
  // A list that is built at run time is made of strings, which the guard finds in the file.
  const names = namesIn(list) ?? [];
  // `setMethods([])` replaces every method, where `onlyMethods([])` and `setMethods(null)` replace none.
  const replacesAll = call.name === 'setmethods' && list?.kind === 'array' && list.items.length === 0;
  if (double && !replacesAll) double.only = [...(double.only ?? []), ...names];
  if (!double) for (const name of names) recorder.mention('string', name, args.start);
}

/** The `getMockBuilder()` call that a chain starts from. */
function builderOf({ recorder }: Scope, call: CallFacts): CallFacts | undefined {
  let builder: CallFacts | undefined = call;
  while (builder && builder.name !== 'getmockbuilder') {
    const term = recorder.term(builder.target);
    builder = term[0] === 'result' ? recorder.facts.calls[term[1]] : undefined;
  }
  return builder;
}

/** A test double is an instance of the class that it stands in for. */
export function doubleMadeBy(scope: Scope, call: CallFacts): Value | undefined {
  if (!RETURNS_DOUBLE.test(call.name)) return undefined;
  const className = call.args[0] ?? builderOf(scope, call)?.args[0];
  const term = className === undefined ? undefined : scope.recorder.term(className);
  return term?.[0] === 'className' || term?.[0] === 'string'
    ? scope.recorder.add(['type', [`\\${term[1].replace(/^\\/, '')}`]])
    : undefined;
}
