import { lower } from '../../facts/type-ref.js';
import { locate, type Field, type SourceFile, type Use } from '../../project/model.js';
import { callsNamed } from '../../query/calls.js';
import { projectClassesIn } from '../../query/literals.js';
import type { Project } from '../../query/project.js';
import { isMadeUnseen } from '../../query/receivers/makers.js';
import { isRetired } from '../annotations.js';
import { isRenamed, isReplaced, type PropertyChange } from '../change.js';
import { certain, fatal, possible, type Evidence } from '../evidence.js';
import type { Guard, GuardContext } from '../guard.js';

/** A field can be renamed when every use of it can be found and edited. */
export const renamable: Guard = (change, context) => {
  const { field } = change;
  if (!field || !isRenamed(change)) return [];
  const obstacles = [
    findNamedParameter(field, change, context.project),
    findClaimOnName(field, change),
    findLastingUse(field, change, context),
  ];
  return [...obstacles.flatMap((obstacle) => (obstacle ? fatal(obstacle) : [])), ...namesInStrings(field, context)];
};

/** A named argument, a container and a serializer all know a parameter by its name. */
function findNamedParameter(field: Field, change: PropertyChange, project: Project): Evidence | undefined {
  const { name, promoted, layout } = field.facts;
  const constructor = promoted && field.file.functions[promoted[0]];
  if (!constructor) return undefined;
  const calls = [...project.callsTo(constructor), ...project.unknownCalls('__construct')];
  const isFree =
    layout?.alone &&
    !constructor.facts.parameters.some((parameter) => parameter.name === change.name) &&
    !calls.some(({ facts }) => facts.labels?.some((label) => label === name || label === '...')) &&
    callsNamed(project, 'newinstanceargs', 'getparameters').length === 0 &&
    !field.owner.family.some((member) => isMadeUnseen(member, project));
  return isFree ? undefined : certain('rename', locate(field), `promotes $${name}, whose name is also a parameter's.`);
}

function findClaimOnName(field: Field, change: PropertyChange): Evidence | undefined {
  const { name, annotations } = field.facts;
  if (annotations?.some((annotation) => !annotation.startsWith('@'))) {
    return possible('rename', locate(field), `annotates $${name}, so a framework may know it by name.`);
  }
  const getters = /^(?:is|has)/.test(name) ? [`get${lower(name)}`, lower(name)] : [`get${lower(name)}`];
  const rival = getters
    .flatMap((key) => change.owner.implementations(key))
    .find((method) => !isReplaced(method, change) && !isRetired(method));
  if (!rival) return undefined;
  return certain(
    'rename',
    locate(rival),
    `declares ${rival.facts.name}(), which has the first claim to the name $${name}.`,
  );
}

function namesInStrings(field: Field, { project }: GuardContext): Evidence[] {
  const { name, visibility } = field.facts;
  const isKnownAnywhere = visibility !== 'private' || name.startsWith('_');
  const mayKnow = (file: SourceFile): boolean => isKnownAnywhere || file === field.file || !!file.facts.bindsClosures;
  const mentions = project.catalogue.mentionsOf(
    name,
    ({ word }, file) => word === name && mayKnow(file) && !meansNamesake(file, field, project),
  );
  return mentions.map(({ location }) =>
    possible('rename', location, `has the name ${name} in a string, which may mean the field.`),
  );
}

/** A class that has such a field of its own, and names none of the hierarchy, speaks of its own. */
function meansNamesake(file: SourceFile, { owner, facts }: Field, project: Project): boolean {
  const hasNamesake = file.classes.some((other) => other.findField(facts.name));
  return hasNamesake && ![...file.classes, ...projectClassesIn(file, project)].some((named) => named.overlaps(owner));
}

/** A use that cannot be edited along. */
function findLastingUse(field: Field, change: PropertyChange, context: GuardContext): Evidence | undefined {
  const { name } = field.facts;
  const uses = context.project.usesOf(field);
  const unsure = uses.find((use) => !meansOnly(use, change, context.project));
  if (unsure) {
    return possible('rename', locate(unsure), `may or may not mean $${name}, so it cannot be renamed with it.`);
  }
  const outside = uses.find(({ file }) => !context.isEditable(file.path) || file.facts.ignored);
  return outside && certain('outside-paths', locate(outside), `uses $${name}, and would have to change too.`);
}

/** Whether the use means one of the change's declarations on every object that it can meet. */
function meansOnly(use: Use, { declarations }: PropertyChange, project: Project): boolean {
  const { owner } = use.scope;
  if (use.facts.own && use.facts.name) return declarations.some((field) => owner?.is(field.owner));
  return project.fieldsOf(use)?.every((field) => declarations.includes(field)) ?? false;
}
