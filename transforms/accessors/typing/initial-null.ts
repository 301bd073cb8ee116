import { replace, type Edit } from '../../../src/edit/edit.js';
import { NULL } from '../../../src/facts/facts.js';
import { isFilledFromOutside } from '../../../src/guards/initialisation.js';
import { isWrite, type Field, type Method, type Use } from '../../../src/project/model.js';
import type { Project } from '../../../src/query/project.js';
import { isProven } from '../../../src/types/proof/proof.js';
import type { PropertySite } from '../../../src/rewrite/declarations/planned-property.js';
import { findStart, quietened } from '../../../src/rewrite/typing/null-reads.js';
import { isNeverNull } from '../../../src/rewrite/typing/proofs.js';
import {
  declarable,
  mayBeFilledLate,
  mayStartUnset,
  resultType,
  withoutNull,
} from '../../../src/rewrite/typing/property-type.js';

/** Takes the null out of a field's declaration where it only stands for "not yet", and nothing can read it. */
export function dropUnreadNull(site: PropertySite, getters: Method[], project: Project): void {
  const { field, type } = site;
  if (!field || field !== site.root || !type || !admitsNull(site) || !mayRedeclare(field, project)) return;
  const promises = getters.map(resultType);
  const isPromised =
    getters.length > 0 && promises.every((promise) => promise && !project.proof.fits(['null'], promise));
  if (!isPromised && (field.facts.type ?? promises.some(Boolean))) return;

  const lazy = getters.length === 1 && site.getter?.facts.accessor?.body?.lazy !== undefined ? site.getter : undefined;
  const isUnread = lazy ? mayBeFilledLate(field, lazy, project) : mayStartUnset(field, getters, project);
  const start = isUnread || !isProven(type) ? undefined : findStart(field, withoutNull(type), getters, project);
  if (!isUnread && !start) return;
  const writes = project.usesOf(field).filter((use) => mayWrite(use, project));
  // What a lazy getter stores and returns at once has passed its return type.
  const filling = writes.filter(({ scope }) => scope === lazy);
  const unchecked = isPromised && filling.length === 1 ? writes.filter(({ scope }) => scope !== lazy) : writes;
  const [promise] = promises;
  if (isProven(type) && !unchecked.every((use) => storesValue(use, project))) return;
  if (isProven(type)) site.type = withoutNull(type);
  else if (lazy && promise && unchecked.length === 0) site.type = declarable(promise, project);
  site.addsNull = false;
  site.dropsNull = true;
  site.start = startsNull(field) ? start : undefined;
}

/** Any other field starts uninitialised already, and a read that throws on that must go on doing so. */
function startsNull({ facts }: Field): boolean {
  return !facts.type || !!facts.default;
}

/** Whether the declaration, as planned, says that the property can be null. */
export function admitsNull({ type, addsNull, dropsNull, root }: PropertySite): boolean {
  if (!type || isProven(type)) return !!type?.includes('null');
  return !!addsNull || (!dropsNull && root?.facts.default?.value === NULL);
}

function mayRedeclare(field: Field, project: Project): boolean {
  const { visibility, promoted, hooks, readonly, layout, default: initial } = field.facts;
  const isAlone = visibility !== 'public' && !promoted && !hooks && !readonly && !layout?.group;
  return isAlone && (!initial || initial.value === NULL) && !isFilledFromOutside(field, project);
}

function mayWrite(use: Use, project: Project): boolean {
  const { argument } = use.facts;
  return isWrite(use) || (!!argument && !!project.takesByReference(use.file, argument));
}

function storesValue({ file, facts: { access, value } }: Use, project: Project): boolean {
  const isPlain = access === 'write' || access === 'read-write' || access === 'indirect-write';
  return isPlain && value !== undefined && isNeverNull(file, value, project);
}

/** The edits that take the null out of the field's type and default. `type` is the new type as it is written. */
export function nullRemovals({ field, getter, dropsNull, start }: PropertySite, type: string | undefined): Edit[] {
  if (!dropsNull || !field?.facts.layout) return [];
  const { type: declared, default: initial, layout } = field.facts;
  // A comparison with null throws on an uninitialised property.
  const test = startsNull(field) ? getter?.facts.accessor?.body?.fills?.test : undefined;
  const newDefault = start?.initial ? ` = ${start.initial}` : '';
  return [
    ...(declared && type ? [replace({ start: declared.start, end: declared.end }, type)] : []),
    ...(initial ? [replace({ start: layout.name.end, end: initial.end }, newDefault)] : []),
    ...(start?.edits ?? (test ? quietened(test, test.fetch, test.operator) : [])),
  ];
}
