import { firstOf } from '../base/lazy-search.js';
import type { Method } from '../project/model.js';
import type { PropertyChange } from './change.js';
import type { Evidence } from './evidence.js';
import { subjectOf, type Guard, type GuardContext, type MethodGuard } from './guard.js';
import { builtName } from './method/built-names.js';
import { namedInUnknownText, readInUnknownText } from './method/last-search.js';
import { annotated, chosenByTemplate, computedName, contract, namedInString, namedInText } from './method/methods.js';
import { unprefixedInText } from './method/unprefixed.js';
import { unimplementedProperty } from './patterns/generated-doubles.js';
import { annotatedField, injectedField } from './property/annotated.js';
import {
  duplicateClass,
  ignored,
  inEnum,
  missingAncestor,
  nameTaken,
  outsidePaths,
  publishedField,
  readonlyHook,
  secret,
  traitUsedTwice,
  unparsedFile,
  unseenSubclass,
} from './property/declaration.js';
import { backtraceRead, lazyProxy, listedUnset, loopByReference, nativeProperty } from './property/engine.js';
import { generatedUse, indirectWrite, rawRead, rawWrite, unwantedHook } from './property/hooks.js';
import { installedCopy } from './property/installed-copy.js';
import { dumped, listed, speltOut } from './property/observed.js';
import { magicProperty, outsideUse } from './property/outside.js';
import { reboundClosure } from './property/rebound.js';
import { reflected } from './property/reflection.js';
import { renamable } from './property/rename.js';
import { serialized } from './property/serialisation.js';
import { encodedByTemplate, templateProperty } from './property/templates.js';
import { calledUnread, listedUnread } from './unread.js';

/** The general guards on a change to a property that come before those of the frameworks: the cheapest and most telling. */
const DECLARATION_GUARDS: readonly Guard[] = [
  ignored,
  unwantedHook,
  missingAncestor,
  duplicateClass,
  installedCopy,
  inEnum,
  nativeProperty,
  readonlyHook,
  traitUsedTwice,
  nameTaken,
  publishedField,
  unseenSubclass,
  secret,
  unparsedFile,
  indirectWrite,
  rawRead,
  rawWrite,
  reboundClosure,
  generatedUse,
  backtraceRead,
  unimplementedProperty,
];

const USE_GUARDS: readonly Guard[] = [
  annotatedField,
  templateProperty,
  readInUnknownText,
  encodedByTemplate,
  injectedField,
  outsideUse,
  magicProperty,
  listed,
  listedUnset,
  loopByReference,
  lazyProxy,
  dumped,
  speltOut,
  reflected,
  serialized,
  renamable,
  outsidePaths,
  listedUnread,
];

const CONTRACT_GUARDS: readonly MethodGuard[] = [contract, annotated, namedInText, chosenByTemplate];

const NAME_GUARDS: readonly MethodGuard[] = [
  namedInString,
  computedName,
  builtName,
  namedInUnknownText,
  unprefixedInText,
  calledUnread,
];

/** The first evidence that stands against a change to a property. */
export function objectToChange(change: PropertyChange, context: GuardContext): Evidence | undefined {
  const guards = [...DECLARATION_GUARDS, ...context.frameworkGuards.guards, ...USE_GUARDS];
  return firstOf(guards, (guard) => context.review.weigh(subjectOf(change, context), guard(change, context)));
}

/** The guards on the removal of a method that look at something other than the calls which spell it. */
export function removalGuards({ frameworkGuards }: GuardContext): MethodGuard[] {
  return [...CONTRACT_GUARDS, ...frameworkGuards.methodGuards, ...NAME_GUARDS];
}

/** The first evidence that stands against the removal of a method. */
export function objectToRemoval(
  guards: readonly MethodGuard[],
  method: Method,
  change: PropertyChange,
  context: GuardContext,
): Evidence | undefined {
  const subject = subjectOf(change, context);
  return firstOf(guards, (guard) => context.review.weigh(subject, guard(method, change, context), method.facts.name));
}
