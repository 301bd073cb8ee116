const INERT = [
  /^@(?!required$|inject$)/i,
  /^(?:Override|ReturnTypeWillChange|Deprecated|NoDiscard)$/i,
  /(?:^|\\)(?:Pure|SuppressWarnings|TODO|FIXME|NOTE|InheritDoc|Return|Param|Var|Throws|Since|See|Author)$/i,
];

/** The first attribute or annotation that a framework may act on. */
export function activeAnnotation({ annotations }: { annotations?: string[] }): string | undefined {
  return annotations?.find((annotation) => !INERT.some((pattern) => pattern.test(annotation)));
}
