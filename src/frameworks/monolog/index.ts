import { exactly } from '../../base/word-tables.js';
import type { Sink } from '../../graph/ask/reach.js';
import { isExposed, isReshaped } from '../../guards/change.js';
import type { Framework } from '../../guards/framework.js';
import type { Guard } from '../../guards/guard.js';
import { suspectedIn } from '../../guards/patterns/class-evidence.js';
import { isWrite, locate, type Call, type ClassInfo, type FunctionInfo } from '../../project/model.js';
import { callsNamed, constructionsOf, leavesProject } from '../../query/calls.js';
import {
  annotatedWith,
  argumentsOf,
  descendingFrom,
  reaching,
  resultOf,
  searched,
  showing,
  tracesOfClass,
  union,
  type ClassTraces,
} from '../../query/class-traces.js';
import { dependsOn, type Library } from '../../query/libraries.js';
import { perProject } from '../../query/per-project.js';
import type { Project } from '../../query/project.js';
import { valuesStoredIn } from '../../query/values.js';
import { isOpen } from '../../types/type.js';

/** A PSR-3 logger gets a context, and formatters such as Monolog's print the public properties of the objects in it. */

const LEVELS = ['emergency', 'alert', 'critical', 'error', 'warning', 'notice', 'info', 'debug'];
const MONOLOG: Library = { packages: ['monolog/monolog'], namespace: 'Monolog\\', core: 'Logger' };
const LOGGER = /(?:Logger|LoggerInterface|LogManager|(?:^|\\)Log)$/;

/** Where the context stands among the arguments of each call. */
const CONTEXT_POSITIONS: [keys: string[], position: number][] = [
  [[...LEVELS, ...LEVELS.map((level) => `add${level}`), 'logger()', 'info()'], 1],
  [['log', 'addrecord', 'write'], 2],
  [['withcontext', 'sharecontext'], 0],
];

/** The general guards read a logger of the project's own. */
function mayReachLibrary(call: Call, project: Project): boolean {
  const { form, name, target } = call.facts;
  const { functions } = project.targetsOf(call);
  const isStandard = functions.some(({ file }) => file.origin === 'builtin');
  if (!isStandard && !leavesProject(call, project)) return false;
  const receiver = project.typeOf(call.file, target);
  if (form === 'function' || isOpen(receiver)) return name !== 'write';
  return receiver.atoms.some((atom) => [...atom.class.ancestors].some((ancestor) => LOGGER.test(ancestor.name)));
}

function contexts(project: Project): Sink[] {
  return CONTEXT_POSITIONS.flatMap(([keys, position]) =>
    callsNamed(project, ...keys)
      .filter((call) => call.facts.args.length > 0 && mayReachLibrary(call, project))
      // Laravel's logger exports a message that is an array or a collection.
      .flatMap((call) => (call.facts.form === 'method' ? argumentsOf(call, position) : argumentsOf(call))),
  );
}

/** The functions that a logger is given as processors, and those of the classes that are marked as such. */
function processorsOf(project: Project): FunctionInfo[] {
  const { graph } = project;
  const pushed = callsNamed(project, 'pushprocessor').filter((call) => leavesProject(call, project));
  const constructed = (constructionsOf(project).get('Monolog\\Logger') ?? []).flatMap((call) => argumentsOf(call, 2));
  const given = [...pushed.flatMap((call) => argumentsOf(call)), ...constructed];
  const { network, callables } = graph.machinery;
  const arrivals = given.flatMap(({ file, value }) => network.arrivalsAt(graph.nodeOf(file, value)));
  const closures = arrivals.flatMap((arrival) => callables.functionOf(network.token(arrival)) ?? []);
  const marked = union(
    descendingFrom(project, 'Monolog\\Processor\\ProcessorInterface'),
    annotatedWith(project, /\\AsMonologProcessor$/),
  );
  const classes = union(marked, reaching(project, given, 'walk'));
  return [...closures, ...[...classes.keys()].flatMap((owner) => owner.findMethod('__invoke') ?? [])];
}

/** What processors put into a record: in the array that they return, or in its `extra` or `context`. */
function additions(project: Project): Sink[] {
  const results = processorsOf(project).map((processor) => resultOf(processor));
  if (!dependsOn(project, MONOLOG)) return results;
  const writes = (project.catalogue.foreignUses.get('extra') ?? []).filter(isWrite);
  const copies = callsNamed(project, 'with').filter(({ facts }) =>
    facts.labels?.some((label) => label === 'extra' || label === 'context'),
  );
  return [
    ...results,
    ...writes.flatMap((use) =>
      use.facts.value === undefined ? [] : { file: use.file, value: use.facts.value, location: locate(use) },
    ),
    ...copies.flatMap((call) => argumentsOf(call)),
  ];
}

/** A formatter has its own way with these, unless they lie within an object that it encodes. */
function printsItself(owner: ClassInfo): boolean {
  return owner.isA('Throwable') || (owner.findMethod('__tostring') !== undefined && !owner.isA('JsonSerializable'));
}

const logged = perProject((project): ClassTraces => {
  const reached = showing(project, [...contexts(project), ...additions(project)]);
  const held = [...reached]
    .filter(([owner]) => !printsItself(owner))
    .flatMap(([{ ancestors }, { location }]) =>
      [...ancestors]
        .flatMap(({ fields }) => [...fields.values()])
        .filter(({ facts }) => facts.visibility === 'public')
        .flatMap((field) => valuesStoredIn(field, project))
        .map((value) => ({ ...value, location })),
    );
  const within = showing(project, held);
  const printed = [...reached.keys()].filter((owner) => !printsItself(owner) || within.has(owner));
  return searched(printed, (instance) => tracesOfClass(reached, instance));
});

const loggedProperty: Guard = function* (change, { project }) {
  const { owner, name } = change;
  if (!isExposed(change) && !isReshaped(change)) return;
  yield* suspectedIn(
    'state-observed',
    logged(project),
    owner,
    `logs a ${owner.name}, and the record may now show $${name}.`,
  );
};

export const monolog: Framework = {
  name: 'Monolog',
  boundaries: () => [
    { names: /^Monolog\\LogRecord$/, calls: exactly('offsetset'), role: 'maps', encodes: true },
    {
      names: /^Monolog\\(?:Formatter\\|Utils$)/,
      calls: exactly('format formatbatch normalize normalizevalue stringify tojson jsonencode'),
      role: 'maps',
      encodes: true,
    },
    { names: /^(?:Psr\\Log|Monolog|Symfony\\Bridge\\Monolog)\\/, role: 'ignores' },
  ],
  guards: [loggedProperty],
};
