import type { ClassInfo } from '../../index/class-info.js';
import type { Location } from '../../index/location.js';
import { cached, type Call } from '../../index/model.js';
import type { Project } from '../../index/project.js';
import { referencesOf } from '../../index/text/read-text.js';
import { locateText, stemOf, type MemberReference, type ValueReference } from '../../index/text/references.js';
import { lower, shortName } from '../../index/type-ref.js';
import { argumentsOf, findMark, perProject, reaching, type Marks, type Sink } from './marks.js';
import { callsNamed, quotes } from './usage.js';

/** Which objects the templates get. A template has no types, so this goes by the calls that render one. */

const RENDERERS = [
  'render', 'renderview', 'renderblock', 'renderpartial', 'rendertostring', 'display', 'view', 'view()', 'render()',
  'make', 'with', 'assign', 'addglobal', 'share', 'context',
];
/** How far below the start of a call its arguments are looked for. */
const ARGUMENT_LINES = 20;

const renderCalls = perProject((project) => callsNamed(project, ...RENDERERS).filter(({ facts }) => facts.args.length > 0));

const rendered = perProject((project) => reaching(project, renderCalls(project).flatMap((call) => argumentsOf(call)), 'everything'));

/** Whether a variable or member of this name looks like an object of the class, or a list of them. */
function isNamedAfter(name: string, owner: ClassInfo): boolean {
  const className = stemOf(shortName(owner.name));
  return name.length > 2 && [stemOf(name), stemOf(name).replace(/s$/, ''), stemOf(name).replace(/ies$/, 'y')].includes(className);
}

/** Whether there is a sign that the reference is made on an object of the class. */
export function mayConcern({ receiver }: MemberReference, owner: ClassInfo, project: Project): boolean {
  return owner.family.some((member) => isNamedAfter(receiver, member)) || findMark(rendered(project), owner) !== undefined;
}

/** Whether the function that renders spells the variable's name on its way to the call. */
function passes({ file, scope, facts }: Call, variable: string, project: Project): boolean {
  if (!quotes(file, variable, project)) return false;
  const text = project.input.source(file.path).split('\n').slice(Math.max(scope.facts.line - 1, 0), facts.line + ARGUMENT_LINES).join('\n');
  return text.includes(`'${variable}'`) || text.includes(`"${variable}"`);
}

/** The values that a name in a template may stand for: a variable of a render call, or a getter of a rendered object. */
function valuesNamed(name: string, location: Location, project: Project): Sink[] {
  const passed = renderCalls(project).filter((call) => passes(call, name, project)).flatMap((call) => argumentsOf(call));
  const getters = [lower(name), `get${lower(name)}`].flatMap((key) => project.catalogue.methods.get(key) ?? []);
  const returned = getters.filter(({ owner }) => findMark(rendered(project), owner));
  return [...passed.map(([file, value]): Sink => [file, value, location]), ...returned.map(({ file, facts }): Sink => [file, facts.returns, location])];
}

function classesBehind(references: ValueReference[], project: Project): Marks {
  const origins = new Map<string, Location>();
  for (const reference of references) for (const name of reference.origins) cached(origins, name, () => locateText(reference));
  return reaching(project, [...origins].flatMap(([name, location]) => valuesNamed(name, location, project)), 'json');
}

/** The classes that a template is seen to write as JSON. */
export const encodedInTemplates = perProject((project) => classesBehind(referencesOf(project).encoded, project));

/** The classes whose members a template is seen to choose at run time. */
export const chosenInTemplates = perProject((project) => classesBehind(referencesOf(project).computed, project));
