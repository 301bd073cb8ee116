import { append, cached } from '../../base/maps.js';
import type { Value } from '../../facts/facts.js';
import { Holds } from '../../facts/packing/terms.js';
import type { SourceFile } from '../../project/model.js';
import type { Passage } from '../search/step.js';
import type { Services } from '../services.js';

/** Values or calls from all over the project, any of which a search may have lost track of. */
export class Pool<Item extends { file: SourceFile }> {
  private readonly byFile = new Map<SourceFile, Item[]>();

  constructor(readonly items: readonly Item[]) {
    for (const item of items) append(this.byFile, item.file, item);
  }

  in(file: SourceFile): readonly Item[] {
    return this.byFile.get(file) ?? [];
  }
}

/** A value that has left the code that a search can follow. */
export interface Escaped {
  file: SourceFile;
  value: Value;
  passage?: Passage;
}

export function mayHoldObjects(file: SourceFile, value: Value): boolean {
  return file.packed.holds(value) === Holds.anything;
}

/** Makes a function that computes its result once for each project. */
export function once<T>(make: (services: Services) => T): (services: Services) => T {
  const results = new WeakMap<Services, T>();
  return (services) => results.get(services) ?? cached(results, services, () => make(services));
}

/** The same for each key. */
export function onceFor<Key, T>(make: (services: Services, key: Key) => T): (services: Services, key: Key) => T {
  const results = once(() => new Map<Key, T>());
  return (services, key) => cached(results(services), key, () => make(services, key));
}
