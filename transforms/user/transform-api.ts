import { applyEdits } from '../../src/edit/apply-edits.js';
import { insert, removeLines, replace, type Edit } from '../../src/edit/edit.js';
import type { Node, Span, SyntaxTree } from '../../src/php/nodes.js';
import { parse } from '../../src/php/parse.js';
import { walk } from '../../src/php/walk.js';
import type { ProjectIndex } from './project-index.js';

/** The node type that has the kind, also where one type has several. */
export type NodeOfKind<Kind extends Node['kind'], Candidate = Node> = Candidate extends { kind: infer Own }
  ? Kind extends Own
    ? Candidate
    : never
  : never;

/** What a transform can do with the file that it was given. Offsets and spans are those of `file.source`. */
export interface TransformApi {
  /** The nodes of a kind in the file or within a node, in source order. */
  find<Kind extends Node['kind']>(kind: Kind, within?: Node): NodeOfKind<Kind>[];
  /** The original text of a node or span. */
  text(span: Span): string;
  replace(span: Span, text: string): void;
  insert(offset: number, text: string): void;
  /** Also removes the lines that this would leave blank. */
  remove(span: Span): void;
  /** The source with the edits so far. Throws if two of them overlap. */
  toSource(): string;
  project: ProjectIndex;
}

/** The file is parsed only if the transform searches it. */
export function transformApi(source: string, indexFor: (tree: () => SyntaxTree) => ProjectIndex): TransformApi {
  let parsed: SyntaxTree | undefined;
  const tree = (): SyntaxTree => (parsed ??= treeOf(source));
  const edits: Edit[] = [];
  const add = (edit: Edit): void => {
    const { start, end, parts } = edit;
    const isWhole = Number.isInteger(start) && Number.isInteger(end);
    const isInFile = start >= 0 && start <= end && end <= source.length;
    if (!isWhole || !isInFile) throw new RangeError(`${start} to ${end} is not a span of this file`);
    if (parts.some((part) => typeof part !== 'string')) throw new TypeError('the new text must be a string');
    edits.push(edit);
  };
  return {
    find<Kind extends Node['kind']>(kind: Kind, within?: Node): NodeOfKind<Kind>[] {
      const found: NodeOfKind<Kind>[] = [];
      walk(within ?? tree().statements, (node) => {
        if (hasKind(node, kind)) found.push(node);
      });
      return found;
    },
    text: ({ start, end }) => source.slice(start, end),
    replace: (span, text) => add(replace(span, text)),
    insert: (offset, text) => add(insert(offset, text)),
    remove: (span) => add(removeLines(span)),
    toSource: () => applyEdits(source, disjoint(edits)),
    project: indexFor(tree),
  };
}

function hasKind<Kind extends Node['kind']>(node: Node, kind: Kind): node is NodeOfKind<Kind> {
  return node.kind === kind;
}

function treeOf(source: string): SyntaxTree {
  const result = parse(source);
  if ('error' in result) throw new SyntaxError(`line ${result.error.line}: ${result.error.message}`);
  return result.tree;
}

/** An edit inside a wider one would be lost without a word. */
function disjoint(edits: readonly Edit[]): Edit[] {
  const sorted = edits.toSorted((a, b) => a.start - b.start || a.end - b.end);
  for (const [position, edit] of sorted.entries()) {
    const previous = sorted[position - 1];
    const isTwin = previous?.start === edit.start && previous.end === edit.end;
    if (previous && !isTwin && edit.start < previous.end) {
      throw new Error(`the edits at offsets ${previous.start} and ${edit.start} overlap`);
    }
  }
  return sorted;
}
