import { addMember, type ClassStyle } from '../../../src/edit/class-style.js';
import { inFile, type FileEdit } from '../../../src/edit/edit.js';
import { hookBodyIndent, isShort, printProperty, type HookText } from '../../../src/edit/property-printer.js';
import { typeText } from '../../../src/edit/type-text.js';
import type { ClassInfo } from '../../../src/project/model.js';
import type { Project } from '../../../src/query/project.js';
import { classStyle, openField, renameUses } from '../../../src/rewrite/declarations/field-edits.js';
import { docWithTags, tagsOf, type Tag } from '../../../src/rewrite/declarations/tags.js';
import { copyOf, sameSlot } from '../../../src/rewrite/specialiser/frame.js';
import { carried, expressionText, printSteps } from '../../../src/rewrite/specialiser/printing.js';
import type { Residual } from '../../../src/rewrite/specialiser/specialise.js';
import { onlyEffect, slotOf } from '../survey/reading.js';
import type { Site } from './sites.js';

export function getHook({ steps }: Residual, home: ClassInfo, style: ClassStyle): HookText {
  const placement = { indent: hookBodyIndent(style), unit: style.unit, home };
  const [step, ...others] = steps;
  const isSingle = step?.kind === 'return' && others.length === 0 && step.comments.length === 0;
  if (isSingle && step.code && isShort(style, expressionText(step.frame, step.code))) {
    const { node, edits } = step.code;
    const isWrapped = node.kind === 'parens' && edits.every(({ start }) => start > node.start);
    return {
      name: 'get',
      expression: [carried(step.frame, copyOf({ node: isWrapped ? node.inner : node, edits }), placement)],
    };
  }
  return { name: 'get', statements: printSteps(steps, placement) };
}

/**
 * `stored` names a property with storage, and `isTyped` keeps its type from converting the value before the code
 * sees it.
 */
export function setHook(
  set: Residual,
  home: ClassInfo,
  style: ClassStyle,
  stored: string | undefined,
  isTyped: boolean,
): HookText {
  const placement = { indent: hookBodyIndent(style), unit: style.unit, home };
  const parameter = hookParameter(set, isTyped);
  const [step] = set.steps;
  const effect = onlyEffect(set);
  const target = effect?.kind === 'assign' && effect.operator === '=' ? slotOf(effect.target) : undefined;
  const storesOnly = stored !== undefined && sameSlot(target, { field: stored });
  const code = storesOnly && step?.kind === 'expression' && step.comments.length === 0 ? step.code : undefined;
  if (step && code?.node.kind === 'assign' && isShort(style, set.text)) {
    const value = copyOf({ node: code.node.value, edits: code.edits });
    return { name: 'set', parameter, expression: [carried(step.frame, value, placement)] };
  }
  return {
    name: 'set',
    parameter,
    statements: set.steps.length > 0 ? printSteps(set.steps, placement) : ['// A write is ignored.'],
  };
}

function hookParameter({ parameter }: Residual, isTyped: boolean): string | undefined {
  if (isTyped) return `mixed $${parameter}`;
  return parameter === 'value' ? undefined : `$${parameter}`;
}

/** An override repeats no hook that it inherits. */
function isInherited({ above, behaviour }: Site, operation: 'get' | 'set'): boolean {
  const [own, inherited] = [behaviour, above?.behaviour].map((served) => served?.service[operation]);
  const hasHook = operation === 'get' || above?.setHook;
  const isSameCode = own?.steps.every(({ frame }, at) => frame.method === inherited?.steps[at]?.frame.method);
  return !!hasHook && !!isSameCode && own?.signature === inherited?.signature;
}

export function tagsFor(project: Project, { owner, name }: Pick<Site, 'owner' | 'name'>): Tag[] {
  return tagsOf(project, owner).filter(({ member }) => member === name);
}

/** `project` leaves out the uses in magic methods, whose code goes. */
export function declare(site: Site, base: Project, project: Project): FileEdit[] {
  const { owner, name, declarations, type } = site;
  const { get, set } = site.behaviour.service;
  const style = classStyle(base, owner);
  const [field] = declarations;
  const tags = tagsFor(base, site);
  const isTyped = !!type && !type.includes('mixed');
  const hooks = [
    ...(site.getHook && get && !isInherited(site, 'get') ? [getHook(get, owner, style)] : []),
    ...(site.setHook && set && !isInherited(site, 'set') ? [setHook(set, owner, style, field && name, isTyped)] : []),
  ];
  if (!field) {
    const written = type && typeText(type, owner);
    const lead = docWithTags(undefined, tags, written);
    return inFile(owner.file.path, [addMember(style, printProperty({ name, type: written, hooks, lead }, style))]);
  }
  const renames = field.facts.name === name ? [] : renameUses(project, field, name);
  return [
    ...declarations.flatMap((declaration) =>
      declaration === field
        ? openField(base, field, { ...site, tags }, hooks)
        : openField(base, declaration, { ...site, tags: [] }),
    ),
    ...renames,
  ];
}
