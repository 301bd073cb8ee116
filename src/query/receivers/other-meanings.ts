import { cached } from '../../base/maps.js';
import { isTestCode } from '../../base/test-code.js';
import { NULL } from '../../facts/facts.js';
import { locate, type Call, type ClassInfo, type Method, type SourceFile } from '../../project/model.js';
import { constructionsOf } from '../calls.js';
import { findInFamily, reaching, type ClassTraces } from '../class-traces.js';
import { namesIn } from '../libraries.js';
import { projectClassesIn } from '../literals.js';
import { receiverOf } from '../origins.js';
import { perProject } from '../per-project.js';
import type { Project } from '../project.js';
import { instancesOf, isFilledByFramework, isKnownToMakers, isMadeUnseen } from '../trails/births.js';
import { listsSiblings, mayDependOn, packageOf } from './packages.js';
import { comesFromMissingLibrary, mayBeLookedUp } from './provenance.js';

/**
 * Signs that code which uses a method's name is written for a namesake. None is a proof, so they count only for a class
 * whose objects are not seen to get there, and that no container or mapper can bring there.
 */

/** The classes in which a `new` is likely to fill a container. */
const WIRING_CLASS = /(?:Provider|Factory|Module|Extension|Container|Bootstrap)$/;

/** For a call on an unknown receiver. */
export function isCallOfNamesake(call: Call, method: Method, project: Project): boolean {
  // A test for the method is made for objects of any class.
  if (call.facts.named === 'check' || !hasSignOfNamesake(call, method, project)) return false;
  if (mayBeService(method.owner, project) && mayBeLookedUp(call, project)) return false;
  return !isSeenAtUnknownCall(method, project);
}

/** For a string. The guard on computed names finds the objects that are seen to get to its call. */
export function isMentionOfNamesake(file: SourceFile, method: Method, project: Project): boolean {
  return isWrittenForNamesake(file, method, project) && (isTestCode(file.path) || !mayBeService(method.owner, project));
}

function hasSignOfNamesake(call: Call, method: Method, project: Project): boolean {
  const { file, facts } = call;
  if (isWrittenForNamesake(file, method, project)) return !isFilledByFramework(method.owner, project);
  const hasWeakSign =
    hasSurplusArgument(call, method, project) ||
    (isUnknownTo(file, method, project) && comesFromMissingLibrary(file, facts.target, project));
  return hasWeakSign && !ownInstancesOf(method.owner).some((instance) => isKnownToMakers(instance, project));
}

/** PHP drops a surplus argument, so only a namesake that takes it shows what is meant. */
function hasSurplusArgument({ facts: { args, labels } }: Call, { facts }: Method, { catalogue }: Project): boolean {
  if (args.length === 0 || labels || facts.parameters.length > 0) return false;
  return !!catalogue.methods.get(facts.key)?.some((namesake) => namesake.facts.parameters.length >= args.length);
}

/** Whether the file's package has no dependency in which a class has the method. */
function isUnknownTo(file: SourceFile, method: Method, project: Project): boolean {
  const here = packageOf(file, project);
  if (!here || here === packageOf(method.file, project) || !listsSiblings(here, project)) return false;
  const named = cached(namedClasses, file, () => new Set(projectClassesIn(file, project)));
  const isKnown = (relative: ClassInfo): boolean => named.has(relative) || mayDependOn(file, relative.file, project);
  return !holdersOf(method).some(isKnown);
}

const namedClasses = new WeakMap<SourceFile, Set<ClassInfo>>();
const holders = new WeakMap<Method, ClassInfo[]>();

/** The classes through which code can know the method. */
function holdersOf(method: Method): ClassInfo[] {
  const { owner, facts } = method;
  return cached(holders, method, () => [...owner.relatives].filter((relative) => relative.findMethod(facts.key)));
}

/** Whether the file's package knows a namesake in place of the method, and is given no object that has the method. */
function isWrittenForNamesake(file: SourceFile, method: Method, project: Project): boolean {
  if (!isUnknownTo(file, method, project)) return false;
  const { key } = method.facts;
  // A package may hand any object to one that it depends on, though not to its tests.
  const mayBeGiven =
    !isTestCode(file.path) && method.owner.family.some((member) => mayDependOn(member.file, file, project, 'directly'));
  if (mayBeGiven) return false;
  const namesakes = project.catalogue.methods.get(key) ?? [];
  return namesakes.some((namesake) => mayDependOn(file, namesake.file, project)) || namesClassWith(key, file, project);
}

/** Whether the file names a class, from anywhere, that has a method of this lower-case name. */
function namesClassWith(key: string, file: SourceFile, { hierarchy }: Project): boolean {
  return namesIn(file).some((name) => hierarchy.resolve(name, file).findMethod(key));
}

/** Without the subclasses that only tests have. */
function ownInstancesOf(owner: ClassInfo): ClassInfo[] {
  return instancesOf(owner).filter((instance) => instance === owner || !isTestCode(instance.file.path));
}

function mayBeService(owner: ClassInfo, project: Project): boolean {
  const isWired = ({ facts }: ClassInfo): boolean => !!constructionsOf(project).get(facts.name)?.some(isWiring);
  const instances = ownInstancesOf(owner).filter((instance) => !instance.isA('Throwable'));
  return instances.some((instance) => isWired(instance) || isMadeUnseen(instance, project));
}

/** Whether the `new` is likely to fill a container: in a script, a provider, or a closure that returns an object. */
function isWiring({ scope, file }: Call): boolean {
  const { form, returns } = scope.facts;
  if (isTestCode(file.path)) return false;
  if (form === 'script' || form === 'function' || WIRING_CLASS.test(scope.owner?.name ?? '')) return true;
  return form === 'closure' && returns !== NULL && file.kindOf(returns) !== 'generator';
}

const seenReceivers = perProject(() => new Map<string, ClassTraces>());

function isSeenAtUnknownCall({ owner, facts: { key } }: Method, view: Project): boolean {
  const project = view.whole ?? view;
  const receivers = cached(seenReceivers(project), key, () => {
    const sinks = project.unknownCalls(key).map((call) => ({ ...receiverOf(call), location: locate(call) }));
    return reaching(project, sinks, 'value');
  });
  return findInFamily(receivers, owner) !== undefined;
}
