import type { Guard, MethodGuard } from '../change.js';
import { FRAMEWORK_GUARDS, FRAMEWORK_METHOD_GUARDS } from '../frameworks/index.js';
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
} from './declaration.js';
import { generatedUse, indirectWrite, rawRead, rawWrite } from './hooks.js';
import { annotated, computedName, contract, namedInString, unknownReceiver } from './methods.js';
import { dumped, listed, reflected, serialized, speltOut } from './observed.js';
import { magicProperty, outsideUse } from './outside.js';
import { renamable } from './rename.js';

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
  ...FRAMEWORK_GUARDS,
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
  ...FRAMEWORK_METHOD_GUARDS,
  namedInString,
  computedName,
  unknownReceiver,
];
