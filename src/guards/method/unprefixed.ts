import { append } from '../../base/maps.js';
import { isInert } from '../../facts/text/inert-files.js';
import { methodLikeWords } from '../../facts/text/method-like-words.js';
import { locateText, type Reference } from '../../facts/text/references.js';
import { hasAccessorPrefix, lower } from '../../facts/type-ref.js';
import { perProject } from '../../query/per-project.js';
import { possible } from '../evidence.js';
import type { MethodGuard } from '../guard.js';

/** The places of each of the project's method names in a text file, by lower-case name. */
const methodsInText = perProject(({ input, frameworks, catalogue }) => {
  const found = new Map<string, Reference[]>();
  const searched = input.searchedFiles.filter(({ depth }) => depth === 'everything').map(({ file }) => file);
  for (const file of [...input.textFiles, ...searched]) {
    for (const { name, offset } of isInert(file, frameworks) ? [] : methodLikeWords(file.text)) {
      if (catalogue.methods.has(lower(name))) append(found, lower(name), { file, offset, name });
    }
  }
  return found;
});

/** The readers of templates and configuration know a method by its prefix, so they pass over `name`. */
export const unprefixedInText: MethodGuard = ({ facts }, _, { project }) => {
  if (!project.input.unprefixed || hasAccessorPrefix(facts.name)) return [];
  const references = methodsInText(project).get(facts.key) ?? [];
  return references.map((reference) => possible('named-in-text', locateText(reference), `may call ${facts.name}().`));
};
