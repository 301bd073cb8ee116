import { cached } from '../../base/maps.js';
import type { Value } from '../../facts/facts.js';
import { shortName } from '../../facts/type-ref.js';
import { isAlwaysAssigned, isFilledFromOutside, type ReadTest } from '../../guards/initialisation.js';
import type { Call, ClassInfo, Field, FunctionInfo, SourceFile } from '../../project/model.js';
import { doublesByClass } from '../../query/doubles/doubles.js';
import { perProject } from '../../query/per-project.js';
import type { Project } from '../../query/project.js';
import { isKnownToMakers, isOnlyCalledByName } from '../../query/receivers/makers.js';
import { argumentsFor } from '../../types/dispatch.js';
import type { Proof } from '../../types/proof/proof.js';
import { isOpen } from '../../types/type.js';
import { survivesStorage } from './stored-fields.js';

/** Whether the field has a value of the code's own choosing whenever it is read. */
export function isAssignedFirst(field: Field, project: Project, mayComeEarly?: ReadTest): boolean {
  const isClosed = !project.isPublished(field.owner) || !!field.owner.facts.final;
  return isClosed && isAlwaysAssigned(field, project, mayComeEarly) && survivesStorage(field, project);
}

function isWrittenUnseen(field: Field, project: Project): boolean {
  const isExtensible =
    project.isPublished(field.owner) && field.facts.visibility !== 'private' && !field.owner.facts.final;
  return isExtensible || isFilledFromOutside(field, project) || !!project.observers.find('unserialize', field.owner);
}

/** What declarations prove, with the fields that constructors fill. */
export const declaredProof = perProject((project): Proof => {
  const known = new Map<Field, boolean>();
  const unseen = new Map<Field, boolean>();
  return project.proof.given({
    isAssignedFirst: (field) => cached(known, field, () => isAssignedFirst(field, project)),
    isWrittenUnseen: (field) => cached(unseen, field, () => isWrittenUnseen(field, project)),
  });
});

/** That, and what the visible arguments prove of an untyped parameter where they are all that there are. */
export const visibleProof = perProject((project): Proof =>
  declaredProof(project).given({ argumentsOf: (target, position) => visibleArguments(target, position, project) }),
);

/** The calls that make objects of a class that they do not name. */
const computedConstructions = perProject((project): Call[] => [
  ...project.catalogue
    .calls('__construct')
    .filter(({ file, facts }) => facts.args.length > 0 && isOpen(project.typeOf(file, facts.target))),
  ...project.catalogue.calls('newinstanceargs'),
  ...project.catalogue.calls('newinstance').filter(({ facts }) => facts.args.length > 0),
]);

/** Whether anything but a `new` that names its class may give the constructor arguments. */
function mayBeBuiltUnseen(owner: ClassInfo, project: Project): boolean {
  if (!owner.inProject || computedConstructions(project).length > 0) return true;
  return owner.family.some((member) => isKnownToMakers(member, project) || doublesByClass(project).has(member));
}

const namedInText = perProject(() => new Map<ClassInfo, boolean>());

/** A container may call a constructor or a setter with the values that its configuration gives. */
function isNamedInText(owner: ClassInfo, project: Project): boolean {
  return cached(namedInText(project), owner, () => {
    const names = owner.family.map(({ name }) => shortName(name));
    return project.input.textFiles.some(({ text }) => names.some((name) => text.includes(name)));
  });
}

function visibleArguments(target: FunctionInfo, position: number, project: Project): [SourceFile, Value][] | undefined {
  const { facts, file, owner } = target;
  const isConstructor = facts.key === '__construct';
  const isCalledUnseen =
    owner && isConstructor ? mayBeBuiltUnseen(owner, project) : !isOnlyCalledByName(target, project);
  if (isCalledUnseen) return undefined;
  const seen = project.callsTo(target);
  const calls = owner && !isConstructor ? [...seen, ...project.unknownCalls(facts.key)] : seen;
  if (seen.length === 0 || calls.some((call) => call.facts.named ?? call.facts.labels?.includes('...'))) {
    return undefined;
  }
  if (owner && facts.visibility === 'public' && isNamedInText(owner, project)) return undefined;
  const parameter = facts.parameters[position];
  const given = calls.flatMap((call) =>
    argumentsFor(call, parameter, position).map(([value]): [SourceFile, Value] => [call.file, value]),
  );
  return parameter?.default ? [...given, [file, parameter.default.value]] : given;
}

const DEEPEST_VALUE = 8;

/** Whether the value is anything but null, though its type may be unproven. */
export function isNeverNull(file: SourceFile, value: Value, project: Project, depth = 0): boolean {
  const proof = visibleProof(project);
  if (!proof.fits(['null'], proof.of(file, value))) return true;
  const term = file.term(value);
  const holds = (inner: Value): boolean => depth < DEEPEST_VALUE && isNeverNull(file, inner, project, depth + 1);
  switch (term[0]) {
    case 'new':
    case 'copy':
      return true;
    case 'arithmetic':
      return term[1] !== '++';
    case 'isNot':
      return term[2].includes('null') || holds(term[1]);
    case 'documented':
      return holds(term[1]);
    case 'passed':
      return project.takesByReference(file, [term[2], term[3]]) === false && holds(term[1]);
    case 'union': {
      const [, ...alternatives] = term;
      return alternatives.every(holds);
    }
    default:
      return false;
  }
}
