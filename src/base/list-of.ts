/** "a, b and 3 more". */
export function listOf(items: readonly string[], most = 8): string {
  const listed = items.slice(0, most).join(', ');
  return items.length > most ? `${listed} and ${items.length - most} more` : listed;
}
