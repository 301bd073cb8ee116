import type { ArgumentList, AttributeGroup, ConstantDeclarator, HookList, Node, Parameter } from './nodes.js';

type Visit = (child: Node) => void;

function optional(node: Node | undefined, visit: Visit): void {
  if (node !== undefined) visit(node);
}

function each(nodes: readonly Node[] | undefined, visit: Visit): void {
  if (nodes !== undefined) for (const node of nodes) visit(node);
}

function inArguments(args: ArgumentList | undefined, visit: Visit): void {
  if (args !== undefined) for (const item of args.items) visit(item.value);
}

function inAttributes(groups: readonly AttributeGroup[] | undefined, visit: Visit): void {
  if (groups === undefined) return;
  for (const group of groups) {
    for (const attribute of group.attributes) {
      visit(attribute.name);
      inArguments(attribute.args, visit);
    }
  }
}

function inParameters(parameters: readonly Parameter[], visit: Visit): void {
  for (const parameter of parameters) {
    inAttributes(parameter.attributes, visit);
    optional(parameter.type, visit);
    visit(parameter.name);
    optional(parameter.default, visit);
    inHooks(parameter.hooks, visit);
  }
}

function inHooks(hooks: HookList | undefined, visit: Visit): void {
  if (hooks === undefined) return;
  for (const hook of hooks.items) {
    inAttributes(hook.attributes, visit);
    visit(hook.name);
    inParameters(hook.parameters, visit);
    optional(hook.body, visit);
  }
}

function inDeclarators(declarators: readonly ConstantDeclarator[], visit: Visit): void {
  for (const { name, value } of declarators) {
    visit(name);
    visit(value);
  }
}

/**
 * Visits the direct children in the order in which they start, looking through records that have no
 * `kind`. So an anonymous class comes before the arguments that lie inside it.
 */
export function forEachChild(node: Node, visit: Visit): void {
  switch (node.kind) {
    case 'variable':
    case 'identifier':
    case 'name':
    case 'string':
    case 'number':
    case 'break':
    case 'continue':
    case 'goto':
    case 'label':
    case 'html':
    case 'halt':
    case 'use':
      return;
    case 'methodCall':
      visit(node.object);
      visit(node.name);
      return inArguments(node.args, visit);
    case 'property':
      visit(node.object);
      return visit(node.name);
    case 'expression':
      return visit(node.expression);
    case 'constant':
    case 'dynamicVariable':
      return visit(node.name);
    case 'block':
    case 'namespace':
      return each(node.statements, visit);
    case 'assign':
      visit(node.target);
      return visit(node.value);
    case 'binary':
      visit(node.left);
      return visit(node.right);
    case 'array':
      for (const item of node.items) {
        if (item === null) continue;
        optional(item.key, visit);
        visit(item.value);
      }
      return;
    case 'call':
      visit(node.callee);
      return inArguments(node.args, visit);
    case 'offset':
      visit(node.base);
      return optional(node.offset, visit);
    case 'staticProperty':
    case 'classConstant':
      visit(node.class);
      return visit(node.name);
    case 'staticCall':
      visit(node.class);
      visit(node.name);
      return inArguments(node.args, visit);
    case 'new':
      visit(node.class);
      return inArguments(node.args, visit);
    case 'if':
    case 'ternary':
      visit(node.condition);
      optional(node.then, visit);
      return optional(node.else, visit);
    case 'return':
      return optional(node.value, visit);
    case 'unary':
    case 'cast':
      return visit(node.operand);
    case 'construct':
    case 'echo':
    case 'unset':
    case 'global':
      return each(node.operands, visit);
    case 'parens':
      return visit(node.inner);
    case 'template':
      return each(node.parts, visit);
    case 'update':
      return visit(node.target);
    case 'instanceof':
      visit(node.operand);
      return visit(node.class);
    case 'match':
      visit(node.subject);
      for (const arm of node.arms) {
        each(arm.conditions, visit);
        visit(arm.body);
      }
      return;
    case 'nullableType':
      return visit(node.type);
    case 'unionType':
    case 'intersectionType':
      return each(node.types, visit);
    case 'method':
    case 'function':
    case 'closure':
    case 'arrowFunction':
      inAttributes(node.attributes, visit);
      if (node.kind === 'method' || node.kind === 'function') visit(node.name);
      inParameters(node.parameters, visit);
      if (node.kind === 'closure') for (const use of node.uses) visit(use.variable);
      optional(node.returnType, visit);
      return optional(node.body, visit);
    case 'class':
      inAttributes(node.attributes, visit);
      optional(node.name, visit);
      optional(node.backingType, visit);
      optional(node.parent, visit);
      each(node.interfaces, visit);
      return each(node.members, visit);
    case 'propertyDeclaration':
      inAttributes(node.attributes, visit);
      optional(node.type, visit);
      for (const declarator of node.declarators) {
        visit(declarator.name);
        optional(declarator.default, visit);
      }
      return inHooks(node.hooks, visit);
    case 'classConstantDeclaration':
      inAttributes(node.attributes, visit);
      optional(node.type, visit);
      return inDeclarators(node.declarators, visit);
    case 'enumCase':
      inAttributes(node.attributes, visit);
      visit(node.name);
      return optional(node.value, visit);
    case 'traitUse':
      each(node.traits, visit);
      for (const adaptation of node.adaptations) {
        optional(adaptation.trait, visit);
        visit(adaptation.method);
        optional(adaptation.alias, visit);
        each(adaptation.insteadOf, visit);
      }
      return;
    case 'static':
      for (const item of node.variables) {
        visit(item.variable);
        optional(item.default, visit);
      }
      return;
    case 'while':
      visit(node.condition);
      return visit(node.body);
    case 'do':
      visit(node.body);
      return visit(node.condition);
    case 'for':
      each(node.init, visit);
      each(node.conditions, visit);
      each(node.steps, visit);
      return visit(node.body);
    case 'foreach':
      visit(node.subject);
      optional(node.key, visit);
      visit(node.value);
      return visit(node.body);
    case 'switch':
      visit(node.subject);
      for (const branch of node.cases) {
        optional(branch.test, visit);
        each(branch.statements, visit);
      }
      return;
    case 'try':
      visit(node.body);
      for (const handler of node.catches) {
        each(handler.types, visit);
        optional(handler.variable, visit);
        visit(handler.body);
      }
      return optional(node.finally, visit);
    case 'declare':
      inDeclarators(node.directives, visit);
      return optional(node.body, visit);
    case 'const':
      inAttributes(node.attributes, visit);
      return inDeclarators(node.declarators, visit);
    default:
      return node satisfies never;
  }
}

/** Visits each node before its children, in source order and without recursion. Returning false skips the children. */
export function walk(roots: Node | readonly Node[], visit: (node: Node) => boolean | void): void {
  const pending: Node[] = 'kind' in roots ? [roots] : roots.toReversed();
  const push = (child: Node): void => {
    pending.push(child);
  };
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    if (visit(node) === false) continue;
    let low = pending.length;
    forEachChild(node, push);
    for (let high = pending.length - 1; low < high; low++, high--) {
      const child = pending[low]!;
      pending[low] = pending[high]!;
      pending[high] = child;
    }
  }
}

/** The number of nodes on the longest way down, with every link of a chain counted. */
export function heightOf(root: Node): number {
  let height = 0;
  for (let level = [root]; level.length > 0; height++) {
    const below: Node[] = [];
    for (const node of level) forEachChild(node, (child) => below.push(child));
    level = below;
  }
  return height;
}

export function findNode(roots: Node | readonly Node[], test: (node: Node) => boolean): Node | undefined {
  let found: Node | undefined;
  walk(roots, (node) => {
    if (!found && test(node)) found = node;
    return !found;
  });
  return found;
}
