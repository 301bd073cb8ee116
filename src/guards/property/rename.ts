import { lower } from '../../facts/type-ref.js';
import { locate, type Use } from '../../project/model.js';
import type { Project } from '../../query/project.js';
import { isRenamed, type PropertyChange } from '../change.js';
import { blocked } from '../evidence.js';
import type { Guard } from '../guard.js';

/** Whether the use means one of the change's declarations on every object that it can meet. */
function isCertain(use: Use, { declarations }: PropertyChange, project: Project): boolean {
  const { owner } = use.scope;
  if (use.facts.own && use.facts.name) return declarations.some((field) => owner?.is(field.owner));
  return project.fieldsOf(use)?.every((field) => declarations.includes(field)) ?? false;
}

/** A field can be renamed when every use of it can be found and edited. */
export const renamable: Guard = (change, context) => {
  const { field, owner } = change;
  if (!field || !isRenamed(change)) return undefined;
  const { project } = context;
  const { name } = field.facts;
  if (field.facts.promoted) {
    return blocked('rename', locate(field), `promotes $${name}, whose name is also a parameter's.`);
  }
  if (field.facts.annotations?.some((annotation) => !annotation.startsWith('@'))) {
    return blocked('rename', locate(field), `annotates $${name}, so a framework may know it by name.`);
  }
  const rival = [`get${lower(name)}`, ...(/^(?:is|has)/.test(name) ? [lower(name)] : [])]
    .flatMap((key) => owner.implementations(key))
    .find((method) => !change.replaced.includes(method) && !change.hookBodies.includes(method));
  if (rival) {
    return blocked(
      'rename',
      locate(rival),
      `declares ${rival.facts.name}(), which has the first claim to the name $${name}.`,
    );
  }
  const mention = project.catalogue.findMention(
    name,
    ({ word }, file) =>
      word === name &&
      (field.facts.visibility !== 'private' ||
        name.startsWith('_') ||
        file === field.file ||
        file.facts.bindsClosures === true),
  );
  if (mention) return blocked('rename', mention.location, `has the name ${name} in a string.`);
  const uses = project.usesOf(field);
  const unsure = uses.find((use) => !isCertain(use, change, project));
  if (unsure) {
    return blocked('rename', locate(unsure), `may or may not mean $${name}, so it cannot be renamed with it.`);
  }
  const outside = uses.find(({ file }) => !context.isEditable(file.path) || file.facts.ignored);
  return outside && blocked('outside-paths', locate(outside), `uses $${name}, and would have to change too.`);
};
