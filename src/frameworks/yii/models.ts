import { lower } from '../../facts/type-ref.js';
import { isExposed } from '../../guards/change.js';
import { certain, possible } from '../../guards/evidence.js';
import type { Guard } from '../../guards/guard.js';
import { below } from '../../guards/patterns/conventions.js';
import { findColumn, hiddenAttribute } from '../../guards/patterns/records.js';
import { callsIn, locate } from '../../project/model.js';
import { findInFamily } from '../../query/class-traces.js';

const STARTS_QUERY = /^(?:has(?:one|many)|belongsto|morph|find|via|get[a-z])/;

const models = below('yii\\base\\Model', 'CFormModel');
const activeRecords = below('yii\\db\\BaseActiveRecord', 'yii\\db\\ActiveRecord', 'CActiveRecord');

export const activeRecordProperty: Guard = (change, { project }) => {
  const { owner, name } = change;
  if (!isExposed(change) || !findInFamily(activeRecords(project), owner)) return undefined;
  // `$order->items` runs the query that `getItems()` returns, and keeps its rows.
  const getters = owner.implementations(`get${lower(name)}`);
  const query = getters.flatMap(callsIn).find(({ facts }) => STARTS_QUERY.test(facts.name));
  if (query) {
    const message = `may build the query of a relation ${name}, which the property would hide.`;
    return possible('model-attribute', locate(query), message);
  }
  const column = findColumn(change, project);
  return column && hiddenAttribute(column, change);
};

/** The public properties of a model are its attributes: `toArray()` lists them and `load()` may fill them. */
export const modelAttributes: Guard = (change, { project }) => {
  const all = models(project);
  if (!isExposed(change) || all.size === 0) return undefined;
  // An active record takes its attributes from its table.
  const model = change.owner.family.find((member) => all.has(member) && !activeRecords(project).has(member));
  const message = `declares a Yii model, which would take $${change.name} for one of its attributes.`;
  return model && certain('public-state', locate(model), message);
};
