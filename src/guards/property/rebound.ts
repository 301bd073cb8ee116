import { isWrite, locate, usesIn, type Call, type Use } from '../../project/model.js';
import { callsNamed } from '../../query/calls.js';
import { perProject } from '../../query/per-project.js';
import type { Project } from '../../query/project.js';
import { isOpen, mayBe, type Type } from '../../types/type.js';
import { gainsType, isNarrowed, isRenamed } from '../change.js';
import { possible } from '../evidence.js';
import type { Guard } from '../guard.js';

/** A use of `$this` in a closure that is made in one function and bound to an object in another. */
interface ReboundUse {
  use: Use;
  object: Type;
}

function reboundBy({ file, facts: { form, target, args } }: Call, project: Project): ReboundUse[] {
  const [callee, bound] = form === 'static' ? args : [target, ...args];
  if (callee === undefined || bound === undefined) return [];
  const closures = project.typeOf(file, callee).atoms.flatMap(({ closure }) => closure ?? []);
  const uses = closures.flatMap(usesIn).filter(({ facts }) => facts.own);
  return uses.map((use) => ({ use, object: project.typeOf(file, bound) }));
}

const reboundUses = perProject((project) =>
  callsNamed(project, 'bind', 'bindto', 'call').flatMap((call) => reboundBy(call, project)),
);

/** Such a closure uses the bare field of the object that it is bound to, whichever class it is written in. */
export const reboundClosure: Guard = (change, { project }) => {
  const { owner, field, getHook, setHook } = change;
  if (!field) return [];
  const { name } = field.facts;
  const meetsChange = (use: Use): boolean =>
    getHook || isRenamed(change) || (isWrite(use) && (setHook || isNarrowed(change) || gainsType(change)));
  const mayMean = ({ use, object }: ReboundUse): boolean => {
    const isSeen = object.atoms.some((atom) => mayBe(atom, owner));
    return use.facts.name ? use.facts.name === name && (isSeen || isOpen(object)) : isSeen;
  };
  const found = reboundUses(project).filter(
    (rebound) => !rebound.use.scope.owner?.overlaps(owner) && mayMean(rebound) && meetsChange(rebound.use),
  );

  const message = `may use $${name} in a closure that is bound to a ${owner.name}.`;
  return found.map(({ use }) => possible(isWrite(use) ? 'raw-write' : 'raw-read', locate(use), message));
};
