import { isBuiltinMethod } from '../facts/builtins/signatures.js';
import { hasAccessorPrefix, partName } from '../facts/type-ref.js';
import type { Call, ClassInfo, Method, SourceFile } from '../project/model.js';
import { hasMissingAncestor } from '../types/dispatch.js';
import { perProject } from './per-project.js';
import type { Project } from './project.js';
import { mayReach } from './trails/confinement.js';

/** Whether every class that the project names is known, and none of them answers to any method name. */
const isSealed = perProject((project): boolean => {
  const { hierarchy, catalogue } = project;
  if (catalogue.methods.has('__call') || hierarchy.classes.some((owner) => project.isPublished(owner))) return false;
  const isPlain = (named: ClassInfo): boolean => !hasMissingAncestor(named) && !named.findMethod('__call');
  const isNamedPlain = (name: string, file: SourceFile): boolean => isPlain(hierarchy.resolve(name, file));
  return (
    hierarchy.classes.every(isPlain) &&
    hierarchy.files.every(
      (file) =>
        !file.facts.error &&
        classesNamedIn(file).every((name) => isNamedPlain(name, file)) &&
        callsKnownFunctions(file, project),
    )
  );
});

function classesNamedIn(file: SourceFile): string[] {
  const declared = [
    ...file.functions.flatMap(({ facts }) => [facts.returnType, ...facts.parameters.map(({ type }) => type)]),
    ...file.classes.flatMap(({ facts }) => facts.fields.map(({ type }) => type)),
  ];
  const typed = declared.flatMap((type) => type?.ref.map(partName) ?? []).filter((name) => name.startsWith('\\'));
  return [...file.termsOf('className').map((term) => term[1]), ...typed.map((name) => name.slice(1))];
}

function callsKnownFunctions({ calls }: SourceFile, { hierarchy }: Project): boolean {
  return calls.every(({ facts }) => facts.form !== 'function' || hierarchy.functionsNamed(facts.name).length > 0);
}

/** All the methods that a call on an unknown receiver can mean; undefined where one may lie outside the project. */
export function meaningsOf(call: Call, project: Project): Method[] | undefined {
  const { name, form, named, site } = call.facts;
  if (form !== 'method' || named || !site || call.file.origin !== 'project') return undefined;
  if (!hasAccessorPrefix(name) || isBuiltinMethod(name) || !isSealed(project)) return undefined;
  const { vendor } = project.input;
  if (vendor.mayDeclareMethod?.(name) ?? !vendor.isEmpty()) return undefined;
  const isAlias = project.classes.some(({ facts }) => facts.adapted?.some(([, alias]) => alias === name));
  return isAlias ? undefined : project.catalogue.methods.get(name)?.filter((method) => mayReach(call, method, project));
}
