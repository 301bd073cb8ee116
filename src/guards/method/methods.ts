import { locateText } from '../../facts/text/references.js';
import { shortName } from '../../facts/type-ref.js';
import type { Flow } from '../../flow/observers.js';
import type { Mention } from '../../project/catalogue.js';
import { locate, type ClassInfo, type SourceFile } from '../../project/model.js';
import { findSuspect } from '../../query/class-traces.js';
import type { Project } from '../../query/project.js';
import { isNameForOthers } from '../../query/receivers/name-trail.js';
import { isMentionOfNamesake } from '../../query/receivers/other-meanings.js';
import { referencesOf } from '../../query/references.js';
import { chosenInTemplates } from '../../query/template-values.js';
import { mayReach } from '../../query/trails/confinement.js';
import { isSetter } from '../accessor-names.js';
import { activeAnnotation } from '../annotations.js';
import { certain, possible, suspected, traced } from '../evidence.js';
import type { MethodGuard } from '../guard.js';
import { mayBeMeantBy } from './generated-calls.js';
import { mayRequire } from './missing-interfaces.js';

/** Guards on the removal of a method: whether something needs it by name. */

const CONFIGURATION = /\.(?:ya?ml|neon|xml|json|ini)(?:\.dist)?$/i;

/** An ancestor outside the project declares it, or cannot be found and so may. */
export const contract: MethodGuard = ({ owner, facts }, _, { project }) => {
  if (facts.visibility === 'private') return undefined;
  for (const member of owner.family) {
    for (const ancestor of member.ancestors) {
      const { name, missing, inProject, methods } = ancestor;
      if (missing && !project.isWithdrawn(locate(member)) && mayRequire(ancestor, facts.key, project)) {
        const message = `builds on ${name}, which cannot be found and may require ${facts.name}().`;
        return possible('missing-ancestor', locate(member), message);
      }
      if (!inProject && methods.has(facts.key)) {
        return certain('contract', locate(member), `builds on ${name}, which declares ${facts.name}().`);
      }
    }
  }
  return undefined;
};

export const annotated: MethodGuard = (method, _, { project }) => {
  const annotation = activeAnnotation(method.facts);
  if (annotation === undefined || project.isWithdrawn(locate(method))) return undefined;
  const message = `marks ${method.facts.name}() with ${shortName(annotation)}, which a framework may look for.`;
  return possible('annotated', locate(method), message);
};

/** The calls in templates that may be rewritten are listed apart, and have guards of their own. */
export const namedInText: MethodGuard = ({ facts }, _, { project }) => {
  const reference = facts.visibility === 'public' ? referencesOf(project).methods.get(facts.key) : undefined;
  if (!reference) return undefined;
  return CONFIGURATION.test(reference.file.path)
    ? possible('named-in-config', locateText(reference), `names ${facts.name}, which a framework may call.`)
    : possible('named-in-template', locateText(reference), `calls ${facts.name}().`);
};

export const chosenByTemplate: MethodGuard = (method, _, { project }) => {
  const { owner } = method;
  const trace = isSetter(method) ? undefined : findSuspect(chosenInTemplates(project), owner, project);
  return (
    trace && suspected('named-in-template', trace, `chooses a member at run time, on what may be a ${owner.name}.`)
  );
};

export const namedInString: MethodGuard = (method, _, { project }) => {
  const { facts } = method;
  const mayMean = (found: Mention, file: SourceFile): boolean => {
    if (!mayBeMeantBy(found, file, method, project) || isMentionOfNamesake(file, method, project)) return false;
    return found.kind !== 'string' || !isNameForOthers(found.word, file, method.owner, project);
  };
  const mention = project.catalogue.findMention(facts.name, mayMean);
  if (!mention) return undefined;
  return mention.kind === 'unparsed'
    ? possible('unparsed-file', mention.location, `names ${facts.name} in a file that could not be parsed.`)
    : possible('named-in-string', mention.location, `names ${facts.name} in a string, which may be called.`);
};

/** A `__call` that passes its name on makes no name of its own: some call on the forwarder must have it. */
function mayBeForwarded({ forwarder }: Flow, key: string, project: Project, path: ClassInfo[] = []): boolean {
  if (!forwarder || project.isPublished(forwarder)) return true;
  if (path.includes(forwarder)) return false;
  const hidesMethod = forwarder.implementations(key).some(({ facts }) => facts.visibility !== 'public');
  if (hidesMethod || project.unknownCalls(key).length > 0) return true;
  const isMade = (flow: Flow): boolean => mayBeForwarded(flow, key, project, [...path, forwarder]);
  return project.observers.findMethod('computed-call', forwarder, key, isMade) !== undefined;
}

export const computedName: MethodGuard = ({ owner, facts }, _, { project }) => {
  const { observers } = project;
  const { key } = facts;
  // A call that could have any name and passes an argument is no call of a getter.
  const fits = ({ pattern, passesArgument }: Flow): boolean =>
    pattern !== '*' || !passesArgument || facts.parameters.length > 0;
  const isMade = (found: Flow): boolean => fits(found) && mayBeForwarded(found, key, project);
  const flow =
    observers.findMethod('computed-call', owner, key, isMade) ?? observers.findMethod('reflect-methods', owner, key);
  if (!flow) return undefined;
  if (flow.file.origin === 'vendor' && flow.pattern === key) {
    return traced('contract', flow, `hands a ${flow.class.name} to ${flow.file.path}, which uses ${facts.name}().`);
  }
  const reason = flow.by === 'reflection' ? 'reflection' : 'computed-name';
  return traced(reason, flow, `lets ${flow.by} reach the methods of ${flow.class.name}.`);
};

export const unknownReceiver: MethodGuard = (method, _, { project }) => {
  const { key, name } = method.facts;
  const call = project.unknownCalls(key).find((candidate) => mayReach(candidate, method, project));
  if (!call) return undefined;
  const verb = call.facts.named ? 'names' : 'calls';
  return possible('unknown-receiver', locate(call), `${verb} ${name}() on a receiver whose class is not known.`);
};
