import { cached } from '../../base/maps.js';
import { words } from '../../base/word-tables.js';
import { locateText, type Reference, type TemplateCall, type TextFile } from '../../facts/text/references.js';
import { lower, partName, type TypeRef } from '../../facts/type-ref.js';
import type { Sink } from '../../graph/ask/reach.js';
import type { ClassInfo, Field } from '../../project/model.js';
import { ARRAY, isOpen, mayBe, type Type } from '../../types/type.js';
import { findInFamily, reaching, resultOf, showing, type ClassTraces } from '../class-traces.js';
import { literalsOf } from '../literals.js';
import { perProject } from '../per-project.js';
import type { Project } from '../project.js';
import { referencesOf } from '../references.js';
import { valuesStoredIn, type FileValue } from '../values.js';
import { isRendered, mayConcern, mayInclude, renderedAs, renderedWithin } from './views.js';

/** What the chains in templates stand for, through loops, assignments, macros and included templates. */

/** A step such as `.|money` or `.|path()` leads through a filter or a function. */
type Chain = Pick<Reference, 'file' | 'name'>;
type OwnerTest = (owner: ClassInfo) => boolean;

const SCALARS = words('string int float bool true false null void');

/** A template shares names with those that it includes or extends, and with those that do so to it. */
function sharesNames(one: TextFile, other: TextFile, project: Project): boolean {
  return one.path === other.path || mayInclude(one, other, project) || mayInclude(other, one, project);
}

/** What the members of this name give on the objects that are rendered; nothing where there is no such member. */
function memberValues(name: string, project: Project, mayHave: OwnerTest): FileValue[] | undefined {
  const { methods, publicFields } = project.catalogue;
  const getters = ['', 'get', 'is', 'has']
    .flatMap((prefix) => methods.get(prefix + lower(name)) ?? [])
    .filter(({ owner }) => isRendered(owner, project));
  const fields = (publicFields.get(name) ?? []).filter(({ owner }) => isRendered(owner, project));
  if (getters.length + fields.length === 0) return undefined;
  return [
    ...getters.filter(({ owner }) => mayHave(owner)).map((getter) => resultOf(getter)),
    ...fields.filter(({ owner }) => mayHave(owner)).flatMap((field) => valuesIn(field, project)),
  ];
}

/** What a filter or a function of the project's gives. The graph lacks its input, unless types tell that. */
function stepThrough(name: string, input: Chain, project: Project): [FileValue[], Chain[]] {
  const functions = project.frameworks.map((framework) => framework.functionsBehind?.(name, project)).find(Boolean);
  if (!functions) return [[], [input]];
  const isScalar = (part: TypeRef[number]): boolean => SCALARS.has(partName(part));
  const isTold = (part: TypeRef[number]): boolean => isScalar(part) || !!project.hierarchy.projectClass(partName(part));
  const giving = functions.filter(({ facts }) => !facts.returnType?.ref.every(isScalar));
  const mayPass = giving.some(({ facts }) => facts.parameters.some(({ type }) => !type?.ref.every(isTold)));
  return [giving.map((giver) => resultOf(giver)), mayPass ? [input] : []];
}

function valuesIn(field: Field, project: Project): FileValue[] {
  const { file, facts } = field;
  const hook = facts.hooks?.get === undefined ? undefined : file.functions[facts.hooks.get];
  return hook ? [resultOf(hook)] : valuesStoredIn(field, project);
}

/** The values of the project's that a chain may be, and the chains that it may be taken from. */
function stepBack({ file, name }: Chain, project: Project, isExact: boolean): [FileValue[], Chain[]] {
  if (!name) return [[], []];
  const dot = name.lastIndexOf('.');
  if (dot >= 0) {
    const receiver = { file, name: name.slice(0, dot) };
    const step = name.slice(dot + 1);
    if (step.startsWith('|')) return stepThrough(step.slice(1), receiver, project);
    const values = memberValues(step, project, (owner) => !isExact || receiverTest(receiver, project)(owner));
    // Any other step is a key of an array, or a method of a library's collection.
    return values ? [values, []] : [[], [receiver]];
  }
  const { named, others } = renderedAs(name, file, project);
  const passed = [...named, ...others];
  const all = referencesOf(project).bindings.get(name) ?? [];
  const near = all.filter((binding) => sharesNames(binding.file, file, project));
  // The way from a template that is further off is not seen.
  const bindings = near.length + passed.length > 0 ? near : all;
  return [
    passed,
    bindings.flatMap((binding) => binding.sources().map((source) => ({ file: binding.file, name: source }))),
  ];
}

/**
 * The values of the project's that the chain may be, or be taken from, and the chains on the way. With `isExact`, a
 * member counts only for the classes of its receiver.
 */
function valuesBehind(start: Chain, project: Project, isExact = false): { values: FileValue[]; chains: Chain[] } {
  const found: FileValue[] = [];
  const chains: Chain[] = [];
  const seen = new Set<string>();
  const pending = [start];
  for (const chain of pending) {
    const identity = `${chain.file.path} ${chain.name}`;
    if (seen.has(identity)) continue;
    seen.add(identity);
    chains.push(chain);
    const [values, sources] = stepBack(chain, project, isExact);
    for (const value of values) found.push(value);
    for (const source of sources) pending.push(source);
  }
  return { values: found, chains };
}

function mayHold(type: Type, owner: ClassInfo): boolean {
  return (
    isOpen(type) ||
    type.atoms.some((atom) => mayBe(atom, owner) || atom.class.isA('Traversable')) ||
    (type.element !== undefined && mayHold(type.element, owner))
  );
}

const receiverTests = perProject(() => new Map<string, OwnerTest>());

/** What comes from a library's function, or from nowhere that is seen, may be of any class. */
function receiverTest(receiver: Chain, project: Project): OwnerTest {
  return cached(receiverTests(project), `${receiver.file.path} ${receiver.name}`, () => {
    const { values, chains } = valuesBehind(receiver, project);
    const hasNoSource = (chain: Chain): boolean => stepBack(chain, project, false).every(({ length }) => length === 0);
    if (chains.some((chain) => !chain.name.includes('.') && hasNoSource(chain))) return () => true;
    const types = values.map(({ file, value }) => project.typeOf(file, value));
    const within = reaching(project, elementsBehind(chains, project), 'everything');
    return (owner) => types.some((type) => mayHold(type, owner)) || findInFamily(within, owner) !== undefined;
  });
}

function elementsBehind(chains: Chain[], project: Project): Sink[] {
  const variables = chains.filter(({ name }) => /^\w+$/.test(name));
  return variables.flatMap(({ name, file }) => renderedWithin(name, file, project));
}

/** Whether the chain may stand for an array that has the key, or for a list of such arrays. */
export function mayBeRecord(chain: Chain, key: string, project: Project): boolean {
  return valuesBehind(chain, project).values.some(({ file, value }) => {
    const type = project.typeOf(file, value);
    return (type.flags & ARRAY) !== 0 && literalsOf(file).keys.some(([spelled]) => spelled === key);
  });
}

/** Whether there is a sign that the call is made on an object of the class. Known values rule other classes out. */
export function mayBeReceiver(call: TemplateCall, owner: ClassInfo, project: Project): boolean {
  if (!mayConcern(call, owner, project)) return false;
  const { values } = valuesBehind({ file: call.file, name: call.chain }, project, true);
  return values.length === 0 || values.some(({ file, value }) => mayHold(project.typeOf(file, value), owner));
}

function sinksBehind(reference: Reference, project: Project): Sink[] {
  const location = locateText(reference);
  const { values, chains } = valuesBehind(reference, project, true);
  return [...values, ...elementsBehind(chains, project)].map((sink) => ({ ...sink, location }));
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
