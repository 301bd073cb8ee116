import { lower, shortName } from '../../facts/type-ref.js';
import type { ClassDeclaration, Span } from '../../php/nodes.js';
import { applyEdits } from '../apply-edits.js';
import { removeLines, replace, type Edit, type RetiredMember } from '../edit.js';
import { dropCoverageAttributes } from './coverage.js';
import { outlineOf, type Region } from './outline.js';
import { dropMethodTags, type Lookup } from './tags.js';

/** Makes comments speak of the property where they named a method that is gone, or a field that was renamed. */
export function rewriteMentions(source: string, retired: readonly RetiredMember[]): string {
  if (retired.length === 0) return source;
  const { regions, comments } = outlineOf(source);
  const alternatives = retired.map(({ name }) => name.replace('$', '')).join('|');
  const names = new RegExp(alternatives, 'i');
  const mention = mentionOf(alternatives);
  const edits = regions.flatMap((region) => dropCoverageAttributes(source, region, lookupAt(region, 0, retired)));
  for (const comment of comments) {
    const text = source.slice(comment.start, comment.end);
    const region = regions.findLast(({ start }) => start <= comment.start);
    if (!region || !names.test(text)) continue;
    const lookup = lookupAt(region, comment.start, retired);
    const untagged = comment.doc ? dropMethodTags(text, defaultCovered(source, region, comment), lookup) : text;
    edits.push(...changeOf(comment, text, reworded(untagged, mention, lookup)));
  }
  return applyEdits(source, edits);
}

function changeOf(comment: Span, before: string, after: string): Edit[] {
  if (after === before) return [];
  return [after === '' ? removeLines(comment) : replace(comment, after)];
}

function classAround({ classes }: Region, offset: number): ClassDeclaration | undefined {
  return classes.find(({ doc, start, end }) => Math.min(doc?.start ?? start, start) <= offset && offset < end);
}

/** The class that `@covers ::name` means. */
function defaultCovered(source: string, region: Region, { start }: Span): string | undefined {
  const doc = classAround(region, start)?.doc;
  return doc && /@coversDefaultClass[ \t]+([\w\\]+)/.exec(source.slice(doc.start, doc.end))?.[1];
}

function lookupAt(region: Region, offset: number, retired: readonly RetiredMember[]): Lookup {
  const { names } = region;
  const around = classAround(region, offset);
  const own = around?.name && names.declared(around.name.text);
  const classesMeant = (qualifier: string): (string | undefined)[] => {
    if (/^(?:self|static|\$this|)$/i.test(qualifier)) return [own];
    if (lower(qualifier) === 'parent') return [around?.parent && names.class(around.parent.text)];
    // Tags often give a full name without its leading backslash.
    return [names.class(qualifier), qualifier];
  };
  return (qualifier, name) => {
    const namesakes = retired.filter((member) => lower(member.name) === lower(name));
    const meant = classesMeant(qualifier).map((owner) => lower(owner ?? ''));
    const isVague = qualifier === '' || (qualifier.startsWith('$') && qualifier !== '$this');
    return (
      namesakes.find(({ owners }) => owners.some((owner) => meant.includes(owner))) ??
      namesakes.find(({ isOnlyOne, owners }) => isOnlyOne && (isVague || isShortFor(qualifier, owners)))
    );
  };
}

/** Prose names a class that the file does not import by its last part. */
function isShortFor(qualifier: string, owners: string[]): boolean {
  return owners.some((owner) => shortName(owner) === lower(qualifier));
}

/** `Cart::getTotal()`, `$cart->setNote('x')`, `getTotal() method`, `self::$_total`. */
function mentionOf(names: string): RegExp {
  const opening = String.raw`(?:([\w\\$]+)(::|#|\??->)|(->)|(?<![\w$\\>:]))`;
  const call = String.raw`(\((?:[^()\n]|\([^()\n]*\))*\))?`;
  return new RegExp(String.raw`${opening}(\$?(?:${names}))\b${call}( (?:method|[gs]etter|accessor)\b)?`, 'gi');
}

/** What stands between a getter and its setter where prose names both. */
const BETWEEN_HALVES = /^(?: ?\/ ?|,? (?:and|or) |, )$/;

const IN_URL = /:\/\/[^ \t\n]*$/;

interface Mention {
  qualifier: string;
  operator: string;
  name: string;
  /** With the parentheses. */
  call: string;
  /** The text of the comment before it. */
  preceding: string;
}

function reworded(comment: string, mention: RegExp, lookup: Lookup): string {
  let result = '';
  let previous: string | undefined;
  let position = 0;
  for (const match of comment.matchAll(mention)) {
    const [whole, qualifier = '', joint, arrow, name = '', call = '', noun] = match;
    const preceding = result + comment.slice(position, match.index);
    const text = asProperty({ qualifier, operator: joint ?? arrow ?? '', name, call, preceding }, lookup);
    if (text === undefined) continue;
    const isRepeated = text === previous && BETWEEN_HALVES.test(comment.slice(position, match.index));
    const leadsOn = /^\??->/.test(comment.slice(match.index + whole.length));
    if (!isRepeated) result = (leadsOn ? preceding : withVerbFor(name, preceding)) + text;
    if (noun) result += ' property';
    previous = text;
    position = match.index + whole.length;
  }
  return result + comment.slice(position);
}

function asProperty({ qualifier, operator, name, call, preceding }: Mention, lookup: Lookup): string | undefined {
  const isInTag = /@(?:see|link|uses)[ \t]+$/.test(preceding);
  const isArrow = operator.endsWith('>');
  // Alone, `$_id` may be a variable, and `is_open` a key or a word.
  if (!operator && !call && !isInTag && !/^(?:get|set|is|has)[A-Z]/.test(name)) return undefined;
  if (IN_URL.test(preceding)) return undefined;
  const receiver = qualifier || (isArrow ? '$' : '');
  const member = isArrow && !call ? lookup(receiver, `$${name}`) : lookup(receiver, name);
  if (!member) return undefined;
  const { property } = member;
  // `count($items)` is another function than the getter `count()`.
  if (call.length > '()'.length && !/^(?:get|set|is|has)/i.test(name)) return undefined;
  if (isArrow) {
    const value = /^set/i.test(name) ? call.slice(1, -1) : '';
    return `${qualifier}${operator}${property}${value && ` = ${value}`}`;
  }
  if (qualifier) return `${qualifier}::$${property}`;
  return isInTag && lookup('self', name) ? `self::$${property}` : `$${property}`;
}

/** A property is read or set, where a method was called. */
function withVerbFor(method: string, preceding: string): string {
  const [stem, gerund] = /^set/i.test(method) ? ['set', 'setting'] : ['read', 'reading'];
  return preceding.replace(
    /(?<!\b(?:a|the|each|any|first) )\b([Cc])all(s|ing)?( `?)$/,
    (_, initial: string, ending: string | undefined, gap: string) => {
      const verb = ending === 'ing' ? gerund : `${stem}${ending ?? ''}`;
      return `${initial === 'C' ? verb.charAt(0).toUpperCase() + verb.slice(1) : verb}${gap}`;
    },
  );
}
