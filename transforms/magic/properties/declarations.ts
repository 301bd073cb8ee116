import { addMember, styleOf, type ClassStyle } from '../../../src/edit/class-style.js';
import { inFile, replace, type FileEdit } from '../../../src/edit/edit.js';
import { hookBodyIndent, isShort, printProperty, type HookText } from '../../../src/edit/property-printer.js';
import { redeclare } from '../../../src/edit/redeclare.js';
import { typeText } from '../../../src/edit/type-text.js';
import type { ClassLayout, Visibility } from '../../../src/facts/facts.js';
import type { ClassInfo, Field } from '../../../src/project/model.js';
import type { Project } from '../../../src/query/project.js';
import type { Proven } from '../../../src/types/proof.js';
import { copyOf, sameSlot } from '../../specialiser/frame.js';
import { carried, expressionText, printSteps } from '../../specialiser/printing.js';
import type { Residual } from '../../specialiser/specialise.js';
import { onlyEffect, slotOf } from '../survey/reading.js';
import { docWithTags, tagsOf, type Tag } from '../tags.js';
import type { Site } from './sites.js';

export function classStyle(project: Project, owner: ClassInfo): ClassStyle {
  return styleOf(project.input.source(owner.file.path), owner.facts.layout as ClassLayout);
}

export function getHook({ steps }: Residual, home: ClassInfo, style: ClassStyle): HookText {
  const placement = { indent: hookBodyIndent(style), unit: style.unit, home };
  const [step, ...others] = steps;
  const isSingle = step?.kind === 'return' && others.length === 0 && step.comments.length === 0;
  if (isSingle && step.code && isShort(style, expressionText(step.frame, step.code))) {
    return { name: 'get', expression: [carried(step.frame, copyOf(step.code), placement)] };
  }
  return { name: 'get', statements: printSteps(steps, placement) };
}

/** `stored` names a property with storage, and `isTyped` keeps its type from converting the value before the code sees it. */
export function setHook(
  set: Residual,
  home: ClassInfo,
  style: ClassStyle,
  stored: string | undefined,
  isTyped: boolean,
): HookText {
  const placement = { indent: hookBodyIndent(style), unit: style.unit, home };
  const parameter = isTyped ? `mixed $${set.parameter}` : set.parameter === 'value' ? undefined : `$${set.parameter}`;
  const [step] = set.steps;
  const effect = onlyEffect(set);
  const storesOnly =
    stored !== undefined &&
    effect?.kind === 'assign' &&
    effect.operator === '=' &&
    sameSlot(slotOf(effect.target), { field: stored });
  if (
    storesOnly &&
    step?.kind === 'expression' &&
    step.code.node.kind === 'assign' &&
    step.comments.length === 0 &&
    isShort(style, set.text)
  ) {
    return {
      name: 'set',
      parameter,
      expression: [carried(step.frame, copyOf({ node: step.code.node.value, edits: step.code.edits }), placement)],
    };
  }
  return {
    name: 'set',
    parameter,
    statements: set.steps.length > 0 ? printSteps(set.steps, placement) : ['// A write is ignored.'],
  };
}

/** What a field becomes, apart from its hooks. */
export interface Opening {
  name: string;
  writable: Visibility | 'none';
  type?: Proven;
  addsNull?: boolean;
  tags: readonly Tag[];
}

export function openField(
  project: Project,
  field: Field,
  { name, writable, type, addsNull, tags }: Opening,
  hooks: HookText[] = [],
): FileEdit[] {
  const style = classStyle(project, field.owner);
  const { layout, type: declared } = field.facts;
  const written = declared ? style.source.slice(declared.start, declared.end) : type && typeText(type, field.owner);
  const doc = docWithTags(layout?.doc && style.source.slice(layout.doc.start, layout.doc.end), tags, written);
  const wanted = {
    name,
    type: written,
    setVisibility: writable === 'none' ? undefined : writable,
    default: addsNull ? 'null' : undefined,
    hooks,
    doc,
  };
  return inFile(field.file.path, redeclare(field, wanted, style));
}

export function tagsFor(project: Project, { owner, name }: Pick<Site, 'owner' | 'name'>): Tag[] {
  return tagsOf(project, owner).filter(({ member }) => member === name);
}

/** `project` leaves out the uses in magic methods, whose code goes. */
export function declare(site: Site, base: Project, project: Project): FileEdit[] {
  const {
    owner,
    name,
    declarations,
    behaviour: {
      service: { get, set },
    },
    type,
  } = site;
  const style = classStyle(base, owner);
  const [field] = declarations;
  const tags = tagsFor(base, site);
  const isTyped = !!type && !type.includes('mixed');
  const hooks = [
    ...(site.getHook && get ? [getHook(get, owner, style)] : []),
    ...(site.setHook && set ? [setHook(set, owner, style, field && name, isTyped)] : []),
  ];
  if (!field) {
    const written = type && typeText(type, owner);
    return inFile(owner.file.path, [
      addMember(
        style,
        printProperty({ name, type: written, hooks, lead: docWithTags(undefined, tags, written) }, style),
      ),
    ]);
  }
  const renames =
    field.facts.name === name
      ? []
      : project
          .usesOf(field)
          .flatMap(({ file, facts }) =>
            inFile(file.path, [replace({ start: facts.start, end: facts.start + facts.name.length }, name)]),
          );
  return [
    ...declarations.flatMap((declaration) =>
      openField(base, declaration, { ...site, tags: declaration === field ? tags : [] }, hooks),
    ),
    ...renames,
  ];
}
