import { lower, shortName } from '../../facts/type-ref.js';
import { lineContent, withoutLines } from '../../php/docblock.js';
import type { RetiredMember } from '../edit.js';

/** The retired member that a name means after a class name, `self`, a variable or nothing. */
export type Lookup = (qualifier: string, name: string) => RetiredMember | undefined;

const COVERAGE_TAG = /@(covers|uses)[ \t]+([\w\\]*)::(\w+)(?:\(\))?(?=[ \t\r]*(?:\*\/)?$)/;
const CONTINUATION = /^[ \t]*\*[ \t]+[^ \t\r]/;
const METHOD_TAG = /@(?:\w+-)?method[ \t][^(]*?(\w+)\(/;

/** Takes out the tags that can only name a method. Returns the empty string if nothing else is in the docblock. */
export function dropMethodTags(docblock: string, defaultClass: string | undefined, lookup: Lookup): string {
  const lines = docblock.split('\n').map((line) => asNarrowingTag(line, lookup) ?? line);
  const isStale = (line: string): boolean => {
    const [, , owner, covered] = COVERAGE_TAG.exec(line) ?? [];
    if (covered) return !!lookup(owner || (defaultClass ?? 'self'), covered);
    const [, declared] = METHOD_TAG.exec(line) ?? [];
    return !!declared && !!lookup('self', declared);
  };
  const stale = new Set(lines.flatMap((line, position) => (isStale(line) ? [position] : [])));

  // A test that covers nothing by name would count for all that it runs, so its last tag names the class instead.
  const covers = lines.flatMap((line, position) => (/@covers\b/.test(line) ? [position] : []));
  const [first] = covers;
  if (first !== undefined && covers.every((position) => stale.has(position))) {
    const line = lines[first] ?? '';
    lines[first] = line.replace(COVERAGE_TAG, (_, __, owner: string) => `@covers ${owner || defaultClass}`);
    stale.delete(first);
  }
  for (const position of stale) {
    const next = lines[position + 1] ?? '';
    if (CONTINUATION.test(next) && !lineContent(next).startsWith('@')) stale.add(position + 1);
  }
  return stale.size > 0 ? withoutLines(lines, (position) => stale.has(position)) : lines.join('\n');
}

/** `@method Smtp getTransport()` gives an inherited getter a narrower result, which the property keeps. */
function asNarrowingTag(line: string, lookup: Lookup): string | undefined {
  const [tag = '', prefix = '', type = '', name = ''] =
    /@(\w+-)?method[ \t]+(\S[^(]*?)[ \t]+(\w+)\(\)/.exec(line) ?? [];
  const member = tag ? lookup('self', name) : undefined;
  if (!member?.results || /^static\b/.test(type)) return undefined;
  const { results, property } = member;
  const classes =
    type
      .match(/[\w\\]+/g)
      ?.map(shortName)
      .filter((word) => /^[A-Z]/.test(word)) ?? [];
  const isNarrower = classes.some((word) => !results.includes(lower(word)));
  return isNarrower ? line.replace(tag, () => `@${prefix}property ${type} $${property}`) : undefined;
}
