import type { ObservationKind } from '../facts/facts.js';

/** The observations that take the name of a class in place of an object. */
export const TAKE_NAMES: ReadonlySet<string> = new Set<ObservationKind>([
  'double',
  'unserialize',
  'property-check',
  'reflect-property',
  'reflect-properties',
  'reflect-methods',
  'bare-instance',
  'lazy-proxy',
]);
