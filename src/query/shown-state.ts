import { cached } from '../base/maps.js';
import { SEVERAL } from '../graph/core/network.js';
import type { ClassInfo, Field } from '../project/model.js';

/** Nobody lists or encodes an object that has no public property, to get nothing. */

const showing = new WeakMap<ClassInfo, boolean>();

export function showsProperties(instance: ClassInfo): boolean {
  const isShown = ({ facts }: Field): boolean => facts.visibility === 'public' && !facts.static;
  const declaresOne = ({ fields, file }: ClassInfo): boolean =>
    file.origin !== 'builtin' && [...fields.values()].some(isShown);
  return cached(showing, instance, () => [...instance.ancestors].some(declaresOne));
}

/** How many guesses a way to code that only shows state may have, and still count. */
export function mostGuessesToShow(instance: ClassInfo): number {
  return showsProperties(instance) ? SEVERAL : 1;
}

export function mayShow({ class: instance, guesses }: { class: ClassInfo; guesses: number }): boolean {
  return guesses <= mostGuessesToShow(instance);
}
