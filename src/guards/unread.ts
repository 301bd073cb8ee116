import type { Flow } from '../graph/ask/observers.js';
import { locate, type ClassInfo } from '../project/model.js';
import type { Project } from '../query/project.js';
import { isExposed, isReshaped, losesStoredData } from './change.js';
import { possible, suspected, type Evidence } from './evidence.js';
import type { Guard, MethodGuard } from './guard.js';
import { flowsShowing, showsProperties } from './property/observed.js';
import { isNeverSerialised } from './property/serialisation.js';

/** Code that cannot be read may list, store and call by name whatever it is given. */

function handedOver(flow: Flow, consequence: string): Evidence {
  return suspected(
    'unread-code',
    flow,
    `hands a ${flow.class.name} to ${flow.by}, which is not read and may ${consequence}.`,
  );
}

function* flowsToUnread(owner: ClassInfo, { observers }: Project): Generator<Flow> {
  yield* observers.all('unread', owner);
  yield* observers.all('absent', owner);
}

export const listedUnread: Guard = function* (change, { project }) {
  const { owner, name, field } = change;
  if (owner.facts.form === 'interface' || !(isExposed(change) || isReshaped(change))) return;
  const isStored = losesStoredData(change) && !isNeverSerialised(owner);
  const consequence = isStored ? `have stored $${field?.facts.name}` : `see $${name}`;
  for (const flow of flowsToUnread(owner, project)) {
    if (isStored || showsProperties(flow.class)) yield handedOver(flow, consequence);
  }
  for (const flow of flowsShowing(['lost'], owner, project)) yield handedOver(flow, consequence);
  if (project.isPublished(owner) && (isStored || owner.family.some(showsProperties))) {
    yield possible(
      'unread-code',
      locate(owner),
      `publishes ${owner.name} to code that is not read and may ${consequence}.`,
    );
  }
};

export const calledUnread: MethodGuard = function* ({ owner, facts }, _, { project }) {
  if (facts.visibility !== 'public') return;
  for (const flow of flowsToUnread(owner, project)) yield handedOver(flow, `call ${facts.name}()`);
};
