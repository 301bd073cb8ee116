import type { Block, Expression, MethodDeclaration, Node, Return, Span, Statement } from '../../../php/nodes.js';
import { walk } from '../../../php/walk.js';
import type { AccessorBody, AccessorFacts } from '../../facts.js';
import { hasAccessorPrefix, lower } from '../../type-ref.js';
import { spanOf } from '../state/recorder.js';
import type { Scope } from '../state/scope.js';
import { isConstant, isThis, ownField, unwrapped } from '../state/shapes.js';
import { leadOf, trailOf } from './modifiers.js';

/** Describes a method that is named like an accessor and has the parameters of one. */
export function describeAccessor(scope: Scope, node: MethodDeclaration): AccessorFacts | undefined {
  const { recorder } = scope;
  if (!hasAccessorPrefix(node.name.text) || node.parameters.length !== (/^s/i.test(node.name.text) ? 1 : 0)) {
    return undefined;
  }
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
    body: node.body && describeBody(scope, node.body, node.name.text, node.parameters[0]?.name.text),
  };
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
    methodOnly: undefined,
    work: undefined,
    lazy: undefined,
    parameterUses: undefined,
  };
  if (!scope.variables.state.unreachable) body.fallsThrough = true;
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

  const last = block.statements.at(-1);
  const only =
    block.statements.length > 1
      ? undefined
      : last?.kind === 'return'
        ? last.value
        : last?.kind === 'expression' && parameter
          ? last.expression
          : undefined;
  if (
    only?.kind === 'staticCall' &&
    lower(recorder.text(only).replaceAll(' ', '')) === lower(`parent::${name}(${parameter ? `$${parameter}` : ''})`)
  ) {
    body.relays = true;
  }
  if (parameter === undefined) {
    describeGetter(body, block.statements, returns);
    return body;
  }
  body.parameterUses = parameterUses;
  for (const node of returns) {
    const { value } = node;
    const endsInParent =
      node === last &&
      value?.kind === 'staticCall' &&
      /^parent$/i.test(recorder.text(value.class)) &&
      lower(recorder.text(value.name)) === lower(name);
    if (value && (endsInParent || isThis(value))) body.returnsThis = true;
    if (endsInParent) body.parentReturn = { start: node.start, end: value.start };
    else if (node.value && !isThis(node.value) && !isConstant(node.value, 'null')) body.returnsValue = true;
    else if (node.value || node === last) {
      body.emptyReturns.push({ start: node.start, end: node.end, last: node === last });
    }
  }
  const [first, ...others] = block.statements.filter((statement) => statement !== last || statement.kind !== 'return');
  const returned = !first && last?.kind === 'return' && last.value ? unwrapped(last.value) : undefined;
  const isPlainResult =
    returned?.kind === 'assign' && returned.operator === '=' && recorder.text(returned.value) === `$${parameter}`;
  if (isPlainResult) body.plain = ownField(returned.target);
  const assignment =
    first?.kind === 'expression' && others.length === 0 && !body.returnsValue && !body.parentReturn
      ? first.expression
      : undefined;
  const target = assignment?.kind === 'assign' && assignment.operator === '=' ? ownField(assignment.target) : undefined;
  if (assignment?.kind === 'assign' && target !== undefined) {
    const value = unwrapped(assignment.value);
    body.single = { start: assignment.value.start, end: assignment.value.end, target };
    if (value.kind === 'variable' && value.name === parameter) body.plain = target;
  }
  return body;
}

function describeGetter(body: AccessorBody, statements: Statement[], returns: Return[]): void {
  const [first] = statements;
  if (statements.length === 1 && first?.kind === 'return' && first.value) {
    body.single = spanOf(first.value);
    body.plain = ownField(first.value);
  }
  if (returns.some((node) => node.value)) body.returnsValue = true;
  if (returns.some((node) => !node.value)) body.fallsThrough = true;
  const field = body.plain === undefined ? returnedField(returns[0]?.value) : undefined;
  if (
    field !== undefined &&
    returns.every((node) => returnedField(node.value) === field) &&
    fillsOnFirstUse(statements, field)
  ) {
    body.lazy = field;
  }
}

/** The field in `$this->a`, `$this->a = ...`, `$this->a ??= ...`, `$this->a ?? $this->a = ...` and the same with `?:`. */
function returnedField(expression: Expression | undefined): string | undefined {
  const node = expression && unwrapped(expression);
  if (node?.kind === 'assign') {
    return node.operator === '=' || node.operator === '??=' ? ownField(node.target) : undefined;
  }
  const [tested, otherwise] =
    node?.kind === 'binary' && node.operator === '??'
      ? [node.left, node.right]
      : node?.kind === 'ternary' && !node.then
        ? [node.condition, node.else]
        : [];
  return otherwise ? (ownField(tested) === returnedField(otherwise) ? ownField(tested) : undefined) : ownField(node);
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
  const expression =
    first.kind === 'return'
      ? first.value
      : first.kind === 'expression' && statements.length === 2
        ? first.expression
        : undefined;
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
      return ['include', 'eval'].includes(node.keyword) || (node.keyword.startsWith('yield') && !nested)
        ? node.keyword
        : undefined;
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
      return node.keyword === 'clone'
        ? 'makes an object'
        : node.keyword === 'print' || node.keyword === 'exit'
          ? 'prints'
          : undefined;
    default:
      return undefined;
  }
}
