/**
 * An object like the base, with some members replaced. It shares what the base's fields hold.
 * With the base for its prototype, it would stay in memory for as long as V8 keeps its shape.
 */
export function overlaid<Base extends object, Members extends Partial<Record<keyof Base, unknown>> = Partial<Base>>(
  base: Base,
  members: Members,
): Base & Members {
  const properties = { ...Object.getOwnPropertyDescriptors(base), ...Object.getOwnPropertyDescriptors(members) };
  return Object.create(Object.getPrototypeOf(base) as object, properties) as Base & Members;
}
