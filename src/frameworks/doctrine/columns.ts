import type { Sink } from '../../graph/ask/reach.js';
import { isExposed, isReshaped, losesStoredData } from '../../guards/change.js';
import type { Guard } from '../../guards/guard.js';
import { suspectedIn } from '../../guards/patterns/class-evidence.js';
import { locate, type ClassInfo, type Field } from '../../project/model.js';
import { descendingFrom, reaching, showing } from '../../query/class-traces.js';
import { perProject } from '../../query/per-project.js';
import type { Project } from '../../query/project.js';
import { valuesStoredIn } from '../../query/values.js';
import { SCALAR_TYPES } from './configuration.js';
import { entities } from './entities.js';
import { columnType } from './fields.js';

/** A column that is given an object writes it as JSON, serialises it, or has a type of the project's own convert it. */

const columns = perProject((project) => {
  const layers = new Set([...entities(project).keys()].flatMap(({ ancestors }) => [...ancestors]));
  return [...layers]
    .flatMap(({ fields }) => [...fields.values()])
    .filter((field) => !SCALAR_TYPES.test(columnType(field, project) ?? 'string'));
});

function valuesOf(fields: Field[], project: Project): Sink[] {
  return fields.flatMap((field) =>
    valuesStoredIn(field, project).map((value) => ({ ...value, location: locate(field) })),
  );
}

function mayEncode({ ancestors, file }: ClassInfo): boolean {
  return (
    [...ancestors].some(({ name }) => /Json\w*Type$/.test(name)) ||
    file.facts.observations.some(({ kind }) => kind === 'json')
  );
}

const encoded = perProject((project) => {
  const types = descendingFrom(project, 'Doctrine\\DBAL\\Types\\Type', 'Doctrine\\DBAL\\Types\\JsonType');
  const hasOwnEncoder = [...types.keys()].some(mayEncode);
  const mayBeJson = (field: Field): boolean => hasOwnEncoder || /json|\*/i.test(columnType(field, project) ?? '');
  return showing(project, valuesOf(columns(project).filter(mayBeJson), project));
});

const stored = perProject((project) => {
  const serialised = columns(project).filter((field) => !/json/i.test(columnType(field, project) ?? ''));
  return reaching(project, valuesOf(serialised, project), 'stored');
});

export const columnValue: Guard = function* (change, { project }) {
  const { owner, name } = change;
  const column = `declares a column that may hold a ${owner.name}`;
  if (isExposed(change) || isReshaped(change)) {
    yield* suspectedIn('state-observed', encoded(project), owner, `${column} as JSON, and then show $${name}.`);
  }
  if (losesStoredData(change)) {
    yield* suspectedIn('serialized', stored(project), owner, `${column} in serialised form, and then lose $${name}.`);
  }
};
