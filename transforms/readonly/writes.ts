import type { Flow } from '../../src/graph/ask/observers.js';
import { possible, suspected } from '../../src/guards/evidence.js';
import type { Guard } from '../../src/guards/guard.js';
import { isWrite, locate, type Field, type Use } from '../../src/project/model.js';
import type { Project } from '../../src/query/project.js';
import { isVisible } from '../../src/types/field-uses.js';
import { provenBy } from '../../src/types/proof/proof.js';

/** The writes that asymmetric visibility decides on. */

/** The uses that PHP allows only where the property may be set. An element of an object is the object's own affair. */
export function writesOf(field: Field, project: Project): Use[] {
  const { type } = field.facts;
  const holdsObject = !!type && provenBy(type.ref, field.owner).every((part) => part.startsWith('\\'));
  return project.usesOf(field).filter((use) => {
    const { access, argument } = use.facts;
    return argument
      ? project.takesByReference(use.file, argument) !== false
      : isWrite(use) && !(access === 'indirect-write' && holdsObject);
  });
}

export function findComputedWrite({ owner, facts }: Field, project: Project): Flow | undefined {
  const mayWrite = ({ use }: Flow): boolean => !use || isWrite(use) || !!use.facts.argument;
  return project.observers.findMember('computed-use', owner, facts.name, mayWrite);
}

/** A write that `private(set)` or `protected(set)` rejects today would pass once a setter's visibility replaces it. */
export const rejectedWrite: Guard = function* ({ field, name, writable }, { project }) {
  if (!field?.facts.setVisibility || field.facts.setVisibility === writable) return;
  const forWriting = { ...field, facts: { ...field.facts, visibility: field.facts.setVisibility } };
  const message = `may write $${name} from outside, which throws today and would then pass.`;
  for (const use of writesOf(field, project)) {
    if (!isVisible(forWriting, use.scope)) yield possible('outside-use', locate(use), message);
  }
  const computed = findComputedWrite(field, project);
  if (computed) yield suspected('outside-use', computed, message);
};
