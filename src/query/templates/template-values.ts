import { locateText, type Reference, type TemplateCall, type TextFile } from '../../facts/text/references.js';
import { lower } from '../../facts/type-ref.js';
import type { Sink } from '../../graph/ask/reach.js';
import type { ClassInfo, Field } from '../../project/model.js';
import { ARRAY, isOpen, mayBe, type Type } from '../../types/type.js';
import { reaching, resultOf, showing, type ClassTraces } from '../class-traces.js';
import { literalsOf } from '../literals.js';
import { perProject } from '../per-project.js';
import type { Project } from '../project.js';
import { referencesOf } from '../references.js';
import { valuesStoredIn, type FileValue } from '../values.js';
import { isRendered, mayConcern, mayInclude, renderedAs, renderedWithin } from './views.js';

/** What the chains in templates stand for, through loops, assignments, macros and included templates. */

type Chain = Pick<Reference, 'file' | 'name'>;

/** A template shares names with those that it includes or extends, and with those that do so to it. */
function sharesNames(one: TextFile, other: TextFile): boolean {
  return one.path === other.path || mayInclude(one, other) || mayInclude(other, one);
}

/** What the members of this name give on the objects that are rendered; nothing where there is no such member. */
function memberValues(name: string, project: Project): FileValue[] | undefined {
  const { methods, publicFields } = project.catalogue;
  const getters = ['', 'get', 'is', 'has']
    .flatMap((prefix) => methods.get(prefix + lower(name)) ?? [])
    .filter(({ owner }) => isRendered(owner, project));
  const fields = (publicFields.get(name) ?? []).filter(({ owner }) => isRendered(owner, project));
  if (getters.length + fields.length === 0) return undefined;
  return [...getters.map((getter) => resultOf(getter)), ...fields.flatMap((field) => valuesIn(field, project))];
}

function valuesIn(field: Field, project: Project): FileValue[] {
  const { file, facts } = field;
  const hook = facts.hooks?.get === undefined ? undefined : file.functions[facts.hooks.get];
  return hook ? [resultOf(hook)] : valuesStoredIn(field, project);
}

/** The values of the project's that a chain may be, and the chains that it may be taken from. */
function stepBack({ file, name }: Chain, project: Project): [FileValue[], Chain[]] {
  if (!name) return [[], []];
  const dot = name.lastIndexOf('.');
  if (dot >= 0) {
    const values = memberValues(name.slice(dot + 1), project);
    // Any other step is a key of an array, or a method of a library's collection.
    return values ? [values, []] : [[], [{ file, name: name.slice(0, dot) }]];
  }
  const { named, others } = renderedAs(name, file, project);
  const passed = [...named, ...others];
  const all = referencesOf(project).bindings.get(name) ?? [];
  const near = all.filter((binding) => sharesNames(binding.file, file));
  // The way from a template that is further off is not seen.
  const bindings = near.length + passed.length > 0 ? near : all;
  return [
    passed,
    bindings.flatMap((binding) => binding.sources().map((source) => ({ file: binding.file, name: source }))),
  ];
}

/** The values of the project's that the chain may be, or be taken from. */
function valuesBehind(start: Chain, project: Project, visit?: (chain: Chain) => void): FileValue[] {
  const found: FileValue[] = [];
  const seen = new Set<string>();
  const pending = [start];
  for (const chain of pending) {
    const identity = `${chain.file.path} ${chain.name}`;
    if (seen.has(identity)) continue;
    seen.add(identity);
    visit?.(chain);
    const [values, sources] = stepBack(chain, project);
    for (const value of values) found.push(value);
    for (const source of sources) pending.push(source);
  }
  return found;
}

/** Whether the chain may stand for an array that has the key, or for a list of such arrays. */
export function mayBeRecord(chain: Chain, key: string, project: Project): boolean {
  return valuesBehind(chain, project).some(({ file, value }) => {
    const type = project.typeOf(file, value);
    return (type.flags & ARRAY) !== 0 && literalsOf(file).keys.some(([spelled]) => spelled === key);
  });
}

/** Whether there is a sign that the call is made on an object of the class. Known values rule other classes out. */
export function mayBeReceiver(call: TemplateCall, owner: ClassInfo, project: Project): boolean {
  if (!mayConcern(call, owner, project)) return false;
  const values = valuesBehind({ file: call.file, name: call.chain }, project);
  const mayHold = (type: Type): boolean =>
    isOpen(type) ||
    type.atoms.some((atom) => mayBe(atom, owner) || atom.class.isA('Traversable')) ||
    (type.element !== undefined && mayHold(type.element));
  return values.length === 0 || values.some(({ file, value }) => mayHold(project.typeOf(file, value)));
}

function sinksBehind(reference: Reference, project: Project): Sink[] {
  const location = locateText(reference);
  const chains: Chain[] = [];
  const values = valuesBehind(reference, project, (chain) => chains.push(chain));
  const variables = chains.filter(({ name }) => /^\w+$/.test(name));
  const elements = variables.flatMap(({ name, file }) => renderedWithin(name, file, project));
  return [...values, ...elements].map((sink) => ({ ...sink, location }));
}

/** What is in the collections that a template prints. */
function sinksPrinted(reference: Reference, project: Project): Sink[] {
  const { named } = renderedAs(reference.name, reference.file, project);
  const isCollection = ({ file, value }: Sink): boolean =>
    project.graph.tokensAt(file, value).some(({ isForeign, class: owner }) => isForeign && owner?.name !== 'stdClass');
  return named.filter(isCollection).map((sink) => ({ ...sink, location: locateText(reference) }));
}

/** The classes that a template is seen to write as JSON. */
export const encodedInTemplates = perProject((project): ClassTraces => {
  const { encoded, printed } = referencesOf(project);
  const sinks = [
    ...encoded.flatMap((reference) => sinksBehind(reference, project)),
    ...printed.flatMap((reference) => sinksPrinted(reference, project)),
  ];
  return showing(project, sinks);
});

/** The classes whose members a template is seen to choose at run time. */
export const chosenInTemplates = perProject((project): ClassTraces => {
  const sinks = referencesOf(project).computed.flatMap((reference) => sinksBehind(reference, project));
  return reaching(project, sinks, 'json');
});
