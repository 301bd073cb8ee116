import { lower } from '../../facts/type-ref.js';
import { isAbsorbed } from '../../guards/accessor-names.js';
import { isExposed, isRenamed, replacesMagic, type PropertyChange } from '../../guards/change.js';
import { certain, possible, suspected, type Evidence } from '../../guards/evidence.js';
import type { Guard, MethodGuard } from '../../guards/guard.js';
import { below } from '../../guards/patterns/conventions.js';
import { locate, type Method } from '../../project/model.js';
import { callsNamed } from '../../query/calls.js';
import { findInFamily } from '../../query/class-traces.js';
import { stringAt } from '../../query/literals.js';
import type { Project } from '../../query/project.js';

/**
 * A component answers `$o->text` in any letter case with `getText()` and `setText()`. Configuration
 * arrays, behaviours, validators and widgets all go that way, with names that no code spells out.
 */
export const components = below('yii\\base\\BaseObject', 'yii\\base\\Component', 'yii\\base\\Object', 'CComponent');

export const componentAccessor: MethodGuard = ({ owner, facts }, _, { project }) => {
  const trace = /^[gs]et/i.test(facts.name) ? findInFamily(components(project), owner) : undefined;
  const message = `declares a Yii component, which finds ${facts.name}() by the name of a property.`;
  return trace && suspected('component-accessor', trace, message);
};

/** A declared property comes before `__get` and `__set`, so it must do all that both accessors do. */
export const componentProperty: Guard = (change, { project }) => {
  if (!isExposed(change) || !findInFamily(components(project), change.owner)) return undefined;
  return findBypassedAccessor(change) ?? findWritableCheck(change, project);
};

function findBypassedAccessor(change: PropertyChange): Evidence | undefined {
  const { owner, name, writable } = change;
  const isLeftOut = (method: Method): boolean =>
    !method.facts.abstract && !replacesMagic(change) && !isAbsorbed(method, change);
  const getter = owner.implementations(`get${lower(name)}`).find(isLeftOut);
  const setter = owner
    .implementations(`set${lower(name)}`)
    .find((method) => writable !== 'public' || isLeftOut(method));
  const accessor = getter ?? setter;
  if (!accessor) return undefined;
  const message = `declares ${accessor.facts.name}(), which ->${name} reaches today and no longer would.`;
  return certain('component-accessor', locate(accessor), message);
}

/** Yii takes any declared property for writable. */
function findWritableCheck(change: PropertyChange, project: Project): Evidence | undefined {
  const { field, name, writable } = change;
  if ((field && !isRenamed(change)) || writable === 'public') return undefined;
  const check = callsNamed(project, 'cansetproperty').find(({ file, facts }) => stringAt(file, facts.args[0]) === name);
  return (
    check &&
    possible('component-accessor', locate(check), `asks whether ${name} can be set, and would now be told yes.`)
  );
}
