import { ownField } from '../../../src/facts/summary/state/shapes.js';
import { lower } from '../../../src/facts/type-ref.js';
import { isRetired } from '../../../src/guards/annotations.js';
import { certain, type Evidence } from '../../../src/guards/evidence.js';
import type { Expression, Node, Statement } from '../../../src/php/nodes.js';
import { findNode, walk } from '../../../src/php/walk.js';
import { callsIn, locate, usesIn, type Call, type Field, type Method } from '../../../src/project/model.js';
import type { Project } from '../../../src/query/project.js';
import { changedBy, methodNode } from '../../../src/rewrite/specialiser/syntax.js';
import { backingField, type Family } from './families.js';

/** Accessors that PHP would let become a property, but that a reader would not take for one. */

const MOST_LINES_IN_GET_HOOK = 25;

/** A setter with no getter would make its field readable, unless outside code can read it already. */
export function findLoneSetter({ members: [setter] }: Family, roots: Field[]): Evidence | undefined {
  const isReadable = ({ facts, owner }: Field): boolean => facts.visibility === 'public' || !!owner.findMethod('__get');
  if (roots.every(isReadable)) return undefined;
  return certain('lone-setter', locate(setter), `declares ${setter.facts.name}(), which has no getter to pair with.`);
}

/** The call of a getter that only returns what another getter of the object does. */
export function forwardedCall(getter: Method): Call | undefined {
  const returned = getter.facts.accessor?.body?.single;
  return (
    returned &&
    callsIn(getter).find(
      ({ facts: { own, site, name, args } }) =>
        own !== undefined &&
        name !== getter.facts.key &&
        args.length === 0 &&
        site?.start === returned.start &&
        site.end === returned.end,
    )
  );
}

/** An override that forwards gives an inherited name its value. Only a name that means nothing else is an alias. */
export function findAlias({ members }: Family, project: Project): Evidence | undefined {
  const [first] = members;
  const call = forwardedCall(first);
  if (!call || !(isRetired(first) || members.every(forwardedCall))) return undefined;
  const original = project.targetsOf(call).functions[0]?.facts.name ?? call.facts.name;
  return certain('alias', locate(first), `declares ${first.facts.name}() as another name for ${original}().`);
}

/** A long body is a computation, even where its result is kept. */
export function findLongGetter(getter: Method, project: Project): Evidence | undefined {
  const body = getter.facts.accessor?.body;
  if (!body || body.single) return undefined;
  const lines = project.input.source(getter.file.path).slice(body.start, body.end).split('\n').length - 2;
  if (lines <= MOST_LINES_IN_GET_HOOK) return undefined;
  return certain('does-work', locate(getter), `takes ${lines} lines, so ${getter.facts.name}() is more than a read.`);
}

/** Where a class calls its getter and drops the result, `$this->total;` would read as a mistake. */
export function findCallForEffect(getter: Method, project: Project): Evidence | undefined {
  if (!getter.facts.accessor?.body || getter.facts.accessor.body.plain !== undefined) return undefined;
  const call = project
    .callsTo(getter)
    .find(({ facts }) => facts.own !== undefined && facts.site?.position === 'statement');
  return call && certain('does-work', locate(call), `calls ${getter.facts.name}() for its effect alone.`);
}

/** After `$o->x = $value` the old value is gone. A setter that builds on it is no assignment. */
export function findMerge(setter: Method, family: Family, project: Project): Evidence | undefined {
  const body = setter.facts.accessor?.body;
  if (!body || body.plain !== undefined) return undefined;
  const field = backingField(setter, family)?.facts.name;
  const readers = [`get${family.key.slice('set'.length)}`, ...helpersReturning(field, setter, project)];
  const mayRead =
    usesIn(setter).some(({ facts }) => facts.own && facts.access !== 'write') ||
    callsIn(setter).some(({ facts }) => readers.includes(facts.name));
  const statements = (mayRead && methodNode(project, setter)?.body?.statements) || [];
  const merges = field === undefined ? appends(statements) : buildsOnOldValue(statements, field, readers);
  if (!merges) return undefined;
  return certain('merging-setter', locate(setter), `${setter.facts.name}() adds to the old value, which = would not.`);
}

/** The methods that the setter calls on its own object, and whose result is made from the field. */
function helpersReturning(field: string | undefined, setter: Method, project: Project): string[] {
  const returnsField = (node: Node): boolean =>
    node.kind === 'return' &&
    !!node.value &&
    holds(node.value, (part) => part.kind === 'property' && ownField(part) === field);
  return callsIn(setter)
    .flatMap(({ facts }) => (facts.own === undefined ? [] : (setter.owner.findMethod(facts.name) ?? [])))
    .filter((helper) => helper.owner.inProject && usesIn(helper).some(({ facts }) => facts.own && facts.name === field))
    .filter((helper) => findNode(methodNode(project, helper)?.body?.statements ?? [], returnsField))
    .map(({ facts }) => facts.key);
}

/** `$this->list[] = ...` in a body that assigns no field as a whole. */
function appends(statements: Statement[]): boolean {
  const assigns = (test: (target: Expression) => boolean): boolean =>
    !!findNode(statements, (node) => node.kind === 'assign' && test(node.target));
  return (
    assigns((target) => target.kind === 'offset' && !target.offset && ownField(target.base) !== undefined) &&
    !assigns((target) => ownField(target) !== undefined)
  );
}

/** Whether the old value flows into the new one, directly or through variables. A mere test of it does not count. */
function buildsOnOldValue(statements: Statement[], field: string, readers: string[]): boolean {
  const carriers = new Set<string>();
  let isReplaced = false;
  const isOldValue = (node: Node): boolean => {
    if (node.kind === 'variable') return carriers.has(node.name);
    if (isReplaced) return false;
    if (node.kind === 'property') return ownField(node) === field;
    return node.kind === 'methodCall' && node.name.kind === 'identifier' && readers.includes(lower(node.name.text));
  };
  let merges = false;
  walk(statements, (node) => {
    if (node.kind !== 'assign') return;
    const carriesOld = holds(node.value, isOldValue);
    const isWhole = node.operator === '=' && node.target.kind !== 'offset';
    for (const target of changedBy(node)) {
      if (target.kind === 'variable' && carriesOld) carriers.add(target.name);
      if (ownField(target) !== field) continue;
      merges ||= carriesOld || (!isWhole && !isReplaced);
      isReplaced = true;
    }
  });
  return merges;
}

/** Whether a node that passes the test is part of the value, and not only of the condition that chooses it. */
function holds(value: Expression, test: (node: Node) => boolean): boolean {
  if (value.kind !== 'ternary' || !value.then) return !!findNode(value, test);
  return holds(value.then, test) || holds(value.else, test);
}
