import { certain, possible, type Evidence } from '../../../src/guards/evidence.js';
import type { Expression, Node } from '../../../src/php/nodes.js';
import { findNode } from '../../../src/php/walk.js';
import { locate } from '../../../src/project/model.js';
import { parentHook } from '../../../src/rewrite/specialiser/expressions/calls.js';
import { sameSlot } from '../../../src/rewrite/specialiser/frame.js';
import { specialise, type Residual } from '../../../src/rewrite/specialiser/specialise.js';
import { functionName } from '../../../src/rewrite/specialiser/syntax.js';
import type { Site } from '../properties/sites.js';
import { accepts } from '../survey/behaviour.js';
import { isOwnFetch, slotOf, touchesOf, type Touch } from '../survey/reading.js';
import { reachesAnyField, residualsOf, type Survey } from '../survey/survey.js';

/** Whether the code of a magic method means the same in a hook. */

export function hookCode({ behaviour: { service }, getHook, setHook }: Site): Residual[] {
  return [getHook ? service.get : undefined, setHook ? service.set : undefined].filter(
    (residual) => residual !== undefined,
  );
}

const SEES_FRAME = /^(?:func_get_args?|func_num_args|compact|extract|get_defined_vars|debug_(?:print_)?backtrace)$/;

function methodOnlyIn(node: Node, isMoved: boolean): string | undefined {
  switch (node.kind) {
    case 'constant':
      return /^__(?:function|method|property|line)__$/i.test(node.name.text) ||
        (isMoved && /^__\w+__$/.test(node.name.text))
        ? node.name.text
        : undefined;
    case 'call':
      return SEES_FRAME.test(functionName(node) ?? '') ? `${functionName(node)}()` : undefined;
    case 'construct':
      return /^(?:include|eval|yield)/.test(node.keyword) ? node.keyword : undefined;
    case 'static':
      return 'a static variable';
    case 'dynamicVariable':
      return 'a variable variable';
    default:
      return undefined;
  }
}

export type SiteCheck = (site: Site, survey: Survey) => Evidence | undefined;

function callsMagic(node: Node): boolean {
  if (node.kind !== 'methodCall' && node.kind !== 'staticCall') return false;
  return node.name.kind === 'identifier' && /^__(?:get|set|isset|unset)$/i.test(node.name.text);
}

function closesOverThis(node: Node): boolean {
  return (node.kind === 'closure' || node.kind === 'arrowFunction') && !!findNode(node, isOwnFetch);
}

/** Whether the parent's get hook does for each class of the site what the parent's `__get` did. */
function extendsHook({ owner, above, behaviours }: Site): boolean {
  const inherited = above?.behaviour.service.get;
  if (!inherited || owner.parent?.findMethod('__get') !== inherited.method) return false;
  return behaviours.every(
    ({ service: { get, question } }) =>
      get?.method.owner === owner && specialise(inherited.method, question).signature === inherited.signature,
  );
}

const methodOnly: SiteCheck = (site) => {
  for (const { statements, method, trace, text } of hookCode(site)) {
    const { name } = method.facts;
    const isMoved = [...trace.methods].some(({ owner }) => owner !== site.owner);
    const node = findNode(statements, (candidate) => methodOnlyIn(candidate, isMoved) !== undefined);
    if (node) {
      const message = `uses ${methodOnlyIn(node, isMoved)} in ${name}(), which means something else in a hook.`;
      return certain('method-only', locate(method), message);
    }
    if (findNode(statements, callsMagic) || (text.includes(parentHook(site.name)) && !extendsHook(site))) {
      const message = `calls another magic method from ${name}() in a way that cannot move into a hook.`;
      return certain('magic-call', locate(method), message);
    }
    if (site.declarations.length > 0 && findNode(statements, closesOverThis)) {
      const message = `makes a closure over $this in ${name}(), which would run the hook again.`;
      return certain('inside-hook', locate(method), message);
    }
  }
  return undefined;
};

/** Magic methods reach a field's storage for every name, and only the hooks of the field itself will. */
const rawInMagic: SiteCheck = ({ declarations: [field], name, getHook, setHook, owner }, survey) => {
  if (!field || !(getHook || setHook)) return undefined;
  const runsHook = (access: Touch['access']): boolean => (access === 'read' ? getHook : access !== 'write' || setHook);
  for (const service of survey.all) {
    if (service.question.name === name || !service.question.instance.overlaps(owner)) continue;
    for (const residual of residualsOf(service)) {
      const touch = touchesOf(residual).find(
        ({ field: touched, access }) => (touched === name || reachesAnyField(residual, touched)) && runsHook(access),
      );
      if (touch) {
        return (touch.field ? certain : possible)(
          touch.access === 'read' ? 'raw-read' : 'raw-write',
          locate(residual.method),
          `uses $this->${name} for another name in ${residual.method.facts.name}(), and ${touch.field ? 'would' : 'may'} now run its hook.`,
        );
      }
    }
  }
  return undefined;
};

/** PHP gives a hooked property storage only if a hook names it. */
const keepsStorage: SiteCheck = (site) => {
  const { name, behaviour } = site;
  const [field] = site.declarations;
  if (!field) return undefined;
  if (field.facts.hooks) return certain('existing-hooks', locate(field), `declares hooks for $${name} already.`);
  if (field.facts.readonly && accepts(behaviour)) {
    return certain('readonly', locate(field), `declares $${name} readonly, so only its class can write it.`);
  }
  const onlyReadsField = behaviour.read === 'plain' && sameSlot(behaviour.slot, { field: field.facts.name });
  if (onlyReadsField && !site.setHook) return undefined;
  const touches = hookCode(site)
    .flatMap(touchesOf)
    .filter((touch) => touch.field === name);
  const unsets = touches.some(({ access }) => access === 'unset');
  const isSeen = hookCode(site).every((residual) => residual.fieldNamed(name));
  return touches.length > 0 && isSeen && !unsets
    ? undefined
    : certain('name-taken', locate(field), `declares $${name}, which is not where the magic method keeps that name.`);
};

/** Inside its own hooks, a property can be changed in place only if it has a get hook. */
export function changesInPlace(set: Residual, name: string, project: Survey['project']): boolean {
  const isField = (node: Expression): boolean =>
    node.kind === 'offset' ? isField(node.base) : slotOf(node)?.field === name;
  const isPassed = (node: Node): boolean =>
    'args' in node &&
    !!node.args?.items.some(({ value }, position) => {
      const callees = project.hierarchy.functionsNamed(functionName(node) ?? '');
      return (
        isField(value) &&
        node.kind !== 'new' &&
        (callees.length === 0 || callees.some(({ facts }) => facts.parameters[position]?.byReference))
      );
    });
  return (
    touchesOf(set).some((touch) => touch.field === name && touch.access.startsWith('element')) ||
    !!findNode(set.statements, isPassed)
  );
}

const changedInPlace: SiteCheck = ({ declarations, name, getHook, setHook, behaviour }, { project }) => {
  const { set } = behaviour.service;
  const hasOnlySetHook = declarations.length > 0 && !getHook && setHook;
  if (!hasOnlySetHook || !set || !changesInPlace(set, name, project)) return undefined;
  const message = `may change $this->${name} in place in __set(), which PHP forbids in a set hook.`;
  return possible('indirect-write', locate(set.method), message);
};

export const SITE_CHECKS: readonly SiteCheck[] = [methodOnly, rawInMagic, keepsStorage, changedInPlace];
