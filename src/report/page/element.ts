/** Strings become text nodes, so nothing from the project is ever read as markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

const PAGE_SIZE = 100;

export function span(className: string, text: string): HTMLElement {
  return element('span', { className }, text);
}

export function number(value: number): string {
  return value.toLocaleString('en');
}

/** Its body is built when it is first opened: a large project has thousands. */
export function fold(className: string, head: (Node | string)[], body: () => Node[], open = false): HTMLElement {
  const view = element('details', { className, open }, element('summary', {}, ...head));
  const fill = (): void => view.append(...body());
  if (open) fill();
  else view.addEventListener('toggle', fill, { once: true });
  return view;
}

/** Shows the first items, with a button for the next. */
export function paged<Item>(items: readonly Item[], viewOf: (item: Item, position: number) => Node): HTMLElement {
  const list = element('div');
  const showMore = (): void => {
    const shown = list.childElementCount;
    list.append(...items.slice(shown, shown + PAGE_SIZE).map((item, offset) => viewOf(item, shown + offset)));
    more.hidden = list.childElementCount >= items.length;
  };
  const more = element('button', { type: 'button', className: 'more', onclick: showMore }, 'Show more');
  showMore();
  return element('div', {}, list, more);
}
