import type { Location } from '../../base/location.js';
import { locate } from '../../project/model.js';
import { quotes } from '../../query/literals.js';
import type { Project } from '../../query/project.js';
import type { PropertyChange } from '../change.js';
import { possible, type Evidence } from '../evidence.js';

/** An active record keeps its row in an array behind `__get` and `__set`, so a declared property hides a column. */

/** The columns are in the database, so any string that could name one counts: in a migration, a query or a key. */
export function findColumn({ owner, name }: PropertyChange, project: Project): Location | undefined {
  const quoting = [...owner.relatives].find(({ inProject, file }) => inProject && quotes(file, name));
  if (quoting) return locate(quoting);
  return project.catalogue.findMention(name, ({ kind, word }) => kind === 'string' && word === name)?.location;
}

export function hiddenAttribute(location: Location, { owner, name }: PropertyChange): Evidence {
  const message = `suggests that ${owner.name} has an attribute ${name}, which the property would hide.`;
  return possible('model-attribute', location, message);
}
