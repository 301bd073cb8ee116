import type { Visibility } from '../facts/facts.js';
import type { ClassInfo, Field, FunctionInfo } from '../project/model.js';
import type { Proven } from '../types/proof.js';

/** What a transform means to do to one property of one class, in the terms that guards judge. */
export interface PropertyChange {
  owner: ClassInfo;
  /** The name afterwards. */
  name: string;
  /** The field that stores it today, declared in the class or above it. Absent for a virtual or abstract property. */
  field: Field | undefined;
  /** Every declaration that the finding makes one property of. */
  declarations: readonly Field[];
  /** The type afterwards, if any. */
  type: Proven | undefined;
  /** The hooks that this class's declaration gains. */
  getHook: boolean;
  setHook: boolean;
  /** Who may write it afterwards. */
  writable: Visibility | 'none';
  /** The functions that become its hooks, in any class. Their uses of `$this->name` stay raw. */
  hookBodies: readonly FunctionInfo[];
  /** The functions that only read or write the field for their callers, who now do so themselves. */
  replaced: readonly FunctionInfo[];
}

/** A field that becomes public under its own name, with no hook. */
export function openedField(
  field: Field,
  type: Proven | undefined,
  writable: PropertyChange['writable'],
): PropertyChange {
  return {
    owner: field.owner,
    name: field.facts.name,
    field,
    declarations: [field],
    type,
    getHook: false,
    setHook: false,
    writable,
    hookBodies: [],
    replaced: [],
  };
}

export function isRenamed({ field, name }: PropertyChange): boolean {
  return field !== undefined && field.facts.name !== name;
}

/** Whether code outside the class gets a property that it could not read before. */
export function isExposed(change: PropertyChange): boolean {
  return change.field?.facts.visibility !== 'public' || isRenamed(change);
}

/** Whether the class itself sees a property that is new, has another name, or is read through a hook. */
export function isReshaped(change: PropertyChange): boolean {
  return !change.field || isRenamed(change) || change.getHook;
}
