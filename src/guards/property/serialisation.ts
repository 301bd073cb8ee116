import { isTestCode } from '../../base/test-code.js';
import type { Flow } from '../../graph/ask/observers.js';
import { refusesSerialisation } from '../../graph/ask/traversal.js';
import { locate, type ClassInfo } from '../../project/model.js';
import type { Project } from '../../query/project.js';
import { losesStoredData } from '../change.js';
import { possible, type Evidence } from '../evidence.js';
import type { Guard } from '../guard.js';
import { seen } from './observed.js';

const SERIAL_METHODS = ['__sleep', '__wakeup', '__serialize', '__unserialize', 'unserialize'];
const CONSEQUENCE = 'no longer load data stored before the migration';

export const serialized: Guard = (change, { project }) =>
  losesStoredData(change) ? serialisationsOf(change.owner, project) : [];

/** The signs that objects of the class are stored by `serialize()`. */
export function* serialisationsOf(owner: ClassInfo, { observers }: Project): Generator<Evidence> {
  if (isNeverSerialised(owner)) return;
  for (const kind of ['serialize', 'stored', 'unserialize'] as const) {
    for (const flow of observers.all(kind, owner)) {
      if (kind === 'unserialize' || outlivesRun(flow)) yield seen('serialized', flow, CONSEQUENCE);
    }
  }
  for (const { file, methods } of owner.relatives) {
    const declared = file.origin === 'builtin' ? [] : SERIAL_METHODS.flatMap((key) => methods.get(key) ?? []);
    for (const method of declared.filter((found) => !refusesSerialisation(found))) {
      yield possible('serialized', locate(method), `declares ${method.facts.name}(), which may ${CONSEQUENCE}.`);
    }
  }
}

/** What a test stores, the same run of the test loads. */
function outlivesRun({ file, certainty }: Flow): boolean {
  return certainty === 'certain' || !isTestCode(file.path);
}

export function isNeverSerialised(owner: ClassInfo): boolean {
  const refuses =
    owner.findMethod('__sleep') !== undefined && owner.implementations('__sleep').every(refusesSerialisation);
  return refuses && owner.implementations('__serialize').length === 0;
}
