import type { Location } from '../base/location.js';
import { append, cached } from '../base/maps.js';
import type { Value } from '../facts/facts.js';
import { referencesOf } from '../facts/text/read-text.js';
import { locateText, type Mapping, type MappingKind } from '../facts/text/references.js';
import type { Traversal } from '../flow/traversal.js';
import { locate, type Call, type ClassInfo, type SourceFile } from '../project/model.js';
import type { Project } from '../query/project.js';

/** The classes that a framework is seen to touch, each with the place that shows it. */
export type Marks = Map<ClassInfo, Location>;

/** Makes a function that computes its result once for each project. Transforms pass views of a project, which share its input. */
export function perProject<T>(make: (project: Project) => T): (project: Project) => T {
  const results = new WeakMap<Project['input'], T>();
  return (project) => results.get(project.input) ?? cached(results, project.input, () => make(project));
}

/** The mark of the class or of a descendant, whose objects have the class's members too. */
export function findMark<T>(marks: ReadonlyMap<ClassInfo, T>, owner: ClassInfo): T | undefined {
  if (marks.size === 0) return undefined;
  return marks.get(owner) ?? marks.get(owner.descendants.find((member) => marks.has(member)) ?? owner);
}

export type Sink = [file: SourceFile, value: Value, location: Location];

/** The call's arguments at these positions; all of them where some are named or spread. */
export function argumentsOf(call: Call, ...positions: number[]): Sink[] {
  const { args, labels } = call.facts;
  return args
    .filter((_, position) => labels ?? (positions.length === 0 || positions.includes(position)))
    .map((value) => [call.file, value, locate(call)]);
}

/** With `names`, a class name counts as its class. */
export function reaching(project: Project, sinks: Sink[], traversal: Traversal, names = false): Marks {
  const reach = project.reach<Location>(traversal, names);
  for (const sink of sinks) reach.from(...sink);
  return new Map(reach.classes);
}

const byMarker = perProject((project) => {
  const uses = new Map<string, [ClassInfo, line: number][]>();
  for (const owner of project.classes) {
    const add = ({ annotations, line }: { annotations?: string[]; line: number }): void => {
      if (annotations) {
        for (const annotation of annotations) if (!annotation.startsWith('@')) append(uses, annotation, [owner, line]);
      }
    };
    add(owner.facts);
    owner.facts.fields.forEach(add);
    for (const method of owner.methods.values()) add(method.facts);
  }
  return uses;
});

/** The classes that carry a matching attribute or annotation, themselves or on a member. */
export function markedWith(project: Project, pattern: RegExp): Marks {
  const marks: Marks = new Map();
  for (const [annotation, uses] of byMarker(project)) {
    for (const [owner, line] of pattern.test(annotation) ? uses : []) {
      if (!marks.has(owner)) marks.set(owner, { path: owner.file.path, line });
    }
  }
  return marks;
}

/** The classes that configuration files describe in that way. */
export function mappingsOf(project: Project, ...kinds: MappingKind[]): Map<ClassInfo, Mapping> {
  const found = new Map<ClassInfo, Mapping>();
  for (const mapping of referencesOf(project).mappings.filter(({ kind }) => kinds.includes(kind))) {
    const { name } = mapping;
    const owners = name.endsWith('\\')
      ? project.classes.filter((owner) => owner.name.startsWith(name))
      : [project.hierarchy.projectClass(name)];
    for (const owner of owners) if (owner) found.set(owner, mapping);
  }
  return found;
}

export function mappedAs(project: Project, ...kinds: MappingKind[]): Marks {
  return new Map([...mappingsOf(project, ...kinds)].map(([owner, mapping]) => [owner, locateText(mapping)]));
}

/** Metadata is inherited. */
export function withDescendants(marks: Marks): Marks {
  for (const [owner, location] of [...marks]) {
    for (const member of owner.descendants) if (!marks.has(member)) marks.set(member, location);
  }
  return marks;
}

export const descendantsByName = perProject((project) => {
  const descendants = new Map<string, ClassInfo[]>();
  for (const owner of project.classes) {
    for (const ancestor of owner.ancestors) {
      if (ancestor.descendants[0] === owner) descendants.set(ancestor.facts.name, ancestor.descendants);
    }
  }
  return descendants;
});

/** The project's classes that extend, implement or use one of these, whether it is installed or not. */
export function descendingFrom(project: Project, ...ancestors: string[]): Marks {
  return new Map(
    ancestors.flatMap((name) => descendantsByName(project).get(name) ?? []).map((owner) => [owner, locate(owner)]),
  );
}
