import { shortName } from '../facts/type-ref.js';
import { isExposed, isReshaped } from '../guards/change.js';
import { blocked } from '../guards/evidence.js';
import type { Guard } from '../guards/guard.js';
import { locate, type Call } from '../project/model.js';
import { constructionsOf } from '../query/constructions.js';
import type { Project } from '../query/project.js';
import { argumentsOf, descendingFrom, findMark, perProject, reaching, type Marks, type Sink } from './marks.js';
import { callsNamed, classCalled, leavesProject } from './usage.js';

/** The ways in which frameworks hand a value to `json_encode` or list its public properties. */

const ENCODING_CALLS = [
  'json',
  'jsonp',
  'asjson',
  'withjson',
  'sendjson',
  'wp_json_encode()',
  'wp_send_json()',
  'wp_send_json_success()',
  'wp_send_json_error()',
];
/** By the lower-case name of a static method, the short names of its classes. */
const ENCODING_CLASSES: [method: string, classes: RegExp][] = [
  ['encode', /^(?:Json|CJSON)$/],
  ['htmlencode', /^Json$/],
  ['toarray', /^ArrayHelper$/],
  ['from', /^Js$/],
  ['render', /^Inertia$/],
];
/** Ancestors, and the methods whose result the framework encodes. */
const ENCODED_RESULTS: [ancestor: string, methods: RegExp][] = [
  ['Illuminate\\Http\\Resources\\Json\\JsonResource', /^(?:toarray|with)$/],
  ['Illuminate\\Notifications\\Notification', /^to(?:array|database|broadcast)$/],
  ['Illuminate\\Contracts\\Broadcasting\\ShouldBroadcast', /^broadcastwith$/],
  ['Illuminate\\Routing\\Controller', /^(?!__construct)/],
  ['Illuminate\\Database\\Eloquent\\Model', /^get.+attribute$/],
  ['yii\\rest\\Controller', /^action/],
  ['yii\\web\\Controller', /^action/],
];

function encodingCalls(project: Project): Call[] {
  const onClasses = ENCODING_CLASSES.flatMap(([key, classes]) =>
    callsNamed(project, key).filter((call) => {
      const name = classCalled(call);
      return name !== '' && classes.test(shortName(name)) && !project.hierarchy.projectClass(name);
    }),
  );
  const isResponse = (name: string): boolean =>
    /(?:^|\\)Json(?:Response|Model)$/.test(name) && !project.hierarchy.projectClass(name);
  const responses = [...constructionsOf(project)].flatMap(([name, calls]) => (isResponse(name) ? calls : []));
  const byName = callsNamed(project, ...ENCODING_CALLS).filter(
    (call) => call.facts.args.length > 0 && leavesProject(call, project),
  );
  return [...onClasses, ...responses, ...byName];
}

function encodedResults(project: Project): Sink[] {
  // A Laravel controller needs no base class.
  const controllers = project.input.packages.has('laravel/framework')
    ? project.classes.filter(({ name }) => name.includes('\\Controllers\\'))
    : [];
  const rules = ENCODED_RESULTS.map(
    ([ancestor, methods]) => [[...descendingFrom(project, ancestor).keys()], methods] as const,
  );
  return [...rules, [controllers, /^(?!__construct)/] as const].flatMap(([owners, methods]) =>
    owners
      .flatMap((owner) => [...owner.methods])
      .filter(
        ([key, method]) => methods.test(key) && method.facts.visibility === 'public' && !project.returnsThis(method),
      )
      .map(([, method]): Sink => [method.file, method.facts.returns, locate(method)]),
  );
}

const encoded = perProject((project): Marks => {
  const passed = encodingCalls(project).flatMap((call) => argumentsOf(call));
  return reaching(project, [...passed, ...encodedResults(project)], 'json');
});

export const encodedResponse: Guard = (change, { project }) => {
  const location = isExposed(change) || isReshaped(change) ? findMark(encoded(project), change.owner) : undefined;
  return (
    location &&
    blocked(
      'state-observed',
      location,
      `has the framework encode a ${change.owner.name}, which would now show $${change.name}.`,
    )
  );
};
