import { locate, type Call, type Method } from '../../index/model.js';
import type { Sighting } from '../../index/observers.js';
import type { Project } from '../../index/project.js';
import { lower, shortName } from '../../index/type-ref.js';
import { blocked, type Blocker } from '../blocker.js';
import type { MethodGuard } from '../change.js';

/** Guards on a method: whether something replaces it at run time, and whether something needs it by name. */

/** Whether the double replaces the method, and either a call can meet it or it must implement the method. */
function affects({ only, by, class: doubled, location }: Sighting, method: Method, project: Project): boolean {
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
      project.typeOf(file, facts.target).things.some((thing) => !thing.exact && thing.class.overlaps(doubled))
    );
  };
  return !only && (project.callsTo(method).some(mayMeet) || project.unknownCalls(key).length > 0);
}

/** A double answers calls and leaves properties uninitialised, so a call that it may get must stay a call. */
export function findOverride(method: Method, project: Project): Blocker | undefined {
  const { owner, facts } = method;
  const { key } = facts;
  if (facts.final || facts.visibility === 'private') return undefined;
  const double = project.observers.find('double', owner, (sighting) => affects(sighting, method, project));
  if (double)
    return blocked(
      'mocked',
      double.location,
      `makes ${double.by} of ${double.class.name}, which replaces ${facts.name}().`,
    );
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
      if (ancestor.missing)
        return blocked(
          'missing-ancestor',
          locate(member),
          `builds on ${ancestor.name}, which cannot be found and may require ${facts.name}().`,
        );
      if (!ancestor.inProject && ancestor.methods.has(key))
        return blocked('contract', locate(member), `builds on ${ancestor.name}, which declares ${facts.name}().`);
    }
  }
  return undefined;
};

const INERT_MARKERS =
  /^(?:@(?!required$|inject$).*|Override|ReturnTypeWillChange|Deprecated|NoDiscard|(?:.*\\)?(?:Pure|SuppressWarnings|TODO|FIXME|NOTE|InheritDoc|Return|Param|Var|Throws|Since|See|Author))$/i;

/** The first attribute or annotation that a framework may act on. */
export function activeMarker({ markers }: { markers?: string[] }): string | undefined {
  return markers?.find((marker) => !INERT_MARKERS.test(marker));
}

export const annotated: MethodGuard = (method) => {
  const marker = activeMarker(method.facts);
  return marker === undefined
    ? undefined
    : blocked(
        'annotated',
        locate(method),
        `marks ${method.facts.name}() with ${shortName(marker)}, which a framework may look for.`,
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
  const fits = ({ pattern, passesArgument }: Sighting): boolean =>
    pattern !== '*' || !passesArgument || facts.parameters.length > 0;
  const sighting =
    observers.findMethod('computed-call', owner, key, fits) ?? observers.findMethod('reflect-methods', owner, key);
  if (!sighting) return undefined;
  if (sighting.file.origin === 'vendor' && sighting.pattern === key)
    return blocked(
      'contract',
      sighting.location,
      `hands a ${sighting.class.name} to ${sighting.file.path}, which uses ${facts.name}().`,
    );
  return blocked(
    sighting.by === 'reflection' ? 'reflection' : 'computed-name',
    sighting.location,
    `lets ${sighting.by} reach the methods of ${sighting.class.name}.`,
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
