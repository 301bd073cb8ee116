import type { Block, Expression, MethodDeclaration, Node, Return, Span, Statement } from '../../../php/nodes.js';
import { walk } from '../../../php/walk.js';
import type { AccessorBody, AccessorFacts } from '../../facts.js';
import { hasAccessorPrefix, lower } from '../../type-ref.js';
import { spanOf } from '../state/recorder.js';
import type { Scope } from '../state/scope.js';
import { isConstant, isParent, isThis, ownField, unwrapped } from '../state/shapes.js';
import { describeFilling } from './lazy-filling.js';
import { leadOf, trailOf } from './modifiers.js';

/** Describes a method that is named like an accessor and has the parameters of one. */
export function describeAccessor(scope: Scope, node: MethodDeclaration): AccessorFacts | undefined {
  const { recorder } = scope;
  const isUnprefixed = recorder.unprefixed && !node.name.text.startsWith('__');
  if (!isUnprefixed && !hasAccessorPrefix(node.name.text)) return undefined;
  const arity = /^set/i.test(node.name.text) ? 1 : 0;
  if (node.parameters.length !== arity) return undefined;
  const extent = { start: leadOf(recorder, node), end: trailOf(recorder, node) };
  const outside = [
    ...recorder.commentsIn(extent.start, node.body?.start ?? node.end),
    ...recorder.commentsIn(node.end, extent.end),
  ];
  return {
    extent,
    start: node.start,
    comments: outside.filter((comment) => comment.start !== node.doc?.start),
    doc: node.doc && spanOf(node.doc),
    attributes: describeAttributes(scope, node),
    body: node.body && describeBody(scope, node.body, node.name.text, node.parameters[0]?.name.text),
  };
}

function describeAttributes(
  { recorder }: Scope,
  { attributes: groups }: MethodDeclaration,
): AccessorFacts['attributes'] {
  const span = { start: groups[0]?.start ?? 0, end: groups.at(-1)?.end ?? 0 };
  const isPlain =
    groups.every((group) => !recorder.text(group).includes('\n')) &&
    recorder.commentsIn(span.start, span.end).length === 0;
  return groups.length > 0 && isPlain
    ? { ...span, count: groups.flatMap(({ attributes }) => attributes).length }
    : undefined;
}

function describeBody(scope: Scope, block: Block, name: string, parameter: string | undefined): AccessorBody {
  const { recorder } = scope;
  const body: AccessorBody = {
    start: block.start,
    end: block.end,
    emptyReturns: [],
    comments: recorder.commentsIn(block.start, block.end),
    verbatim: recorder.multilineTextIn(block.start, block.end),
    plain: undefined,
    relays: undefined,
    single: undefined,
    returnsThis: undefined,
    parentReturn: undefined,
    returnsValue: undefined,
    fallsThrough: undefined,
    isEmpty: undefined,
    methodOnly: undefined,
    work: undefined,
    lazy: undefined,
    fills: undefined,
    parameterUses: undefined,
  };
  if (!scope.variables.state.unreachable) body.fallsThrough = true;
  const returns = scanBody(scope, body, block, parameter);
  if (relaysToParent(scope, block, name, parameter)) body.relays = true;
  if (parameter === undefined) describeGetter(body, block.statements, returns);
  else {
    describeSetterReturns(scope, body, block, name, returns);
    describeSetterAssignment(scope, body, block, parameter);
  }
  return body;
}

/** Fills in what any node of the body can show, and returns the body's own `return` statements. */
function scanBody({ recorder }: Scope, body: AccessorBody, block: Block, parameter: string | undefined): Return[] {
  const returns: Return[] = [];
  let thrownEnd = 0;
  let parameterUses: Span[] | undefined = [];
  let closureEnd = 0;
  walk(block, (node) => {
    if (node.kind === 'string' || node.kind === 'identifier' || node.kind === 'name' || node.kind === 'number') {
      return false;
    }
    const nested = node.start < closureEnd;
    if (node.kind === 'closure' || node.kind === 'arrowFunction' || node.kind === 'class' || node.kind === 'function') {
      closureEnd = Math.max(closureEnd, node.end);
    }
    if (node.kind === 'return' && !nested) returns.push(node);
    if (node.kind === 'construct' && node.keyword === 'throw') thrownEnd = Math.max(thrownEnd, node.end);
    if (node.kind === 'variable' && parameter !== 'value' && (node.name === parameter || node.name === 'value')) {
      if (node.name === 'value' || nested || recorder.text(node) !== `$${node.name}`) parameterUses = undefined;
      parameterUses?.push(spanOf(node));
    }
    const methodOnly = methodOnlyIn(node, nested);
    const work = body.work || node.start < thrownEnd ? undefined : workIn(node);
    if (methodOnly) body.methodOnly ??= { what: methodOnly, line: recorder.lineAt(node.start) };
    if (work) body.work ??= { what: work, line: recorder.lineAt(node.start) };
    return true;
  });
  if (parameter !== undefined) body.parameterUses = parameterUses;
  return returns;
}

/** Whether the body only calls the parent's method of the same name. */
function relaysToParent(
  { recorder }: Scope,
  { statements }: Block,
  name: string,
  parameter: string | undefined,
): boolean {
  if (statements.length > 1) return false;
  const [only] = statements;
  let call: Expression | undefined;
  if (only?.kind === 'return') call = only.value;
  else if (only?.kind === 'expression' && parameter) call = only.expression;
  if (call?.kind !== 'staticCall') return false;
  const argument = parameter ? `$${parameter}` : '';
  return lower(recorder.text(call).replaceAll(' ', '')) === lower(`parent::${name}(${argument})`);
}

function describeSetterReturns(
  { recorder }: Scope,
  body: AccessorBody,
  block: Block,
  name: string,
  returns: Return[],
): void {
  for (const node of returns) {
    const { value } = node;
    const last = node === block.statements.at(-1);
    const endsInParent =
      last && value?.kind === 'staticCall' && isParent(value.class) && lower(recorder.text(value.name)) === lower(name);
    if (value && (endsInParent || isThis(value))) body.returnsThis = true;
    if (endsInParent) body.parentReturn = { start: node.start, end: value.start };
    else if (value && !isThis(value) && !isConstant(value, 'null')) body.returnsValue = true;
    else if (value || last) body.emptyReturns.push({ start: node.start, end: node.end, last });
  }
}

/** Notes a setter that is one assignment to a field, apart from a closing `return`. */
function describeSetterAssignment(
  { recorder }: Scope,
  body: AccessorBody,
  { statements }: Block,
  parameter: string,
): void {
  const last = statements.at(-1);
  const count = last?.kind === 'return' ? statements.length - 1 : statements.length;
  if (count === 0 && last?.kind === 'return' && last.value) {
    const returned = unwrapped(last.value);
    if (returned.kind !== 'assign' || returned.operator !== '=') return;
    if (recorder.text(returned.value) === `$${parameter}`) body.plain = ownField(returned.target);
    return;
  }
  const [first] = statements;
  if (count !== 1 || first?.kind !== 'expression' || body.returnsValue || body.parentReturn) return;
  const assignment = first.expression;
  if (assignment.kind !== 'assign' || assignment.operator !== '=') return;
  const target = ownField(assignment.target);
  if (target === undefined) return;
  body.single = { start: assignment.value.start, end: assignment.value.end, target };
  const value = unwrapped(assignment.value);
  if (value.kind === 'variable' && value.name === parameter) body.plain = target;
}

function describeGetter(body: AccessorBody, statements: Statement[], returns: Return[]): void {
  const [first] = statements;
  if (statements.length === 1 && first?.kind === 'return' && first.value) {
    body.single = spanOf(first.value);
    body.plain = ownField(first.value);
  }
  if (!first && body.comments.length === 0) body.isEmpty = true;
  if (returns.some((node) => node.value)) body.returnsValue = true;
  if (returns.some((node) => !node.value)) body.fallsThrough = true;
  const field = body.plain === undefined ? returnedField(returns[0]?.value) : undefined;
  if (field === undefined || returns.some((node) => returnedField(node.value) !== field)) return;
  if (!fillsOnFirstUse(statements, field)) return;
  body.lazy = field;
  body.fills = describeFilling(statements, field);
}

/**
 * The field in `$this->a`, `$this->a = ...`, `$this->a ??= ...`, `$this->a ?? $this->a = ...` and the same with
 * `?:`.
 */
function returnedField(expression: Expression | undefined): string | undefined {
  const node = expression && unwrapped(expression);
  if (node?.kind === 'assign') {
    return node.operator === '=' || node.operator === '??=' ? ownField(node.target) : undefined;
  }
  if (node?.kind === 'binary' && node.operator === '??') return sharedField(node.left, node.right);
  if (node?.kind === 'ternary' && !node.then) return sharedField(node.condition, node.else);
  return ownField(node);
}

function sharedField(tested: Expression, fallback: Expression): string | undefined {
  const field = ownField(tested);
  return field === returnedField(fallback) ? field : undefined;
}

function fillsOnFirstUse(statements: Statement[], field: string): boolean {
  const [first] = statements;
  const fieldsIn = (nodes: Node[], pick: (node: Node) => Expression | undefined): string[] => {
    const found: string[] = [];
    walk(nodes, (node) => void found.push(ownField(pick(node)) ?? ''));
    return found.filter(Boolean);
  };
  const assigned = fieldsIn(statements, (node) => {
    let target = node.kind === 'assign' ? node.target : undefined;
    while (target?.kind === 'offset') target = target.base;
    return target;
  });
  if (!first || !assigned.includes(field)) return false;
  if (first.kind === 'if') {
    const leaves =
      first.then.kind === 'return' || (first.then.kind === 'block' && first.then.statements[0]?.kind === 'return');
    // The test is of the field itself, or of a flag that is set along with it.
    const tested = fieldsIn([first.condition], (node) => (node.kind === 'property' ? node : undefined));
    return tested.some((name) => assigned.includes(name)) && (leaves || (statements.length === 2 && !first.else));
  }
  let expression: Expression | undefined;
  if (first.kind === 'return') expression = first.value;
  else if (first.kind === 'expression' && statements.length === 2) expression = first.expression;
  const node = expression && unwrapped(expression);
  return returnedField(node) === field && !(node?.kind === 'assign' && node.operator === '=');
}

const SEES_FRAME =
  /^\\?(?:func_get_args?|func_num_args|compact|extract|get_defined_vars|debug_backtrace|debug_print_backtrace)$/i;

function methodOnlyIn(node: Node, nested: boolean): string | undefined {
  switch (node.kind) {
    case 'constant':
      return /^__(?:function|method|property|line)__$/i.test(node.name.text) ? node.name.text : undefined;
    case 'call':
      return node.callee.kind === 'name' && SEES_FRAME.test(node.callee.text) ? `${node.callee.text}()` : undefined;
    case 'construct':
      if (node.keyword === 'include' || node.keyword === 'eval') return node.keyword;
      return node.keyword.startsWith('yield') && !nested ? node.keyword : undefined;
    case 'dynamicVariable':
      return 'a variable variable';
    case 'static':
      return 'a static variable';
    case 'html':
      return 'inline HTML';
    default:
      return undefined;
  }
}

const LOOPS = new Set<Node['kind']>(['while', 'do', 'for']);

/** Whether the body holds a construct that is more than a cheap read, apart from loops and what it throws. */
export function hasWorkBesideLoops(body: Block): boolean {
  let isFound = false;
  walk(body, (node) => {
    isFound ||= !LOOPS.has(node.kind) && workIn(node) !== undefined;
    return !isFound && !(node.kind === 'construct' && node.keyword === 'throw');
  });
  return isFound;
}

function workIn(node: Node): string | undefined {
  switch (node.kind) {
    case 'while':
    case 'do':
    case 'for':
    case 'goto':
      return 'loops';
    case 'return':
      return node.value?.kind === 'closure' || node.value?.kind === 'arrowFunction' ? 'makes a closure' : undefined;
    case 'new':
      return 'makes an object';
    case 'try':
      return 'catches exceptions';
    case 'echo':
      return 'prints';
    case 'global':
    case 'staticProperty':
      return 'reads shared state';
    case 'variable':
      return /^(?:GLOBALS|_[A-Z]+)$/.test(node.name) ? 'reads shared state' : undefined;
    case 'template':
      return node.shell ? 'runs a command' : undefined;
    case 'construct':
      if (node.keyword === 'clone') return 'makes an object';
      return node.keyword === 'print' || node.keyword === 'exit' ? 'prints' : undefined;
    default:
      return undefined;
  }
}
