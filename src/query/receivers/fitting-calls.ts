import { isBuiltinMethod } from '../../facts/builtins/signatures.js';
import type { Value } from '../../facts/facts.js';
import type { Call, ClassInfo, Method, SourceFile } from '../../project/model.js';
import { hasMissingAncestor } from '../../types/dispatch.js';
import { provenBy } from '../../types/proof/proof.js';
import { classesOf, isOpen, NULL, type Atom } from '../../types/type.js';
import type { Project } from '../project.js';

/** Whether a call on an unknown receiver, with these arguments and from where it stands, can succeed on the method. */
export function mayMean(call: Call, method: Method, project: Project): boolean {
  const {
    scope,
    facts: { named, args, labels },
  } = call;
  const { owner, facts } = method;
  // The guards on doubles judge a stub.
  if (named) return named !== 'stub';
  // Only code inside the hierarchy can mean a method that is not public.
  if (facts.visibility !== 'public' && !scope.owner?.overlaps(owner)) return false;
  if (call.facts.keyword === 'parent' && !isAboveUserOf(scope.owner, owner, project)) return false;
  const required = facts.parameters.filter((parameter) => !parameter.default && !parameter.variadic);
  const hasArguments = labels !== undefined || args.length >= required.length;
  return hasArguments && !isMisfit(call, method, project);
}

/** `parent::` in a trait means the parent of a class that uses the trait. */
function isAboveUserOf(trait: ClassInfo | undefined, owner: ClassInfo, project: Project): boolean {
  return trait?.facts.form !== 'trait' || project.isPublished(trait) || trait.overlaps(owner);
}

/**
 * Whether the code around a call on an unknown receiver would throw, before and after, if the call meant a method.
 * A proxy can pass one call on and answer the next itself, so another method must be there that does fit.
 */
function isMisfit(call: Call, method: Method, project: Project): boolean {
  if (project.isPublished(method.owner) || fits(call, method, project)) return false;
  // A receiver of a known class is unknown because its `__call` takes the call.
  if (project.typeOf(call.file, call.facts.target).atoms.length > 0) return false;
  const namesakes = project.catalogue.methods.get(method.facts.key) ?? [];
  const hasProxies = project.catalogue.methods.has('__call') || !project.input.vendor.isEmpty();
  return !hasProxies || isBuiltinMethod(method.facts.key) || namesakes.some((other) => fits(call, other, project));
}

function fits(call: Call, method: Method, project: Project): boolean {
  return fitsForm(call, method) && hasCompanions(call, method, project) && fitsNextCall(call, method, project);
}

/** `$class::name()` runs an instance method only on the `$this` of its own hierarchy. */
function fitsForm({ facts: { form }, scope }: Call, { owner, facts }: Method): boolean {
  if (form !== 'static' || facts.static) return true;
  return scope.facts.form === 'closure' || scope.owner?.facts.form === 'trait' || !!scope.owner?.overlaps(owner);
}

function hasCompanions({ file, facts: { site, target } }: Call, { owner }: Method, project: Project): boolean {
  const companions = site?.companions ?? [];
  const hasAll = owner.family.some((member) => companions.every((key) => mayAnswer(member, key)));
  return hasAll || mayBeRebound(file, target, project);
}

/** A callee that takes the variable by reference may put another object in it. */
function mayBeRebound(file: SourceFile, value: Value, project: Project): boolean {
  const term = file.term(value);
  if (term[0] !== 'passed') return false;
  const callee = file.call(term[2]);
  const isByReference = project.takesByReference(file, [term[2], term[3]]) ?? callee.facts.form !== 'method';
  return isByReference || mayBeRebound(file, term[1], project);
}

function mayAnswer(owner: ClassInfo, key: string): boolean {
  return hasMissingAncestor(owner) || (owner.findMethod(key) ?? owner.findMethod('__call')) !== undefined;
}

/** A collection's `$users->map->getName()` gives another collection, whatever the getter gives. */
function fitsNextCall({ file, facts }: Call, method: Method, project: Project): boolean {
  const nextCall = facts.site?.nextCall;
  if (nextCall === undefined || file.kindOf(facts.target) === 'property') return true;
  const fitsResult = (own: Method): boolean => mayGiveObject(own, project) && mayGiveReceiverOf(nextCall, own, project);
  return method.owner.implementations(method.facts.key).some(fitsResult);
}

/** The subclasses of PHP's and of vendor classes are not listed, and one of them may have any method. */
function mayGiveReceiverOf(key: string, method: Method, project: Project): boolean {
  const result = project.resultOf(method);
  const mayHave = (atom: Atom): boolean =>
    (!atom.class.inProject && !atom.class.facts.final) || classesOf(atom).some((member) => mayAnswer(member, key));
  const isOnlyNull = result.atoms.length === 0 && (result.flags & ~NULL) === 0;
  return isOpen(result) || (isOnlyNull && !method.facts.abstract) || result.atoms.some(mayHave);
}

/** `?->` passes over null, so a result that may be null counts. */
function mayGiveObject({ file, facts, owner }: Method, { proof }: Project): boolean {
  const result = facts.returnType ? provenBy(facts.returnType.ref, owner) : proof.of(file, facts.returns);
  return result.length === 0 || !proof.fits(result, ['string', 'int', 'float', 'bool', 'array']);
}
