import type { Location } from '../base/location.js';
import { cached } from '../base/maps.js';
import { referencesOf } from '../facts/text/read-text.js';
import { locateText, stemOf, type MemberReference, type ValueReference } from '../facts/text/references.js';
import { lower, shortName } from '../facts/type-ref.js';
import type { Call, ClassInfo } from '../project/model.js';
import type { Project } from '../query/project.js';
import { argumentsOf, findMark, perProject, reaching, type Marks, type Sink } from './marks.js';
import { callsNamed, leavesProject, quotes } from './usage.js';

/** Which objects the templates get. A template has no types, so this goes by the calls that render one. */

const RENDERERS = [
  'render',
  'renderview',
  'renderblock',
  'renderpartial',
  'rendertostring',
  'display',
  'view',
  'view()',
  'render()',
  'assign',
  'addglobal',
  'share',
  'context',
];
/** How far below the start of a call its arguments are looked for. */
const ARGUMENT_LINES = 20;

function startsWithText({ file, facts }: Call): boolean {
  const term = file.term(facts.args[0] ?? -1);
  return term[0] === 'string' || (term[0] === 'type' && term[1][0] === 'string');
}

/** Laravel's `view('story')->with('story', $story)`. */
function continuesView({ file, facts }: Call): boolean {
  const term = file.term(facts.target);
  const source = term[0] === 'result' ? file.call(term[1]) : undefined;
  return (
    source !== undefined &&
    (/(?:^|\\)(?:view|make|markdown)$/.test(source.facts.name) ||
      (source.facts.name === 'with' && continuesView(source)))
  );
}

/** A method of the project's own counts if it is given a text, which may name a template. */
const renderCalls = perProject((project) => [
  ...callsNamed(project, ...RENDERERS).filter(
    (call) => call.facts.args.length > 0 && (startsWithText(call) || leavesProject(call, project)),
  ),
  ...callsNamed(project, 'make').filter((call) => call.facts.args.length > 1 && startsWithText(call)),
  ...callsNamed(project, 'with').filter(continuesView),
]);

const rendered = perProject((project) =>
  reaching(
    project,
    renderCalls(project).flatMap((call) => argumentsOf(call)),
    'everything',
  ),
);

/** Whether a variable or member of this name looks like an object of the class, or a list of them. */
function isNamedAfter(name: string, owner: ClassInfo): boolean {
  const className = stemOf(shortName(owner.name));
  return (
    name.length > 2 &&
    [stemOf(name), stemOf(name).replace(/s$/, ''), stemOf(name).replace(/ies$/, 'y')].includes(className)
  );
}

/** Whether there is a sign that the reference is made on an object of the class. */
export function mayConcern({ receiver }: MemberReference, owner: ClassInfo, project: Project): boolean {
  return (
    owner.family.some((member) => isNamedAfter(receiver, member)) || findMark(rendered(project), owner) !== undefined
  );
}

/** The text of the function that renders, as far as the call's arguments. */
function textUpTo({ file, scope, facts }: Call, project: Project): string {
  return project.input
    .source(file.path)
    .split('\n', facts.line + ARGUMENT_LINES)
    .slice(Math.max(scope.facts.line - 1, 0))
    .join('\n');
}

/** The calls that spell the variable's name. Where some of them name the template too, it is rendered by those and not included. */
function callsPassing(variable: string, template: string, project: Project): Call[] {
  const texts = renderCalls(project)
    .filter(({ file }) => quotes(file, variable, project))
    .map((call) => [call, textUpTo(call, project)] as const);
  const passing = texts.filter(([, text]) => text.includes(`'${variable}'`) || text.includes(`"${variable}"`));
  const direct = passing.filter(([, text]) =>
    text.includes(template.slice(template.lastIndexOf('/') + 1).replace(/\.blade\.php$/, "'")),
  );
  return (direct.length > 0 ? direct : passing).map(([call]) => call);
}

/** The values that a name in a template may stand for: a variable of a render call, or a getter of a rendered object. */
function valuesNamed(origin: string, location: Location, project: Project): Sink[] {
  if (!origin.startsWith('.')) {
    return callsPassing(origin, location.path, project)
      .flatMap((call) => argumentsOf(call))
      .map(([file, value]): Sink => [file, value, location]);
  }
  const getters = ['', 'get'].flatMap((prefix) => project.catalogue.methods.get(prefix + lower(origin.slice(1))) ?? []);
  return getters
    .filter(({ owner }) => findMark(rendered(project), owner))
    .map(({ file, facts }): Sink => [file, facts.returns, location]);
}

function classesBehind(references: ValueReference[], project: Project): Marks {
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
