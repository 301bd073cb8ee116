import { lower } from '../../facts/type-ref.js';
import { isAbsorbed } from '../../guards/accessor-names.js';
import { isExposed, isRenamed, replacesMagic, type PropertyChange } from '../../guards/change.js';
import { certain, possible, type Evidence } from '../../guards/evidence.js';
import type { Guard, MethodGuard } from '../../guards/guard.js';
import { suspectedIn } from '../../guards/patterns/class-evidence.js';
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

export const componentAccessor: MethodGuard = function* ({ owner, facts }, _, { project }) {
  const message = `declares a Yii component, which may find ${facts.name}() by the name of a property.`;
  if (/^[gs]et/i.test(facts.name)) yield* suspectedIn('component-accessor', components(project), owner, message);
};

/** A declared property comes before `__get` and `__set`, so it must do all that both accessors do. */
export const componentProperty: Guard = (change, { project }) => {
  if (!isExposed(change) || !findInFamily(components(project), change.owner)) return [];
  return [...bypassedAccessors(change), ...writableChecks(change, project)];
};

function bypassedAccessors(change: PropertyChange): Evidence[] {
  const { owner, name, writable } = change;
  const isLeftOut = (method: Method): boolean =>
    !method.facts.abstract && !replacesMagic(change) && !isAbsorbed(method, change);
  const getters = owner.implementations(`get${lower(name)}`).filter(isLeftOut);
  const setters = owner
    .implementations(`set${lower(name)}`)
    .filter((method) => writable !== 'public' || isLeftOut(method));
  return [...getters, ...setters].map((accessor) =>
    certain(
      'component-accessor',
      locate(accessor),
      `declares ${accessor.facts.name}(), which ->${name} reaches today and no longer would.`,
    ),
  );
}

/** Yii takes any declared property for writable. */
function writableChecks(change: PropertyChange, project: Project): Evidence[] {
  const { field, name, writable } = change;
  if ((field && !isRenamed(change)) || writable === 'public') return [];
  return callsNamed(project, 'cansetproperty')
    .filter(({ file, facts }) => stringAt(file, facts.args[0]) === name)
    .map((check) =>
      possible('component-accessor', locate(check), `asks whether ${name} can be set, and may now be told yes.`),
    );
}
