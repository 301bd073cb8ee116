import type { Node, Parameter } from '../../../php/nodes.js';
import { findNode } from '../../../php/walk.js';
import type { Method } from '../../../project/model.js';
import { scopeOf } from '../expressions/members.js';
import type { Binding, Caller, Frame, Step } from '../frame.js';
import { isFoldable, methodNode, syntaxOf } from '../syntax.js';
import { literalOf } from '../values.js';
import { bindingStep } from './bindings.js';
import { runBody } from './statements.js';

const DEEPEST_CALL = 8;

/** Specialises a method for its arguments. The steps end in a `return` or `throw` on every path. */
export function enter(caller: Caller, method: Method, args: Binding[], isVoid: boolean): Step[] | undefined {
  const { interpreter, question, trace, stack } = caller;
  const node = methodNode(question.project, method);
  if (!node?.body || stack.includes(method) || stack.length > DEEPEST_CALL || !isFoldable(node.body)) return undefined;
  const { parameters, body } = node;
  const variables = bindParameters(parameters, args);
  if (!variables) return undefined;
  for (const [name, { alias }] of variables) if (alias && !canRename(body, name, alias)) return undefined;
  const frame: Frame = {
    interpreter,
    question,
    trace,
    method,
    scope: scopeOf(method, question.instance),
    syntax: syntaxOf(question.project, method.file.path),
    variables,
    hoisted: new Map(),
    isVoid,
    stack: [...stack, method],
  };
  trace.methods.add(method);
  return [...parameterSteps(frame), ...runBody(frame, body)];
}

/** Each parameter must take one argument by value. */
function bindParameters(parameters: Parameter[], args: Binding[]): Map<string, Binding> | undefined {
  if (parameters.length !== args.length) return undefined;
  const variables = new Map<string, Binding>();
  for (const [position, { name, variadic, byReference }] of parameters.entries()) {
    if (variadic || byReference) return undefined;
    const { value, derived, alias } = args[position] ?? {};
    variables.set(name.text, { value, derived, alias });
  }
  return variables;
}

function parameterSteps(frame: Frame): Step[] {
  const steps: Step[] = [];
  for (const [name, { value, derived }] of frame.variables) {
    const literal = derived && !frame.question.inPlace ? literalOf(value) : undefined;
    if (literal !== undefined) steps.push(bindingStep(frame, name, literal));
  }
  return steps;
}

/** A closure is copied as it is, so a variable that it captures keeps its name. */
export function canRename(body: Node, name: string, alias: string): boolean {
  if (name === alias) return true;
  const captures = (node: Node): boolean =>
    (node.kind === 'closure' || node.kind === 'arrowFunction') && mentions(node, name);
  return !mentions(body, alias) && !findNode(body, captures);
}

function mentions(root: Node, variable: string): boolean {
  return !!findNode(root, (node) => node.kind === 'variable' && node.name === variable);
}
