import type { Annotated } from '../facts/facts.js';
import { ACCESSOR_PREFIX } from '../facts/type-ref.js';
import type { Field, Method } from '../project/model.js';
import type { FrameworkModel } from '../query/project.js';

const INERT = [
  /^@(?!required$|inject$)/i,
  /^(?:Override|ReturnTypeWillChange|Deprecated|NoDiscard)$/i,
  /(?:^|\\)(?:Pure|SuppressWarnings|TODO|FIXME|NOTE|InheritDoc|Return|Param|Var|Throws|Since|See|Author)$/i,
];

/** The first attribute or annotation that a framework may act on. */
export function activeAnnotation({ annotations }: { annotations?: string[] }): string | undefined {
  return annotations?.find((annotation) => !INERT.some((pattern) => pattern.test(annotation)));
}

const ONLY_DOCUMENTS = /^(?:OpenApi|SensitiveParameter)\b/;

/** The first of a field's that no framework's guards understand. */
export function unknownAnnotation({ facts }: Field, frameworks: readonly FrameworkModel[]): string | undefined {
  const isUnderstood = (name: string): boolean =>
    ONLY_DOCUMENTS.test(name) || frameworks.some(({ annotations }) => annotations?.test(name));
  return activeAnnotation({ annotations: facts.annotations?.filter((name) => !isUnderstood(name)) });
}

/** Those of an accessor's that mean the same on its property. Only attributes move, and only within one class. */
export function movableAttributes(
  { facts, owner }: Method,
  field: Field | undefined,
  frameworks: readonly FrameworkModel[],
): string[] {
  const { accessor, annotations = [] } = facts;
  const isOwn = !field || (field.owner === owner && !field.facts.promoted && !field.facts.layout?.group);
  const others = [field, ...owner.methods.values()].filter(
    (other) => other === field || (other?.facts !== facts && isNamesake(other, facts.name)),
  );
  const isTaken = (name: string): boolean => others.some((other) => other?.facts.annotations?.includes(name));
  const movable = annotations.filter(
    (name) => frameworks.some((framework) => framework.movable?.test(name)) && !isTaken(name),
  );
  return isOwn && accessor?.body && accessor.attributes?.count === movable.length ? movable : [];
}

function isNamesake(member: Field | Method | undefined, accessor: string): boolean {
  return member?.facts.name.replace(ACCESSOR_PREFIX, '') === accessor.replace(ACCESSOR_PREFIX, '');
}

/** The tags that ask callers to stay away. */
export const RETIRING_TAGS = ['@deprecated', '@internal'];

export function hasTag({ facts }: { facts: Annotated }, tag: string): boolean {
  return facts.annotations?.includes(tag) ?? false;
}

export function isRetired(member: { facts: Annotated }): boolean {
  return RETIRING_TAGS.some((tag) => hasTag(member, tag));
}
