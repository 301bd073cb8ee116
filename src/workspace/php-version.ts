/** Property hooks and asymmetric visibility came with PHP 8.4. */
export function hasPropertyHooks(major: number, minor: number): boolean {
  return major > 8 || (major === 8 && minor >= 4);
}
