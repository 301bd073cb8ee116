import { partName, type TypeRef } from '../../facts/type-ref.js';
import type { ClassInfo, Method } from '../../project/model.js';
import type { Project } from '../../query/project.js';
import { inheritedDocType } from '../../types/doc-types.js';
import { provenBy, type Proven } from '../../types/proof/proof.js';

const KEYWORDS = ['int', 'float', 'string', 'bool', 'null', 'array', 'iterable', 'object', 'self', 'static'];

/** The declaration that a docblock's type stands for, if there is one. It is a wish, and proves nothing. */
export function declarationFor(ref: TypeRef | undefined, self: ClassInfo, { hierarchy }: Project): Proven | undefined {
  const names = ref?.map((part) => (partName(part) === 'class-string' ? 'string' : partName(part))) ?? [];
  const isDeclarable = (name: string): boolean =>
    name.startsWith('\\') ? !hierarchy.isMisspelt(hierarchy.named(name)) : KEYWORDS.includes(name);
  return names.length > 0 && names.every(isDeclarable) ? provenBy(names, self) : undefined;
}

export function documentedResult(getter: Method): TypeRef | undefined {
  return inheritedDocType(getter, (facts) => facts.docReturn);
}

/** Whether a docblock's type promises a value. */
export function excludesNull(ref: TypeRef | undefined): boolean {
  return !!ref && !ref.some((part) => part === 'null' || part === 'mixed');
}
