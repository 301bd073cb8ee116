import type { Visibility } from '../facts/facts.js';
import type { ClassInfo, Field, FunctionInfo } from '../project/model.js';
import { isProven, type Proven } from '../types/proof/proof.js';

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
  /** The interfaces that name the property in a tag, and do not declare it. */
  tagged?: readonly ClassInfo[];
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

/** A change that stems from no accessor takes the place of what a magic method does for the name. */
export function replacesMagic({ hookBodies, replaced }: PropertyChange): boolean {
  return hookBodies.length === 0 && replaced.length === 0;
}

/** Whether a field that any code may write today loses that. */
export function isNarrowed({ field, writable }: PropertyChange): boolean {
  if (field?.facts.visibility !== 'public') return false;
  const { setVisibility, readonly, hooks } = field.facts;
  return !setVisibility && !readonly && !hooks && writable !== 'public';
}

export function isHooked({ getHook, setHook }: PropertyChange): boolean {
  return getHook || setHook;
}

/** The type is proven from the project's own writes, which a framework's are not among. */
export function gainsType({ field, type }: PropertyChange): boolean {
  return field !== undefined && !field.facts.type && type !== undefined && isProven(type);
}

/** The classes whose objects can have the property. */
export function concreteClasses({ owner }: Pick<PropertyChange, 'owner'>): ClassInfo[] {
  return owner.family.filter(({ facts }) => facts.form === 'class' && !facts.abstract);
}

/** Whether the function becomes a hook, or leaves its work to its callers. */
export function isReplaced(declaration: FunctionInfo, { hookBodies, replaced }: PropertyChange): boolean {
  return hookBodies.includes(declaration) || replaced.includes(declaration);
}

/** Old data loses the value of a field that was renamed, or that was private in a parent of the stored class. */
export function losesStoredData(change: PropertyChange): boolean {
  const { field } = change;
  if (isRenamed(change)) return true;
  return field?.facts.visibility === 'private' && field.owner.descendants.some(({ parent }) => parent?.is(field.owner));
}
