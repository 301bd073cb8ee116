import { exactly } from '../../base/word-tables.js';
import { lower } from '../../facts/type-ref.js';
import type { Sink } from '../../graph/ask/reach.js';
import { resultsOf } from '../../guards/patterns/encoding.js';
import type { Call } from '../../project/model.js';
import { callsNamed, receiverCall } from '../../query/calls.js';
import { resultOf } from '../../query/class-traces.js';
import { stringAt } from '../../query/literals.js';
import type { Project } from '../../query/project.js';
import { isOpen } from '../../types/type.js';
import { usesLaravel } from './library.js';

/** Laravel encodes the array or the collection that an action returns. */

export const ACTIONS = /^(?!__construct)/;

const VERBS = ['get', 'post', 'put', 'patch', 'delete', 'options', 'any', 'match', 'fallback', 'addroute'];
const RESOURCES = ['resource', 'resources', 'apiresource', 'apiresources', 'singleton', 'apisingleton', 'controller'];
const ROUTERS = /^(?:Route|(?:Illuminate|Laravel\\Lumen)\\.*\\(?:Route|Router|RouteRegistrar|Registrar))$/;

/** `Route::middleware('auth')->get(...)` and `$router->get(...)`. */
function mayBeOnRouter(call: Call, project: Project): boolean {
  const receiver = project.typeOf(call.file, call.facts.target);
  if (!isOpen(receiver)) {
    return receiver.atoms.some((atom) => [...atom.class.ancestors].some(({ name }) => ROUTERS.test(name)));
  }
  const source = receiverCall(call);
  if (source?.facts.form === 'static') return mayBeOnRouter(source, project);
  // A container has `singleton()` too.
  return call.facts.form === 'method' && call.facts.name !== 'singleton';
}

/** The closures and the methods that the arguments of a route name. */
function actionResults(call: Call, project: Project): Sink[] {
  const { file, facts } = call;
  const isResource = RESOURCES.includes(facts.name);
  const actions = isResource || facts.name === 'fallback' ? facts.args : facts.args.slice(1);
  return actions.flatMap((value) => {
    const type = project.typeOf(file, value);
    const atoms = [...type.atoms, ...(type.element?.atoms ?? [])];
    const closures = atoms.flatMap(({ closure }) => closure ?? []).map((closure) => resultOf(closure));
    const controllers = atoms.filter(({ form }) => form === 'name').flatMap((atom) => [...atom.class.ancestors]);
    const term = file.term(value);
    const method = term[0] === 'tuple' ? stringAt(file, term[2]) : '__invoke';
    const keys = isResource || !method || method.includes('\\') ? ACTIONS : exactly(lower(method));
    return [
      ...closures,
      ...resultsOf(
        controllers.filter(({ inProject }) => inProject),
        keys,
        project,
      ),
    ];
  });
}

export function routeResults(project: Project): Sink[] {
  if (!usesLaravel(project)) return [];
  const routes = callsNamed(project, ...VERBS, ...RESOURCES).filter((call) => mayBeOnRouter(call, project));
  // A controller needs no base class.
  const controllers = project.input.packages.has('laravel/framework')
    ? project.classes.filter(({ name }) => name.includes('\\Controllers\\'))
    : [];
  return [...resultsOf(controllers, ACTIONS, project), ...routes.flatMap((call) => actionResults(call, project))];
}
