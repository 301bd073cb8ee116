import type { Catalogue } from '../project/catalogue.js';
import type { Hierarchy } from '../project/hierarchy.js';
import type { Inference } from '../types/inference.js';

/** What the graph is built from. */
export interface Services {
  inference: Inference;
  hierarchy: Hierarchy;
  catalogue: Catalogue;
}
