import { isThis } from '../../../src/facts/summary/state/shapes.js';
import { lower } from '../../../src/facts/type-ref.js';
import { certain, possible } from '../../../src/guards/evidence.js';
import type { Node } from '../../../src/php/nodes.js';
import { findNode } from '../../../src/php/walk.js';
import { locate, type ClassInfo, type Method } from '../../../src/project/model.js';
import type { Project } from '../../../src/query/project.js';
import { methodFrom, scopeOf, visibleField } from '../../../src/rewrite/specialiser/expressions/members.js';
import { classNode, functionName } from '../../../src/rewrite/specialiser/syntax.js';
import type { Site } from '../properties/sites.js';
import { isOwnFetch, ownCallName } from '../survey/reading.js';
import { hookCode, type SiteCheck } from './hook-checks.js';

/** The code of a magic method on its way from one class to another. */
interface Move {
  project: Project;
  instance: ClassInfo;
  from: ClassInfo;
  to: ClassInfo;
  /** Unqualified names of functions and constants mean the same in both. */
  isSameSpace: boolean;
}

const GLOBAL_CONSTANT = /^(?:\\|true$|false$|null$|(?:PHP|E|JSON|ENT|FILTER|STR|PREG|SORT|DATE|M)_)/i;

function sharesNamespace({ file, owner }: Method, to: ClassInfo): boolean {
  const namespace = ({ facts }: ClassInfo): string => facts.layout?.names.namespace ?? '';
  return namespace(owner) === namespace(to) && (file === to.file || namespace(to) === '');
}

function isBuiltin(name: string, project: Project): boolean {
  return project.hierarchy.functionsNamed(lower(name)).some(({ file }) => file.origin === 'builtin');
}

/** PHP's own functions that answer by the class in which the call stands. */
const SEES_SCOPE =
  /^(?:get_object_vars|get_class_(?:vars|methods)|is_callable|constant|defined|forward_static_call.*)$/;
const MEANS_SCOPE_WHEN_BARE = /^get_(?:parent_)?class$/;

/** Whether the class in which the code stands decides what it sees, in a way that no name in it shows. */
function dependsOnScope(node: Node, { from, to }: Move): boolean {
  const hides = (test: (name: string) => boolean): boolean =>
    [from, to].some(({ fields, methods }) =>
      [...fields.values(), ...methods.values()].some(({ facts }) => facts.visibility === 'private' && test(facts.name)),
    );
  const isHidden = (name: string): boolean => hides((other) => lower(other) === lower(name));
  switch (node.kind) {
    case 'call': {
      const name = functionName(node) ?? '';
      return SEES_SCOPE.test(name) || (MEANS_SCOPE_WHEN_BARE.test(name) && node.args.items.length === 0);
    }
    case 'foreach':
      return isThis(node.subject);
    case 'array': {
      const [receiver, method] = node.items.map((item) => item?.value);
      return !!receiver && !!method && isThis(receiver) && (method.kind !== 'string' || isHidden(method.value));
    }
    case 'string':
      return /^(?:self|parent)(?:::|$)/i.test(node.value);
    case 'new':
      return from.methods.get('__construct')?.facts.visibility === 'private';
    case 'construct':
      return node.keyword === 'clone' && isHidden('__clone');
    case 'property':
    case 'methodCall':
      if (node.name.kind !== 'identifier') return hides(() => true);
      return !isThis(node.object) && isHidden(node.name.text);
    case 'staticCall':
    case 'staticProperty':
      return node.name.kind === 'identifier' && isHidden(node.name.text);
    default:
      return false;
  }
}

function changesMeaning(node: Node, move: Move): boolean {
  const { project, instance, from, to, isSameSpace } = move;
  if (from !== to && dependsOnScope(node, move)) return true;
  const called = ownCallName(node);
  if (called !== undefined) {
    const callee = methodFrom(instance, to, called);
    return (
      methodFrom(instance, from, called) !== callee ||
      (callee?.facts.visibility === 'private' && !to.sharesScopeWith(from))
    );
  }
  if (isOwnFetch(node)) {
    if (node.name.kind !== 'identifier') return false;
    return visibleField(instance, from, node.name.text) !== visibleField(instance, to, node.name.text);
  }
  if (node.kind === 'call' && node.callee.kind === 'name') {
    return !isSameSpace && !node.callee.text.startsWith('\\') && !isBuiltin(node.callee.text, project);
  }
  if (node.kind === 'constant') return !isSameSpace && !GLOBAL_CONSTANT.test(node.name.text);
  if (node.kind === 'closure' || node.kind === 'arrowFunction' || node.kind === 'class') {
    return !isSameSpace || from !== to;
  }
  if (from === to) return false;
  const className = 'class' in node && node.class.kind === 'name' ? lower(node.class.text) : '';
  if (className === 'self' || className === 'static') return node.kind !== 'new' && !isShared(node, from, project);
  return className === 'parent';
}

/** Whether PHP may convert a value here, which it does by the `strict_types` of the file. */
function mayConvert(node: Node, { declarations }: Site): boolean {
  if (node.kind === 'call') return !/^(?:is_\w+|isset|gettype|get_class)$/.test(functionName(node) ?? '');
  if (node.kind === 'methodCall') return node.args.items.length > 0;
  return node.kind === 'assign' && declarations.length > 0;
}

/** Code that moves to another class must find the same members, functions and rules there. */
export const movable: SiteCheck = (site, { project }) => {
  const { owner } = site;
  const { instance } = site.behaviour;
  for (const { statements, trace } of hookCode(site)) {
    for (const method of trace.methods) {
      const { name } = method.facts;
      if (method.owner === owner || !/^__[gs]et$/i.test(name)) continue;
      const rulesDiffer = !method.file.facts.strictTypes !== !owner.file.facts.strictTypes;
      if (rulesDiffer && findNode(statements, (node) => mayConvert(node, site))) {
        const message = `declares ${name}() under another strict_types setting than ${owner.name} has.`;
        return possible('strict-types', locate(method), message);
      }
      const from = scopeOf(method, instance);
      const move = { project, instance, from, to: owner, isSameSpace: sharesNamespace(method, owner) };
      if (findNode(statements, (node) => changesMeaning(node, move))) {
        const message = `uses names in ${name}() that mean something else in ${owner.name}.`;
        return certain('method-only', locate(method), message);
      }
    }
  }
  return undefined;
};

/** Whether a static member is one that subclasses can see. */
function isShared(node: Node, scope: ClassInfo, project: Project): boolean {
  const name = 'name' in node && typeof node.name === 'object' && node.name.kind === 'identifier' ? node.name.text : '';
  if (node.kind === 'staticCall') {
    const method = scope.findMethod(lower(name));
    return !!method?.facts.static && method.facts.visibility !== 'private';
  }
  if (node.kind === 'staticProperty') return scope.findField(name)?.facts.visibility !== 'private';
  return !classNode(project, scope)?.members.some(
    (member) =>
      member.kind === 'classConstantDeclaration' &&
      member.modifiers.some(({ text }) => text === 'private') &&
      member.declarators.some((item) => item.name.text === name),
  );
}
