/**
 * The node factory that php-parser's rules call. A rule announces a node at its first token and passes
 * the parts after its last, so we build our own nodes, with exact spans, and php-parser's are never made.
 */
import type {
  Adaptation,
  ClassBody,
  FunctionHeader,
  Hole,
  ImportItem,
  LexicalVariable,
  MaybeStatement,
  Reference,
} from '../engine.js';
import type * as Php from '../nodes.js';
import { SyntaxFault } from '../syntax-fault.js';
import type { Cursor } from './cursor.js';

/** The parts are those that php-parser passes to its own node class of that name. */
type Builder = (at: Cursor, start: number, ...parts: never[]) => unknown;

/** A method without a name has `false` for its text. */
function identifier(at: Cursor, start: number, text: string | false): Php.Identifier {
  if (text === false) return at.error('IDENTIFIER');
  return { kind: 'identifier', start, end: at.end, text };
}

function construct(
  at: Cursor,
  start: number,
  keyword: Php.Construct['keyword'],
  operands: Php.Expression[],
): Php.Construct {
  return { kind: 'construct', start, end: at.end, keyword, operands };
}

const HOLE: Hole = 'hole';

function hasNoHoles<Item>(items: (Item | Hole)[]): items is Item[] {
  return !items.includes(HOLE);
}

export function array(at: Cursor, start: number, items: (Php.ArrayItem | Hole)[]): Php.ArrayLiteral {
  const filled = hasNoHoles(items) ? items : items.map((item) => (item === HOLE ? null : item));
  return { kind: 'array', start, end: at.end, items: filled };
}

function declarator(at: Cursor, start: number, name: Php.Identifier, value: Php.Expression): Php.ConstantDeclarator {
  return { start, end: at.end, name, value };
}

function header(
  _at: Cursor,
  _start: number,
  name: Php.Identifier,
  parameters: Php.Parameter[],
  byReference: boolean,
  type: Php.TypeNode | null,
): FunctionHeader {
  return { name, parameters, byReference, returnType: type ?? undefined };
}

export function classLike(
  start: number,
  form: Php.ClassDeclaration['form'],
  name: Php.Identifier | undefined,
  parent: Php.Name | null,
  interfaces: Php.Name[] | null,
  { start: bodyStart, end, members }: ClassBody,
): Php.ClassDeclaration {
  return {
    kind: 'class',
    start,
    end,
    doc: undefined,
    attributes: [],
    modifiers: [],
    form,
    name,
    backingType: undefined,
    parent: parent ?? undefined,
    interfaces: interfaces ?? [],
    body: { start: bodyStart, end },
    members,
  };
}

function hasNoCloseTags(statements: MaybeStatement[]): statements is Php.Statement[] {
  return !statements.includes(null);
}

export function withoutCloseTags(statements: MaybeStatement[]): Php.Statement[] {
  return hasNoCloseTags(statements) ? statements : statements.filter((statement) => statement !== null);
}

/** A block of the `if (...): ... endif;` syntax runs from its colon to its last statement. */
export function block(at: Cursor, start: number, items: MaybeStatement[]): Php.Block {
  const statements = withoutCloseTags(items);
  const end = at.lexer._input.startsWith(':', start) ? (statements.at(-1)?.end ?? start + 1) : at.end;
  return { kind: 'block', start, end, statements };
}

/** In `while (f()) ?>` the body is empty and has no token. */
export function body(at: Cursor, statement: MaybeStatement): Php.Statement {
  return statement ?? { kind: 'block', start: at.end, end: at.end, statements: [] };
}

/** php-parser takes any statement after `try`, `catch` and `finally`. */
function braced(at: Cursor, statement: MaybeStatement): Php.Block {
  if (statement?.kind === 'block' && at.lexer._input.startsWith('{', statement.start)) return statement;
  throw new SyntaxFault('expecting "{"', statement?.start ?? at.end);
}

/** php-parser takes `&` before any variable. */
function unreferenced(start: number, operand: Php.Expression | Reference): Php.Expression {
  if (operand.kind === 'reference') throw new SyntaxFault('unexpected "&"', start);
  return operand;
}

function jump(kind: Php.Jump['kind']): Builder {
  return (at, start, operand: Php.Expression | null): Php.Jump => {
    let levels = operand;
    while (levels?.kind === 'parens') levels = levels.inner;
    return { kind, start, end: at.end, levels: levels?.kind === 'number' ? Number(levels.text) || 1 : 1 };
  };
}

function plain(kind: Php.PlainStatement['kind']): Builder {
  return (at, start): Php.PlainStatement => ({ kind, start, end: at.end });
}

function list(kind: Php.ListStatement['kind']): Builder {
  return (at, start, operands: (Php.Expression | Reference)[]): Php.ListStatement => ({
    kind,
    start,
    end: at.end,
    operands: operands.map((operand) => unreferenced(start, operand)),
  });
}

function importName(prefix: string | null, name: string): string {
  const joined = prefix === null ? name : `${prefix}\\${name}`;
  return joined.startsWith('\\') ? joined.slice(1) : joined;
}

const expressions: Record<string, Builder> = {
  identifier,
  noop: (): Hole => HOLE,
  variable: (at, start, name: string | Php.Expression): Php.Expression =>
    typeof name === 'string'
      ? { kind: 'variable', start, end: at.end, name }
      : { kind: 'dynamicVariable', start, end: at.end, name },
  array: (at, start, _short: boolean, items: (Php.ArrayItem | Hole)[]): Php.ArrayLiteral => array(at, start, items),
  list: array,
  entry: (
    at,
    start,
    key: Php.Expression | null,
    value: Php.Expression | Reference,
    byReference: boolean,
    spread: boolean,
  ): Php.ArrayItem => ({
    start,
    end: at.end,
    key: key ?? undefined,
    value: unreferenced(start, value),
    byReference,
    spread,
  }),
  isset: (at, start, operands: Php.Expression[]): Php.Construct => construct(at, start, 'isset', operands),
  empty: (at, start, operand: Php.Expression): Php.Construct => construct(at, start, 'empty', [operand]),
  eval: (at, start, operand: Php.Expression): Php.Construct => construct(at, start, 'eval', [operand]),
  include: (at, start, _once: boolean, _required: boolean, operand: Php.Expression): Php.Construct =>
    construct(at, start, 'include', [operand]),
  match: (at, start, subject: Php.Expression, arms: (Php.MatchArm | Hole)[]): Php.Match => {
    if (arms[0] === HOLE) throw new SyntaxFault('unexpected ","', subject.end);
    return { kind: 'match', start, end: at.end, subject, arms: arms as Php.MatchArm[] };
  },
  matcharm: (at, start, conditions: Php.Expression[] | null, result: Php.Expression): Php.MatchArm => ({
    start,
    end: at.end,
    conditions: conditions ?? undefined,
    body: result,
  }),
  new: (at, start, target: Php.Name | Php.Expression, args: Php.ArgumentList | []): Php.New => ({
    kind: 'new',
    start,
    end: at.end,
    class: target,
    args: Array.isArray(args) ? undefined : args,
  }),
};

const declarations: Record<string, Builder> = {
  attrgroup: (at, start, attributes: Php.Attribute[]): Php.AttributeGroup => ({ start, end: at.end, attributes }),
  function: header,
  method: header,
  closure: (
    _at,
    _start,
    parameters: Php.Parameter[],
    byReference: boolean,
    uses: LexicalVariable[],
    type: Php.TypeNode | null,
  ): FunctionHeader => ({ uses, parameters, byReference, returnType: type ?? undefined }),
  class: (
    _at,
    start,
    name: Php.Identifier,
    parent: Php.Name | null,
    interfaces: Php.Name[] | null,
    members: ClassBody,
    modifiers: Php.Modifier[],
  ): Php.ClassDeclaration => Object.assign(classLike(start, 'class', name, parent, interfaces, members), { modifiers }),
  interface: (_at, start, name: Php.Identifier, parents: Php.Name[] | null, members: ClassBody): Php.ClassDeclaration =>
    classLike(start, 'interface', name, null, parents, members),
  trait: (_at, start, name: Php.Identifier, members: ClassBody): Php.ClassDeclaration =>
    classLike(start, 'trait', name, null, null, members),
  enum: (
    _at,
    start,
    name: Php.Identifier,
    type: Php.Name | null,
    interfaces: Php.Name[] | null,
    members: ClassBody,
  ): Php.ClassDeclaration =>
    Object.assign(classLike(start, 'enum', name, null, interfaces, members), { backingType: type ?? undefined }),
  constant: declarator,
  declaredirective: declarator,
  classconstant: (
    _at,
    _start,
    _kind: null,
    declarators: Php.ConstantDeclarator[],
    _flags: unknown,
    _nullable: boolean,
    type?: Php.TypeNode,
  ): object => ({ type, declarators }),
  traituse: (at, start, traits: Php.Name[], adaptations: Adaptation[] | null): Php.TraitUse => ({
    kind: 'traitUse',
    start,
    end: at.end,
    doc: undefined,
    traits,
    adaptations: adaptations ?? [],
  }),
};

const statements: Record<string, Builder> = {
  program: (_at, _start, items: MaybeStatement[]): Php.Statement[] => withoutCloseTags(items),
  block: (at, start, _kind: null, items: MaybeStatement[]): Php.Block => block(at, start, items),
  expressionstatement: (at, start, expression: Php.Expression): Php.ExpressionStatement => ({
    kind: 'expression',
    start,
    end: at.end,
    expression,
  }),
  return: (at, start, value: Php.Expression | null): Php.Return => ({
    kind: 'return',
    start,
    end: at.end,
    value: value ?? undefined,
  }),
  echo: list('echo'),
  unset: list('unset'),
  global: list('global'),
  break: jump('break'),
  continue: jump('continue'),
  goto: plain('goto'),
  inline: plain('html'),
  // The rule stops the lexer and leaves the semicolon unread.
  halt: (at, start): Php.PlainStatement => ({ kind: 'halt', start, end: at.next().end }),
  staticvariable: (
    _at,
    _start,
    variable: Php.Variable,
    value: Php.Expression,
  ): Php.StaticVariables['variables'][number] => ({ variable, default: value }),
  while: (at, start, condition: Php.Expression, inner: MaybeStatement): Php.While => ({
    kind: 'while',
    start,
    end: at.end,
    condition,
    body: body(at, inner),
  }),
  do: (at, start, condition: Php.Expression, inner: MaybeStatement): Php.While => ({
    kind: 'do',
    start,
    end: at.end,
    condition,
    body: inner ?? { kind: 'block', start: start + 2, end: start + 2, statements: [] },
  }),
  for: (
    at,
    start,
    init: Php.Expression[],
    conditions: Php.Expression[],
    steps: Php.Expression[],
    inner: MaybeStatement,
  ): Php.For => ({ kind: 'for', start, end: at.end, init, conditions, steps, body: body(at, inner) }),
  foreach: (
    at,
    start,
    subject: Php.Expression,
    key: Php.Expression | Reference | null,
    value: Php.Expression | Reference,
    inner: MaybeStatement,
  ): Php.Foreach => ({
    kind: 'foreach',
    start,
    end: at.end,
    subject,
    key: key === null ? undefined : unreferenced(start, key),
    value: value.kind === 'reference' ? value.target : value,
    byReference: value.kind === 'reference',
    body: body(at, inner),
  }),
  // The rule collects the cases in a block.
  switch: (at, start, subject: Php.Expression, cases: { statements: Php.SwitchCase[] }): Php.Switch => ({
    kind: 'switch',
    start,
    end: at.end,
    subject,
    cases: cases.statements,
  }),
  case: (at, start, test: Php.Expression | null, inner: Php.Block): Php.SwitchCase => ({
    start,
    end: at.end,
    test: test ?? undefined,
    statements: inner.statements,
  }),
  try: (at, start, inner: MaybeStatement, catches: Php.Catch[], always: MaybeStatement): Php.Try => ({
    kind: 'try',
    start,
    end: at.end,
    body: braced(at, inner),
    catches,
    finally: always === null ? undefined : braced(at, always),
  }),
  catch: (at, start, inner: MaybeStatement, types: Php.Name[], variable: Php.Expression | null): Php.Catch => {
    if (variable !== null && variable.kind !== 'variable') {
      throw new SyntaxFault('expecting a plain variable', variable.start);
    }
    return { start, end: at.end, types, variable: variable ?? undefined, body: braced(at, inner) };
  },
  constantstatement: (at, start, _kind: null, declarators: Php.ConstantDeclarator[]): Php.ConstantStatement => ({
    kind: 'const',
    start,
    end: at.end,
    declarators,
  }),
  // The rule builds the node before it reads the semicolon.
  usegroup: (at, start, prefix: string | null, of: ImportItem['of'], items: ImportItem[]): Php.Imports => ({
    kind: 'use',
    start,
    end: at.atCloseTag() ? at.end : at.lexer.offset,
    items: items.map((item) => ({
      of: item.of ?? of ?? 'class',
      name: importName(prefix, item.name),
      alias: item.alias,
    })),
  }),
};

const builders: ReadonlyMap<string, Builder> = new Map(
  Object.entries({ ...expressions, ...declarations, ...statements }),
);

export const factory = {
  useitem: { TYPE_FUNCTION: 'function', TYPE_CONST: 'const' },

  /** A rule that asks for any other node is accepting something that PHP does not, such as `new A[0]`. */
  prepare(kind: string, _docs: null, at: Cursor): (...parts: never[]) => unknown {
    const build = builders.get(kind) ?? at.error();
    const { start } = at.lexer;
    return (a, b, c, d, e): unknown => build(at, start, a, b, c, d, e);
  },
};
