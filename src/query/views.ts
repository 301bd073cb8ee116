import type { Location } from '../base/location.js';
import { cached } from '../base/maps.js';
import { UNKNOWN } from '../facts/facts.js';
import { locateText, stemOf, type MemberReference, type ValueReference } from '../facts/text/references.js';
import { lower, shortName } from '../facts/type-ref.js';
import { isInside } from '../flow/scopes.js';
import { callsIn, type Call, type ClassInfo, type FunctionInfo } from '../project/model.js';
import { callsNamed, leavesProject } from './calls.js';
import { argumentsOf, findInFamily, reaching, resultOf, type ClassTraces, type Sink } from './class-traces.js';
import { literalsOf, stringAt } from './literals.js';
import { perProject } from './per-project.js';
import type { Project } from './project.js';
import { referencesOf } from './references.js';

/** Which objects the templates get. A template has no types, so this goes by the calls that render one. */

export function startsWithText({ file, facts }: Call): boolean {
  const term = file.term(facts.args[0] ?? UNKNOWN);
  return term[0] === 'string' || (term[0] === 'type' && term[1][0] === 'string');
}

/** A method of the project's own counts if it is given a text, which may name a template. */
export function renderCallsNamed(project: Project, ...keys: string[]): Call[] {
  return callsNamed(project, ...keys).filter(
    (call) => call.facts.args.length > 0 && (startsWithText(call) || leavesProject(call, project)),
  );
}

const renderCalls = perProject((project) => [
  ...new Set(project.frameworks.flatMap((framework) => framework.renderCalls?.(project) ?? [])),
]);

const rendered = perProject((project) => {
  const values = renderCalls(project).flatMap((call) => argumentsOf(call));
  return reaching(project, values, 'everything');
});

/** Whether a variable or member of this name looks like an object of the class, or a list of them. */
function isNamedAfter(name: string, owner: ClassInfo): boolean {
  const stem = stemOf(name);
  const singulars = [stem, stem.replace(/s$/, ''), stem.replace(/ies$/, 'y')];
  return name.length > 2 && singulars.includes(stemOf(shortName(owner.name)));
}

/** Whether there is a sign that the reference is made on an object of the class. */
export function mayConcern({ receiver }: MemberReference, owner: ClassInfo, project: Project): boolean {
  if (owner.family.some((member) => isNamedAfter(receiver, member))) return true;
  return findInFamily(rendered(project), owner) !== undefined;
}

/** Whether the function, or a closure in it, has the name as an array key or as an argument. */
function spells(scope: FunctionInfo, name: string): boolean {
  const { file } = scope;
  const isKey = literalsOf(file).keys.some(
    ([key, position]) => key === name && isInside(file.functions[position], scope),
  );
  return isKey || callsIn(scope).some(({ facts }) => facts.args.some((value) => stringAt(file, value) === name));
}

/** The texts that the calls of the function start with, among which are the templates that it renders. */
function templatesOf(scope: FunctionInfo): string[] {
  return callsIn(scope).flatMap(({ facts }) => {
    const first = facts.literals?.[0];
    return typeof first === 'string' ? [first] : [];
  });
}

/** A call names `mail/order.html` in full, or as `mail.order`. */
function namesTemplate(text: string, path: string): boolean {
  const fileName = path.slice(path.lastIndexOf('/') + 1);
  return text.endsWith(fileName) || text.endsWith(fileName.replace(/\..*/, ''));
}

/** The calls that may pass the variable. A template that one of them names is rendered by it, and is not included. */
function callsPassing(variable: string, template: string, project: Project): Call[] {
  const passing = renderCalls(project).filter(({ scope }) => spells(scope, variable));
  const namesIt = ({ scope }: Call): boolean => templatesOf(scope).some((text) => namesTemplate(text, template));
  if (!passing.some(namesIt)) return passing;
  return passing.filter((call) => namesIt(call) || templatesOf(call.scope).every((text) => text.includes('*')));
}

/**
 * The values that a name in a template may stand for: a variable of a render call, or a getter of a rendered
 * object.
 */
function valuesNamed(origin: string, location: Location, project: Project): Sink[] {
  if (!origin.startsWith('.')) {
    const values = callsPassing(origin, location.path, project).flatMap((call) => argumentsOf(call));
    return values.map((sink) => ({ ...sink, location }));
  }
  const key = lower(origin.slice(1));
  return [key, `get${key}`]
    .flatMap((name) => project.catalogue.methods.get(name) ?? [])
    .filter(({ owner }) => findInFamily(rendered(project), owner))
    .map((getter) => resultOf(getter, location));
}

function classesBehind(references: ValueReference[], project: Project): ClassTraces {
  const sinks = new Map<string, Sink[]>();
  for (const reference of references) {
    for (const origin of reference.origins) {
      cached(sinks, `${reference.file.path} ${origin}`, () => valuesNamed(origin, locateText(reference), project));
    }
  }
  return reaching(project, [...sinks.values()].flat(), 'json');
}

/** The classes that a template is seen to write as JSON. */
export const encodedInTemplates = perProject((project) => classesBehind(referencesOf(project).encoded, project));

/** The classes whose members a template is seen to choose at run time. */
export const chosenInTemplates = perProject((project) => classesBehind(referencesOf(project).computed, project));
