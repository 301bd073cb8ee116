import { firstEvidence, type Guard, type MethodGuard } from './guard.js';
import { annotated, computedName, contract, namedInString, unknownReceiver } from './method/methods.js';
import {
  duplicateClass,
  forbidsHooks,
  ignored,
  missingAncestor,
  nameTaken,
  outsidePaths,
  publishedField,
  secret,
  traitUsedTwice,
  unparsedFile,
} from './property/declaration.js';
import { generatedUse, indirectWrite, rawRead, rawWrite } from './property/hooks.js';
import { dumped, listed, reflected, serialized, speltOut } from './property/observed.js';
import { magicProperty, outsideUse } from './property/outside.js';
import { renamable } from './property/rename.js';

const frameworkProperty: Guard = (change, context) => firstEvidence(context.frameworkGuards.guards, change, context);

const frameworkMethod: MethodGuard = (method, change, context) =>
  firstEvidence(context.frameworkGuards.methodGuards, method, change, context);

/** Every guard on a change to a property, the cheapest and most telling first. */
export const PROPERTY_GUARDS: readonly Guard[] = [
  ignored,
  missingAncestor,
  duplicateClass,
  forbidsHooks,
  traitUsedTwice,
  nameTaken,
  publishedField,
  secret,
  unparsedFile,
  indirectWrite,
  rawRead,
  rawWrite,
  generatedUse,
  frameworkProperty,
  outsideUse,
  magicProperty,
  listed,
  dumped,
  speltOut,
  reflected,
  serialized,
  renamable,
  outsidePaths,
];

/** Every guard on the removal of a method. */
export const METHOD_GUARDS: readonly MethodGuard[] = [
  contract,
  annotated,
  frameworkMethod,
  namedInString,
  computedName,
  unknownReceiver,
];
