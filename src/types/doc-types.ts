import { cached } from '../base/maps.js';
import type { FunctionFacts } from '../facts/facts.js';
import type { TypeRef } from '../facts/type-ref.js';
import type { ClassInfo, Field, FunctionInfo } from '../project/model.js';
import { mentionsName } from './declared.js';

// Where the docblock type of a parameter, a result or a field is found.

/** A method without a docblock type takes that of the method that it overrides. */
export function inheritedDocType(
  target: FunctionInfo,
  pick: (facts: FunctionFacts) => TypeRef | undefined,
): TypeRef | undefined {
  return pick(documentedBy(target, pick).facts);
}

export function documentedBy(target: FunctionInfo, pick: (facts: FunctionFacts) => TypeRef | undefined): FunctionInfo {
  const { facts, owner } = target;
  if (!owner || facts.form !== 'method' || pick(facts) || owner.ancestors.size === 1) return target;
  const { key } = facts;
  if (key === '__construct') return target;
  for (const ancestor of owner.ancestors) {
    const method = ancestor.methods.get(key);
    if (method && pick(method.facts)) return method;
  }
  return target;
}

export function fieldDocType(field: Field): TypeRef | undefined {
  const { facts, owner } = field;
  if (facts.docType) return facts.docType;
  const overridden = facts.visibility === 'private' ? undefined : owner.parent?.findField(facts.name);
  return overridden?.facts.docType ?? cached(getterClaims, owner, () => claimsOfGetters(owner)).get(facts.name);
}

const getterClaims = new WeakMap<ClassInfo, Map<string, TypeRef>>();

/**
 * What a getter says of its field's objects counts like a docblock on the field,
 * which it becomes when the getter converts.
 */
function claimsOfGetters(owner: ClassInfo): Map<string, TypeRef> {
  const claims = new Map<string, TypeRef>();
  for (const { facts } of owner.methods.values()) {
    const fieldName = facts.accessor?.body?.plain;
    const claim = facts.docReturn ?? facts.returnType?.ref;
    if (fieldName === undefined || facts.parameters.length > 0 || !claim) continue;
    if (mentionsName(claim, (name) => name.startsWith('\\'))) claims.set(fieldName, claim);
  }
  return claims;
}
