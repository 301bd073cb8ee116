import type { Catalogue } from '../project/catalogue.js';
import type { Hierarchy } from '../project/hierarchy.js';
import type { Inference } from '../types/inference.js';

/** The layers below, as a flow search needs them. */
export interface Services {
  inference: Inference;
  hierarchy: Hierarchy;
  catalogue: Catalogue;
}
