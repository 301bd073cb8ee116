import { breakBefore } from '../../edit/class-style.js';
import { insert, replace, type Copy, type Edit, type Part } from '../../edit/edit.js';
import type { CallSite, FluentLink } from '../../facts/facts.js';
import { indentAt, startsLine, trimBlank } from '../../php/lines.js';
import type { Span } from '../../php/nodes.js';
import type { Project } from '../../query/project.js';
import { callsParentHook, defaultArgument, type AccessorCall } from './accessor-call.js';
import { moveComments } from './argument-comments.js';

/** Turns a call that has passed its checks into a property access. */
export function rewriteCall(accessorCall: AccessorCall, project: Project): Edit[] {
  const { call, site } = accessorCall;
  const { name } = accessorCall.property;
  const isSetter = call.facts.name.startsWith('set');
  if (callsParentHook(accessorCall)) {
    return [replace({ start: site.nameStart, end: site.open }, `$${name}::${isSetter ? 'set' : 'get'}`)];
  }
  const isStatic = call.facts.form === 'static';
  const span = { start: isStatic ? site.start : site.nameStart, end: site.end };
  const access = isStatic ? `$this->${name}` : name;
  if (!isSetter) {
    // `$o->task()` would call a method.
    return site.position === 'callee'
      ? [insert(site.start, '('), replace(span, `${access})`)]
      : [replace(span, access)];
  }
  const source = project.input.source(call.file.path);
  const value: Part[] = site.value
    ? carriedValue(source, site, site.value)
    : [defaultArgument(accessorCall, project) ?? ''];
  const layout = site.fluent ? cutChain(source, site.fluent) : joinLines(source, site);
  return [replace(span, `${access} = `, ...value), ...layout, ...(moveComments(source, site) ?? [])];
}

/** A variable and the assignment to its property share a line, where the setter had one of its own. */
function joinLines(source: string, { start, nameStart }: CallSite): Edit[] {
  const [, receiver] = /^(\$\w+(?:->\w+)*)[ \t\r]*\n[ \t]*->$/.exec(source.slice(start, nameStart)) ?? [];
  return receiver ? [replace({ start: start + receiver.length, end: nameStart - '->'.length })] : [];
}

/** An argument that stood on lines of its own moves up to the `=`, and its later lines move left with it. */
function carriedValue(source: string, site: CallSite, value: NonNullable<CallSite['value']>): Part[] {
  const from = indentAt(source, startsLine(source, value.start) ? value.start : site.nameStart);
  const to = indentAt(
    source,
    site.fluent?.statement ?? (joinLines(source, site).length > 0 ? site.start : site.nameStart),
  );
  const copy: Copy = {
    start: value.start,
    end: value.end,
    verbatim: value.verbatim,
    reindent: from === to ? undefined : { from, to },
  };
  return value.loose ? ['(', copy, ')'] : [copy];
}

/** Every setter of a chain words a cut the same way, so the edits of any set of findings fit together. */
function cutChain(source: string, link: FluentLink): Edit[] {
  const { subject: root, variable, statement, cuts, dropped, resumed } = link;
  const separator = `;${breakBefore(source, statement)}`;
  const subject = variable ?? root;
  const made = { start: root.start + 1, end: root.end - 1 };
  const naming = [
    replace({ start: root.start, end: made.start }, `${variable} = `),
    replace({ start: made.end, end: root.end }, separator, subject),
  ];
  return [
    ...(variable ? naming : []),
    ...dropped.map((span) => replace(span)),
    ...cuts.map((gap) => replace(gap, withComments(source, gap, statement) ?? separator, subject)),
    ...(resumed ? [insert(resumed.at, separator + resumed.opening, subject)] : []),
  ];
}

/** The end of a statement, with the comments that stood between two links of the chain. */
function withComments(source: string, gap: Span, statement: number): string | undefined {
  const [closing = '', ...lines] = source.slice(gap.start, gap.end).split('\n').map(trimBlank);
  const comments = lines.filter(Boolean).map((line) => (line.startsWith('*') ? ` ${line}` : line));
  if (!closing && comments.length === 0) return undefined;
  return [closing ? `; ${closing}` : ';', ...comments, ''].join(`\n${indentAt(source, statement)}`);
}
