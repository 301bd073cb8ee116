import type { Location } from '../base/location.js';
import { cached } from '../base/maps.js';
import { locateText, stemOf } from '../facts/text/references.js';
import { shortName } from '../facts/type-ref.js';
import { isRenamed } from '../guards/change.js';
import { blocked } from '../guards/evidence.js';
import type { Guard, MethodGuard } from '../guards/guard.js';
import { activeAnnotation } from '../guards/method/methods.js';
import { locate, type ClassInfo } from '../project/model.js';
import type { Project } from '../query/project.js';
import { attributeOf, isHooked, isSetter } from './accessor-names.js';
import { mappingsOf, perProject } from './marks.js';
import { callsNamed, stringAt } from './usage.js';

/** Symfony's validator reads a constrained field by reflection, which runs a get hook, and calls a constrained getter by name. */

type Constrained = Map<ClassInfo, Map<string, Location>>;

/** The stems that mapping files and `loadValidatorMetadata()` give constraints, for each class. */
function constrained(project: Project, member: 'property' | 'getter'): Constrained {
  const found: Constrained = new Map();
  const add = (owner: ClassInfo, name: string, location: Location): void => {
    cached(found, owner, () => new Map<string, Location>()).set(stemOf(name), location);
  };
  // An XML element, or a YAML key with the lines indented below it.
  const key = member === 'getter' ? 'getters' : 'properties';
  const section = new RegExp(String.raw`<${member}\s[^<>]*|^([ \t]+)${key}:.*(?:\r?\n(?:\1[ \t].*)?)*`, 'gm');
  for (const [owner, mapping] of mappingsOf(project, 'validator')) {
    for (const [text] of mapping.body.matchAll(section)) {
      for (const name of text.split(/\W+/)) add(owner, name, locateText(mapping));
    }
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
  return found.size === 0
    ? undefined
    : [...owner.relatives].map((relative) => found.get(relative)?.get(stemOf(name))).find(Boolean);
}

export const validatedField: Guard = (change, { project }) => {
  const { owner, field } = change;
  if (!field || !(change.getHook || isRenamed(change))) return undefined;
  const isMarked = field.facts.annotations?.some((annotation) =>
    annotation.startsWith('Symfony\\Component\\Validator\\'),
  );
  const location = isMarked ? locate(field) : findConstraint(fields(project), owner, field.facts.name);
  return (
    location &&
    blocked(
      'validator',
      location,
      `constrains the stored value of $${field.facts.name}, which the validator would no longer read.`,
    )
  );
};

export const validatedGetter: MethodGuard = (method, _, { project }) => {
  const location = isSetter(method) ? undefined : findConstraint(getters(project), method.owner, attributeOf(method));
  return location && blocked('validator', location, `constrains the result of ${method.facts.name}().`);
};

/** Those that have guards of their own, and those that only document. */
const UNDERSTOOD =
  /^(?:Doctrine|Symfony\\Component\\(?:Validator|Serializer)|JMS\\Serializer|OpenApi|SensitiveParameter)\b/;

/** Whatever acts on an annotated field does so by reflection, which runs hooks. */
export const annotatedField: Guard = (change) => {
  const { field } = change;
  const annotation =
    field && isHooked(change)
      ? activeAnnotation({ annotations: field.facts.annotations?.filter((name) => !UNDERSTOOD.test(name)) })
      : undefined;
  if (!field || !annotation) return undefined;
  return blocked(
    'annotated',
    locate(field),
    `marks $${field.facts.name} with ${shortName(annotation)}, and reflection would run its hooks.`,
  );
};
