import { lower } from '../../../src/facts/type-ref.js';
import { readDocblock, splitType, type DocTag } from '../../../src/php/docblock.js';
import { trimBlank } from '../../../src/php/lines.js';
import type { Method } from '../../../src/project/model.js';
import { isProven, type Proven } from '../../../src/types/proof/proof.js';
import type { PropertySite } from '../../../src/rewrite/declarations/planned-property.js';
import { admitsNull } from './initial-null.js';

const VAR_TAG = /@(?:psalm-|phpstan-)?var[ \t]+/g;

/** Values that a docblock often leaves out, or lists though no write gives them. */
const SIDE_VALUES = ['null', 'false', 'resource'];

/** The docblock with `@var` tags that agree with the property's new type; undefined if they did before. */
export function withAgreeingVar(doc: string[], site: PropertySite): string[] | undefined {
  if (!site.type) return undefined;
  const text = doc.join('\n');
  let result = text;
  for (const match of [...text.matchAll(VAR_TAG)].reverse()) {
    const start = match.index + match[0].length;
    const [written] = splitType(text.slice(start).replace(/\*\/$/, ''));
    const agreeing = written && agreeingType(written, site.type, admitsNull(site));
    result = result.slice(0, start) + agreeing + result.slice(start + written.length);
  }
  return result === text ? undefined : result.split('\n');
}

function agreeingType(written: string, type: Proven, isNullable: boolean): string {
  const parts = alternativesOf(written);
  const names = parts.map(lower);
  if (names.includes('mixed')) return written;
  const declared = isProven(type) ? type : [];
  const isExcluded = (name: string): boolean =>
    isProven(type) &&
    SIDE_VALUES.includes(name) &&
    !type.includes(name === 'false' && type.includes('bool') ? 'bool' : name);
  const kept = parts.filter((part) => !isExcluded(lower(part)));
  const lacksFalse = declared.includes('false') && !names.some((name) => /^(?:false|bool|boolean)$/.test(name));
  const added = [...(lacksFalse ? ['false'] : []), ...(isNullable && !names.includes('null') ? ['null'] : [])];
  if (kept.length === 0 || (kept.length === parts.length && added.length === 0)) return written;
  // `|` would continue the result of a callable, and binds looser than `&`.
  return [...kept.map((part) => (/\)\s*:|^[^<{(]*&/.test(part) ? `(${part})` : part)), ...added].join('|');
}

/** The members of a written union, without those inside brackets. */
function alternativesOf(written: string): string[] {
  if (written.startsWith('?')) return [...alternativesOf(written.slice(1)), 'null'];
  const parts: string[] = [];
  let depth = 0;
  let start = 0;
  for (const { 0: sign, index } of written.matchAll(/[<({[\]})>|]/g)) {
    if (sign !== '|') depth += '<({['.includes(sign) ? 1 : -1;
    if (sign !== '|' || depth > 0) continue;
    parts.push(written.slice(start, index));
    start = index + 1;
  }
  return [...parts, written.slice(start)].map(trimBlank);
}

/** A set hook's value has the type of `@var`, so a setter that is documented to take another needs its own tag. */
export function parameterTags(setter: Method, { field, getter }: PropertySite, source: string): DocTag[] {
  const [parameter] = setter.facts.parameters;
  const { doc, body } = setter.facts.accessor ?? {};
  const stored = field?.facts.docType ?? getter?.facts.docReturn;
  if (!parameter || !stored || !body) return [];
  const accepted = parameter.docType ?? (parameter.type ? undefined : ['mixed']);
  const storedParts = stored.map((part) => JSON.stringify(part));
  if (!accepted || accepted.every((part) => storedParts.includes(JSON.stringify(part)))) return [];
  const tags = doc ? readDocblock(source.slice(doc.start, doc.end)).tags : [];
  const [written] = splitType(tags.findLast((tag) => tag.name === 'param')?.text ?? '');
  if (!written && parameter.type) return [];
  return [{ name: 'param', text: `${written || 'mixed'} $${body.parameterUses ? 'value' : parameter.name}` }];
}
