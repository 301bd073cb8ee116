import { cached } from '../../base/maps.js';
import { builtinFunction } from '../../facts/builtins/signatures.js';
import type { Node } from '../../graph/core/network.js';
import { BARE } from '../../graph/core/paths.js';
import { isUnknown, type Token } from '../../graph/core/tokens.js';
import type { Site } from '../../graph/model.js';
import { callsIn, usesIn, type Call, type ClassInfo, type FunctionInfo, type SourceFile } from '../../project/model.js';
import { closuresIn } from '../../project/scopes.js';
import { isOpen, type Type } from '../../types/type.js';
import { perProject } from '../per-project.js';
import type { Project } from '../project.js';
import { doublesByFile, isBuilt } from './doubles.js';
import {
  buildsOnLibrary,
  classesMadeBy,
  isInert,
  isLibrarys,
  keepsRealMethods,
  MAKES_ANY_OBJECT,
  runImplicitly,
  spreadRun,
  storedIn,
  type Effects,
} from './running-code.js';

/**
 * A run is sealed if it hands no value of the project's to a library, and takes no class or method from data. Then only
 * the calls that it spells can meet its doubles. Most unit tests are so, since their services are doubles too.
 */

/** A call that a library may answer. */
interface Outlet {
  key: string;
  /** What it may be made on; nothing where it needs no object. */
  receivers?: Token[];
  givesValue: boolean;
  takesObject: boolean;
}

interface SealedEffects extends Effects {
  outlets: Outlet[];
}

/** The functions that run from these on; nothing where the run is not sealed. */
export function sealedRunOf(roots: readonly FunctionInfo[], project: Project): ReadonlySet<FunctionInfo> | undefined {
  if (roots.some((root) => isDrivenFromOutside(root, project))) return undefined;
  const effects = (scope: FunctionInfo): SealedEffects | undefined =>
    cached(known(project), scope, () => effectsOf(scope, project));
  const isImplicit = (method: FunctionInfo): boolean => isCalledByPhp(method) && method.facts.key !== 'jsonserialize';
  const run = spreadRun(roots, effects, (instance) => runImplicitly(instance).filter(isImplicit), project);
  if (!run) return undefined;

  const outlets = [...run.functions].flatMap((scope) => effects(scope)?.outlets ?? []);
  const instances = [...run.instances].filter(({ ancestors }) => [...ancestors].some(isLibrarys));
  const answering = ({ key, receivers = [] }: Outlet): ClassInfo[] =>
    instances.filter((made) => receivers.some((token) => mayBe(token, made)) && isForeign(made, key, project));
  // A final method runs on a double too.
  const isFinal = ({ key, receivers = [] }: Outlet): boolean =>
    receivers.some(({ class: owner }) => owner?.findMethod(key)?.facts.final && isForeign(owner, key, project));
  const taken = outlets.filter((outlet) => !outlet.receivers || isFinal(outlet) || answering(outlet).length > 0);
  // A library that is called on an object of the project's has that object.
  if (taken.some((outlet) => outlet.givesValue || answering(outlet).some(({ inProject }) => inProject))) {
    return undefined;
  }
  // What a library gives may be of any of its classes.
  const mayBeForeign = ({ key, receivers = [] }: Outlet): boolean =>
    receivers.some(
      ({ class: owner, exact }) =>
        !owner || (!owner.inProject && (exact ? isForeign(owner, key, project) : !isInert(owner, key, project))),
    );
  const leaks =
    taken.some(({ takesObject }) => takesObject) && outlets.some((one) => one.givesValue && mayBeForeign(one));
  return leaks ? undefined : run.functions;
}

/** Hooks, magic methods, and those of PHP's own interfaces. */
export function isCalledByPhp({ owner, facts: { form, key } }: FunctionInfo): boolean {
  const declares = ({ file, methods }: ClassInfo): boolean => file.origin === 'builtin' && methods.has(key);
  return (
    form === 'hook' || (key.startsWith('__') && key !== '__construct') || [...(owner?.relatives ?? [])].some(declares)
  );
}

/** A provider in another class may give any object. */
function isDrivenFromOutside(root: FunctionInfo, project: Project): boolean {
  const { facts } = root;
  if (facts.parameters.length > 0 && !facts.providers && project.callsTo(root).length === 0) return true;
  return buildsOnLibrary(root, '', project);
}

const known = perProject(() => new Map<FunctionInfo, SealedEffects | undefined>());

/** Nothing where the function itself breaks the seal. */
function effectsOf(scope: FunctionInfo, project: Project): SealedEffects | undefined {
  const { callGraph } = project;
  const calls = callsIn(scope).filter((call) => call.scope === scope);
  const sites = sitesOf(scope, project);
  const statics = usesIn(scope).filter(({ facts }) => facts.static);
  const made = calls.filter(({ facts }) => facts.form === 'new').map((call) => classesMadeBy(call, project));
  const doubled = (doublesByFile(project).get(scope.file) ?? [])
    .filter((double) => double.scope === scope && (keepsRealMethods(double, project) || isBuilt(double, project)))
    .map((double) => double.class);
  const isBroken =
    scope.facts.includes ||
    usesGlobals(scope.file) ||
    scope.file.facts.observations.some(
      (facts) => facts.kind === 'unread' && scope.file.functions[facts.scope] === scope,
    ) ||
    made.includes(undefined) ||
    calls.some(({ facts }) => MAKES_ANY_OBJECT.test(facts.name)) ||
    sites.some((site) => isUnbounded(site, project)) ||
    doubled.some((owner) => isForeign(owner, '__construct', project) && owner.facts.form !== 'interface') ||
    statics.some((use) => project.fieldsOf(use)?.every(({ owner }) => owner.inProject) !== true) ||
    statics.some((use) => project.fieldsOf(use)?.some((field) => holdsAnything(project.fieldType(field))));
  if (isBroken) return undefined;

  const constructors = doubled.flatMap((owner) => owner.findMethod('__construct') ?? []);
  const encodes = calls.some(({ facts }) => facts.name.endsWith('json_encode'));
  const encoders = encodes ? (project.catalogue.methods.get('jsonserialize') ?? []) : [];
  const callees = [
    ...sites.flatMap((site) => callGraph.calleesOf(site)),
    ...closuresIn(scope),
    ...constructors,
    ...encoders,
  ];
  return {
    callees: new Set(callees.filter(({ file }) => file.origin === 'project')),
    instances: new Set([
      ...made.flatMap((classes) => classes ?? []),
      ...doubled,
      ...statics.flatMap((use) => storedIn(use, project)),
    ]),
    makesUnnamed: false,
    outlets: [
      ...calls.flatMap((call) => outletOfFunction(call, project) ?? []),
      ...sites.flatMap((site) => outletOfMethod(site, project) ?? []),
    ],
  };
}

function usesGlobals(file: SourceFile): boolean {
  return file.valuesOf('global', 'sharedVariable').length > 0 || file.facts.globals.some(([how]) => how === 'declared');
}

function holdsAnything(type: Type): boolean {
  return isOpen(type) || (!!type.element && holdsAnything(type.element));
}

/** The calls of the function, with those that its callables stand for. */
function sitesOf(scope: FunctionInfo, { callGraph }: Project): Site[] {
  const sites = new Set(
    callGraph.sitesIn(scope).filter(({ call }) => (call?.facts.named ?? 'callable') === 'callable'),
  );
  for (const { connections } of sites) {
    for (const relay of connections.flatMap(({ routine }) => routine.relays)) if (relay.receiver) sites.add(relay);
  }
  return [...sites];
}

/** Whether the call may run something that the graph has not connected it to. */
function isUnbounded(site: Site, project: Project): boolean {
  const { key, call, receiver } = site;
  if (call ? call.facts.form === 'function' : !receiver) return false;
  return receiversOf(site, project).some((token) => {
    const { class: owner, form } = token;
    const callable = form === 'callable' ? project.graph.machinery.callables.get(token) : undefined;
    if (callable && 'functions' in callable) return callable.functions.some(({ file }) => file.origin === 'vendor');
    if (callable) return 'builtin' in callable;
    if (!key || key.includes('*')) return !owner?.inProject || [...owner.relatives].some(hasLibraryCode);
    return key.startsWith('invoke') && (owner?.name ?? 'Reflection').startsWith('Reflection');
  });
}

function hasLibraryCode(owner: ClassInfo): boolean {
  return isLibrarys(owner) && (owner.missing || owner.facts.form !== 'interface');
}

function outletOfFunction(call: Call, project: Project): Outlet | undefined {
  const { facts } = call;
  if (facts.form !== 'function') return undefined;
  const functions = project.hierarchy.functionsNamed(facts.name);
  const isKnown =
    functions.length > 0 ? functions.every((one) => one.file.origin !== 'vendor') : builtinFunction(facts.name);
  if (isKnown) return undefined;
  return { key: facts.name, givesValue: givesValue(call, project), takesObject: true };
}

function outletOfMethod(site: Site, project: Project): Outlet | undefined {
  const { key, args, result, call, place } = site;
  if (!key || key.includes('*')) return undefined;
  const outlet = {
    key,
    givesValue: call ? givesValue(call, project) : args.some((node) => holdsValue(node, project)),
    takesObject: key !== '__construct' && !project.graph.isEmpty([result]),
  };
  if (!call || call.facts.form === 'method') return { ...outlet, receivers: receiversOf(site, project) };
  const classes = classesMadeBy(call, project);
  const foreign = classes?.filter((owner) => isForeign(owner, key, project));
  if (foreign?.length === 0) return undefined;
  // `parent::` hands over `$this`, and an inherited constructor the new object.
  const givesObject =
    (!!call.facts.keyword && !place.scope.facts.static) || foreign?.some(({ inProject }) => inProject);
  return givesObject || !foreign ? { ...outlet, givesValue: true } : outlet;
}

function receiversOf({ receiver }: Site, { graph }: Project): Token[] {
  const { network, tokens } = graph.machinery;
  const bare = network.arrivalsAt(receiver).filter((arrival) => network.path(arrival) === BARE);
  const found = [...new Set(bare.map((arrival) => network.token(arrival)))].filter(({ isProbe }) => !isProbe);
  return found.length > 0 ? found : [tokens.opaque];
}

function givesValue({ file, facts }: Call, project: Project): boolean {
  const mayHoldObject = (type: Type): boolean => isOpen(type) || type.atoms.length > 0 || !!type.element;
  return facts.args.some(
    (value) => holdsValue(project.graph.nodeOf(file, value), project) && mayHoldObject(project.typeOf(file, value)),
  );
}

/** A name leads to no object, and a library's own object holds only what that library was given. */
function holdsValue(node: Node, project: Project): boolean {
  const { network } = project.graph.machinery;
  return network.arrivalsAt(node).some((arrival) => {
    const { form, exact, isProbe, class: owner } = network.token(arrival);
    const isEmpty = exact && !isProbe && !!owner && isLibrarys(owner) && !isInert(owner, '', project);
    return form !== 'name' && form !== 'type' && !isEmpty;
  });
}

/** A class that is missing may have any ancestor. */
function mayBe(token: Token, instance: ClassInfo): boolean {
  const { class: owner } = token;
  if (!owner || isUnknown(token) || instance.is(owner)) return true;
  return !owner.inProject && [...instance.ancestors].some(({ missing }) => missing);
}

/** Whether a library that may call accessors answers the call on an object of this very class. */
function isForeign(instance: ClassInfo, key: string, project: Project): boolean {
  const forwarders = key === '__construct' ? [] : ['__call', '__callstatic'];
  const [method] = [key, ...forwarders].flatMap((name) => instance.findMethod(name) ?? []);
  const owners = method ? [method.owner] : [...instance.ancestors].filter(({ missing }) => missing);
  return owners.some((owner) => isLibrarys(owner) && !isInert(owner, key, project));
}
