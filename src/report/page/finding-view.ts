import { element } from './element.js';
import type { ContextRow, DiffRow, PageFile, PageFinding } from './page-data.js';

/** The body is built when it is first opened: a large project has thousands. */
export function findingView(finding: PageFinding, open: boolean): HTMLElement {
  const summary = element(
    'summary',
    {},
    element('span', { className: `badge ${finding.outcome}` }, finding.outcome),
    element('code', { className: 'subject' }, finding.subject),
    element('span', { className: 'reasons' }, finding.reasons.join(', ')),
    element('span', { className: 'place' }, finding.place),
  );
  const view = element('details', { className: 'finding', open }, summary);
  const fill = (): void => {
    const explanation = [`${finding.transform}: ${finding.verdict}`, ...finding.details].join('\n');
    view.append(element('p', { className: 'explanation' }, explanation), ...finding.files.map(fileView));
  };
  if (open) fill();
  else view.addEventListener('toggle', fill, { once: true });
  return view;
}

function fileView({ path, hunks }: PageFile): HTMLElement {
  const columns = ['line', '', 'line', ''].map((className) => element('col', { className }));
  const table = element(
    'table',
    { className: 'diff' },
    element('caption', {}, path),
    element('colgroup', {}, ...columns),
  );
  for (const rows of hunks) {
    const body = table.appendChild(element('tbody'));
    for (const row of rows) body.append(rowView(row));
  }
  return table;
}

function rowView([oldLine, oldText, newLine, newText]: DiffRow | ContextRow): HTMLElement {
  const isContext = newText === undefined;
  const side = (line: number, text: string, tag: 'del' | 'ins'): HTMLElement[] => {
    const changeClass = line === 0 ? 'absent' : tag;
    const className = isContext ? '' : changeClass;
    const content = className === tag ? element(tag, {}, text) : text;
    return [
      element('td', { className: `line ${className}` }, line === 0 ? '' : String(line)),
      element('td', { className }, content),
    ];
  };
  return element('tr', {}, ...side(oldLine, oldText, 'del'), ...side(newLine, newText ?? oldText, 'ins'));
}
