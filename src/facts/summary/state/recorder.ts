import { words } from '../../../base/word-tables.js';
import { lineCounter } from '../../../php/lines.js';
import type { Expression, Span, SyntaxTree } from '../../../php/nodes.js';
import {
  NULL,
  UNKNOWN,
  type SAME_KEY,
  type SAME_NAME,
  type FileFacts,
  type FunctionFacts,
  type MentionKind,
  type Term,
  type Value,
} from '../../facts.js';
import { hasAccessorPrefix, lower } from '../../type-ref.js';
import { trustComments } from './trust-comments.js';

export const IGNORE_TAG = '@hookshift-ignore';

const SCALAR_TYPES = words('null true false bool int float string');

/**
 * Records name all their members, here and elsewhere: V8 drops the compiled code that meets a record of a new
 * shape.
 */
export function emptyFacts(): FileFacts {
  return {
    classes: [],
    functions: [],
    terms: [['unknown'], ['type', ['null']], ['type', ['int']]],
    calls: [],
    uses: [],
    observations: [],
    mentions: [],
    globals: [],
    aliases: [],
    keyed: [],
    literals: { keys: [], options: [], strings: [], words: [], spellings: [] },
    error: undefined,
    strictTypes: undefined,
    ignored: undefined,
    catchesErrors: undefined,
    bindsClosures: undefined,
    trusted: undefined,
  };
}

export function emptyFunction(form: FunctionFacts['form'], name: string, line: number): FunctionFacts {
  return {
    form,
    name,
    key: lower(name),
    line,
    parameters: [],
    returns: NULL,
    firstCall: 0,
    endCall: 0,
    firstUse: 0,
    endUse: 0,
    ignored: undefined,
    annotations: undefined,
    settings: undefined,
    class: undefined,
    outer: undefined,
    boundTo: undefined,
    captured: undefined,
    hasStaticVariables: undefined,
    providers: undefined,
    visibility: undefined,
    static: undefined,
    final: undefined,
    abstract: undefined,
    byReference: undefined,
    returnType: undefined,
    docReturn: undefined,
    templates: undefined,
    catchesErrors: undefined,
    readsErrors: undefined,
    catchesTypeErrors: undefined,
    catchesWarnings: undefined,
    always: undefined,
    escapesAt: undefined,
    includes: undefined,
    block: undefined,
    accessor: undefined,
  };
}

/** A call's position, a write to something other than a variable, or what happened to a variable. */
export type Effect = number | 'write' | `assign ${string}` | `pass ${string}`;

/** Collects the facts of one file while its tree is walked. */
export class Recorder {
  readonly facts = emptyFacts();
  readonly lineAt: (offset: number) => number;
  /** A call to `serialize()` has been met. */
  serializes = false;
  /** A call to `parse_url()` has been met. */
  parsesUrl = false;
  /** A getter may have any name. */
  unprefixed = false;
  readonly mayIgnore: boolean;
  /** The side effects met so far. */
  readonly effects: Effect[] = [];
  /** The function in which each array key was last recorded. */
  readonly keyScopes = new Map<string, number>();
  /** What `$this` may be in each closure that is seen to be rebound. */
  readonly reboundObjects = new Map<FunctionFacts, Value>();
  /** The values of variables that have just been given an element. */
  readonly filledArrays = new Set<Value>();
  /** The receivers in a long chain that were walked ahead of their calls. */
  readonly walkedAhead = new Map<Expression, Value>();
  /** The position in `calls` or `uses` of each member access that was walked, by the offset of its name. */
  private readonly positions = new Map<number, number>();
  private readonly shared = new Map<string, Value>();
  private readonly types = new Map<string, Value>([['null', NULL]]);
  private readonly strings = new Map<string, Value>();
  private readonly classNames = new Map<string, Value>();

  private readonly arrays = new Map<Value, Value>();
  private readonly mentioned: Record<MentionKind, Map<string, number> | undefined> = {
    'string': undefined,
    'code': undefined,
    'own-call': undefined,
    'argument-call': undefined,
    'provider': undefined,
    'declaration': undefined,
    'unparsed': undefined,
  };

  constructor(
    readonly source: string,
    readonly tree: SyntaxTree,
  ) {
    this.lineAt = lineCounter(source);
    this.mayIgnore = source.includes(IGNORE_TAG);
    this.facts.trusted = trustComments(source, tree.comments, this.lineAt);
  }

  place(node: { name: Span }, position: number): void {
    this.positions.set(node.name.start, position);
  }

  positionOf(node: Expression): number {
    const isMember =
      node.kind === 'methodCall' ||
      node.kind === 'property' ||
      node.kind === 'staticCall' ||
      node.kind === 'staticProperty';
    return (isMember ? this.positions.get(node.name.start) : undefined) ?? -1;
  }

  add(term: Term): Value {
    return this.facts.terms.push(term) - 1;
  }

  /** Like `add`, but equal terms get one position. */
  intern(key: string, term: Term): Value {
    return this.shared.get(key) ?? this.addUnder(this.shared, key, term);
  }

  type(name: string): Value {
    return this.types.get(name) ?? this.addUnder(this.types, name, ['type', [name]]);
  }

  string(pattern: string): Value {
    return this.strings.get(pattern) ?? this.addUnder(this.strings, pattern, ['string', pattern]);
  }

  className(name: string): Value {
    return this.classNames.get(name) ?? this.addUnder(this.classNames, name, ['className', name]);
  }

  private addUnder<Key>(known: Map<Key, Value>, key: Key, term: Term): Value {
    const value = this.add(term);
    known.set(key, value);
    return value;
  }

  term(value: Value): Term {
    return this.facts.terms[value] ?? ['unknown'];
  }

  union(one: Value, other: Value): Value {
    return one === other ? one : this.add(['union', one, other]);
  }

  unionOf(values: Value[]): Value {
    if (values.length === 1) return values[0] as Value;
    const distinct =
      values.length > 8 ? [...new Set(values)] : values.filter((value, position) => values.indexOf(value) === position);
    return distinct.length === 1 ? (distinct[0] as Value) : this.add(['union', ...distinct]);
  }

  array(element?: Value): Value {
    const key = element ?? -1;
    const known = this.arrays.get(key);
    return known ?? this.addUnder(this.arrays, key, element === undefined ? ['array'] : ['array', element]);
  }

  arrayOf(elements: Value[]): Value {
    return elements.length > 1 ? this.add(['array', ...elements]) : this.array(elements[0]);
  }

  /** An array or an offset, with the literal keys of its elements. */
  keyed(term: Term, keys: string[]): Value {
    const value = this.add(term);
    if (keys.some(Boolean)) this.facts.keyed.push([value, keys]);
    return value;
  }

  /** An array with the elements of these arrays, each under the key that it has there. */
  merged(arrays: Value[], key: typeof SAME_KEY | typeof SAME_NAME): Value {
    return this.keyed(
      ['array', ...arrays.map((array) => this.element(array))],
      arrays.map(() => key),
    );
  }

  /** Whether the term alone shows that it is a scalar, and no name of a class. */
  isScalar(value: Value): boolean {
    const term = this.term(value);
    if (term[0] === 'string') return !/[A-Z]/.test(term[1]);
    return term[0] === 'type' && term[1].length === 1 && SCALAR_TYPES.has(term[1][0] as string);
  }

  tuple(items: Value[]): Value {
    return this.add(['tuple', ...items]);
  }

  element(of: Value): Value {
    return of === UNKNOWN ? UNKNOWN : this.add(['element', of]);
  }

  /** A union that grows through `extend`, for a variable whose later values reach earlier reads. */
  cell(initial?: Value): Value {
    return this.add(initial === undefined ? ['union'] : ['union', initial]);
  }

  extend(cell: Value, value: Value): void {
    const term = this.term(cell);
    if (term[0] === 'union' && value !== cell && term.at(-1) !== value) term.push(value);
  }

  /** A word's first line is enough, unless it may name an accessor or a comment may overrule that line. */
  mention(kind: MentionKind, word: string, offset: number): void {
    const lines = (this.mentioned[kind] ??= new Map());
    if (lines.has(word) && !this.facts.trusted && !hasAccessorPrefix(word)) return;
    const line = this.lineAt(offset);
    if (lines.get(word) === line) return;
    lines.set(word, line);
    this.facts.mentions.push([kind, word, line]);
  }

  text(span: Span): string {
    return this.source.slice(span.start, span.end);
  }

  commentsIn(start: number, end: number): Span[] {
    return within(this.tree.comments, start, end);
  }

  commentBefore(offset: number): Span | undefined {
    return this.tree.comments[firstFrom(this.tree.comments, offset) - 1];
  }

  multilineTextIn(start: number, end: number): Span[] {
    return within(this.tree.multilineText, start, end);
  }
}

/** The position of the first span that starts at or after the offset. */
function firstFrom(spans: Span[], start: number): number {
  let low = 0;
  let high = spans.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((spans[middle]?.start ?? start) < start) low = middle + 1;
    else high = middle;
  }
  return low;
}

function within(spans: Span[], start: number, end: number): Span[] {
  const found: Span[] = [];
  let position = firstFrom(spans, start);
  for (let span = spans[position]; span && span.start < end; span = spans[++position]) found.push(spanOf(span));
  return found;
}

/** The bare span, so that facts hold no part of the tree. */
export function spanOf({ start, end }: Span): Span {
  return { start, end };
}
