import { lower } from '../facts/type-ref.js';
import type { ClassInfo } from '../project/model.js';
import type { Proven } from '../types/proof/proof.js';

/** Spells a type as it would be written in the class, with the file's imports. */
export function typeText(type: Proven, within: ClassInfo): string {
  const isNullable = type.includes('null');
  const parts = type.filter((part) => part !== 'null').map((part) => intersectionText(part, within));
  const [only] = parts;
  if (only !== undefined && parts.length === 1) {
    if (!isNullable) return only;
    if (!only.includes('&')) return `?${only}`;
  }
  const members = parts.map((part) => (part.includes('&') ? `(${part})` : part));
  if (isNullable) members.push('null');
  return members.join('|');
}

function intersectionText(part: string, within: ClassInfo): string {
  const names = part.split('&').map((name) => nameText(name, within));
  return names.join('&');
}

function nameText(name: string, { facts }: ClassInfo): string {
  if (!name.startsWith('\\')) return name;
  const full = name.slice(1);
  if (full === facts.name && (facts.form === 'trait' || full.startsWith('class@'))) return 'self';
  const { namespace, imports } = facts.layout?.names ?? { namespace: '', imports: [] };
  for (const [alias, imported] of imports) {
    if (lower(imported) === lower(full)) return alias;
  }
  for (const [alias, imported] of imports) {
    if (lower(full).startsWith(`${lower(imported)}\\`)) return alias + full.slice(imported.length);
  }
  const prefix = namespace ? `${namespace}\\` : '';
  const relative = lower(full).startsWith(lower(prefix)) ? full.slice(prefix.length) : undefined;
  const hidden = imports.some(([alias]) => lower(alias) === lower(relative?.split('\\')[0] ?? ''));
  // A class of a namespace further down is written in full, and so comes to be imported.
  return relative === undefined || hidden || relative.includes('\\') ? name : relative;
}
