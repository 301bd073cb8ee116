import { lower } from '../../../src/facts/type-ref.js';
import type { Field, Method } from '../../../src/project/model.js';
import { fieldSeenBy } from '../../../src/rewrite/declarations/visible-field.js';

const PREFIXES = ['get', 'set', 'is', 'has'] as const;

export interface AccessorName {
  /** Empty for a getter such as `name()`. */
  prefix: (typeof PREFIXES)[number] | '';
  /** What follows the prefix, as written. */
  suffix: string;
}

/** A name with its case and underscores gone, so that `_first_name` and `FirstName` compare equal. */
export function stem(name: string): string {
  return lower(name).replaceAll('_', '');
}

/** `getName`, `get_name`, and `getname` over a field of that name; not `issue` or `settle`. */
export function accessorName({ facts }: Method): AccessorName | undefined {
  const [, prefix = '', separator, suffix = ''] = /^(get|set|is|has)(_?)(.+)$/i.exec(facts.name) ?? [];
  const isWord =
    separator ||
    /^[A-Z0-9\x80-\xff]/.test(suffix) ||
    (suffix.length > 1 && stem(facts.accessor?.body?.plain ?? '') === stem(suffix));
  const known = PREFIXES.find((candidate) => candidate === lower(prefix));
  return isWord && known ? { prefix: known, suffix } : undefined;
}

/** The field that `name()` is named after and only returns. It takes no accessor facts. */
export function unprefixedField(method: Method): Field | undefined {
  const { facts, file } = method;
  const isBare = facts.endUse === facts.firstUse + 1 && facts.endCall === facts.firstCall;
  if (!isBare || facts.parameters.length > 0 || facts.static || facts.visibility !== 'public') return undefined;
  const use = file.uses[facts.firstUse]?.facts;
  if (!use?.own || stem(use.name) !== stem(facts.name) || file.kindOf(facts.returns) !== 'property') return undefined;
  return fieldSeenBy(method, use.name);
}

/** Calls go by their first letters, so `settings()` would be taken for a setter. */
export function unprefixedName(method: Method): AccessorName | undefined {
  const { name } = method.facts;
  return unprefixedField(method) && !/^set/i.test(name) ? { prefix: '', suffix: name } : undefined;
}

/** `Name` gives `name`, `URL` gives `url`, `HTMLBody` gives `htmlBody`. */
function decapitalised(text: string): string {
  return text.replace(/^[A-Z]+s?(?![a-z])|^[A-Z]/, lower);
}

/**
 * The property takes the accessor's name, but `isOpen()` keeps its field's, and so does a field that is already
 * public.
 */
export function propertyName(method: Method, { prefix, suffix }: AccessorName, fields: Field[]): string {
  const [shared, ...others] = new Set(fields.map(({ facts }) => facts.name));
  const only = others.length === 0 ? shared : undefined;
  if (only !== undefined && fields.some(({ facts }) => facts.visibility === 'public')) return only;
  const bare = only?.replace(/^_+(?=[A-Za-z])/, '');
  if (prefix === 'is' || prefix === 'has' || /^\d/.test(suffix)) return bare ?? decapitalised(method.facts.name);
  return bare !== undefined && lower(bare) === lower(suffix) ? bare : decapitalised(suffix);
}
