import { append, cached } from '../../base/maps.js';
import { isTestCode } from '../../base/test-code.js';
import { UNKNOWN, type Value } from '../../facts/facts.js';
import { lower, partArguments, partName, type TypeRef } from '../../facts/type-ref.js';
import {
  locate,
  type Call,
  type ClassInfo,
  type Field,
  type FunctionInfo,
  type SourceFile,
  type Use,
} from '../../project/model.js';
import { hasMissingAncestor } from '../../types/dispatch.js';
import { isOpen } from '../../types/type.js';
import { callsNamed, classCalled, constructionsOf } from '../calls.js';
import { reaching } from '../class-traces.js';
import { isConfigured } from '../configured-members.js';
import { doublesByFile, isWord } from '../doubles/doubles.js';
import { receiverOf, type FileValue } from '../origins.js';
import { perProject } from '../per-project.js';
import type { Project } from '../project.js';
import { consumersIn, isCall } from './consumers.js';

/** Where the objects of a class come from. */

const unseen = perProject(() => new Map<ClassInfo, boolean>());

/** The classes that are seen to reach `new $class`. */
const madeByName = perProject((project) => {
  const computed = callsNamed(project, '__construct').filter((call) => call.facts.form === 'new' && !classCalled(call));
  const sinks = computed.map((call) => ({ ...receiverOf(call), location: locate(call) }));
  const isLate = ({ file, value }: FileValue): boolean => {
    const term = file.term(value);
    return term[0] === 'classOf' && file.kindOf(term[1]) === 'this';
  };
  return reaching(
    project,
    sinks.filter((sink) => !isLate(sink)),
    'value',
    true,
  );
});

/** The classes that an object with the members of this one can be of. */
export function instancesOf({ family }: ClassInfo): ClassInfo[] {
  return family.filter(({ facts }) => !facts.abstract && facts.form !== 'interface' && facts.form !== 'trait');
}

/** Whether a container, a framework or a convention may make objects of the class, where no `new` names it. */
export function isMadeUnseen(instance: ClassInfo, project: Project): boolean {
  return cached(unseen(project), instance, () => findsUnseenMaker(instance, project));
}

function findsUnseenMaker(instance: ClassInfo, project: Project): boolean {
  const makers = constructionsOf(project).get(instance.facts.name) ?? [];
  // A class that only tests make by name is made in some other way in earnest.
  const isMadeByCode = makers.some(({ file }) => isTestCode(instance.file.path) || !isTestCode(file.path));
  return !isMadeByCode || isKnownToMakers(instance, project);
}

/** Whether configuration, a framework, a dependency or code that makes objects by name may know the class. */
export function isKnownToMakers(instance: ClassInfo, project: Project): boolean {
  return (
    hasMissingAncestor(instance) ||
    project.isPublished(instance) ||
    project.catalogue.filesMentioning(instance.name).some((file) => handsOnName(file, instance, project)) ||
    isConfigured(instance, project) ||
    isFilledByFramework(instance, project)
  );
}

export function isFilledByFramework(owner: ClassInfo, project: Project): boolean {
  return project.frameworks.some((framework) => framework.fills?.(owner, project));
}

/** Whether the file does more with the name of the class than to make, double or compare it. */
function handsOnName(file: SourceFile, instance: ClassInfo, project: Project): boolean {
  const { quoted, values } = cached(namesByFile, file, () => namesIn(file));
  if (file.facts.error !== undefined || quoted.has(instance.key)) return true;
  const names = values.get(instance.key);
  if (!names) return false;
  const { of, returners, shares } = consumersIn(file, project);
  const doubleMakers = new Set(
    doublesByFile(project)
      .get(file)
      ?.flatMap(({ makers }) => makers ?? []),
  );
  const takes = (name: Value, consumer: Value | Call | Use): boolean => {
    if (typeof consumer === 'number') return file.kindOf(consumer) !== 'new' && file.kindOf(consumer) !== 'constant';
    if (!isCall(consumer)) return consumer.facts.value === name;
    return consumer.facts.args.includes(name) && !doubleMakers.has(consumer) && !isWord('compares', consumer, project);
  };
  return names.some(
    (name) => returners.has(name) || shares.has(name) || of.get(name)?.some((consumer) => takes(name, consumer)),
  );
}

/** What may be the names of classes in a file, in lower case. */
interface ClassNames {
  quoted: Set<string>;
  values: Map<string, Value[]>;
}

const namesByFile = new WeakMap<SourceFile, ClassNames>();

function namesIn(file: SourceFile): ClassNames {
  const names: ClassNames = { quoted: new Set(), values: new Map() };
  for (const value of file.valuesOf('string', 'className')) {
    const term = file.term(value);
    if (term[0] === 'string') names.quoted.add(lower(term[1]).replace(/^\\/, ''));
    if (term[0] === 'className') append(names.values, lower(term[1]), value);
  }
  return names;
}

/** The values at which objects of the class first show; nothing where they are not all known. */
export function birthsOf(instance: ClassInfo, project: Project): FileValue[] | undefined {
  const isAnnotated = [instance.facts, ...instance.facts.fields].some(({ annotations }) =>
    annotations?.some((name) => !name.startsWith('@')),
  );
  if (
    instance.facts.form === 'enum' ||
    isAnnotated ||
    isMadeUnseen(instance, project) ||
    madeByName(project).has(instance)
  ) {
    return undefined;
  }
  // `new static` is written in an ancestor.
  const ancestors = [...instance.ancestors].filter(({ inProject }) => inProject);
  const makers = constructionsOf(project).get(instance.facts.name) ?? [];
  const files = new Set([...ancestors, ...makers].map(({ file }) => file));
  const made = [...files].flatMap((file) => file.valuesOf('new').map((value) => ({ file, value })));
  return [
    ...made.filter(({ file, value }) => !isOpen(project.typeOf(file, value))),
    ...filledByType(instance, project),
  ];
}

/** The fields and parameters whose types name each class. */
const typedSlots = perProject(({ hierarchy }) => {
  const fields = new Map<string, Field[]>();
  const functions = new Map<string, FunctionInfo[]>();
  const namesIn = (type: TypeRef = []): string[] =>
    type.flatMap((part) => [partName(part), ...partArguments(part).flatMap(namesIn)]);
  for (const owner of hierarchy.classes) {
    for (const field of owner.fields.values()) {
      const { type, docType } = field.facts;
      for (const name of [...namesIn(type?.ref), ...namesIn(docType)]) append(fields, name, field);
    }
  }
  for (const scope of hierarchy.files.flatMap((file) => file.functions)) {
    for (const { type } of scope.facts.parameters) {
      for (const part of type?.ref ?? []) append(functions, partName(part), scope);
    }
  }
  return { fields, functions };
});

/** A deserialiser or a container makes an object because a field or a parameter has its class for a type. */
function filledByType(instance: ClassInfo, project: Project): FileValue[] {
  const name = `\\${instance.facts.name}`;
  const { fields, functions } = typedSlots(project);
  const reads = (fields.get(name) ?? []).flatMap((field) => project.usesOf(field));
  const read = reads.map((use) => ({
    file: use.file,
    value: consumersIn(use.file, project).reads.get(use) ?? UNKNOWN,
  }));
  const given = (functions.get(name) ?? []).flatMap((scope) => {
    const { file, facts } = scope;
    const values = consumersIn(file, project).parameters.get(file.functions.indexOf(scope)) ?? [];
    return values
      .filter(([position]) => facts.parameters[position]?.type?.ref.includes(name))
      .map(([, value]) => ({ file, value }));
  });
  return [...read.filter(({ value }) => value !== UNKNOWN), ...given];
}
