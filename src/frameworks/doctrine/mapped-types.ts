import { exactly } from '../../base/word-tables.js';
import type { FieldFacts } from '../../facts/facts.js';
import type { Names } from '../../facts/summary/state/names.js';
import type { CallRule } from '../../facts/summary/state/scope.js';
import { shortName, type TypeRef } from '../../facts/type-ref.js';

/** The mapping names the classes of associations and repositories, as a docblock would. */

export const COLLECTION = '\\Doctrine\\Common\\Collections\\Collection';
/** The word under which a query for partial objects is recorded. */
export const PARTIAL = '#partial objects';
export const MAPPING_WITH_SETTINGS = /(?:^|\\)(?:Column|Field|(?:One|Many)To(?:One|Many))$/;

/** A target in a string is a full name, or that of a class in the same namespace. */
export function associationType({ settings = [], docType, type }: FieldFacts, { context }: Names): TypeRef | undefined {
  const [annotation = '', , target] =
    settings.find(([name, option]) => /To(?:One|Many)$/.test(name) && /^(?:targetEntity|0)$/.test(option)) ?? [];
  const namesClass = (ref: TypeRef | undefined): boolean => /"\\\\(?!Doctrine\\\\)/.test(JSON.stringify(ref ?? []));
  if (!target || !/^[\w\\]+$/.test(target) || namesClass(docType) || namesClass(type?.ref)) return undefined;
  const isFull = target.includes('\\') || !context.namespace;
  const entity = isFull ? target.replace(/^\\?/, '\\') : `\\${context.namespace}\\${target}`;
  return shortName(annotation).endsWith('Many') ? [[COLLECTION, ['int', 'string'], [entity]]] : [entity, 'null'];
}

export const TYPE_RULES: CallRule[] = [
  {
    names: exactly('__construct'),
    record({ class: enclosing, recorder }, { keyword, args: [, entity] }): void {
      const term = keyword === 'parent' && entity !== undefined ? recorder.term(entity) : undefined;
      const parent = enclosing?.facts.parent;
      if (!enclosing || term?.[0] !== 'className' || !parent?.endsWith('\\ServiceEntityRepository')) return;
      enclosing.facts.extended ??= [[`\\${parent}`, [`\\${term[1]}`]]];
    },
  },
  {
    names: exactly('select addselect createquery setdql'),
    record(scope, _, args): void {
      if (/\bpartial\s/i.test(scope.recorder.text(args))) scope.recorder.mention('code', PARTIAL, args.start);
    },
  },
];
