import { exactly } from '../../base/word-tables.js';
import type { CallFacts } from '../../facts/facts.js';
import { recordAllStrings } from '../../facts/summary/state/literals.js';
import type { CallRule, Scope } from '../../facts/summary/state/scope.js';
import { concatenatedParts } from '../../facts/summary/state/shapes.js';
import type { Boundary } from '../../graph/boundary.js';
import { SEVERAL } from '../../graph/core/network.js';
import type { ArgumentList, Expression } from '../../php/nodes.js';
import type { Call } from '../../project/model.js';
import { callsNamed, constructionsOf, receiverCall } from '../../query/calls.js';
import { descendingFrom } from '../../query/class-traces.js';
import { perProject } from '../../query/per-project.js';
import type { Project } from '../../query/project.js';

/** The guards read the templates that the project holds. One from any other text is a script that nobody has read. */

const ARRAY_LOADERS = ['Twig\\Loader\\ArrayLoader', 'Twig_Loader_Array'];
const LOADERS = ['Twig\\Loader\\LoaderInterface', 'Twig_LoaderInterface', ...ARRAY_LOADERS];
const SCRIPT: Boundary = { role: 'script' };
const TWIG = /^Twig[\\_]/;

function isSpeltOut(node: Expression): boolean {
  if (node.kind === 'array') return node.items.every((item) => !item || isSpeltOut(item.value));
  const isOwnConstant = (part: Expression): boolean =>
    part.kind === 'classConstant' && part.class.kind === 'name' && part.class.text === 'self';
  return concatenatedParts(node).every((part) => part.kind === 'string' || isOwnConstant(part));
}

/** The call has literals only if its template stands in the file. */
function recordText(scope: Scope, call: CallFacts, { items }: ArgumentList): void {
  const text = items[call.name === 'settemplate' ? 1 : 0]?.value;
  recordAllStrings(scope);
  if (!text || isSpeltOut(text)) call.literals = [];
}

export const TEXT_RULES: CallRule[] = [
  { names: exactly('createtemplate'), record: recordText },
  {
    names: exactly('__construct settemplate'),
    record(scope, call, args): void {
      const term = scope.recorder.term(call.target);
      const isLoader = term[0] === 'className' && ARRAY_LOADERS.includes(term[1]);
      if (isLoader || (call.name === 'settemplate' && args.items.length === 2)) recordText(scope, call, args);
    },
  },
];

/** The calls that hand Twig a template as a string. */
export const textCalls = perProject((project) => {
  const loaders = ARRAY_LOADERS.flatMap((name) => constructionsOf(project).get(name) ?? []);
  const added =
    loaders.length > 0 ? callsNamed(project, 'settemplate').filter(({ facts }) => facts.args.length === 2) : [];
  return [...callsNamed(project, 'createtemplate'), ...loaders, ...added];
});

export function rendering(project: Project): Boundary {
  const { textFiles } = project.input;
  const unknown = textCalls(project).filter(({ facts }) => !facts.literals);
  const hasLoader =
    descendingFrom(project, ...LOADERS).size > 0 || unknown.some(({ facts }) => facts.name !== 'createtemplate');
  const isEvaluated = textFiles.some(({ text }) => text.includes('template_from_string'));

  const scriptAt = (call: Call): Partial<Boundary> | undefined => {
    const maker = receiverCall(call);
    if (maker?.facts.name === 'createtemplate') return maker.facts.literals ? undefined : SCRIPT;
    const [name] = (maker?.facts.name === 'load' ? maker : call).facts.literals ?? [];
    // A computed name is far more often that of a file.
    if (typeof name !== 'string' || name.includes('*')) {
      return hasLoader || unknown.length > 0 ? { ...SCRIPT, guesses: SEVERAL } : undefined;
    }
    const isFile = textFiles.some(({ path }) => path.endsWith(name.replace(/^@\w+/, '')));
    return hasLoader && !isFile ? SCRIPT : undefined;
  };
  return { role: 'ignores', at: (call) => (isEvaluated ? SCRIPT : scriptAt(call)) };
}

export function twigBoundaries(project: Project): Boundary[] {
  return [
    { names: TWIG, calls: /^(?:(?:render|display|stream)(?:block)?|addglobal)$/, ...rendering(project) },
    { names: TWIG, role: 'ignores' },
  ];
}
