import { shortName } from '../../facts/type-ref.js';
import type { Flow } from '../../flow/observers.js';
import type { Mention } from '../../project/catalogue.js';
import type { Field, FunctionInfo, SourceFile, Use } from '../../project/model.js';
import type { Project } from '../project.js';
import { consumersIn, isCall } from './consumers.js';

/** Whether code that spells out no call or use may take a value from a function or a field. */

/** Whether code in the file may run while the value is there. */
export type FileTest = (file: SourceFile) => boolean;

const LISTINGS = ['vars', 'cast', 'reflect-properties'] as const;

/** Whether PHP, a library, generated code or a computed call may take what the function returns. */
export function isCalledUnseen(scope: FunctionInfo, mayRun: FileTest, project: Project): boolean {
  const { catalogue, observers } = project;
  const { owner, facts } = scope;
  if (facts.form === 'closure') return isHandedOn(scope, project);
  if (facts.form === 'script' || facts.form === 'hook') return true;
  if (facts.key.startsWith('__')) return facts.key !== '__debuginfo';
  if (!owner) return catalogue.isMentioned(facts.name) || catalogue.isMentioned(shortName(facts.name));
  if ([...owner.relatives].some(({ inProject, methods }) => !inProject && methods.has(facts.key))) return true;
  const isInCode = ({ kind }: Mention, file: SourceFile): boolean =>
    kind === 'unparsed' || (kind !== 'string' && kind !== 'declaration' && mayRun(file));
  if (catalogue.findMention(facts.name, isInCode)) return true;
  if (facts.visibility !== 'public' && !catalogue.isMentioned(facts.name)) return false;
  const isMade = (flow: Flow): boolean => flow.file.origin !== 'project' || mayRun(flow.file);
  const isCalled = observers.findMethod('computed-call', owner, facts.key, isMade) !== undefined;
  return isCalled || (catalogue.isMentioned(facts.name) && !!observers.findMethod('reflect-methods', owner, facts.key));
}

function isHandedOn(closure: FunctionInfo, project: Project): boolean {
  const { file } = closure;
  const { closures, of } = consumersIn(file, project);
  const value = closures.get(file.functions.indexOf(closure));
  const consumers = of.get(value ?? -1) ?? [];
  const isInvocation = (consumer: (typeof consumers)[number]): boolean =>
    typeof consumer !== 'number' && isCall(consumer) && consumer.facts.target === value;
  return consumers.length === 0 || !consumers.every(isInvocation);
}

/** The uses that can read what the use stores; nothing where they are not known. */
export function readsOf(write: Use, mayRun: FileTest, project: Project): Use[] | undefined {
  const { name, own } = write.facts;
  const { owner } = write.scope;
  const fields = project.fieldsOf(write);
  if (fields) {
    const isPlain = (field: Field): boolean =>
      field.owner.inProject && !field.facts.hooks && !isReadUnnamed(field, mayRun, project);
    return fields.every(isPlain) ? fields.flatMap((field) => project.usesOf(field)) : undefined;
  }
  if (!own || !name || !owner || owner.family.some((member) => member.findMethod('__set'))) return undefined;
  const inside = [...owner.relatives].flatMap(({ ownUses }) => ownUses?.get(name) ?? []);
  return [...inside, ...project.usesSeenOn(owner, name)];
}

/** Whether code is seen to take the field's value from a list of the object's properties, or by reflection. */
function isReadUnnamed({ owner, facts }: Field, mayRun: FileTest, { observers }: Project): boolean {
  const isSeen = (flow: Flow): boolean => flow.certainty === 'certain' && mayRun(flow.file);
  const isLoopOverFields = (flow: Flow): boolean => isSeen(flow) && !flow.class.isA('Traversable');
  return (
    LISTINGS.some((kind) => observers.find(kind, owner, isSeen)) ||
    observers.find('foreach', owner, isLoopOverFields) !== undefined ||
    observers.findProperty('reflect-property', owner, facts.name, isSeen) !== undefined
  );
}
