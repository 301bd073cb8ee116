import { hasPropertyHooks } from '../php-version.js';

/** Whether a Composer version constraint admits a PHP below 8.4. */
export function allowsOlderPhp(constraint: string): boolean {
  return constraint.split(/\|+/).some((alternative) => {
    const terms = alternative.replace(/\s+-\s+\S+/, '').matchAll(/(<=?|!=|<>)?\s*v?(\d+)(?:\.(\d+))?[^\s,]*/g);
    const lowerBounds = [...terms].filter(([, upperOrExcluded]) => upperOrExcluded === undefined);
    return !lowerBounds.some(([, , major, minor]) => hasPropertyHooks(Number(major), Number(minor)));
  });
}
