import type { Block, MethodDeclaration } from '../../../src/php/nodes.js';
import type { Method } from '../../../src/project/model.js';
import type { Residual } from '../../../src/rewrite/specialiser/specialise.js';
import type { Site } from '../properties/sites.js';
import type { Service } from '../survey/survey.js';
import type { Needs } from './explicit-calls.js';

/** A name that has become a property. */
export interface Departure {
  sites: Site[];
  needs: Needs;
}

/** What is left of one magic method. */
export interface Remainder {
  method: Method;
  node: MethodDeclaration;
  body: Block;
  /** Its code, specialised in place for each name that can still reach it. */
  live: [service: Service, residual: Residual][];
  /** Its code for all those names, where that is the same. */
  uniform?: Residual;
  gone: Residual[];
  forwarded: string[];
}
