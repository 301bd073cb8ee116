import type { Flow, GuessLimit } from '../graph/ask/observers.js';
import { SEVERAL } from '../graph/core/network.js';
import { locate, type ClassInfo } from '../project/model.js';
import type { Project } from '../query/project.js';
import { mayShow, mostGuessesToShow, showsProperties } from '../query/shown-state.js';
import { isExposed, isReshaped, losesStoredData } from './change.js';
import { possible, suspected, type Evidence } from './evidence.js';
import type { Guard, MethodGuard } from './guard.js';
import { isNeverSerialised } from './property/serialisation.js';

/** Code that cannot be read may list, store and call by name whatever it is given. */

/**
 * A script can also go on from what it is given to what that object's methods give, and a library's own callback can be
 * called in place of the project's. Whoever migrates by hand does not look so far.
 */
function handedOver(flow: Flow, consequence: string): Evidence {
  const verb = flow.isItself ? 'hands' : 'opens a way from';
  const message = `${verb} a ${flow.class.name} to ${flow.by}, which is not read and may ${consequence}.`;
  const isSmall = !!flow.isRemote || flow.kind === 'callback' || flow.kind === 'script';
  return { ...suspected('unread-code', flow, message), isSmall };
}

function* flowsToUnread(owner: ClassInfo, { observers }: Project, limit?: GuessLimit): Generator<Flow> {
  yield* observers.all('unread', owner, undefined, limit);
  for (const flow of observers.all('script', owner, undefined, limit)) if (!flow.isItself) yield flow;
}

export const listedUnread: Guard = function* (change, { project }) {
  const { owner, name, field } = change;
  const { observers, input } = project;
  if (owner.facts.form === 'interface' || !(isExposed(change) || isReshaped(change))) return;
  const isStored = losesStoredData(change) && !isNeverSerialised(owner);
  const consequence = isStored ? `have stored $${field?.facts.name}` : `see $${name}`;
  const limit: GuessLimit = (instance) => (isStored || showsProperties(instance) ? SEVERAL : -1);
  for (const flow of flowsToUnread(owner, project, limit)) {
    if (isStored || showsProperties(flow.class)) yield handedOver(flow, consequence);
  }
  for (const flow of input.vendor.isEmpty() ? [] : observers.all('callback', owner, undefined, limit)) {
    if (showsProperties(flow.class)) yield handedOver(flow, `see $${name}`);
  }
  for (const flow of observers.all('lost', owner, undefined, isStored ? undefined : mostGuessesToShow)) {
    if (isStored || mayShow(flow)) yield handedOver(flow, consequence);
  }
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
  for (const flow of project.observers.all('lost', owner)) {
    if (flow.isItself) yield handedOver(flow, `call ${facts.name}()`);
  }
};
