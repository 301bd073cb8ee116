import { fileView } from './diff-view.js';
import { element, fold, number, paged, span } from './element.js';
import type { PageClass, PageFinding } from './page-data.js';

/** Folders are open until they show so many classes. */
const OPEN_CLASSES = 60;

/** So few findings or files are shown already open. */
const FEW = 3;

/** The classes by folder. With `opensFirst`, the first class shows its findings and its diff. */
export function foldersView(classes: readonly PageClass[], opensFirst: boolean): HTMLElement {
  const folders = new Map<string, PageClass[]>();
  for (const view of classes) {
    if (!folders.get(view.folder)?.push(view)) folders.set(view.folder, [view]);
  }
  let room = OPEN_CLASSES;
  return paged([...folders], ([folder, members]) => {
    const isOpen = room > 0;
    room -= members.length;
    const head = [
      element('code', { className: 'subject' }, `${folder}/`),
      span('aside', counted(members.length, 'class', 'classes')),
      ...progressView(members),
    ];
    const isShown = (member: PageClass): boolean => opensFirst && (member === classes[0] || classes.length <= FEW);
    return fold('row folder', head, () => [paged(members, (member) => classView(member, isShown(member)))], isOpen);
  });
}

function counted(total: number, one: string, many: string): string {
  return `${number(total)} ${total === 1 ? one : many}`;
}

function progressView(classes: readonly PageClass[]): HTMLElement[] {
  const [value = 0, max = 0] = (['converted', 'total'] as const).map((key) =>
    classes.reduce((sum, view) => sum + view[key], 0),
  );
  if (max === 0) return [];
  return [span('aside share', `${number(value)} of ${number(max)}`), element('progress', { max, value })];
}

function classView(view: PageClass, isOpen: boolean): HTMLElement {
  const { name, findings, files } = view;
  const head = [
    element('code', { className: 'subject', title: name }, name.replace(/.*\\/, '')),
    span('aside', files.length > 0 ? counted(files.length, 'file', 'files') : ''),
    ...progressView([view]),
  ];
  const body = (): HTMLElement[] => [
    paged(findings, (finding) => findingView(finding, findings.length === 1)),
    ...files.slice(0, FEW).map(fileView),
    ...(files.length > FEW
      ? [
          fold('row', [counted(files.length - FEW, 'more file', 'more files')], () => [
            paged(files.slice(FEW), fileView),
          ]),
        ]
      : []),
  ];
  return fold('row class', head, body, isOpen);
}

function findingView({ member, outcome, reasons, details }: PageFinding, isOpen: boolean): HTMLElement {
  const head = [span(`badge ${outcome}`, outcome), element('code', {}, member), span('aside', reasons.join(', '))];
  return fold('row finding', head, () => [element('p', { className: 'explanation' }, details.join('\n'))], isOpen);
}
