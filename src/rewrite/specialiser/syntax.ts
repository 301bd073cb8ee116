import type { Location } from '../../base/location.js';
import { cached } from '../../base/maps.js';
import { lower } from '../../facts/type-ref.js';
import { MAX_NESTING } from '../../php/limits.js';
import { lineCounter } from '../../php/lines.js';
import type { ClassDeclaration, Expression, MethodDeclaration, Node, SyntaxTree } from '../../php/nodes.js';
import { parse } from '../../php/parse.js';
import { forEachChild, heightOf } from '../../php/walk.js';
import type { ClassInfo, Method, Use } from '../../project/model.js';
import type { Project } from '../../query/project.js';

/** One parsed file. Facts hold no method bodies, so the few files that matter are parsed again. */
export class FileSyntax {
  readonly tree: SyntaxTree;
  private classes: Map<number, ClassDeclaration | undefined> | undefined;
  private lineAt: ((offset: number) => number) | undefined;

  constructor(
    readonly path: string,
    readonly source: string,
  ) {
    const result = parse(source);
    this.tree = 'tree' in result ? result.tree : { statements: [], comments: [], multilineText: [] };
  }

  locate(offset: number): Location {
    this.lineAt ??= lineCounter(this.source);
    return { path: this.path, line: this.lineAt(offset) };
  }

  classAt(start: number): ClassDeclaration | undefined {
    this.classes ??= new Map();
    return cached(this.classes, start, () => this.nodesAround(start).findLast((node) => node.kind === 'class'));
  }

  /** The nodes that hold the offset, the outermost first. */
  nodesAround(offset: number): Node[] {
    const nodes: Node[] = [];
    const enter = (node: Node): void => {
      if (offset < node.start || offset >= node.end) return;
      nodes.push(node);
      forEachChild(node, enter);
    };
    this.tree.statements.forEach(enter);
    return nodes;
  }
}

const parsed = new WeakMap<Project, Map<string, FileSyntax>>();

export function syntaxOf(project: Project, path: string): FileSyntax {
  const byPath = cached(parsed, project, () => new Map<string, FileSyntax>());
  return cached(byPath, path, () => new FileSyntax(path, project.input.source(path)));
}

export function classNode(project: Project, { file, facts }: ClassInfo): ClassDeclaration | undefined {
  if (!facts.layout || file.origin === 'builtin') return undefined;
  return syntaxOf(project, file.path).classAt(facts.layout.start);
}

const methodsByClass = new WeakMap<ClassDeclaration, Map<string, MethodDeclaration>>();

export function methodNode(project: Project, { owner, facts }: Method): MethodDeclaration | undefined {
  const declaration = classNode(project, owner);
  return declaration && cached(methodsByClass, declaration, () => methodsOf(declaration)).get(facts.name);
}

/** Of two with one name, the first counts. */
function methodsOf({ members }: ClassDeclaration): Map<string, MethodDeclaration> {
  const methods = members.filter((member) => member.kind === 'method');
  return new Map(methods.reverse().map((method) => [method.name.text, method]));
}

/** The fetch that a use stands for, followed by the nodes around it from the inside out. */
export function surroundings(project: Project, { file, facts }: Use): Node[] {
  const nodes = syntaxOf(project, file.path).nodesAround(facts.start);
  const fetch = nodes.findLastIndex(
    (node) => (node.kind === 'property' || node.kind === 'staticProperty') && node.name.start === facts.start,
  );
  return nodes
    .slice(0, fetch + 1)
    .filter((node) => node.kind !== 'parens')
    .reverse();
}

/** The lower-case name of the function that an expression calls, without a leading backslash. */
export function functionName(node: Node): string | undefined {
  if (node.kind !== 'call' || node.callee.kind !== 'name') return undefined;
  const { text } = node.callee;
  return lower(text.startsWith('\\') ? text.slice(1) : text);
}

/** The arguments, if the node calls the function of this lower-case name. */
export function argumentsOf(node: Node, name: string): Expression[] | undefined {
  return node.kind === 'call' && functionName(node) === name ? node.args.items.map(({ value }) => value) : undefined;
}

const EXPRESSION_KINDS: Readonly<Record<Expression['kind'], true>> = {
  variable: true,
  dynamicVariable: true,
  string: true,
  template: true,
  number: true,
  constant: true,
  array: true,
  property: true,
  staticProperty: true,
  classConstant: true,
  offset: true,
  call: true,
  methodCall: true,
  staticCall: true,
  new: true,
  closure: true,
  arrowFunction: true,
  assign: true,
  binary: true,
  unary: true,
  update: true,
  ternary: true,
  cast: true,
  instanceof: true,
  match: true,
  construct: true,
  parens: true,
};

const EXPRESSIONS = new Set(Object.keys(EXPRESSION_KINDS));

export function isExpression(node: Node): node is Expression {
  return EXPRESSIONS.has(node.kind);
}

export function isThrow(node: Node | undefined): boolean {
  const expression: Node | undefined = node?.kind === 'expression' ? node.expression : node;
  return expression?.kind === 'construct' && (expression.keyword === 'throw' || expression.keyword === 'exit');
}

/** The expressions that a node assigns, changes or binds by reference, without the offsets on them. */
export function changedBy(node: Node): Expression[] {
  const bases = (target: Expression | undefined): Expression[] => {
    if (target?.kind === 'offset') return bases(target.base);
    if (target?.kind === 'array') return target.items.flatMap((item) => bases(item?.value));
    return target ? [target] : [];
  };
  switch (node.kind) {
    case 'assign':
      return [...bases(node.target), ...(node.operator === '=&' ? bases(node.value) : [])];
    case 'update':
      return bases(node.target);
    case 'unset':
    case 'global':
      return node.operands.flatMap(bases);
    case 'foreach':
      return [node.key, node.value, node.byReference ? node.subject : undefined].flatMap(bases);
    case 'closure':
      return node.uses.filter(({ byReference }) => byReference).map(({ variable }) => variable);
    case 'static':
      return node.variables.map(({ variable }) => variable);
    case 'try':
      return node.catches.flatMap(({ variable }) => bases(variable));
    case 'array':
      return node.items.flatMap((item) => (item?.byReference ? bases(item.value) : []));
    default:
      return [];
  }
}

/** The full name of a class as written inside another class. */
export function resolveName(text: string, within: ClassInfo): string {
  if (text.startsWith('\\')) return text.slice(1);
  const { namespace, imports } = within.facts.layout?.names ?? { namespace: '', imports: [] };
  const [first = '', ...rest] = text.split('\\');
  const imported =
    lower(first) === 'namespace' ? namespace : imports.find(([alias]) => lower(alias) === lower(first))?.[1];
  const segments = imported === undefined ? [namespace, text] : [imported, ...rest];
  return segments.filter(Boolean).join('\\');
}

const foldable = new WeakMap<Node, boolean>();

/** Folding recurses on every link of a chain, which the parser does not count as nesting. */
export function isFoldable(body: Node): boolean {
  return cached(foldable, body, () => heightOf(body) <= MAX_NESTING);
}
