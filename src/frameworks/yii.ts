import { lower } from '../facts/type-ref.js';
import { isExposed, isRenamed } from '../guards/change.js';
import { blocked } from '../guards/evidence.js';
import type { Guard, MethodGuard } from '../guards/guard.js';
import { locate, type ClassInfo, type Method } from '../project/model.js';
import type { Project } from '../query/project.js';
import { isAbsorbed, replacesMagic } from './accessor-names.js';
import { descendingFrom, findMark, perProject } from './marks.js';
import { activeRecords } from './records.js';
import { callsNamed, stringAt } from './usage.js';

/**
 * A Yii component answers `$o->text` in any letter case with `getText()` and `setText()`. Configuration
 * arrays, behaviours, validators and widgets all go that way, with names that no code spells out.
 */

const BASES = ['yii\\base\\BaseObject', 'yii\\base\\Component', 'yii\\base\\Object', 'CComponent'];

export const components = perProject((project) => descendingFrom(project, ...BASES));
const models = perProject((project) => descendingFrom(project, 'yii\\base\\Model', 'CFormModel'));

export function isComponent(owner: ClassInfo, project: Project): boolean {
  return components(project).has(owner);
}

export const componentAccessor: MethodGuard = ({ owner, facts }, _, { project }) => {
  const location = /^[gs]et/i.test(facts.name) ? findMark(components(project), owner) : undefined;
  return (
    location &&
    blocked(
      'component-accessor',
      location,
      `declares a Yii component, which finds ${facts.name}() by the name of a property.`,
    )
  );
};

/** A declared property comes before `__get` and `__set`, so it must do all that both accessors do. */
export const componentProperty: Guard = (change, { project }) => {
  const { owner, name, writable } = change;
  if (!isExposed(change) || !findMark(components(project), owner)) return undefined;
  const key = lower(name);
  const [getters, setters] = [owner.implementations(`get${key}`), owner.implementations(`set${key}`)];
  const isLeftOut = (method: Method): boolean =>
    !method.facts.abstract && !replacesMagic(change) && !isAbsorbed(method, change);
  const passedOver = getters.find(isLeftOut) ?? setters.find((setter) => writable !== 'public' || isLeftOut(setter));
  if (passedOver) {
    return blocked(
      'component-accessor',
      locate(passedOver),
      `declares ${passedOver.facts.name}(), which ->${name} reaches today and no longer would.`,
    );
  }
  // Yii takes any declared property for writable.
  const isNew = !change.field || isRenamed(change);
  const checks = isNew && writable !== 'public' ? callsNamed(project, 'cansetproperty') : [];
  const check = checks.find(({ file, facts }) => stringAt(file, facts.args[0]) === name);
  return (
    check && blocked('component-accessor', locate(check), `asks whether ${name} can be set, and would now be told yes.`)
  );
};

/** The public properties of a model are its attributes: `toArray()` lists them and `load()` may fill them. */
export const modelAttributes: Guard = (change, { project }) => {
  const marks = models(project);
  const listsOwn = (model: ClassInfo): boolean => activeRecords(project).has(model);
  const model =
    isExposed(change) && marks.size > 0
      ? change.owner.family.find((member) => marks.has(member) && !listsOwn(member))
      : undefined;
  return (
    model &&
    blocked(
      'public-state',
      locate(model),
      `declares a Yii model, which would take $${change.name} for one of its attributes.`,
    )
  );
};
