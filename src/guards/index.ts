import { firstEvidence, type Guard, type MethodGuard } from './guard.js';
import { builtName } from './method/built-names.js';
import { namedInUnknownText, readInUnknownText } from './method/last-search.js';
import {
  annotated,
  chosenByTemplate,
  computedName,
  contract,
  namedInString,
  namedInText,
  unknownReceiver,
} from './method/methods.js';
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
import { weighed, weighedForMethod } from './trust/weighed.js';

const frameworkProperty: Guard = (change, context) => firstEvidence(context.frameworkGuards.guards, change, context);

const frameworkMethod: MethodGuard = (method, change, context) =>
  firstEvidence(context.frameworkGuards.methodGuards, method, change, context);

/** Every guard on a change to a property, the cheapest and most telling first. */
export const PROPERTY_GUARDS: readonly Guard[] = [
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
  secret,
  unparsedFile,
  indirectWrite,
  rawRead,
  rawWrite,
  reboundClosure,
  generatedUse,
  backtraceRead,
  unimplementedProperty,
  frameworkProperty,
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
].map((guard) => (guard === frameworkProperty ? guard : weighed(guard)));

/** The guards on the removal of a method that look at something other than its calls. */
export const NAME_GUARDS: readonly MethodGuard[] = [
  contract,
  annotated,
  namedInText,
  chosenByTemplate,
  frameworkMethod,
  namedInString,
  computedName,
  builtName,
  namedInUnknownText,
  unprefixedInText,
].map((guard) => (guard === frameworkMethod ? guard : weighedForMethod(guard)));

export const UNKNOWN_RECEIVER: MethodGuard = weighedForMethod(unknownReceiver);

/** Every guard on the removal of a method. */
export const METHOD_GUARDS: readonly MethodGuard[] = [...NAME_GUARDS, UNKNOWN_RECEIVER];
