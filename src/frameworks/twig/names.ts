import type { TextFile } from '../../facts/text/references.js';

/** No loader adds a double extension, so such a template is always named with it. */
const IN_FULL = /\.\w+\.twig$/;
const QUOTED = /(?<=['"])[\w@:./-]{1,200}\.twig(?=['"])/g;
const INCLUDE = /(?:\{%[-~]?\s*(?:include|embed|extends)\s|\binclude\()/;
const LONE_NAME = /\s*(['"])[\w@:./-]+\.twig\1\s*(?:[-~]?%\}|[,)]|with\b|only\b|ignore\b)/;
const COMPUTED_INCLUDE = new RegExp(`${INCLUDE.source}(?!${LONE_NAME.source})`);
const COMPONENT = /\{%[-~]?\s*component\s|\bcomponent\(|<twig:/;

/** What follows a namespace, a bundle or a computed part is the end of the template's path. */
export function namesTemplate(name: string, path: string): boolean | undefined {
  if (!IN_FULL.test(path)) return undefined;
  return IN_FULL.test(name) ? path.endsWith(name.replace(/^(?:@[^/]*|.*[:*]|\.+(?=\/))/, '')) : undefined;
}

export function templatesNamedIn({ path, text }: TextFile): string[] | undefined {
  if (!IN_FULL.test(path) || COMPUTED_INCLUDE.test(text) || COMPONENT.test(text)) return undefined;
  return text.match(QUOTED) ?? [];
}
