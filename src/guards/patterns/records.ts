import type { Location } from '../../base/location.js';
import { locate } from '../../project/model.js';
import { quotes } from '../../query/literals.js';
import type { Project } from '../../query/project.js';
import type { PropertyChange } from '../change.js';
import { possible, type Evidence } from '../evidence.js';

/** An active record keeps its row in an array behind `__get` and `__set`, so a declared property hides a column. */

/** The columns are in the database, so any string that could name one counts: in a migration, a query or a key. */
export function columnsLike({ owner, name }: PropertyChange, project: Project): Location[] {
  const quoting = [...owner.relatives].filter(({ inProject, file }) => inProject && quotes(file, name));
  const mentions = project.catalogue.mentionsOf(
    name,
    ({ kind, word }, file) => kind === 'string' && word === name && !quoting.some((relative) => relative.file === file),
  );
  return [...quoting.map((relative) => locate(relative)), ...mentions.map(({ location }) => location)];
}

export function hiddenAttribute(location: Location, { owner, name }: PropertyChange): Evidence {
  const message = `suggests that ${owner.name} may have an attribute ${name}, which the property would hide.`;
  return possible('model-attribute', location, message);
}
