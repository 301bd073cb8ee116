import { lower } from '../../facts/type-ref.js';
import { isExposed } from '../../guards/change.js';
import { certain, possible } from '../../guards/evidence.js';
import type { Guard } from '../../guards/guard.js';
import { below } from '../../guards/patterns/conventions.js';
import { columnsLike, hiddenAttribute } from '../../guards/patterns/records.js';
import { callsIn, locate } from '../../project/model.js';
import { findInFamily } from '../../query/class-traces.js';

const STARTS_QUERY = /^(?:has(?:one|many)|belongsto|morph|find|via|get[a-z])/;

const models = below('yii\\base\\Model', 'CFormModel');
const activeRecords = below('yii\\db\\BaseActiveRecord', 'yii\\db\\ActiveRecord', 'CActiveRecord');

export const activeRecordProperty: Guard = function* (change, { project }) {
  const { owner, name } = change;
  if (!isExposed(change) || !findInFamily(activeRecords(project), owner)) return;
  // `$order->items` runs the query that `getItems()` returns, and keeps its rows.
  const getters = owner.implementations(`get${lower(name)}`);
  const message = `may build the query of a relation ${name}, which the property would hide.`;
  for (const call of getters.flatMap(callsIn)) {
    if (STARTS_QUERY.test(call.facts.name)) yield possible('model-attribute', locate(call), message);
  }
  for (const column of columnsLike(change, project)) yield hiddenAttribute(column, change);
};

/** The public properties of a model are its attributes: `toArray()` lists them and `load()` may fill them. */
export const modelAttributes: Guard = (change, { project }) => {
  const all = models(project);
  if (!isExposed(change) || all.size === 0) return [];
  // An active record takes its attributes from its table.
  const plain = change.owner.family.filter((member) => all.has(member) && !activeRecords(project).has(member));
  const message = `declares a Yii model, which would take $${change.name} for one of its attributes.`;
  return plain.map((model) => certain('public-state', locate(model), message));
};
