import type { ClassInfo, Field, Method } from '../project/model.js';
import type { Proven } from '../types/proof/proof.js';
import type { Finding } from './finding.js';

/** What one transform has planned for a property, in the few terms that another needs to keep out of its way. */
export interface Claim {
  name: string;
  /** The fields that store it today. */
  fields: readonly Field[];
  /** The methods that stand for it today. */
  getters: readonly Method[];
  setters: readonly Method[];
  /** The classes that will declare it. Empty where the finding is skipped. */
  declarers: readonly ClassInfo[];
  /** Those of the fields that become the property. */
  convertedFields: readonly Field[];
  finding: Finding;
}

/** A finding that takes the place of a claim's, as part of another transform's. */
export interface Replacement {
  finding: Finding;
  replaces: Finding;
}

/** A virtual property that a transform is about to declare. */
export interface FutureProperty {
  owner: ClassInfo;
  name: string;
  type?: Proven;
  setHook: boolean;
}
