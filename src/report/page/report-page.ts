import { document } from '../../../transforms/accessors/declarations/documentation.js';
import { element } from './element.js';
import { findingView } from './finding-view.js';
import type { PageData, PageFinding } from './page-data.js';

const PAGE_SIZE = 100;

/** So few findings are shown already open. */
const MAX_OPEN = 10;
const MAX_UNFOLDED_ROWS = 5;

const data = JSON.parse(document.getElementById('data')?.textContent ?? '') as PageData;
const number = (value: number): string => value.toLocaleString('en');

function choice(
  name: string,
  everything: string,
  valuesOf: (finding: PageFinding) => string | string[],
): HTMLSelectElement {
  const values = data.findings.flatMap(valuesOf);
  const options = [...new Set(values)].sort().map((value) => element('option', { value }, value));
  return element('select', { name, ariaLabel: name }, element('option', { value: '' }, everything), ...options);
}

const search = element('input', {
  type: 'search',
  name: 'search',
  placeholder: 'Class, property, method or path',
  ariaLabel: 'search',
});
const outcome = choice('outcome', 'All outcomes', (finding) => finding.outcome);
const reason = choice('reason', 'All reasons', (finding) => finding.reasons);
const transform = choice('transform', 'All transforms', (finding) => finding.transform);
const tally = element('output');
const list = element('div', { id: 'findings' });
const more = element('button', { type: 'button', id: 'more' }, 'Show more');
let matching: PageFinding[] = [];

function matches(finding: PageFinding): boolean {
  const text = [...finding.names, finding.place].join(' ').toLowerCase();
  const words = search.value.toLowerCase().replaceAll('()', '').split(' ');
  return (
    words.every((word) => text.includes(word)) &&
    [finding.outcome, ''].includes(outcome.value) &&
    [...finding.reasons, ''].includes(reason.value) &&
    [finding.transform, ''].includes(transform.value)
  );
}

function showMore(): void {
  const shown = list.childElementCount;
  const page = matching.slice(shown, shown + PAGE_SIZE);
  list.append(...page.map((finding) => findingView(finding, matching.length <= MAX_OPEN)));
  more.hidden = list.childElementCount >= matching.length;
}

function filter(): void {
  matching = data.findings.filter(matches);
  tally.textContent = `${number(matching.length)} of ${number(data.findings.length)} findings`;
  list.replaceChildren();
  showMore();
}

function reasonRow({ name, meaning, bridged, skipped }: PageData['reasons'][number]): HTMLElement {
  const select = (): void => {
    reason.value = name;
    filter();
    list.scrollIntoView();
  };
  const sentence = meaning.split('`').map((part, position) => (position % 2 === 1 ? element('code', {}, part) : part));
  return element(
    'tr',
    {},
    element('td', {}, element('button', { type: 'button', className: 'link', onclick: select }, name)),
    ...[bridged, skipped].map((value) => element('td', { className: 'count' }, number(value))),
    element('td', {}, ...sentence),
  );
}

function fold(title: string, size: number, content: HTMLElement): HTMLElement[] {
  if (size === 0) return [];
  const summary = element('summary', {}, `${title} (${number(size)})`);
  return [element('details', { className: 'fold', open: size <= MAX_UNFOLDED_ROWS }, summary, content)];
}

function figureView({ label, value }: PageData['figures'][number]): HTMLElement {
  return element('div', {}, element('dt', {}, label), element('dd', {}, number(value)));
}

const noticeList = element('ul', {}, ...data.notices.map((notice) => element('li', {}, notice)));
const reasonHeads = ['Main reason', 'Bridged', 'Skipped', 'Meaning'].map((title) => element('th', {}, title));
const reasonTable = element('table', {}, element('tr', {}, ...reasonHeads), ...data.reasons.map(reasonRow));
document.title = data.title;
document.body.append(
  element(
    'main',
    {},
    element('h1', {}, data.title),
    element('p', { className: 'subtitle' }, data.subtitle),
    element('dl', {}, ...data.figures.map(figureView)),
    ...fold('Notices', data.notices.length, noticeList),
    ...fold('Reasons', data.reasons.length, reasonTable),
    element('div', { className: 'filters', oninput: filter }, search, outcome, reason, transform, tally),
    list,
    more,
  ),
);
more.addEventListener('click', showMore);
filter();
