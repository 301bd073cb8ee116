import type { Annotated } from '../facts/facts.js';

const INERT = [
  /^@(?!required$|inject$)/i,
  /^(?:Override|ReturnTypeWillChange|Deprecated|NoDiscard)$/i,
  /(?:^|\\)(?:Pure|SuppressWarnings|TODO|FIXME|NOTE|InheritDoc|Return|Param|Var|Throws|Since|See|Author)$/i,
];

/** The first attribute or annotation that a framework may act on. */
export function activeAnnotation({ annotations }: { annotations?: string[] }): string | undefined {
  return annotations?.find((annotation) => !INERT.some((pattern) => pattern.test(annotation)));
}

/** The tags that ask callers to stay away. */
export const RETIRING_TAGS = ['@deprecated', '@internal'];

export function hasTag({ facts }: { facts: Annotated }, tag: string): boolean {
  return facts.annotations?.includes(tag) ?? false;
}

export function isRetired(member: { facts: Annotated }): boolean {
  return RETIRING_TAGS.some((tag) => hasTag(member, tag));
}
