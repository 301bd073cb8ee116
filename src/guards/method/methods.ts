import { cached } from '../../base/maps.js';
import { ATTRIBUTE_SEARCH } from '../../facts/summary/calls/attribute-search.js';
import { locateText } from '../../facts/text/references.js';
import { shortName } from '../../facts/type-ref.js';
import type { Flow } from '../../graph/ask/observers.js';
import type { Mention } from '../../project/catalogue.js';
import { locate, type ClassInfo, type SourceFile } from '../../project/model.js';
import { tracesInFamily } from '../../query/class-traces.js';
import type { Project } from '../../query/project.js';
import { isNameForOthers } from '../../query/receivers/name-trail.js';
import { mayReach } from '../../query/receivers/receivers.js';
import { placesOf, referencesOf } from '../../query/references.js';
import { chosenInTemplates } from '../../query/templates/template-values.js';
import { isSetter } from '../accessor-names.js';
import { activeAnnotation, movableAttributes } from '../annotations.js';
import { certain, fatal, possible, suspected, traced } from '../evidence.js';
import type { MethodGuard } from '../guard.js';
import { mayBeMeantBy } from './generated-calls.js';
import { mayRequire } from './missing-interfaces.js';

/** Guards on the removal of a method: whether something needs it by name. */

const CONFIGURATION = /\.(?:ya?ml|neon|xml|json|ini)(?:\.dist)?$/i;

const foreignRelatives = new WeakMap<ClassInfo, ClassInfo[]>();

/** An ancestor outside the project declares it, or cannot be found and so may. */
export const contract: MethodGuard = function* ({ owner, facts }, _, { project }) {
  if (facts.visibility === 'private') return;
  const outside = cached(foreignRelatives, owner, () => [...owner.relatives].filter(({ inProject }) => !inProject));
  for (const member of outside.length > 0 ? owner.family : []) {
    for (const ancestor of outside.filter((relative) => member.is(relative))) {
      const { name, missing, methods } = ancestor;
      if (missing && mayRequire(ancestor, facts.key, project)) {
        yield possible(
          'missing-ancestor',
          locate(member),
          `builds on ${name}, which cannot be found and may require ${facts.name}().`,
        );
      }
      if (methods.has(facts.key)) {
        yield fatal(certain('contract', locate(member), `builds on ${name}, which declares ${facts.name}().`));
      }
    }
  }
};

export const annotated: MethodGuard = function* (method, { field }, { project }) {
  const moved = movableAttributes(method, field, project.frameworks);
  const annotation = activeAnnotation({
    annotations: method.facts.annotations?.filter((name) => !moved.includes(name)),
  });
  if (annotation === undefined) return;
  yield possible(
    'annotated',
    locate(method),
    `marks ${method.facts.name}() with ${shortName(annotation)}, which a framework may look for.`,
  );
};

/** The calls in templates that may be rewritten are listed apart, and have guards of their own. */
export const namedInText: MethodGuard = ({ facts }, _, { project }) =>
  placesOf(facts.visibility === 'public' ? referencesOf(project).methods.get(facts.key) : undefined).map((reference) =>
    CONFIGURATION.test(reference.file.path)
      ? possible('named-in-config', locateText(reference), `names ${facts.name}, which a framework may call.`)
      : possible('named-in-template', locateText(reference), `may call ${facts.name}().`),
  );

export const chosenByTemplate: MethodGuard = function* (method, _, { project }) {
  const { owner } = method;
  for (const trace of isSetter(method) ? [] : tracesInFamily(chosenInTemplates(project), owner)) {
    const message = `chooses a member at run time, on what may be a ${owner.name}.`;
    yield { ...suspected('named-in-template', trace, message), advice: 'Name each member in the template.' };
  }
};

export const namedInString: MethodGuard = (method, _, { project }) => {
  const { facts } = method;
  const mayMean = (found: Mention, file: SourceFile): boolean =>
    mayBeMeantBy(found, file, method, project) &&
    (found.kind !== 'string' || !isNameForOthers(found.word, file, method.owner, project));
  return project.catalogue
    .mentionsOf(facts.name, mayMean)
    .map(({ kind, location }) =>
      kind === 'unparsed'
        ? possible('unparsed-file', location, `may call ${facts.name}() in a file that could not be parsed.`)
        : possible('named-in-string', location, `names ${facts.name} in a string, which may be called.`),
    );
};

/** A `__call` that passes its name on makes no name of its own: some call on the forwarder must have it. */
function mayBeForwarded({ forwarder }: Flow, key: string, project: Project, path: ClassInfo[] = []): boolean {
  if (!forwarder || project.isPublished(forwarder)) return true;
  if (path.includes(forwarder)) return false;
  const hidesMethod = forwarder.implementations(key).some(({ facts }) => facts.visibility !== 'public');
  if (hidesMethod || project.unknownCalls(key).length > 0) return true;
  const isMade = (flow: Flow): boolean => mayBeForwarded(flow, key, project, [...path, forwarder]);
  return project.observers.findMember('computed-call', forwarder, key, isMade) !== undefined;
}

export const computedName: MethodGuard = function* ({ owner, facts }, _, { project }) {
  const { observers } = project;
  const { key, name } = facts;
  // A call that could have any name and passes an argument is no call of a getter.
  const fits = ({ pattern, passesArgument }: Flow): boolean =>
    pattern !== '*' || !passesArgument || facts.parameters.length > 0;
  for (const kind of ['computed-call', 'reflect-methods'] as const) {
    for (const flow of observers.all(kind, owner, key)) {
      if (flow.by === ATTRIBUTE_SEARCH && !facts.annotations) continue;
      if (!fits(flow) || !mayBeForwarded(flow, key, project)) continue;
      const isContract = flow.file.origin === 'vendor' && flow.pattern === key;
      yield isContract
        ? suspected('contract', flow, `may hand a ${flow.class.name} to ${flow.file.path}, which uses ${name}().`)
        : traced(
            flow.by === 'reflection' || flow.by === ATTRIBUTE_SEARCH ? 'reflection' : 'computed-name',
            flow,
            (would) => `${would} let ${flow.by} reach the methods of ${flow.class.name}.`,
          );
    }
  }
};

export const unknownReceiver: MethodGuard = function* (method, _, { project }) {
  const { key, name } = method.facts;
  for (const call of project.unknownCalls(key)) {
    if (!mayReach(call, method, project)) continue;
    const verb = call.facts.named ? 'name' : 'call';
    yield possible('unknown-receiver', locate(call), `may ${verb} ${name}() on a receiver whose class is not known.`);
  }
};
