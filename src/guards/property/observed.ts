import { shortName } from '../../facts/type-ref.js';
import type { Flow } from '../../graph/ask/observers.js';
import type { SinkKind } from '../../graph/ask/sinks.js';
import type { ClassInfo, SourceFile } from '../../project/model.js';
import { literalsOf } from '../../query/literals.js';
import type { Project } from '../../query/project.js';
import { mayShow, mostGuessesToShow } from '../../query/shown-state.js';
import { isExposed, isReshaped } from '../change.js';
import { possible, traced, type Evidence } from '../evidence.js';
import type { Guard } from '../guard.js';
import type { Reason } from '../reasons/index.js';

/**
 * Guards against code that looks at the object from outside, and would see that a property is new, public or
 * hooked.
 */

/** `effect` continues "which would". */
export function seen(reason: Reason, flow: Flow, effect: string): Evidence {
  return traced(reason, flow, (would) => `hands a ${flow.class.name} to ${flow.by}, which ${would} ${effect}.`);
}

/** The flows to code that only shows an object's state.  */
export function* flowsShowing(
  kinds: SinkKind[],
  owner: ClassInfo,
  { observers }: Project,
  name?: string,
): Generator<Flow> {
  for (const kind of kinds) {
    for (const flow of observers.all(kind, owner, name, mostGuessesToShow)) {
      if (kind === 'foreach' && flow.class.isA('Traversable')) continue;
      if (mayShow(flow)) yield flow;
    }
  }
}

/** `json_encode`, `get_object_vars` and `foreach` list the properties that their scope can see, and run get hooks. */
export const listed: Guard = function* (change, { project }) {
  const { owner, field, name } = change;
  if (owner.facts.form === 'interface' || !(isExposed(change) || isReshaped(change))) return;
  const seesField = ({ inside }: Flow): boolean =>
    !!inside && !!field && (field.facts.visibility !== 'private' || inside.sharesScopeWith(field.owner));
  for (const flow of flowsShowing(['json', 'walk', 'vars', 'foreach'], owner, project)) {
    if (isReshaped(change) || !seesField(flow)) yield seen('state-observed', flow, `now see $${name}`);
  }
  for (const flow of isExposed(change) || change.getHook ? flowsShowing(['column'], owner, project, name) : []) {
    yield seen('state-observed', flow, `now see $${name}`);
  }
};

/**
 * Casts and dumps show storage, with each name marked by its visibility. `var_export` runs hooks, and shows no
 * visibility.
 */
export const dumped: Guard = function* (change, { project }) {
  const { owner, field, name } = change;
  const storageDiffers = field !== undefined && isExposed(change);
  const differs = ({ by }: Flow): boolean =>
    by.startsWith('var_export') ? isReshaped(change) || change.setHook : storageDiffers;
  for (const flow of flowsShowing(storageDiffers ? ['cast', 'serialized-text', 'dump'] : ['dump'], owner, project)) {
    if (differs(flow)) yield seen('state-observed', flow, `show $${name} differently`);
  }
};

/** Stored data and the expected output of a dump hold each name with its visibility. */
export const speltOut: Guard = (change, { project }) => {
  const { field, owner } = change;
  if (!field || !isExposed(change)) return [];
  const { name } = field.facts;
  const mentions = project.catalogue.mentionsOf(`\0${name}`, (_, file) => hasWordFor(file, owner));
  const message = `spells out $${name} with its visibility, and may be a dump or stored data.`;
  return mentions.map(({ location }) => possible('state-observed', location, message));
};

function hasWordFor(file: SourceFile, { family }: ClassInfo): boolean {
  const { words } = literalsOf(file);
  return family.some(({ name }) => words.some((word) => word.includes(shortName(name))));
}
