import { cached } from '../../base/maps.js';
import { UNKNOWN, type Literal } from '../../facts/facts.js';
import { stemOf, type MemberReference, type TextFile } from '../../facts/text/references.js';
import { shortName } from '../../facts/type-ref.js';
import type { Sink } from '../../graph/ask/reach.js';
import { callsIn, type Call, type ClassInfo, type FunctionInfo } from '../../project/model.js';
import { isInside } from '../../project/scopes.js';
import { callsNamed, leavesProject } from '../calls.js';
import { argumentsOf, findInFamily, reaching } from '../class-traces.js';
import { literalsOf, stringAt } from '../literals.js';
import { perProject } from '../per-project.js';
import type { Project } from '../project.js';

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

export const renderCalls = perProject((project) => [
  ...new Set(project.frameworks.flatMap((framework) => framework.renderCalls?.(project) ?? [])),
]);

const rendered = perProject((project) => {
  const values = renderCalls(project).flatMap((call) => argumentsOf(call));
  return reaching(project, values, 'everything');
});

export function isRendered(owner: ClassInfo, project: Project): boolean {
  return findInFamily(rendered(project), owner) !== undefined;
}

/** Whether a variable or member of this name looks like an object of the class, or a list of them. */
function isNamedAfter(name: string, owner: ClassInfo): boolean {
  const stem = stemOf(name);
  const singulars = [stem, stem.replace(/s$/, ''), stem.replace(/ies$/, 'y')];
  return name.length > 2 && singulars.includes(stemOf(shortName(owner.name)));
}

/** Whether there is a sign that the reference is made on an object of the class. */
export function mayConcern({ receiver }: MemberReference, owner: ClassInfo, project: Project): boolean {
  if (owner.family.some((member) => isNamedAfter(receiver, member))) return true;
  return isRendered(owner, project);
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
  return callsIn(scope).map((call) => firstText(call));
}

/** A call names `mail/order.html` in full, or as `mail.order`. */
function namesTemplate(text: string, path: string, { frameworks }: Project): boolean {
  for (const framework of frameworks) {
    const verdict = framework.namesTemplate?.(text, path);
    if (verdict !== undefined) return verdict;
  }
  const fileName = path.slice(path.lastIndexOf('/') + 1);
  return text.endsWith(fileName) || text.endsWith(fileName.replace(/\..*/, ''));
}

/** A path in quotes, a file's name, or the tag of a component. */
const TEMPLATE_NAME = /(?<=['"])[\w@:./-]{1,200}(?=['"])|(?<=<x-)[\w.:-]+|\b[\w-]{1,100}(?=\.(?:tpl|latte)\b)/g;

const namesByFile = new WeakMap<TextFile, Set<string>>();

const speltByFile = new WeakMap<TextFile, string[] | undefined>();

export function mayInclude(outer: TextFile, { path }: TextFile, project: Project): boolean {
  const spelt = cached(speltByFile, outer, () =>
    project.frameworks.map((framework) => framework.templatesNamedIn?.(outer)).find(Boolean),
  );
  if (spelt && path.endsWith(outer.path.slice(outer.path.lastIndexOf('.')))) {
    return spelt.some((name) => namesTemplate(name, path, project));
  }
  const names = cached(namesByFile, outer, () => {
    const paths = outer.text.match(TEMPLATE_NAME) ?? [];
    return new Set(paths.flatMap((name) => name.split(/[^\w-]+/)));
  });
  return names.has(path.slice(path.lastIndexOf('/') + 1).replace(/\..*/, ''));
}

const callsByTemplate = perProject(() => new Map<string, Set<Call>>());
const callsByVariable = perProject(() => new Map<string, Set<Call>>());

function firstText({ facts }: Call): string {
  const first = facts.literals?.[0];
  return typeof first === 'string' ? first : '*';
}

/** The calls that name only templates which do not include this one. One that no call names may be included anywhere. */
function callsElsewhere(template: TextFile, project: Project): Set<Call> {
  return cached(callsByTemplate(project), template.path, () => {
    const naming = renderCalls(project).filter((call) => !firstText(call).includes('*'));
    if (!naming.some((call) => namesTemplate(firstText(call), template.path, project))) return new Set();
    const outer = new Set([template]);
    for (const inner of outer) {
      for (const file of project.input.textFiles) if (mayInclude(file, inner, project)) outer.add(file);
    }
    const isOuter = (text: string): boolean => [...outer].some(({ path }) => namesTemplate(text, path, project));
    return new Set(naming.filter(({ scope }) => !templatesOf(scope).some(isOuter)));
  });
}

/** A call that starts with the variable's name sets it, maybe for every template. */
function callsRendering(variable: string, template: TextFile, project: Project): Call[] {
  const elsewhere = callsElsewhere(template, project);
  return renderCalls(project).filter((call) => !elsewhere.has(call) || firstText(call) === variable);
}

function callsSpelling(variable: string, project: Project): Set<Call> {
  const spelling = (): Set<Call> => new Set(renderCalls(project).filter(({ scope }) => spells(scope, variable)));
  return cached(callsByVariable(project), variable, spelling);
}

/** Where the argument is an array that spells out its keys, the one element of that name or none. */
function elementsNamed(variable: string, sink: Sink, entries: Literal | undefined): Sink[] | undefined {
  const [kind, ...elements] = sink.file.term(sink.value);
  if (kind !== 'array' || !Array.isArray(entries) || entries.length !== elements.length) return undefined;
  const keys = entries.map(([key]) => key);
  if (!keys.every((key) => typeof key === 'string' && !key.includes('*'))) return undefined;
  const value = elements[keys.indexOf(variable)];
  return typeof value === 'number' ? [{ ...sink, value }] : [];
}

/** What the render calls are seen to give a template under this name, and the arguments that may hold it. */
export function renderedAs(variable: string, template: TextFile, project: Project): { named: Sink[]; others: Sink[] } {
  const named: Sink[] = [];
  const others: Sink[] = [];
  const spelling = callsSpelling(variable, project);
  for (const call of callsRendering(variable, template, project).filter((one) => spelling.has(one))) {
    for (const [position, sink] of argumentsOf(call).entries()) {
      const elements = elementsNamed(variable, sink, call.facts.literals?.[position]);
      if (elements) named.push(...elements);
      else others.push(sink);
    }
  }
  return { named, others };
}

/** The same for the arrays that are put together elsewhere. */
export function renderedWithin(variable: string, template: TextFile, project: Project): Sink[] {
  const spelling = callsSpelling(variable, project);
  const calls = callsRendering(variable, template, project).filter((call) => !spelling.has(call));
  return calls.flatMap((call) => argumentsOf(call)).map((sink) => ({ ...sink, key: variable }));
}
