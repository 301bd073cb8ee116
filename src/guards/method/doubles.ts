import type { Location } from '../../base/location.js';
import { lower, shortName } from '../../facts/type-ref.js';
import type { Flow } from '../../flow/observers.js';
import { locate, type Call, type ClassInfo, type Method, type SourceFile } from '../../project/model.js';
import type { Project } from '../../query/project.js';
import { possible, suspected, traced, type Evidence } from '../evidence.js';

/** Whether something replaces the method at run time. */

/** What decides which methods a test double affects. */
export interface DoubleTraits {
  class: ClassInfo;
  location: Location;
  /** The lower-case names of the methods that a partial double replaces. */
  only?: string[];
  /** Its class is written by the project, and may keep any method of its parent. */
  runsRealMethods?: boolean;
  /** Its maker can implement an abstract property. */
  hasProperties?: boolean;
}

/** A double answers calls and leaves properties uninitialised, so a call that it may get must stay a call. */
export function findOverride(method: Method, project: Project): Evidence | undefined {
  const { final, visibility } = method.facts;
  if (final || visibility === 'private') return undefined;
  return findDouble(method, project) ?? findStub(method, project) ?? findGeneratedOverride(method, project);
}

function findDouble(method: Method, project: Project): Evidence | undefined {
  const described = (flow: Flow): DoubleTraits => ({
    ...flow,
    runsRealMethods: flow.by === 'generated code',
    hasProperties: project.frameworks.some((framework) => framework.doublesProperties?.(flow, project)),
  });
  const double = project.observers.find('double', method.owner, (flow) => affects(described(flow), method, project));
  if (!double) return undefined;
  const message = `makes ${double.by} of ${double.class.name}, which replaces ${method.facts.name}().`;
  return isKnownToMatter(described(double), method, project)
    ? traced('mocked', double, message)
    : suspected('mocked', double, message);
}

/** Whether the double replaces the method, and either a call can meet it or it must implement the method. */
export function affects(double: DoubleTraits, method: Method, project: Project): boolean {
  if (isKnownToMatter(double, method, project)) return true;
  if (double.only) return false;
  const isMet = project.callsTo(method).some((call) => mayMeet(call, double, project));
  return isMet || project.unknownCalls(method.facts.key).length > 0;
}

/** The test names the method, or the double must implement it. */
function isKnownToMatter(
  { only, class: doubled, location, hasProperties }: DoubleTraits,
  { facts: { key } }: Method,
  project: Project,
): boolean {
  const isNamed =
    project.catalogue.findMention(key, (mention) => mention.location.path === location.path) !== undefined;
  const isAbstract = !!doubled.findMethod(key)?.facts.abstract;
  return isNamed || !!only?.includes(key) || (isAbstract && (!hasProperties || only !== undefined));
}

export function mayMeet({ file, facts, scope }: Call, double: DoubleTraits, project: Project): boolean {
  // In a full double, no real method runs but a constructor and those that cannot be replaced.
  const { visibility, final, name } = scope.facts;
  const isReplaceable = visibility === 'public' && !final && !name.startsWith('__');
  if (facts.own !== undefined && !double.runsRealMethods && isReplaceable) return false;
  return project.typeOf(file, facts.target).atoms.some((atom) => !atom.exact && atom.class.overlaps(double.class));
}

function findStub(method: Method, project: Project): Evidence | undefined {
  const { owner, facts } = method;
  const calls = [...project.callsTo(method), ...(owner.facts.final ? [] : project.unknownCalls(facts.key))];
  const stub = calls.find((call) => call.facts.named === 'stub');
  return stub && possible('mocked', locate(stub), `stubs ${facts.name}() on what may be a ${owner.name}.`);
}

function findGeneratedOverride({ owner, facts }: Method, project: Project): Evidence | undefined {
  if (owner.facts.final) return undefined;
  const mention = project.catalogue.findMention(
    facts.key,
    ({ kind }, file) => kind === 'declaration' || (kind === 'unparsed' && mayExtend(file, owner)),
  );
  if (!mention) return undefined;
  const reason = mention.kind === 'unparsed' ? 'unparsed-file' : 'generated-override';
  return possible(reason, mention.location, `may declare an override of ${facts.name}().`);
}

function mayExtend(unparsed: SourceFile, owner: ClassInfo): boolean {
  const words = unparsed.mentions.map(([, word]) => lower(word));
  return words.includes(lower(shortName(owner.name))) && (words.includes('extends') || words.includes('implements'));
}
