/** Tables of names, written with spaces between the names. */

export function words(text: string): Set<string> {
  return new Set(text.split(/\s+/));
}

export function byWord<T>(entries: [names: string, value: T][]): Map<string, T> {
  return new Map(entries.flatMap(([names, value]) => names.split(' ').map((name) => [name, value] as const)));
}

/** Matches each of the names, and nothing else. */
export function exactly(names: string): RegExp {
  return new RegExp(`^(?:${names.replace(/\s+/g, '|').replaceAll('()', '\\(\\)')})$`);
}

/** Matches what any of the patterns does. Their flags are dropped. */
export function anyOf(patterns: readonly RegExp[]): RegExp {
  return patterns.length === 0 ? /(?!)/ : new RegExp(patterns.map(({ source }) => source).join('|'));
}

/** Matches the classes of these names below the prefix, and all that lies in namespaces of these names. */
export function within(prefix: string, names: string): RegExp {
  const escaped = (text: string): string => text.replaceAll('\\', '\\\\');
  return new RegExp(`^${escaped(prefix)}(?:${escaped(names).replace(/\s+/g, '|')})(?:\\\\|$)`);
}
