import { append, cached } from '../../base/maps.js';
import { isTestCode } from '../../base/test-code.js';
import type { Value } from '../../facts/facts.js';
import { lower } from '../../facts/type-ref.js';
import type { Site } from '../../graph/model.js';
import type { Call, ClassInfo, FunctionInfo, SourceFile, Use } from '../../project/model.js';
import { hasMissingAncestor } from '../../types/dispatch.js';
import { constructionsOf } from '../calls.js';
import { isConfigured } from '../configured-members.js';
import { consumersIn, isCall } from '../consumers.js';
import { doublesByFile, isWord } from '../doubles/doubles.js';
import { perProject } from '../per-project.js';
import type { Project } from '../project.js';

/** Where the objects of a class come from. */

const unseen = perProject(() => new Map<ClassInfo, boolean>());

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
  const { of, returners, shares } = consumersIn(file);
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

/** Whether nothing runs the method but the calls that spell its name: no unread code, callable or computed name. */
export function isOnlyCalledByName(method: FunctionInfo, project: Project): boolean {
  const isByName = ({ call }: Site): boolean => call?.facts.name === method.facts.key && !call.facts.named;
  // Whoever makes an object by its class's name may call its methods by theirs.
  const { owner, facts } = method;
  const isServed =
    !!owner && facts.visibility === 'public' && instancesOf(owner).some((instance) => isMadeUnseen(instance, project));
  const isOpen = isServed || project.hasUnseenCallers(method) || project.graph.isExposed(method);
  return !isOpen && project.callGraph.sitesTo(method).every(isByName);
}
