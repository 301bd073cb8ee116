import { exactly } from '../../base/word-tables.js';
import { UNKNOWN, type CallFacts, type Value } from '../../facts/facts.js';
import {
  callNamed,
  hasPlainArguments,
  recordConstantStub,
  recordDouble,
  recordStub,
} from '../../facts/summary/calls/doubles.js';
import { firstArgument } from '../../facts/summary/calls/recorded-call.js';
import { inspect } from '../../facts/summary/expressions/strings.js';
import { noteCaught, observe } from '../../facts/summary/state/observations.js';
import type { CallRule, Scope } from '../../facts/summary/state/scope.js';
import { isConstant, isThis } from '../../facts/summary/state/shapes.js';
import { isName, lower } from '../../facts/type-ref.js';
import type { ArgumentList, Expression, MethodCall, StaticCall } from '../../php/nodes.js';

/** Tests wrap PHPUnit's makers in their own, with names like them. */
const MAKES_DOUBLE =
  /^(?:getmock.*|getstubbuilder|(?:create|make|build|new|partial|named)\w*(?:mock|stub|double)\w*|stub|double)$/;
const RETURNS_DOUBLE = /^(?:create(?:configured|partial)?(?:mock|stub)|getmock|getstub|getmockforabstractclass)$/;
export const BUILDERS = exactly('getmockbuilder getstubbuilder');
const COMPARES_TEXT = /^(?:assert(?:not)?(?:equals|same)|assertstring\w+|expect(?:exceptionmessage|deprecation))$/;
const LOOKS_LIKE_DUMP = /\0|:pr| \{/;

export const PHPUNIT_CALL_RULES: readonly CallRule[] = [
  {
    names: /^assert/,
    record(scope, call, { start }): void {
      if (scope.recorder.serializes) inspect(scope, call.args, start, true);
    },
  },
  { names: exactly('assertinstanceof'), record: narrowAsserted },
  { names: exactly('assertnotnull assertnotempty assertisobject'), record: excludeNull },
  {
    // Text that is only compared names no method to be called.
    names: COMPARES_TEXT,
    isInert: (argument) =>
      argument.kind === 'string' && !isName(argument.value) && !LOOKS_LIKE_DUMP.test(argument.value),
  },
  {
    names: exactly('expectexceptionmessage expectexceptionmessagematches'),
    record(scope): void {
      scope.function.readsErrors = true;
    },
  },
  {
    names: exactly('expectexception setexpectedexception assertthrows'),
    record(scope, call): void {
      const className = classNameAt(scope, firstArgument(call));
      if (className !== undefined) noteCaught(scope, className);
    },
  },
  {
    names: /^assert(?:object|class)(?:not)?has(?:property|attribute)$/,
    record(scope, { args: [name, subject = UNKNOWN] }, { start }): void {
      observe(scope, 'property-check', subject, 'an assertion', start, { name });
    },
  },
  { names: MAKES_DOUBLE, record: (scope, call, args) => recordDouble(scope, call, args, replacedMethods(call, args)) },
  { names: RETURNS_DOUBLE, result: doubleMadeBy },
  // The double's observation carries these lists.
  { names: exactly('onlymethods setmethods addmethods'), isInert: isListOfNames, record: narrowDouble },
  { names: exactly('createpartialmock'), isInert: (argument, position) => position === 1 && isListOfNames(argument) },
  { names: exactly('getmockforabstractclass'), record: narrowDouble },
  { names: exactly('method'), intercept: recordMethodStub },
  { names: exactly('willreturn will'), statement: recordAnswer },
];

function classNameAt({ recorder }: Scope, value: Value): string | undefined {
  const term = recorder.term(value);
  return term[0] === 'className' || term[0] === 'string' ? term[1].replace(/^\\/, '') : undefined;
}

function narrowAsserted(scope: Scope, call: CallFacts, { items }: ArgumentList): void {
  const { recorder, variables } = scope;
  const className = classNameAt(scope, firstArgument(call));
  const subject = items[1]?.value;
  if (subject?.kind !== 'variable' || className === undefined || className.includes('*')) return;
  variables.narrow(subject.name, recorder.add(['is', variables.get(subject.name), [`\\${className}`]]));
}

function excludeNull({ recorder, variables }: Scope, _: CallFacts, { items: [first] }: ArgumentList): void {
  if (first?.value.kind !== 'variable' || first.name !== undefined) return;
  variables.narrow(first.value.name, recorder.add(['isNot', variables.get(first.value.name), ['null']]));
}

/** In lower case, where the node is a list of strings or null. */
function namesIn(node: Expression | undefined): string[] | undefined {
  if (isConstant(node, 'null')) return [];
  if (node?.kind !== 'array') return undefined;
  const names = node.items.map((item) => (item?.value.kind === 'string' ? lower(item.value.value) : undefined));
  return names.every((name) => name !== undefined) ? names : undefined;
}

function isListOfNames(argument: Expression): boolean {
  return argument.kind === 'array' && namesIn(argument) !== undefined;
}

/** The methods that the maker of a partial double is told to replace. */
function replacedMethods({ name }: CallFacts, { items }: ArgumentList): string[] | undefined {
  if (name === 'createpartialmock') return namesIn(items[1]?.value) ?? [];
  if (name === 'getmockforabstractclass') return namesIn(items[6]?.value) ?? [];
  const listed = name === 'getmock' ? namesIn(items[1]?.value) : undefined;
  return listed?.length ? listed : undefined;
}

/** A mock builder that is told which methods to replace leaves the others real. */
function narrowDouble(scope: Scope, call: CallFacts, args: ArgumentList): void {
  if (call.form !== 'method') return;
  const { recorder } = scope;
  const doubled = builderOf(scope, call)?.args[0];
  const double = recorder.facts.observations.findLast(({ kind, value }) => kind === 'double' && value === doubled);
  const list = args.items[0]?.value;
  // A list that is built at run time is made of strings, which the guard finds in the file.
  const names = namesIn(list) ?? [];
  // `setMethods([])` replaces every method, where `onlyMethods([])` and `setMethods(null)` replace none.
  const replacesAll = call.name === 'setmethods' && list?.kind === 'array' && list.items.length === 0;
  if (!double) for (const name of names) recorder.mention('string', name, args.start);
  else if (!replacesAll) double.only = [...(double.only ?? []), ...names];
}

/** The call of a builder that a chain starts from. */
function builderOf({ recorder }: Scope, call: CallFacts): CallFacts | undefined {
  let builder: CallFacts | undefined = call;
  while (builder && !BUILDERS.test(builder.name)) {
    const term = recorder.term(builder.target);
    builder = term[0] === 'result' ? recorder.facts.calls[term[1]] : undefined;
  }
  return builder;
}

/** A test double is an instance of the class that it stands in for. */
function doubleMadeBy(scope: Scope, call: CallFacts): Value | undefined {
  const className = classNameAt(scope, call.args[0] ?? builderOf(scope, call)?.args[0] ?? UNKNOWN);
  return className === undefined ? undefined : scope.recorder.add(['type', [`\\${className}`]]);
}

/** `$double->method('getName')` and `$double->expects(...)->method('getName')`. */
function recordMethodStub(scope: Scope, node: MethodCall, receiver: Value): boolean {
  const { recorder } = scope;
  const before = node.object.kind === 'methodCall' ? recorder.facts.calls[recorder.positionOf(node.object)] : undefined;
  return recordStub(scope, node, before?.name === 'expects' ? before.target : receiver);
}

/** `$this->name(...)`, `self::name(...)` or `static::name(...)`. */
function ownCall(node: Expression | undefined, name: string, count: number): MethodCall | StaticCall | undefined {
  if (node?.kind !== 'methodCall' && node?.kind !== 'staticCall') return undefined;
  const isOwn = node.kind === 'methodCall' ? isThis(node.object) : node.class.kind === 'name';
  const isNamed = node.name.kind === 'identifier' && lower(node.name.text) === name;
  return isOwn && isNamed && hasPlainArguments(node.args, count) ? node : undefined;
}

/** `willReturn($value)` and `will($this->returnValue($value))`. Of all matchers, only `any()` counts no calls. */
function recordAnswer(scope: Scope, last: MethodCall): void {
  const wrapped = callNamed(last, /^will$/, 1)?.args.items[0]?.value;
  const answer = callNamed(last, /^willreturn$/, 1) ?? ownCall(wrapped, 'returnvalue', 1);
  const naming = callNamed(last.object, /^method$/, 1);
  if (!answer || !naming) return;
  const expectation = callNamed(naming.object, /^expects$/, 1);
  if (expectation && !ownCall(expectation.args.items[0]?.value, 'any', 0)) return;
  recordConstantStub(scope, { double: (expectation ?? naming).object, naming, last, answer });
}
