import { UNKNOWN } from '../../facts/facts.js';
import { refusesSerialisation } from '../../graph/ask/traversal.js';
import { concreteClasses } from '../../guards/change.js';
import { isAssignedBy } from '../../guards/initialisation.js';
import { isReflectedInto } from '../../guards/property/reflection.js';
import { callsIn, usesIn, type ClassInfo, type Field, type Method, type Use } from '../../project/model.js';
import { quotes, stringAt } from '../../query/literals.js';
import type { Project } from '../../query/project.js';
import { findRestoration } from './keyed-restoration.js';

/** What `serialize()` and `unserialize()` do to a field. One that they leave out comes back as it was declared. */

/** Whether a field that has a value still has one after the round trip. */
export function survivesStorage(field: Field, project: Project): boolean {
  // Data that is spelt out need not hold every field.
  if (project.observers.find('unserialize', field.owner)) return false;
  return concreteClasses(field).every((instance) => {
    const own = (key: string): Method | undefined => {
      const method = instance.findMethod(key);
      return method?.file.origin === 'builtin' ? undefined : method;
    };
    const restorer = own('__unserialize') ?? (instance.isA('Serializable') ? own('unserialize') : undefined);
    const saver = own('__serialize') ?? own('__sleep');
    if (saver && refusesSerialisation(saver)) return true;
    if (restorer && saver && isCopiedBack(saver, restorer, field, project)) return true;
    if (restorer) return isAssignedBy(restorer, instance, field, project);
    return !saver || (saver.facts.key === '__sleep' && isKeptBySleep(saver, instance, field, project));
  });
}

function isCopiedBack(saver: Method, restorer: Method, field: Field, project: Project): boolean {
  const restoration = saver.facts.key === '__serialize' && findRestoration(saver, restorer, field, project);
  if (!restoration) return false;
  const { proof } = project;
  const others = project.usesOf(field).filter((use) => use.scope !== restorer);
  return !restoration.skipsNull || !proof.fits(['null'], proof.stored([], others));
}

function isKeptBySleep(sleep: Method, instance: ClassInfo, field: Field, project: Project): boolean {
  const { file, facts } = sleep;
  const { name, visibility } = field.facts;
  if (visibility === 'private' && instance !== field.owner) return false;
  const returned = file.term(facts.returns);
  if (returned[0] === 'array' || returned[0] === 'tuple') {
    const [, ...items] = returned;
    return items.some((item) => stringAt(file, item) === name);
  }
  const files = new Set([...instance.ancestors].map((ancestor) => ancestor.file));
  const isSingledOut = [...files].some((near) => near.origin !== 'builtin' && quotes(near, name));
  return !isSingledOut && listsEveryName(sleep, field, project);
}

/** Whether the method lists the object's properties, and picks none by its value. */
function listsEveryName(sleep: Method, field: Field, project: Project): boolean {
  const { file } = sleep;
  const kinds = file.facts.observations.filter(({ scope }) => file.functions[scope] === sleep).map(({ kind }) => kind);
  const calls = callsIn(sleep).map(({ facts }) => facts.name);
  const readsValues = calls.includes('getvalue') || usesIn(sleep).some(({ facts }) => !facts.name);
  const isFiltered = file.functions.some(
    ({ facts }) => facts.outer !== undefined && file.functions[facts.outer] === sleep,
  );
  const asksMore = calls.some((name) => /^(?:is(?:public|private|protected)|getattributes|getdoccomment)$/.test(name));
  return (
    kinds.includes('reflect-properties') && !readsValues && !isFiltered && !asksMore && !isReflectedInto(field, project)
  );
}

/** Whether the write only puts back what `__serialize()` took from the same field. */
export function isRestoration(use: Use, field: Field, project: Project): boolean {
  const { file, scope, facts } = use;
  const saver = scope.facts.key === '__unserialize' ? scope.owner?.methods.get('__serialize') : undefined;
  if (saver && isWithinCopy(use, saver, field, project)) return true;
  const stored = facts.own && facts.access === 'write' ? file.term(facts.value ?? UNKNOWN) : undefined;
  if (!saver || (stored?.[0] !== 'item' && stored?.[0] !== 'offset')) return false;
  if (file.kindOf(stored[1]) !== 'parameter' || usesIn(scope).some((other) => other !== use && isSame(other))) {
    return false;
  }
  const saved = file.term(saver.facts.returns);
  if (saved[0] !== 'array' && saved[0] !== 'tuple') return false;
  const [, ...items] = saved;
  return items.some((item) => {
    const term = file.term(item);
    return term[0] === 'property' && isSame(file.uses[term[1]]);
  });

  function isSame(other: Use | undefined): boolean {
    return !!other?.facts.name && project.usesOf(field).includes(other);
  }
}

function isWithinCopy({ facts: { start } }: Use, saver: Method, field: Field, project: Project): boolean {
  const restorer = saver.owner.methods.get('__unserialize');
  const statement = restorer && findRestoration(saver, restorer, field, project)?.statement;
  return !!statement && statement.start <= start && start < statement.end;
}
