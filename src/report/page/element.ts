import { document } from '../../../transforms/accessors/declarations/documentation.js';
import type { Node } from '../../graph/core/network.js';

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
