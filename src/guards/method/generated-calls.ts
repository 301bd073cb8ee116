import type { Mention } from '../../project/catalogue.js';
import type { ClassInfo, Method, SourceFile } from '../../project/model.js';
import { perProject } from '../../query/per-project.js';
import type { Project } from '../../query/project.js';

/** Whether the code that a string holds can mean the method. */
export function mayBeMeantBy({ kind }: Mention, file: SourceFile, { owner, facts }: Method, project: Project): boolean {
  if (kind === 'provider') return file.classes.some((test) => test.overlaps(owner));
  if (kind === 'own-call' || kind === 'declaration') return mayHoldGeneratedCode(owner, project);
  if (kind !== 'argument-call' || facts.parameters.length > 0) return true;
  // PHP drops a surplus argument, so only a namesake that takes it shows what is meant.
  return !project.catalogue.methods.get(facts.key)?.some((namesake) => namesake.facts.parameters.length > 0);
}

/** No generated class can extend a final one, so there `$this` needs `eval`, an included file or a bound closure. */
function mayHoldGeneratedCode(owner: ClassInfo, project: Project): boolean {
  const isOpen = ({ missing, file }: ClassInfo): boolean => missing || runsText(file);
  return !owner.facts.final || [...owner.ancestors].some(isOpen) || bindsLoadedCode(project);
}

const bindsLoadedCode = perProject(({ hierarchy }) =>
  hierarchy.files.some((file) => file.facts.bindsClosures && runsText(file)),
);

function runsText({ functions }: SourceFile): boolean {
  return functions.some(({ facts }) => facts.includes);
}
