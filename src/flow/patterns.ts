import type { Value } from '../facts/facts.js';
import type { Hierarchy } from '../project/hierarchy.js';
import type { SourceFile } from '../project/model.js';
import { namePatterns } from '../project/name-patterns.js';

/** The names that a member's name can be; any, where the code gives none. */
export function patternsOf(hierarchy: Hierarchy, file: SourceFile, name: Value | undefined): string[] {
  return name === undefined ? ['*'] : namePatterns(hierarchy, file, name);
}
