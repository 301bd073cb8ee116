import { lower } from '../../../src/facts/type-ref.js';
import { blocked } from '../../../src/guards/evidence.js';
import type { Node } from '../../../src/php/nodes.js';
import { locate } from '../../../src/project/model.js';
import { methodFrom, scopeOf, visibleField } from '../../specialiser/expressions/members.js';
import { classNode, findNode, functionName } from '../../specialiser/syntax.js';
import type { Site } from '../properties/sites.js';
import { isOwnFetch, ownCallName } from '../survey/reading.js';
import type { Survey } from '../survey/survey.js';
import { hookCode, type SiteCheck } from './hook-checks.js';

/** Code that moves to another class must find the same members, functions and rules there. */
export const movable: SiteCheck = (site, { project }) => {
  const {
    owner,
    behaviour: { instance },
  } = site;
  for (const { statements, trace } of hookCode(site)) {
    for (const method of [...trace.methods].filter(
      (candidate) => candidate.owner !== owner && /^__[gs]et$/i.test(candidate.facts.name),
    )) {
      const scope = scopeOf(method, instance);
      const namespace = (member: typeof owner): string => member.facts.layout?.names.namespace ?? '';
      const isSameSpace =
        method.file === owner.file
          ? namespace(method.owner) === namespace(owner)
          : namespace(method.owner) === '' && namespace(owner) === '';
      const isBuiltin = (name: string): boolean =>
        project.hierarchy.functionsNamed(lower(name)).some(({ file }) => file.origin === 'builtin');
      const differs = (node: Node): boolean => {
        const called = ownCallName(node);
        if (called !== undefined) {
          return (
            methodFrom(instance, scope, called) !== methodFrom(instance, owner, called) ||
            (methodFrom(instance, owner, called)?.facts.visibility === 'private' && !owner.sharesScopeWith(scope))
          );
        }
        if (isOwnFetch(node)) {
          return (
            node.name.kind === 'identifier' &&
            visibleField(instance, scope, node.name.text) !== visibleField(instance, owner, node.name.text)
          );
        }
        if (node.kind === 'call' && node.callee.kind === 'name') {
          return !isSameSpace && !node.callee.text.startsWith('\\') && !isBuiltin(node.callee.text);
        }
        if (node.kind === 'constant') {
          return (
            !isSameSpace &&
            !/^(?:\\|true$|false$|null$|(?:PHP|E|JSON|ENT|FILTER|STR|PREG|SORT|DATE|M)_)/i.test(node.name.text)
          );
        }
        if (node.kind === 'closure' || node.kind === 'arrowFunction' || node.kind === 'class') {
          return !isSameSpace || scope !== owner;
        }
        const className = 'class' in node && node.class.kind === 'name' ? lower(node.class.text) : '';
        return (
          scope !== owner &&
          (className === 'parent' ||
            ((className === 'self' || className === 'static') &&
              node.kind !== 'new' &&
              !isShared(node, scope, project)))
        );
      };
      const isStricter =
        !method.file.facts.strictTypes !== !owner.file.facts.strictTypes &&
        findNode(
          statements,
          (node) =>
            (node.kind === 'call' && !/^(?:is_\w+|isset|gettype|get_class)$/.test(functionName(node) ?? '')) ||
            (node.kind === 'methodCall' && node.args.items.length > 0) ||
            (node.kind === 'assign' && site.declarations.length > 0),
        );
      if (isStricter) {
        return blocked(
          'strict-types',
          locate(method),
          `declares ${method.facts.name}() under another strict_types setting than ${owner.name} has.`,
        );
      }
      if (findNode(statements, differs)) {
        return blocked(
          'method-only',
          locate(method),
          `uses names in ${method.facts.name}() that mean something else in ${owner.name}.`,
        );
      }
    }
  }
  return undefined;
};

/** Whether a static member is one that subclasses can see. */
function isShared(node: Node, scope: Site['owner'], project: Survey['project']): boolean {
  const name = 'name' in node && typeof node.name === 'object' && node.name.kind === 'identifier' ? node.name.text : '';
  if (node.kind === 'staticCall') {
    return (
      scope.findMethod(lower(name))?.facts.static === true &&
      scope.findMethod(lower(name))?.facts.visibility !== 'private'
    );
  }
  if (node.kind === 'staticProperty') return scope.findField(name)?.facts.visibility !== 'private';
  return !classNode(project, scope)?.members.some(
    (member) =>
      member.kind === 'classConstantDeclaration' &&
      member.modifiers.some(({ text }) => text === 'private') &&
      member.declarators.some((item) => item.name.text === name),
  );
}
