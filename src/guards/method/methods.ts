import { lower, shortName } from '../../facts/type-ref.js';
import type { Flow } from '../../flow/observers.js';
import { locate, type Call, type Method } from '../../project/model.js';
import type { Project } from '../../query/project.js';
import { blocked, type Evidence } from '../evidence.js';
import type { MethodGuard } from '../guard.js';

/** Guards on a method: whether something replaces it at run time, and whether something needs it by name. */

/** Whether the double replaces the method, and either a call can meet it or it must implement the method. */
function affects({ only, by, class: doubled, location }: Flow, method: Method, project: Project): boolean {
  const { key } = method.facts;
  const isNamed =
    project.catalogue.findMention(key, (mention) => mention.location.path === location.path) !== undefined;
  if (isNamed || only?.includes(key) || doubled.findMethod(key)?.facts.abstract) return true;
  const mayMeet = ({ file, facts, scope }: Call): boolean => {
    // In a full double, no real method runs but a constructor and those that cannot be replaced.
    const isReplacedItself =
      facts.own !== undefined &&
      by !== 'generated code' &&
      scope.facts.visibility === 'public' &&
      !scope.facts.final &&
      !scope.facts.name.startsWith('__');
    return (
      !isReplacedItself &&
      project.typeOf(file, facts.target).atoms.some((atom) => !atom.exact && atom.class.overlaps(doubled))
    );
  };
  return !only && (project.callsTo(method).some(mayMeet) || project.unknownCalls(key).length > 0);
}

/** A double answers calls and leaves properties uninitialised, so a call that it may get must stay a call. */
export function findOverride(method: Method, project: Project): Evidence | undefined {
  const { owner, facts } = method;
  const { key } = facts;
  if (facts.final || facts.visibility === 'private') return undefined;
  const double = project.observers.find('double', owner, (flow) => affects(flow, method, project));
  if (double) {
    return blocked(
      'mocked',
      double.location,
      `makes ${double.by} of ${double.class.name}, which replaces ${facts.name}().`,
    );
  }
  const stub = [...project.callsTo(method), ...(owner.facts.final ? [] : project.unknownCalls(key))].find(
    (call) => call.facts.named === 'stub',
  );
  if (stub) return blocked('mocked', locate(stub), `stubs ${facts.name}() on what may be a ${owner.name}.`);
  const className = lower(shortName(owner.name));
  const generated = owner.facts.final
    ? undefined
    : project.catalogue.findMention(
        key,
        ({ kind }, file) =>
          kind === 'declaration' ||
          (kind === 'unparsed' &&
            file.mentions.some(([, word]) => lower(word) === className) &&
            file.mentions.some(([, word]) => /^(?:extends|implements)$/i.test(word))),
      );
  return (
    generated &&
    blocked(
      generated.kind === 'unparsed' ? 'unparsed-file' : 'generated-override',
      generated.location,
      `may declare an override of ${facts.name}().`,
    )
  );
}

/** An ancestor outside the project declares it, or cannot be found and so may. */
export const contract: MethodGuard = ({ owner, facts }) => {
  const { key } = facts;
  if (facts.visibility === 'private') return undefined;
  for (const member of owner.family) {
    for (const ancestor of member.ancestors) {
      if (ancestor.missing) {
        return blocked(
          'missing-ancestor',
          locate(member),
          `builds on ${ancestor.name}, which cannot be found and may require ${facts.name}().`,
        );
      }
      if (!ancestor.inProject && ancestor.methods.has(key)) {
        return blocked('contract', locate(member), `builds on ${ancestor.name}, which declares ${facts.name}().`);
      }
    }
  }
  return undefined;
};

const INERT_ANNOTATIONS =
  /^(?:@(?!required$|inject$).*|Override|ReturnTypeWillChange|Deprecated|NoDiscard|(?:.*\\)?(?:Pure|SuppressWarnings|TODO|FIXME|NOTE|InheritDoc|Return|Param|Var|Throws|Since|See|Author))$/i;

/** The first attribute or annotation that a framework may act on. */
export function activeAnnotation({ annotations }: { annotations?: string[] }): string | undefined {
  return annotations?.find((annotation) => !INERT_ANNOTATIONS.test(annotation));
}

export const annotated: MethodGuard = (method) => {
  const annotation = activeAnnotation(method.facts);
  return annotation === undefined
    ? undefined
    : blocked(
        'annotated',
        locate(method),
        `marks ${method.facts.name}() with ${shortName(annotation)}, which a framework may look for.`,
      );
};

export const namedInString: MethodGuard = ({ facts }, _, { project }) => {
  const mention = project.catalogue.findMention(facts.name);
  if (!mention) return undefined;
  return mention.kind === 'unparsed'
    ? blocked('unparsed-file', mention.location, `names ${facts.name} in a file that could not be parsed.`)
    : blocked('named-in-string', mention.location, `names ${facts.name} in a string, which may be called.`);
};

export const computedName: MethodGuard = ({ owner, facts }, _, { project: { observers } }) => {
  const { key } = facts;
  // A call that could have any name and passes an argument is no call of a getter.
  const fits = ({ pattern, passesArgument }: Flow): boolean =>
    pattern !== '*' || !passesArgument || facts.parameters.length > 0;
  const flow =
    observers.findMethod('computed-call', owner, key, fits) ?? observers.findMethod('reflect-methods', owner, key);
  if (!flow) return undefined;
  if (flow.file.origin === 'vendor' && flow.pattern === key) {
    return blocked(
      'contract',
      flow.location,
      `hands a ${flow.class.name} to ${flow.file.path}, which uses ${facts.name}().`,
    );
  }
  return blocked(
    flow.by === 'reflection' ? 'reflection' : 'computed-name',
    flow.location,
    `lets ${flow.by} reach the methods of ${flow.class.name}.`,
  );
};

export const unknownReceiver: MethodGuard = ({ owner, facts }, _, { project }) => {
  // Only code inside the hierarchy can mean a method that is not public.
  const call = project
    .unknownCalls(facts.key)
    .find(
      ({ scope, facts: { named, args, labels } }) =>
        (facts.visibility === 'public' || named || scope.owner?.overlaps(owner)) &&
        (named || labels || args.length >= facts.parameters.filter((parameter) => !parameter.default).length),
    );
  return (
    call &&
    blocked(
      'unknown-receiver',
      locate(call),
      `${call.facts.named ? 'names' : 'calls'} ${facts.name}() on a receiver whose class is not known.`,
    )
  );
};
