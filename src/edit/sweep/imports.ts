import { lower, shortName } from '../../facts/type-ref.js';
import { indentAt, nextLineStart, startsLine } from '../../php/lines.js';
import type { Imports, Name, TypeNode } from '../../php/nodes.js';
import { applyEdits } from '../apply-edits.js';
import { insert, removeLines, replace, type Edit } from '../edit.js';
import { outlineOf, type Region } from './outline.js';

const IMPORT = /^[ \t]*use[ \t][^;()]*;/gim;
const FULL_NAME = /(?<![\w\x80-\xff])(?:\\[\w\x80-\xff]+)+/g;

/** How often the name stands in the text as a word that an import could give its meaning, in code or in a comment. */
function countUses(text: string, name: string): number {
  return text.match(new RegExp(`(?<![\\w\\x80-\\xff$\\\\]|\\w->)${name}(?![\\w\\x80-\\xff])`, 'gi'))?.length ?? 0;
}

/** Most imports are plainly in use, which takes no pattern of their own to see. */
function isUsedAsSpelt(text: string, name: string): boolean {
  for (let at = text.indexOf(name, 1); at >= 0; at = text.indexOf(name, at + 1)) {
    if (/[ \n(?[|]/.test(text.charAt(at - 1)) && /[ \n(:;,)]/.test(text.charAt(at + name.length))) return true;
  }
  return false;
}

/** Removes the imports whose last use went with the edits. One that was unused before is not theirs to remove. */
export function dropUnusedImports(before: string, after: string): string {
  const code = after.replace(IMPORT, '');
  const hasGone = (name: string): boolean =>
    !isUsedAsSpelt(code, name) && countUses(code, name) === 0 && countUses(before, name) > countUses(after, name);
  const lastWords = (after.match(IMPORT) ?? []).join('').match(/[\w\x80-\xff]+(?=[ \t\r\n]*[,;}])/g) ?? [];
  const suspects = new Set(lastWords.filter(hasGone));
  if (suspects.size === 0) return after;

  // A class takes in a trait with the same keyword, and that is a use.
  const imports = outlineOf(after).regions.flatMap((region) => region.imports);
  const importText = imports.map(({ start, end }) => after.slice(start, end)).join('');
  const unused = [...suspects].filter((name) => countUses(after, name) === countUses(importText, name));
  return applyEdits(
    after,
    imports.flatMap((statement) => withoutItems(after, statement, unused)),
  );
}

function withoutItems(source: string, statement: Imports, unused: string[]): Edit[] {
  const goes = statement.items.map(({ name, alias = shortName(name) }) => unused.includes(alias));
  if (!goes.includes(true)) return [];
  if (!goes.includes(false)) return [removeLines(statement)];
  const text = source.slice(statement.start, statement.end);
  const [, head, list, tail] =
    /^([^{]*\{[ \t\r\n]*|use[ \t]+(?:(?:function|const)[ \t]+)?)([^]*?)([, \t\r\n}]*;)$/i.exec(text) ?? [];
  if (list === undefined || /[/#]/.test(text)) return [];
  const separator = /,[ \t\r\n]*/.exec(list)?.[0] ?? ', ';
  const kept = list.split(/,[ \t\r\n]*/).filter((_, position) => !goes[position]);
  const [only = ''] = kept;
  const isLeftAlone = kept.length === 1 && head?.includes('{') && !/^(?:function|const)\b/i.test(only);
  if (isLeftAlone) return [replace(statement, `${head?.replace(/[ \t]*\{[^]*/, '')}${only};`)];
  return [replace(statement, `${head}${kept.join(separator)}${tail}`)];
}

/** Imports the classes that the edits name in full in a declaration, unless the file spells them so itself. */
export function importNewNames(before: string, after: string, written: string): string {
  const fresh = [...new Set(written.match(FULL_NAME))].filter((name) => !before.match(FULL_NAME)?.includes(name));
  return fresh.reduce(importName, after);
}

function importName(source: string, fullName: string): string {
  const [region, ...others] = outlineOf(source).regions;
  if (!region || others.length > 0) return source;
  const short = shortName(fullName);
  const uses = declaredNames(region).filter(({ text }) => text === fullName);
  if (uses.length === 0 || isTaken(short, source, region)) return source;
  const addition = addImport(source, region, fullName.slice(1));
  return addition ? applyEdits(source, [addition, ...uses.map((use) => replace(use, short))]) : source;
}

/** An import would change what the name means where the file uses it already. Prose does not count. */
function isTaken(name: string, source: string, { names }: Region): boolean {
  const withoutProse = source.replace(/^[ \t]*(?:\/\*\*|\*|\/\/) [^@\n]*$/gm, (line) =>
    /\*\/./.test(line) ? line : '',
  );
  return countUses(withoutProse, name) > 0 || names.class(name) !== names.declared(name);
}

/** The names in the types of properties and parameters, and in the attributes of classes. */
function declaredNames({ classes }: Region): Name[] {
  const types = classes
    .flatMap(({ members }) => members)
    .flatMap((member) => {
      if (member.kind === 'method') return member.parameters.map(({ type }) => type);
      return member.kind === 'propertyDeclaration' ? [member.type] : [];
    });
  const attributes = classes.flatMap((declaration) => declaration.attributes).flatMap((group) => group.attributes);
  return [...types.flatMap(namesIn), ...attributes.map(({ name }) => name)];
}

function namesIn(type: TypeNode | undefined): Name[] {
  if (!type) return [];
  if (type.kind === 'name') return [type];
  return type.kind === 'nullableType' ? namesIn(type.type) : type.types.flatMap(namesIn);
}

/** In alphabetical order. A global class is imported only where the file imports others. */
function addImport(source: string, { imports, names }: Region, name: string): Edit | undefined {
  const siblings = imports.filter(({ items, start }) => items[0]?.of === 'class' && startsLine(source, start));
  const isGlobal = (other: string): boolean => !other.includes('\\');
  if (isGlobal(name) && !names.context.imports.some(([, other]) => isGlobal(other))) return undefined;
  const sortKey = (other = ''): string => lower(other).replaceAll('\\', ' ');
  const next = siblings.find(({ items }) => sortKey(items[0]?.name) > sortKey(name));
  if (next) return insert(next.start, `use ${name};\n${indentAt(source, next.start)}`);
  const last = siblings.at(-1);
  if (last) return insert(nextLineStart(source, last.end), `${indentAt(source, last.start)}use ${name};\n`);
  const header = names.namespace && /^namespace [\w\\]+;(?=\r?$)/m.exec(source);
  return header ? insert(header.index + header[0].length, `\n\nuse ${name};`) : undefined;
}
