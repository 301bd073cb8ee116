import type { Span } from '../php/nodes.js';

/** A span of the original file that an edit carries to another place, with the edits inside it applied. */
export interface Copy extends Span {
  /** Lines after the first that start with `from` start with `to` instead. */
  reindent?: { from: string; to: string };
  /** Strings and inline HTML within the span, whose lines are never re-indented. */
  verbatim?: Span[];
  /** Edits that apply to this copy alone. */
  edits?: Edit[];
}

/** New text is latin1, like the source, and uses `\n`: it takes the line end of the place where it lands. */
export type Part = string | Copy;

/**
 * Replaces a span of the original bytes. Equal edits from several findings count once. An edit that
 * lies inside a wider one shows only where a `Copy` carries it.
 */
export interface Edit extends Span {
  parts: Part[];
  /** Gives way to another edit of the same span. */
  fallback?: boolean;
  /** Removes a member or statement with its lines, and the blank lines that would be left over. */
  tidy?: boolean;
  /** The method that it removes, as `App\Cart::getItems`. */
  removedMethod?: string;
  /** Changes nothing where it stands, but the comments of the file that name this member. */
  retires?: RetiredMember;
}

/** A method that a property replaces, or a field that gets another name. */
export interface RetiredMember {
  /** With the `$` for a field. */
  name: string;
  property: string;
  /** The classes that had it, by their full names in lower case. */
  owners: string[];
  /** The last parts of the names of the classes that a getter returns, in lower case. */
  results?: string[];
  /** No other class has a member of that name, so the name alone means this one. */
  isOnlyOne: boolean;
}

export interface FileEdit extends Edit {
  /** Relative to the root, with forward slashes. */
  path: string;
}

export function replace(span: Span, ...parts: Part[]): Edit {
  return { start: span.start, end: span.end, parts };
}

export function insert(offset: number, ...parts: Part[]): Edit {
  return { start: offset, end: offset, parts };
}

export function removeLines(span: Span): Edit {
  return { start: span.start, end: span.end, parts: [], tidy: true };
}

export function retire(member: RetiredMember): Edit {
  return { ...insert(0), retires: member };
}

export function inFile(path: string, edits: Edit[]): FileEdit[] {
  return edits.map((edit) => ({ ...edit, path }));
}

export function methodRemoval(span: Span, className: string, name: string): Edit {
  return { ...removeLines(span), removedMethod: `${className}::${name}` };
}
