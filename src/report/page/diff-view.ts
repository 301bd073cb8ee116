import { element } from './element.js';
import type { ContextRow, DiffRow, PageFile } from './page-data.js';

export function fileView({ path, hunks }: PageFile): HTMLElement {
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
