import { isThis, ownField } from '../../facts/summary/state/shapes.js';
import type { Expression, Foreach, Statement } from '../../php/nodes.js';
import type { Field, Method } from '../../project/model.js';
import type { Project } from '../../query/project.js';
import { argumentsOf, methodNode } from '../specialiser/syntax.js';

/** An `__unserialize()` that copies back, key by key, what `__serialize()` returned. */

export interface Restoration {
  statement: Statement;
  /** It tests the data with `isset`, and so passes over a null. */
  skipsNull: boolean;
}

/** What one statement copies from the data. */
interface Copy {
  restores(key: string, field: string): boolean;
  skipsNull: boolean;
}

/** The statement that gives the field its stored value, where only such statements come before it. */
export function findRestoration(
  saver: Method,
  restorer: Method,
  field: Field,
  project: Project,
): Restoration | undefined {
  const { name, visibility } = field.facts;
  const seesField = ({ owner }: Method): boolean => visibility !== 'private' || owner.sharesScopeWith(field.owner);
  const data = restorer.facts.parameters[0]?.name;
  const key = [saver, restorer].every(seesField) ? savedKey(saver, name, project) : undefined;
  if (key === undefined || data === undefined) return undefined;
  for (const statement of methodNode(project, restorer)?.body?.statements ?? []) {
    const copy = statement.kind === 'foreach' ? copyInLoop(statement, data) : copyOfOne(statement, data);
    if (!copy) return undefined;
    if (copy.restores(key, name)) return { statement, skipsNull: copy.skipsNull };
  }
  return undefined;
}

function savedKey(saver: Method, field: string, project: Project): string | undefined {
  const [statement] = methodNode(project, saver)?.body?.statements ?? [];
  const saved = statement?.kind === 'return' ? statement.value : undefined;
  if (!saved) return undefined;
  if (argumentsOf(saved, 'get_object_vars')?.some(isThis)) return field;
  const entry = saved.kind === 'array' ? saved.items.find((item) => ownField(item?.value) === field) : undefined;
  return entry?.key?.kind === 'string' ? entry.key.value : undefined;
}

/** `$this->name = $data['name'];` */
function copyOfOne(statement: Statement, data: string): Copy | undefined {
  const copied = guardedCopy(statement, data);
  if (copied?.key.kind !== 'string') return undefined;
  const { value } = copied.key;
  return { restores: (key, field) => key === value && field === ownField(copied.target), skipsNull: copied.skipsNull };
}

/** A loop over the data, or over a list of names. */
function copyInLoop({ subject, key, value, body }: Foreach, data: string): Copy | undefined {
  if (isVariable(subject, data)) {
    const assignment = assignmentIn(body);
    const isCopy = assignment && key && isNamedBy(assignment.target, key) && isSame(assignment.value, value);
    return isCopy ? { restores: (stored, field) => stored === field, skipsNull: false } : undefined;
  }
  const copied = guardedCopy(body, data);
  if (subject.kind !== 'array' || !copied || !isSame(copied.key, value) || !isNamedBy(copied.target, value)) {
    return undefined;
  }
  const names = subject.items.flatMap((item) => (item?.value.kind === 'string' ? [item.value.value] : []));
  return { restores: (stored, field) => stored === field && names.includes(field), skipsNull: copied.skipsNull };
}

/** An assignment of one element of the data, alone or under a test that the data has it. */
function guardedCopy(
  whole: Statement,
  data: string,
): { target: Expression; key: Expression; skipsNull: boolean } | undefined {
  const statement = withoutBraces(whole);
  const guard = statement.kind === 'if' && !statement.else ? statement : undefined;
  const assignment = assignmentIn(guard?.then ?? statement);
  const key = assignment && keyInto(assignment.value, data);
  if (!assignment || !key) return undefined;
  if (!guard) return { target: assignment.target, key, skipsNull: false };
  const { condition } = guard;
  const isIsset = condition.kind === 'construct' && condition.keyword === 'isset';
  const tested = isIsset ? condition.operands.map((operand) => keyInto(operand, data)) : keysLookedUp(condition, data);
  const testsKey = tested.length > 0 && tested.every((other) => other && isSame(other, key));
  return testsKey ? { target: assignment.target, key, skipsNull: isIsset } : undefined;
}

function keysLookedUp(condition: Expression, data: string): Expression[] {
  const [key, array] = argumentsOf(condition, 'array_key_exists') ?? [];
  return key && array && isVariable(array, data) ? [key] : [];
}

function assignmentIn(whole: Statement): { target: Expression; value: Expression } | undefined {
  const statement = withoutBraces(whole);
  const node = statement.kind === 'expression' ? statement.expression : undefined;
  return node?.kind === 'assign' && node.operator === '=' && node.target.kind === 'property' ? node : undefined;
}

function withoutBraces(statement: Statement): Statement {
  const [only, other] = statement.kind === 'block' ? statement.statements : [];
  return only && !other ? only : statement;
}

function keyInto(node: Expression, data: string): Expression | undefined {
  return node.kind === 'offset' && isVariable(node.base, data) ? node.offset : undefined;
}

/** `$this->$name`. */
function isNamedBy(target: Expression, name: Expression): boolean {
  if (target.kind !== 'property' || target.name.kind === 'identifier') return false;
  return isThis(target.object) && isSame(target.name, name);
}

function isSame(one: Expression, other: Expression): boolean {
  if (one.kind === 'variable') return isVariable(other, one.name);
  return one.kind === 'string' && other.kind === 'string' && one.value === other.value;
}

function isVariable(node: Expression, name: string): boolean {
  return node.kind === 'variable' && node.name === name;
}
