import { cached } from '../../../src/base/maps.js';
import { shortName } from '../../../src/facts/type-ref.js';
import type { ClassInfo, Method } from '../../../src/project/model.js';
import type { Project } from '../../../src/query/project.js';
import { connected } from '../../../src/rewrite/drafts/connected.js';
import { PROPERTY_MAGIC } from '../../../src/rewrite/specialiser/tables.js';
import type { PlanContext } from '../../../src/rewrite/transform.js';

/** Classes that share magic methods, so that a change to one method concerns them all. */
export interface Group {
  /** Parents before their children. */
  classes: ClassInfo[];
  /** The methods that the project declares. */
  methods: Method[];
}

/** The project's classes that declare one of the methods or inherit it, parents first. */
export function classesWith(project: Project, keys: readonly string[]): ClassInfo[] {
  const inherited = project.hierarchy.inheritedFiles
    .flatMap(({ classes }) => classes)
    .filter(({ methods }) => keys.some((key) => methods.has(key)));
  const declaring = [
    ...keys.flatMap((key) => project.catalogue.methods.get(key) ?? []).map(({ owner }) => owner),
    ...inherited,
  ];
  const classes = new Set(declaring.filter(({ facts }) => facts.form !== 'interface').flatMap(({ family }) => family));
  return [...classes]
    .filter(({ inProject, facts }) => inProject && facts.form === 'class')
    .sort((a, b) => a.ancestors.size - b.ancestors.size);
}

function projectMagic({ ancestors }: ClassInfo): Method[] {
  const methods = [...ancestors]
    .filter(({ inProject }) => inProject)
    .flatMap((ancestor) => PROPERTY_MAGIC.flatMap((key) => ancestor.methods.get(key) ?? []));
  return methods.filter(({ facts }) => !facts.abstract);
}

/** Whether every class that runs the method is known, so that it may lose the code which none of them needs. */
export function isReducible({ owner, file }: Method, context: PlanContext): boolean {
  const { project } = context;
  const isNamedUnparsed = owner.family.some(({ name }) =>
    project.catalogue.findMention(shortName(name), ({ kind }) => kind === 'unparsed'),
  );
  return context.isTarget(file.path) && (!project.isPublished(owner) || !!owner.facts.final) && !isNamedUnparsed;
}

const known = new WeakMap<Project, Map<ClassInfo, Group>>();

/** The group of each class that has a magic method for properties. */
export function groupsOf(project: Project): ReadonlyMap<ClassInfo, Group> {
  return cached(known, project, () => {
    const classes = classesWith(project, PROPERTY_MAGIC);
    const members = new Set(classes);
    const sets = connected(classes, (member) => [
      member,
      ...(member.parent && members.has(member.parent) ? [member.parent] : []),
      ...projectMagic(member),
    ]);
    const groups = sets.map((set) => ({ classes: set, methods: [...new Set(set.flatMap(projectMagic))] }));
    return new Map(groups.flatMap((group) => group.classes.map((member) => [member, group])));
  });
}
