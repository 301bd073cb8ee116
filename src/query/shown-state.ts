import { SEVERAL } from '../graph/core/network.js';
import type { ClassInfo, Field } from '../project/model.js';

/** Nobody lists or encodes an object that has no public property, to get nothing. */

export function showsProperties({ ancestors }: ClassInfo): boolean {
  const isShown = ({ facts }: Field): boolean => facts.visibility === 'public' && !facts.static;
  return [...ancestors].some(({ fields, file }) => file.origin !== 'builtin' && [...fields.values()].some(isShown));
}

/** Whether a way to code that only shows state counts. For a class that shows none, one of several guesses does not. */
export function mayShow({ class: instance, guesses }: { class: ClassInfo; guesses: number }): boolean {
  return guesses < SEVERAL || showsProperties(instance);
}
