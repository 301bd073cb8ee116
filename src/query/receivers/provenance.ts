import { cached } from '../../base/maps.js';
import { NULL, type Value } from '../../facts/facts.js';
import { unpassedTerm, type Call, type FunctionInfo, type SourceFile } from '../../project/model.js';
import { isPrecise } from '../../types/declared.js';
import { isOpen, OPEN, STRING, type Type } from '../../types/type.js';
import { receiverOf, searchOrigins, type FileValue } from '../origins.js';
import { perProject } from '../per-project.js';
import type { Project } from '../project.js';

/** Where an unknown receiver comes from. */

const DEEPEST = 12;

/**
 * Whether the value comes out of a library that is not installed, by calls that are given none of the project's
 * objects.
 */
export function comesFromMissingLibrary(file: SourceFile, value: Value, project: Project, depth = 0): boolean {
  if (depth > DEEPEST) return false;
  const { atoms } = project.typeOf(file, value);
  if (atoms.length > 0) return atoms.every((atom) => atom.class.missing);

  const holds = (source: Value): boolean => comesFromMissingLibrary(file, source, project, depth + 1);
  const term = file.term(value);
  switch (term[0]) {
    case 'passed':
    case 'isNot':
    case 'element':
    case 'offset':
    case 'item':
      return holds(term[1]);
    case 'union': {
      const [, ...alternatives] = term;
      const sources = alternatives.filter((alternative) => alternative !== NULL);
      return sources.length > 0 && sources.every(holds);
    }
    case 'property': {
      const use = file.uses[term[1]];
      return !!use && holds(use.facts.receiver);
    }
    case 'result': {
      const { form, target, args } = file.call(term[1]).facts;
      return (
        form === 'method' && holds(target) && !args.some((argument) => holdsOwnObject(project.typeOf(file, argument)))
      );
    }
    default:
      return false;
  }
}

function holdsOwnObject({ atoms, element }: Type): boolean {
  return (
    atoms.some((atom) => atom.class.inProject || atom.closure) || (element !== undefined && holdsOwnObject(element))
  );
}

const lookups = perProject(() => new Map<Call, boolean>());

/** Whether a container may give the receiver, or the object that gives it, for an id such as `'mailer'`. */
export function mayBeLookedUp(call: Call, project: Project): boolean {
  return cached(lookups(project), call, () => findsLookup(receiverOf(call), project));
}

function findsLookup(start: FileValue, project: Project): boolean {
  let isFound = isElementOfObject(start, project);
  const visit = (call: Call): FileValue[] => {
    const { file, facts } = call;
    const id = project.typeOf(file, facts.args[0] ?? NULL);
    const isGivenId = facts.form !== 'new' && (id.flags & (STRING | OPEN)) !== 0;
    isFound ||= isGivenId && !givesStatedClass(call, project);
    const isOnUnknown = facts.form === 'method' && isOpen(project.typeOf(file, facts.target));
    isFound ||= isOnUnknown && isElementOfObject(receiverOf(call), project);
    return isOnUnknown ? [receiverOf(call)] : [];
  };
  searchOrigins(project, [start], visit, () => isFound);
  return isFound;
}

function givesStatedClass(call: Call, project: Project): boolean {
  const { functions, unknown, missing } = project.targetsOf(call);
  const statesClass = ({ facts, file }: FunctionInfo): boolean =>
    file.origin === 'builtin' || (!!facts.returnType && isPrecise(facts.returnType.ref));
  return !unknown && !missing && functions.every(statesClass);
}

function isElementOfObject({ file, value }: FileValue, project: Project): boolean {
  const term = unpassedTerm(file, value);
  if (term[0] !== 'offset') return false;
  const holder = project.typeOf(file, term[1]);
  return holder.atoms.length > 0 || (isOpen(holder) && unpassedTerm(file, term[1])[0] !== 'offset');
}
