import { replace, type Edit } from '../../edit/edit.js';
import type { Expression, Node, Span } from '../../php/nodes.js';
import { parse } from '../../php/parse.js';
import { findNode, walk } from '../../php/walk.js';
import { callsIn, type Call, type FunctionInfo } from '../../project/model.js';
import type { Project } from '../../query/project.js';
import type { PropertySite } from '../declarations/planned-property.js';
import { functionName } from '../specialiser/syntax.js';
import { callsParentHook, type AccessorCall } from './accessor-call.js';
import { isCheapCall, isSelfContained } from './purity.js';

const OPERATORS = new Set(['+', '-', '*', '/', '%', '**', '.', '|', '&', '^', '<<', '>>', '??']);
const OPENING_TAG = '<?php ';
/** A variable, or a path of properties and getters from one: fetching it once or twice comes to the same. */
const PLAIN_RECEIVER = /^\$\w+(?:->\w+(?:\(\))?)*->$/;

/**
 * `$o->setN($o->getN() + 1)` as `$o->n += 1`. `becomesRead` tells whether a call turns into a read of the same
 * property.
 * PHP evaluates the right side of `+=` before it reads the property, so that side must change nothing.
 */
export function compoundAssignment(
  setterCall: AccessorCall,
  becomesRead: (call: Call) => boolean,
  project: Project,
): Edit[] | undefined {
  const { call, site, property } = setterCall;
  const { value } = site;
  if (!value || site.fluent || site.comments || callsParentHook(setterCall)) return undefined;
  const source = project.input.source(call.file.path);
  const receiver = source.slice(site.start, site.nameStart);
  const text = source.slice(value.start, value.end);
  if (!PLAIN_RECEIVER.test(receiver) || !text.startsWith(receiver)) return undefined;
  const operation = splitOperation(text);
  if (!operation) return undefined;

  const { operator, left, right } = operation;
  if (text.slice(right.start, right.end).includes('\n')) return undefined;
  // `??=` writes only a null, where the setter ran each time.
  if (operator === '??' && property.sites.some(hasHook)) return undefined;
  const operand = { start: value.start + right.start, end: value.start + right.end };
  const calls = callsIn(call.scope);
  const fetches = calls.filter(({ facts }) => facts.site?.start === site.start && facts.site.end < site.nameStart);
  const fetchCount = receiver.split('()').length - 1;
  if (fetches.filter((fetch) => isPlainGetterCall(fetch, project)).length < fetchCount) return undefined;
  const getter = calls.find(
    ({ facts }) => facts.site?.start === value.start && facts.site.end === value.start + left.end,
  );
  const isRead = getter
    ? getter.facts.site?.nameStart === value.start + receiver.length && becomesRead(getter)
    : text.slice(0, left.end) === receiver + property.name;
  const cheap = calls.filter(
    (other) => other.facts.site && isWithin(other.facts.site, operand) && isCheapCall(other, project),
  );
  if (!isRead || operation.calls > cheap.length) return undefined;
  return [replace({ start: site.nameStart, end: site.end }, `${property.name} ${operator}= `, operand)];
}

function hasHook({ getter, setter, field }: PropertySite): boolean {
  return !!(getter ?? setter ?? field?.facts.hooks);
}

/** A double may count its calls, and a subclass outside the project may give another object each time. */
function isPlainGetterCall(call: Call, project: Project): boolean {
  const isPlain = (getter: FunctionInfo): boolean =>
    getter.facts.accessor?.body?.plain !== undefined &&
    !project.isPublished(getter.owner) &&
    !project.catalogue.calls(getter.facts.key).some(({ facts }) => facts.named);
  const { functions, unknown, missing } = project.targetsOf(call);
  return !unknown && !missing && functions.length > 0 && functions.every(isPlain);
}

function isWithin(inner: Span, outer: Span): boolean {
  return inner.start >= outer.start && inner.end <= outer.end;
}

interface Operation {
  operator: string;
  left: Span;
  right: Span;
  /** How many method calls the right side makes. */
  calls: number;
}

/** The operands, by their offsets in the text, unless the right one does more than read and call methods. */
function splitOperation(text: string): Operation | undefined {
  const parsed = parse(`${OPENING_TAG}${text};`);
  const statement = 'tree' in parsed && parsed.tree.comments.length === 0 ? parsed.tree.statements[0] : undefined;
  const whole = statement?.kind === 'expression' ? statement.expression : undefined;
  if (whole?.kind !== 'binary' || !OPERATORS.has(whole.operator)) return undefined;
  const { operator } = whole;
  const operands: Expression[] = [whole.right];
  let { left } = whole;
  // Only concatenation gives the same in any grouping.
  for (; operator === '.' && left.kind === 'binary' && left.operator === '.'; left = left.left) {
    operands.unshift(left.right);
  }
  if (findNode(operands, hasEffect)) return undefined;
  let calls = 0;
  walk(operands, (node) => void (calls += Number(node.kind === 'methodCall')));
  const [first = whole.right] = operands;
  const rest = operands.length === 1 && first.kind === 'parens' ? first.inner : { start: first.start, end: whole.end };
  const inText = ({ start, end }: Span): Span => ({ start: start - OPENING_TAG.length, end: end - OPENING_TAG.length });
  return { operator, left: inText(left), right: inText(rest), calls };
}

function hasEffect(node: Node): boolean {
  if (node.kind === 'call') return !isSelfContained(functionName(node) ?? '');
  if (node.kind === 'binary') return ['and', 'or', 'xor'].includes(node.operator);
  return ['assign', 'update', 'new', 'staticCall', 'construct'].includes(node.kind);
}
