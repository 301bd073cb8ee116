import { descendingFrom, type ClassTraces } from '../../query/class-traces.js';
import { perProject } from '../../query/per-project.js';
import type { Project } from '../../query/project.js';
import { isExposed } from '../change.js';
import type { Guard, GuardSet, MethodGuard } from '../guard.js';
import { suspectedIn, tracedIn } from './class-evidence.js';
import { filledClassGuard } from './outside-writes.js';

/** A kind of class whose members a framework lists, without any code that names them. */
export interface Convention {
  /** With its article. */
  kind: string;
  classes: (project: Project) => ClassTraces;
  /** What becomes of a public property. */
  exposure?: string;
  /** The only properties to which that happens. */
  names?: ReadonlySet<string>;
  /** The methods that it may call. */
  calls?: RegExp;
  /** It assigns to public properties. */
  fills?: true;
}

/** The classes below these, for a convention. */
export function below(...ancestors: string[]): (project: Project) => ClassTraces {
  return perProject((project) => descendingFrom(project, ...ancestors));
}

export function conventionGuards(...conventions: Convention[]): Omit<GuardSet, 'ties'> {
  const fillers = conventions.filter(({ fills }) => fills).map(({ classes }) => filledClassGuard(classes));
  return { guards: [...conventions.map(exposureGuard), ...fillers], methodGuards: conventions.map(callGuard) };
}

function exposureGuard({ kind, classes, exposure, names }: Convention): Guard {
  return function* (change, { project }) {
    const { owner, name } = change;
    const isRead = exposure !== undefined && (names?.has(name) ?? true);
    if (!isRead || !(isExposed(change) || change.getHook)) return;
    yield* tracedIn(
      'public-state',
      classes(project),
      owner,
      (would) => `declares ${kind}, where a public $${name} ${would} be ${exposure}.`,
    );
  };
}

function callGuard({ kind, classes, calls }: Convention): MethodGuard {
  return function* ({ owner, facts }, _, { project }) {
    if (facts.visibility !== 'public' || !calls?.test(facts.name)) return;
    const message = `declares ${kind}, whose ${facts.name}() the framework may find by name.`;
    yield* suspectedIn('component-accessor', classes(project), owner, message);
  };
}
