import type { Transform } from '../src/plan/transform.js';
import { accessors } from './accessors/index.js';

export const BUILT_IN_TRANSFORMS: readonly Transform[] = [accessors];
