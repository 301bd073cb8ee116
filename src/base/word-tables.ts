/** Tables of names, written with spaces between the names. */

export function words(text: string): Set<string> {
  return new Set(text.split(' '));
}

export function byWord<T>(entries: [names: string, value: T][]): Map<string, T> {
  return new Map(entries.flatMap(([names, value]) => names.split(' ').map((name) => [name, value] as const)));
}
