import { extensionOf, isDocumentation, isInTemplateFolder } from '../facts/text/file-roles.js';
import { isInert } from '../facts/text/inert-files.js';
import type { TextFile } from '../facts/text/references.js';
import { UseShapes } from '../facts/text/use-shapes.js';
import { perProject } from './per-project.js';
import type { Project } from './project.js';

/** Any engine may use these extensions, so a reader's word on such a file is not the last. */
const PAGES = /^(?:html?|tpl)$/;
const FEEDS = /^(?:xml|json)$/;

/** What the text files that no reader understands seem to use. They are searched on first use. */
export const unanalysedUses = perProject((project) => {
  const { input, frameworks } = project;
  const uses = new UseShapes();
  for (const { file, depth } of input.searchedFiles) {
    if (!isInert(file, frameworks)) uses.search(file, depth, unreadText(file, project));
  }
  const pages = input.textFiles.filter(({ path }) => mayBeAnyTemplate(path));
  if (pages.length === 0 || hasKnownPages(project)) return uses;
  for (const page of pages) {
    if (!isInert(page, frameworks)) uses.search(page, 'foreign-tags');
  }
  return uses;
});

function unreadText(file: TextFile, project: Project): string | undefined {
  return project.frameworks.map((framework) => framework.withoutOwnTags?.(file, project)).find(Boolean);
}

function mayBeAnyTemplate(path: string): boolean {
  const extension = extensionOf(path);
  return PAGES.test(extension) ? !isDocumentation(path) : FEEDS.test(extension) && isInTemplateFolder(path);
}

function hasKnownPages(project: Project): boolean {
  return project.frameworks.some((framework) => framework.rendersPages?.(project));
}
