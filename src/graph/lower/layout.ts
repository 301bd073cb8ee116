import { UNKNOWN, type Term, type Value } from '../../facts/facts.js';
import type { TypePart } from '../../facts/type-ref.js';
import type { Call, SourceFile } from '../../project/model.js';
import { NOWHERE, type Network, type Node } from '../core/network.js';

/** Which node each term has. A term that only stands for another shares its node, and a scalar has none. */
export class Layout {
  private readonly nodes = new Map<SourceFile, Int32Array>();
  /** The first node of each file's terms, in ascending order. */
  private readonly starts: Node[] = [];
  private readonly firstNodes = new Map<SourceFile, Node>();
  readonly files: SourceFile[] = [];
  /** The node of a value that nothing is known of. */
  readonly unknown: Node;

  /** `keepsNode` tells whether a variable is another value once it has been an argument of the call. */
  constructor(
    private readonly network: Network,
    private readonly keepsNode: (call: Call) => boolean,
    private readonly mayName: (text: string) => boolean,
  ) {
    this.unknown = network.addNodes();
  }

  has(file: SourceFile): boolean {
    return this.nodes.has(file);
  }

  nodesOf(file: SourceFile): Int32Array {
    return this.nodes.get(file) ?? this.add(file);
  }

  /** The node that the term has if it shares none. */
  firstNodeOf(file: SourceFile): Node {
    return this.firstNodes.get(file) as Node;
  }

  /** The term that a node was made for. */
  termAt(node: Node): [file: SourceFile, value: Value] | undefined {
    let low = 0;
    let high = this.starts.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((this.starts[middle] as Node) <= node) low = middle + 1;
      else high = middle;
    }
    const file = this.files[low - 1];
    const value = node - (this.starts[low - 1] ?? 0);
    return file && value < file.packed.termCount ? [file, value] : undefined;
  }

  private add(file: SourceFile): Int32Array {
    const { termCount } = file.packed;
    const start = this.network.addNodes(termCount);
    const nodes = new Int32Array(termCount);
    this.nodes.set(file, nodes);
    this.firstNodes.set(file, start);
    this.starts.push(start);
    this.files.push(file);
    nodes[UNKNOWN] = this.unknown;
    for (let value = UNKNOWN + 1; value < termCount; value++) {
      nodes[value] = this.sharedNode(file, value, nodes) ?? start + value;
    }
    return nodes;
  }

  /** The operands of these kinds come before them. */
  private sharedNode(file: SourceFile, value: Value, nodes: Int32Array): Node | undefined {
    const kind = file.kindOf(value);
    if (kind === 'unknown' || kind === 'serialized') return NOWHERE;
    if (!SHARING.has(kind)) return undefined;
    const term = file.term(value);
    switch (term[0]) {
      case 'type':
        return term[1].some(mayBeObject) ? undefined : NOWHERE;
      case 'string':
        return this.mayName(term[1]) ? undefined : NOWHERE;
      case 'arithmetic':
        return term[1] === '+' && (nodes[term[2]] || nodes[term[3]]) ? undefined : NOWHERE;
      case 'isNot':
        return term[2].join() === 'null' ? nodes[term[1]] : undefined;
      case 'passed':
        return this.keepsNode(file.call(term[2])) ? undefined : nodes[term[1]];
      case 'copy':
        return nodes[term[1]];
      case 'array':
      case 'tuple':
        return term.every((operand) => typeof operand === 'string' || !nodes[operand]) ? NOWHERE : undefined;
      default:
        return undefined;
    }
  }
}

const SHARING = new Set<Term[0]>(['type', 'string', 'arithmetic', 'isNot', 'passed', 'copy', 'array', 'tuple']);

function mayBeObject(part: TypePart): boolean {
  return (
    typeof part !== 'string' || part.startsWith('\\') || ['mixed', 'object', 'iterable', 'callable'].includes(part)
  );
}
