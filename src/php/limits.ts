/** The largest source that is parsed, in bytes. Generated class maps and data tables reach a few MB. */
export const MAX_FILE_SIZE: number = 16 * 1024 * 1024;

/** Bounds the memory of one tree, which takes up to about 100 bytes a token. */
export const MAX_TOKENS: number = 5_000_000;

/** In bytes. A namespace, import or class name is repeated in the facts of each of its uses. */
export const MAX_NAME_LENGTH: number = 1000;

/**
 * The deepest tree that is returned, so that a reader may recurse on Node's default stack. The left spine
 * of binary operators, a chain of method calls and a chain of `elseif` or `else if` are one level however
 * long they are, and a reader must loop over them. Each other link of a chain is a level.
 */
export const MAX_NESTING: number = 500;
