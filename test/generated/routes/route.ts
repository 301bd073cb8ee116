/**
 * A way for an object to get from the variable `$in` to the variable `$out`. In a program, `#` becomes the route's
 * position in its chain, so that names stay apart.
 */
export interface Route {
  /** Statements that work in any scope. The rest of the chain takes the place of `NEXT`, or else follows them. */
  code: string;
  /** Functions and classes, which get a file of their own. */
  declares?: string;
  /** The content of `included#.php`. */
  includes?: string;
}

/** A route without declarations is given as its code. */
export type Routes = Record<string, Route | string>;
