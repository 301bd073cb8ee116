import { traceAt, type Trace } from '../../base/trace.js';
import { exactly } from '../../base/word-tables.js';
import { UNKNOWN } from '../../facts/facts.js';
import { gainsType, isExposed, isNarrowed, isRenamed, type PropertyChange } from '../../guards/change.js';
import { suspected } from '../../guards/evidence.js';
import type { Framework } from '../../guards/framework.js';
import type { Guard } from '../../guards/guard.js';
import { lazyServiceGuard } from '../../guards/patterns/proxies.js';
import { locate, type Call, type ClassInfo, type Field } from '../../project/model.js';
import { matchesPattern } from '../../project/name-patterns.js';
import { callsNamed, hasCall, receiverCall } from '../../query/calls.js';
import { annotatedWith, type ClassTraces } from '../../query/class-traces.js';
import { isCallInto } from '../../query/libraries.js';
import { literalsOf, optionValues, projectClassesIn } from '../../query/literals.js';
import { perProject } from '../../query/per-project.js';
import type { Project } from '../../query/project.js';
import type { Requirement } from '../../query/versions.js';

/** PHP-DI fills a field by reflection on the object's class. A compiled container assigns a public one directly. */

const NATIVE_PROXIES: Requirement = { packages: ['php-di/php-di'], since: ['7.1.1'] };
const DEFINES = /^di\\(?:create|autowire|object)$/;
const INJECT = /^(?:@|DI\\\w+\\)Inject$/;
const LAZY_OPTION = exactly('lazy');

/** The calls by this name on a definition, each with the classes that it may define. */
function definitionCalls(project: Project, key: string): [Call, readonly ClassInfo[]][] {
  return callsNamed(project, key)
    .filter((call) => hasCall(call.file, DEFINES) || isCallInto('DI\\Definition\\', call, project))
    .map((call) => [call, definedBy(call, project)]);
}

/** `create()` without a class stands for the key under which it is listed. */
function definedBy(call: Call, project: Project): readonly ClassInfo[] {
  const { file } = call;
  let start: Call | undefined = call;
  while (start && !DEFINES.test(start.facts.name)) start = receiverCall(start);
  const named = project.typeOf(file, start?.facts.args[0] ?? UNKNOWN).atoms.map((atom) => atom.class);
  if (named.length > 0) return named;
  const keys = literalsOf(file).keys.flatMap(([key]) => project.hierarchy.projectClass(key) ?? []);
  const listed = [...keys, ...projectClassesIn(file, project)];
  return listed.length > 0 ? listed : project.classes;
}

const injections = perProject((project) => definitionCalls(project, 'property'));
const isCompiled = perProject((project) => callsNamed(project, 'enablecompilation').length > 0);

/** Where the field is injected, with the classes of the objects. */
function injectionsOf(field: Field, project: Project): [Trace, readonly ClassInfo[]][] {
  const { owner, facts } = field;
  if (facts.annotations?.some((name) => INJECT.test(name))) return [[traceAt(locate(field), 'certain'), owner.family]];
  const namesField = ({ file, facts: { args } }: Call): boolean =>
    project.namesOf(file, args[0]).some((pattern) => matchesPattern(pattern, facts.name));
  return injections(project)
    .filter(([call]) => namesField(call))
    .map(([call, classes]) => [traceAt(locate(call), 'possible'), classes.filter((defined) => defined.is(owner))]);
}

function breaksInjection(change: PropertyChange, instance: ClassInfo, project: Project): boolean {
  const { owner, field, writable } = change;
  if (change.setHook || isRenamed(change) || gainsType(change)) return true;
  if (writable === 'public' || field?.facts.readonly || !(isExposed(change) || isNarrowed(change))) return false;
  return isCompiled(project) || (writable === 'private' && !instance.sharesScopeWith(field?.owner ?? owner));
}

const injectedProperty: Guard = function* (change, { project }) {
  const { field } = change;
  const message = `has PHP-DI fill $${field?.facts.name} past its accessors, which may no longer work alike.`;
  for (const [trace, classes] of field ? injectionsOf(field, project) : []) {
    if (classes.some((instance) => breaksInjection(change, instance, project))) {
      yield suspected('framework-write', trace, message);
    }
  }
};

const lazyServices = perProject((project): ClassTraces => {
  const annotated = [...annotatedWith(project, /^DI\\\w+\\Injectable$/)];
  const traces = new Map(annotated.filter(([{ file }]) => optionValues(file, LAZY_OPTION).includes('true')));
  for (const [call, classes] of definitionCalls(project, 'lazy')) {
    for (const owner of classes) traces.set(owner, traceAt(locate(call), 'possible'));
  }
  return traces;
});

export const phpDi: Framework = {
  name: 'PHP-DI',
  options: LAZY_OPTION,
  guards: [injectedProperty, lazyServiceGuard(lazyServices, NATIVE_PROXIES)],
};
