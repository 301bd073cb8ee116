import { insert, type Edit } from '../../edit/edit.js';
import type { CallSite } from '../../facts/facts.js';
import { endsLine, indentAt, isBlank, startsLine, trimBlank } from '../../php/lines.js';

const LINE_COMMENT = /(?:\/\/|#(?!\[))[^\r\n]*/g;

/**
 * Moves the line comments around a setter's argument: those before it above the statement, and one after it behind the
 * semicolon. Undefined where the call has other comments, or shares its lines with other code.
 */
export function moveComments(source: string, site: CallSite): Edit[] | undefined {
  const { start, nameStart, open, end, value } = site;
  if (!site.comments || !value || site.fluent || site.position !== 'statement') return undefined;
  const standsAlone = startsLine(source, start) && source[end] === ';' && endsLine(source, end + 1);
  if (!standsAlone || !/->\w+$/.test(source.slice(nameStart - '->'.length, open))) return undefined;
  const before = source.slice(open + 1, value.start);
  const after = source.slice(value.end, end - 1).replace(/^,/, '');
  const [closing, ...others] = after.match(LINE_COMMENT) ?? [];
  if (others.length > 0 || ![before, after].every((text) => isBlank(text.replace(LINE_COMMENT, '')))) return undefined;
  const lead = (before.match(LINE_COMMENT) ?? []).map((comment) => `${trimBlank(comment)}\n${indentAt(source, start)}`);
  return [insert(start, lead.join('')), ...(closing ? [insert(end + 1, ` ${trimBlank(closing)}`)] : [])];
}
