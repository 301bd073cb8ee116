import { isTestCode } from '../../base/test-code.js';
import type { Flow } from '../../flow/observers.js';
import { refusesSerialisation } from '../../flow/search/traversal.js';
import { locate, type ClassInfo } from '../../project/model.js';
import type { Project } from '../../query/project.js';
import { losesStoredData } from '../change.js';
import { possible, type Evidence } from '../evidence.js';
import type { Guard } from '../guard.js';
import { seen } from './observed.js';

const SERIAL_METHODS = ['__sleep', '__wakeup', '__serialize', '__unserialize', 'unserialize'];
const CONSEQUENCE = 'and data stored before the migration would no longer load';

export const serialized: Guard = (change, { project }) =>
  losesStoredData(change) ? findSerialisation(change.owner, project) : undefined;

/** Any sign that objects of the class are stored by `serialize()`. */
export function findSerialisation(owner: ClassInfo, project: Project): Evidence | undefined {
  const { observers } = project;
  if (isNeverSerialised(owner)) return undefined;
  const flow = observers.find('serialize', owner, outlivesRun) ?? observers.find('unserialize', owner);
  if (flow) return seen('serialized', flow, CONSEQUENCE);
  for (const { file, methods } of owner.relatives) {
    if (file.origin === 'builtin') continue;
    const method = SERIAL_METHODS.flatMap((key) => methods.get(key) ?? []).find(
      (found) => !refusesSerialisation(found) && !project.isWithdrawn(locate(found)),
    );
    if (method) return possible('serialized', locate(method), `declares ${method.facts.name}(), ${CONSEQUENCE}.`);
  }
  return undefined;
}

/** What a test stores, the same run of the test loads. */
function outlivesRun({ file, certainty }: Flow): boolean {
  return certainty === 'certain' || !isTestCode(file.path);
}

function isNeverSerialised(owner: ClassInfo): boolean {
  const refuses =
    owner.findMethod('__sleep') !== undefined && owner.implementations('__sleep').every(refusesSerialisation);
  return refuses && owner.implementations('__serialize').length === 0;
}
