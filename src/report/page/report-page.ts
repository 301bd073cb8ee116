import { element, fold, number, span } from './element.js';
import { foldersView } from './folder-view.js';
import type { PageClass, PageData, PageFinding, PageStep } from './page-data.js';

const data = JSON.parse(document.getElementById('data')?.textContent ?? '') as PageData;
const findings = data.classes.flatMap((view) => view.findings);

function choice(name: string, valuesOf: (finding: PageFinding) => string | string[]): HTMLSelectElement {
  const counts = new Map<string, number>();
  for (const value of findings.flatMap(valuesOf)) counts.set(value, (counts.get(value) ?? 0) + 1);
  const options = [...counts]
    .sort(([, a], [, b]) => b - a)
    .map(([value, total]) => element('option', { value }, `${value} (${number(total)})`));
  return element('select', { name, ariaLabel: name }, element('option', { value: '' }, `All ${name}s`), ...options);
}

const search = element('input', {
  type: 'search',
  name: 'search',
  placeholder: 'Class, property, method or path',
  ariaLabel: 'search',
});
const outcome = choice('outcome', (finding) => finding.outcome);
const reason = choice('reason', (finding) => finding.reasons);
const tally = element('output');
const list = element('div', { id: 'findings' });

function filter(): void {
  const words = search.value.toLowerCase().replaceAll('()', '').split(' ');
  const matches = (finding: PageFinding): boolean =>
    words.every((word) => finding.words.includes(word)) &&
    [finding.outcome, ''].includes(outcome.value) &&
    [...finding.reasons, ''].includes(reason.value);
  const having = (isMeantToStay: boolean): PageClass[] =>
    data.classes
      .map((view) => ({
        ...view,
        findings: view.findings.filter((each) => each.isMeantToStay === isMeantToStay && matches(each)),
      }))
      .filter((view) => view.findings.length > 0);
  const candidates = having(false);
  const changing = candidates.filter(({ files }) => files.length > 0);
  const held = candidates.filter(({ files }) => files.length === 0);
  const staying = having(true).map((view) => ({ ...view, total: 0, files: [] }));
  const isFiltered = search.value + outcome.value + reason.value !== '';
  tally.textContent = `${number(findings.filter(matches).length)} of ${number(findings.length)} findings`;
  list.replaceChildren(
    element('p', { className: 'subtitle' }, data.meanings[reason.value] ?? ''),
    ...section(data.applied ? 'Classes that changed' : 'Classes that will change', changing, true, true),
    ...section('Classes with no change', held, isFiltered || changing.length === 0, isFiltered),
    ...section(
      'Classes with methods that are meant to stay',
      staying,
      isFiltered && candidates.length === 0,
      isFiltered,
    ),
  );
}

function section(title: string, classes: PageClass[], isOpen: boolean, opensFirst: boolean): HTMLElement[] {
  if (classes.length === 0) return [];
  return [fold('part', [`${title} (${number(classes.length)})`], () => [foldersView(classes, opensFirst)], isOpen)];
}

function stepView({ title, frees, details }: PageStep, position: number): HTMLElement {
  const head = [span('badge converted', `frees ${number(frees)}`), `${position + 1}. ${title}`];
  return fold('row step', head, () => [element('p', { className: 'explanation' }, details.join('\n'))]);
}

function figureView({ label, value }: PageData['figures'][number]): HTMLElement {
  return element('div', {}, element('dt', {}, label), element('dd', {}, number(value)));
}

const { title, subtitle, figures, notices, steps } = data;
const noticeList = (): HTMLElement[] => [element('ul', {}, ...notices.map((notice) => element('li', {}, notice)))];
document.title = title;
document.body.append(
  element(
    'main',
    {},
    element('h1', {}, title),
    element('p', { className: 'subtitle' }, subtitle),
    element('dl', {}, ...figures.map(figureView)),
    ...(notices.length > 0 ? [fold('part', [`Notices (${number(notices.length)})`], noticeList)] : []),
    ...(steps.length > 0 ? [fold('part', ['Steps that free more, in order'], () => steps.map(stepView), true)] : []),
    element('div', { className: 'filters', oninput: filter }, search, outcome, reason, tally),
    list,
  ),
);
filter();
