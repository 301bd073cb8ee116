import { UNKNOWN } from '../../facts/facts.js';
import { partName } from '../../facts/type-ref.js';
import type { Call, ClassInfo, Field } from '../../project/model.js';
import { callsNamed } from '../../query/calls.js';
import { annotatedWith } from '../../query/class-traces.js';
import { settingsOf } from '../../query/literals.js';
import { perProject } from '../../query/per-project.js';
import type { Project } from '../../query/project.js';
import { mappedAs } from '../../query/references.js';

/** Doctrine makes a proxy for the target of a to-one association, and for whoever asks it for a reference. */

const TO_ONE = /(?:^|\\)(?:One|Many)ToOne$/;
/** The second-level cache gives proxies, and API Platform asks for references. */
const REFERRING = /^Doctrine\\ORM\\Mapping\\(?:Cache|AssociationOverrides?)$|^ApiPlatform\\/;

/** Nothing where they may be any. */
const targets = perProject((project): ClassInfo[] | undefined => {
  const isMappedElsewhere = mappedAs(project, 'entity').size > 0 || project.catalogue.methods.has('loadmetadata');
  const isExtended = project.catalogue.methods.has('loadclassmetadata');
  if (isMappedElsewhere || isExtended || annotatedWith(project, REFERRING).size > 0) return undefined;
  const fields = project.classes.flatMap((owner) => [...owner.fields.values()]);
  const found = [
    ...fields
      .filter(({ facts }) => facts.annotations?.some((name) => TO_ONE.test(name)))
      .map((field) => targetsOf(field, project)),
    ...callsNamed(project, 'getreference', 'getproxy').map((call) => referredBy(call, project)),
  ];
  return found.every((classes) => classes.length > 0) ? found.flat() : undefined;
});

function targetsOf({ facts, file }: Field, { hierarchy }: Project): ClassInfo[] {
  const [target] = settingsOf(facts, TO_ONE, /^(?:targetEntity|0)$/);
  const declared = (facts.type?.ref ?? []).map(partName).filter((name) => name.startsWith('\\'));
  if (target === undefined) return declared.map((name) => hierarchy.resolve(name.slice(1), file));
  const shortName = target.slice(target.search(/\w*$/));
  return hierarchy.classes.filter(({ name }) => `\\${name}`.endsWith(`\\${shortName}`));
}

/** A manager takes the class first, and a fixture second. */
function referredBy({ file, facts: { args } }: Call, project: Project): ClassInfo[] {
  return args.slice(0, 2).flatMap((value = UNKNOWN) => {
    const term = file.term(value);
    const isName = term[0] === 'className' || term[0] === 'string';
    return (isName ? project.hierarchy.projectClass(term[1]) : undefined) ?? [];
  });
}

/** A library's association may lead to an entity that has one of its types. */
export function mayGetProxy(entity: ClassInfo, project: Project): boolean {
  const isLibrarys = ({ inProject, file }: ClassInfo): boolean => !inProject && file.origin !== 'builtin';
  if (project.isPublished(entity) || [...entity.ancestors].some(isLibrarys)) return true;
  return targets(project)?.some((target) => entity.is(target) || target.is(entity)) ?? true;
}
