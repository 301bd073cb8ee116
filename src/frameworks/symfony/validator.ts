import type { Location } from '../../base/location.js';
import { cached } from '../../base/maps.js';
import { locateText, stemOf } from '../../facts/text/references.js';
import { attributeOf, isSetter } from '../../guards/accessor-names.js';
import { isRenamed } from '../../guards/change.js';
import { certain } from '../../guards/evidence.js';
import type { Guard, MethodGuard } from '../../guards/guard.js';
import { locate, type ClassInfo } from '../../project/model.js';
import { callsNamed } from '../../query/calls.js';
import { stringAt } from '../../query/literals.js';
import { perProject } from '../../query/per-project.js';
import type { Project } from '../../query/project.js';
import { mappingsOf } from '../../query/references.js';

/** The validator reads a constrained field by reflection, which runs a get hook. It calls a constrained getter. */

type Constrained = Map<ClassInfo, Map<string, Location>>;

/** The stems that mapping files and `loadValidatorMetadata()` give constraints, for each class. */
function constrained(project: Project, member: 'property' | 'getter'): Constrained {
  const found: Constrained = new Map();
  const add = (owner: ClassInfo, name: string, location: Location): void => {
    cached(found, owner, () => new Map<string, Location>()).set(stemOf(name), location);
  };
  for (const [owner, mapping] of mappingsOf(project, 'validator')) {
    for (const name of mapping.members[member] ?? []) add(owner, name, locateText(mapping));
  }
  for (const call of callsNamed(project, `add${member}constraint`, `add${member}constraints`)) {
    const name = stringAt(call.file, call.facts.args[0]);
    if (call.scope.owner && name) add(call.scope.owner, name, locate(call));
  }
  return found;
}

const fields = perProject((project) => constrained(project, 'property'));
const getters = perProject((project) => constrained(project, 'getter'));

function findConstraint(found: Constrained, owner: ClassInfo, name: string): Location | undefined {
  if (found.size === 0) return undefined;
  return [...owner.relatives].map((relative) => found.get(relative)?.get(stemOf(name))).find(Boolean);
}

export const validatedField: Guard = (change, { project }) => {
  const { owner, field } = change;
  if (!field || !(change.getHook || isRenamed(change))) return undefined;
  const { name, annotations } = field.facts;
  const isAnnotated = annotations?.some((annotation) => annotation.startsWith('Symfony\\Component\\Validator\\'));
  const location = isAnnotated ? locate(field) : findConstraint(fields(project), owner, name);
  const message = `constrains the stored value of $${name}, which the validator would no longer read.`;
  return location && certain('validator', location, message);
};

export const validatedGetter: MethodGuard = (method, _, { project }) => {
  const location = isSetter(method) ? undefined : findConstraint(getters(project), method.owner, attributeOf(method));
  return location && certain('validator', location, `constrains the result of ${method.facts.name}().`);
};
