import { cached } from '../../base/maps.js';

/** The arrays around a value, from the outside in. */
export type Path = number;

/** The value itself. */
export const BARE: Path = 0;
/** One or more arrays deep, under any keys. */
export const DEEP: Path = 1;

/** The key of an element that has no literal one. */
export const ANY_KEY = '';

/** Further in, keys and then depths are merged. Both make a value arrive in more places, never in fewer. */
const KEYED_LEVELS = 2;
const LEVELS = 3;

const WITHIN_DEEP = [DEEP, BARE];

export class Paths {
  private readonly keys = [ANY_KEY, ANY_KEY];
  private readonly inners = [BARE, DEEP];
  private readonly outers = [new Map<string, Path>(), new Map<string, Path>()];

  /** The path of a value once the array that it lies in is put under the key. */
  wrap(key: string, inner: Path): Path {
    const known = this.outers[inner]?.get(key);
    if (known !== undefined) return known;
    const path = this.intern(key, this.merged(inner, 1));
    this.outers[inner]?.set(key, path);
    return path;
  }

  /** The paths of the value within the element of the key, or within any element. */
  under(path: Path, asked: string): Path[] {
    if (path === DEEP) return WITHIN_DEEP;
    const key = this.keyOf(path);
    return path !== BARE && (key === asked || key === ANY_KEY || asked === ANY_KEY) ? [this.innerOf(path)] : [];
  }

  /** It is a guess that a value lies under a key where only one of the two is known. A position in a list tells nothing. */
  guessesOf(path: Path, asked: string): number {
    const key = this.keyOf(path);
    return Number(key !== asked && !/^\d/.test(key + asked));
  }

  keyOf(path: Path): string {
    return this.keys[path] as string;
  }

  innerOf(path: Path): Path {
    return this.inners[path] as Path;
  }

  private merged(path: Path, level: number): Path {
    if (path === BARE || path === DEEP) return path;
    if (level === LEVELS) return DEEP;
    const key = level < KEYED_LEVELS ? this.keyOf(path) : ANY_KEY;
    return this.intern(key, this.merged(this.innerOf(path), level + 1));
  }

  private readonly interned = new Map<string, Path>();

  private intern(key: string, inner: Path): Path {
    return cached(this.interned, `${inner} ${key}`, () => {
      this.inners.push(inner);
      this.outers.push(new Map());
      return this.keys.push(key) - 1;
    });
  }
}
