import { inFile, removeLines, replace, type FileEdit } from '../../edit/edit.js';
import { lower } from '../../facts/type-ref.js';
import { lineContent, printDocblock, readDocblock, splitType, withoutLines } from '../../php/docblock.js';
import { trimBlank } from '../../php/lines.js';
import type { ClassInfo } from '../../project/model.js';
import type { Project } from '../../query/project.js';
import { classNode } from '../specialiser/syntax.js';
import { addParagraph, docTypeParts } from './doc-text.js';

/** `@property` and `@method` tags, which a real property replaces. A method is named in lower case with `()`. */

export interface Tag {
  member: string;
  type: string;
  prose: string;
  /** The lines of the docblock that it takes. */
  lines: [from: number, to: number];
}

const OPENING = /^[ \t]*(?:\/\*\*|\*)?[ \t]*@([\w\\-]+)/;

const LONGEST_PROSE = 72;

function docOf(project: Project, owner: ClassInfo): { start: number; end: number; lines: string[] } | undefined {
  const doc = owner.facts.tagged ? classNode(project, owner)?.doc : undefined;
  return (
    doc && {
      start: doc.start,
      end: doc.end,
      lines: project.input.source(owner.file.path).slice(doc.start, doc.end).split('\n'),
    }
  );
}

/** A tag wraps its text in a narrow column. The property's docblock has room for it on one line. */
function unwrapped(prose: string): string {
  const line = prose.replace(/[ \t]*\n[ \t]*(?=[a-zA-Z(])/g, ' ');
  return line.length <= LONGEST_PROSE ? line : prose;
}

export function tagsOf(project: Project, owner: ClassInfo): Tag[] {
  const lines = docOf(project, owner)?.lines ?? [];
  return lines.flatMap((line, from): Tag[] => {
    const name = OPENING.exec(line)?.[1]?.replace(/^(?:psalm|phpstan)-/, '') ?? '';
    if (!/^(?:property(?:-read|-write)?|method)$/.test(name)) return [];
    let to = from + 1;
    while (to < lines.length && lineContent(lines[to] ?? '') && !OPENING.test(lines[to] ?? '')) to++;
    const text = lines
      .slice(from, to)
      .map(lineContent)
      .join('\n')
      .replace(/^@[\w-]+[ \t]*/, '');
    const [type, rest] = name === 'method' && /^\w+\(/.test(text) ? ['', text] : splitType(text);
    const pattern = name === 'method' ? /^(\w+)[ \t]*\([^)]*\)([^]*)$/ : /^\$([\w\x80-\xff]+)([^]*)$/;
    const [, written, prose = ''] = pattern.exec(rest) ?? [];
    if (written === undefined) return [];
    const member = name === 'method' ? `${lower(written)}()` : written;
    return [{ member, type, prose: unwrapped(trimBlank(prose)), lines: [from, to] }];
  });
}

/** Removes the tags of the members, and the docblock if nothing else is in it. */
export function removeTags(project: Project, owner: ClassInfo, members: ReadonlySet<string>): FileEdit[] {
  const doc = docOf(project, owner);
  const gone = tagsOf(project, owner).filter(({ member }) => members.has(member));
  if (!doc || gone.length === 0) return [];
  const rest = withoutLines(doc.lines, (at) => gone.some(({ lines: [from, to] }) => at >= from && at < to));
  return inFile(owner.file.path, [rest ? replace(doc, rest) : removeLines(doc)]);
}

/** The property's docblock with what the tags said, or nothing where that adds nothing. */
export function docWithTags(
  own: string | undefined,
  tags: readonly Tag[],
  declaredType: string | undefined,
): string[] | undefined {
  const doc = own ? readDocblock(own) : { prose: '', tags: [] };
  const before = JSON.stringify(doc);
  for (const { prose } of tags) {
    if (prose && !JSON.stringify(doc).includes(JSON.stringify(prose).slice(1, -1))) {
      addParagraph(doc, prose);
    }
  }
  const type = tags.findLast(
    ({ member, type: stated }) => stated && !member.startsWith(member.endsWith('()') ? 'set' : '('),
  )?.type;
  const saysMore =
    type && type !== 'mixed' && docTypeParts(type).join('|') !== docTypeParts(declaredType ?? '').join('|');
  if (saysMore && !doc.tags.some(({ name }) => name === 'var')) {
    doc.tags.unshift({ name: 'var', text: type });
  }
  return JSON.stringify(doc) === before ? undefined : printDocblock(doc);
}
