import { UNKNOWN } from '../../facts/facts.js';
import type { Sink } from '../../graph/ask/reach.js';
import { isExposed, isReshaped } from '../../guards/change.js';
import { suspected } from '../../guards/evidence.js';
import type { Framework } from '../../guards/framework.js';
import type { Guard } from '../../guards/guard.js';
import type { Call, ClassInfo } from '../../project/model.js';
import { callsNamed, leavesProject } from '../../query/calls.js';
import { argumentsOf, findInFamily, reaching, resultOf, showing, type ClassTraces } from '../../query/class-traces.js';
import { perProject } from '../../query/per-project.js';
import type { Project } from '../../query/project.js';
import { valuesStoredIn } from '../../query/values.js';
import { invokedBy } from '../../types/dispatch.js';
import { isOpen } from '../../types/type.js';

/** A PSR-3 logger gets a context, and formatters such as Monolog's print the public properties of the objects in it. */

const LEVELS = ['emergency', 'alert', 'critical', 'error', 'warning', 'notice', 'info', 'debug'];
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
  const passed = CONTEXT_POSITIONS.flatMap(([keys, position]) =>
    callsNamed(project, ...keys)
      .filter((call) => call.facts.args.length > 0 && mayReachLibrary(call, project))
      // Laravel's logger exports a message that is an array or a collection.
      .flatMap((call) => (call.facts.form === 'method' ? argumentsOf(call, position) : argumentsOf(call))),
  );
  const processors = callsNamed(project, 'pushprocessor')
    .filter((call) => leavesProject(call, project))
    .flatMap(({ file, facts }) => project.typeOf(file, facts.args[0] ?? UNKNOWN).atoms)
    .flatMap((atom) => invokedBy(atom) ?? []);
  return [...passed, ...processors.map((processor) => resultOf(processor))];
}

/** A formatter has its own way with these, unless they lie within an object that it encodes. */
function printsItself(owner: ClassInfo): boolean {
  return owner.isA('Throwable') || (owner.findMethod('__tostring') !== undefined && !owner.isA('JsonSerializable'));
}

const logged = perProject((project): ClassTraces => {
  const reached = [...showing(project, contexts(project))];
  const encoded = reached.filter(([owner]) => !printsItself(owner));
  const held = encoded.flatMap(([{ ancestors }, { location }]) =>
    [...ancestors]
      .flatMap(({ fields }) => [...fields.values()])
      .filter(({ facts }) => facts.visibility === 'public')
      .flatMap((field) => valuesStoredIn(field, project))
      .map((value) => ({ ...value, location })),
  );
  const within = reaching(project, held, 'json');
  return new Map(reached.filter(([owner]) => !printsItself(owner) || within.has(owner)));
});

const loggedProperty: Guard = (change, { project }) => {
  const { owner, name } = change;
  const trace = isExposed(change) || isReshaped(change) ? findInFamily(logged(project), owner) : undefined;
  return trace && suspected('state-observed', trace, `logs a ${owner.name}, and the record may now show $${name}.`);
};

export const monolog: Framework = { name: 'Monolog', guards: [loggedProperty] };
