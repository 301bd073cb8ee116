import { cached } from '../../base/maps.js';
import { isBuiltinMethod } from '../../facts/builtins/signatures.js';
import { hasAccessorPrefix, partName } from '../../facts/type-ref.js';
import { isClassName, type Token } from '../../graph/core/tokens.js';
import type { Call, ClassInfo, Method, SourceFile } from '../../project/model.js';
import { hasMissingAncestor } from '../../types/dispatch.js';
import { perProject } from '../per-project.js';
import type { Project } from '../project.js';
import { mayReach, receiversOf } from './receivers.js';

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
  if (form !== 'method' || named || !site || call.file.origin !== 'project' || !hasAccessorPrefix(name)) {
    return undefined;
  }
  return cached(meanings(project), call, () => {
    if (!(isClosed(call, project) || isOnlyInProject(name, project)) || aliases(project).has(name)) return undefined;
    const { functions } = project.targetsOf(call);
    const namesakes = project.catalogue.methods.get(name) ?? [];
    return namesakes.filter((method) => functions.includes(method) || mayReach(call, method, project));
  });
}

const meanings = perProject(() => new Map<Call, Method[] | undefined>());

/** The names under which classes have a method of a trait a second time. */
const aliases = perProject(
  ({ classes }) => new Set(classes.flatMap(({ facts }) => facts.adapted ?? []).map(([, alias]) => alias)),
);

function isOnlyInProject(key: string, project: Project): boolean {
  return !isBuiltinMethod(key) && isSealed(project) && project.input.vendor.declarersOf(key).length === 0;
}

/** Whether all that gets to the receiver is an object of the project's, which answers the call with the project's code. */
function isClosed(call: Call, project: Project): boolean {
  const { name } = call.facts;
  const answers = (member: ClassInfo): boolean => {
    const method = member.findMethod(name);
    return method ? method.owner.inProject : !member.findMethod('__call') && !hasMissingAncestor(member);
  };
  const isOwn = ({ form, class: owner, exact }: Token): boolean =>
    form === 'object' &&
    !!owner?.inProject &&
    (exact ? [owner] : owner.family).every(answers) &&
    !project.isPublished(owner);
  const tokens = receiversOf(call, project).filter((token) => !isClassName(token));
  return tokens.length > 0 && tokens.every(isOwn);
}
