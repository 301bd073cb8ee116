import type { FrameworkModel } from '../query/project.js';
import type { GuardSet } from './guard.js';

/** All that hookshift knows of one framework. Its guards apply only to the classes that it is seen to touch. */
export interface Framework extends FrameworkModel, Partial<GuardSet> {
  name: string;
}

export function guardsOf(frameworks: readonly Framework[]): GuardSet {
  return {
    guards: frameworks.flatMap(({ guards = [] }) => guards),
    methodGuards: frameworks.flatMap(({ methodGuards = [] }) => methodGuards),
    ties: frameworks.flatMap(({ ties = [] }) => ties),
  };
}
