import { isBuiltinMethod } from '../../facts/builtins/signatures.js';
import type { Call, ClassInfo, Method } from '../../project/model.js';
import { hasMissingAncestor } from '../../types/dispatch.js';
import { provenBy } from '../../types/proof.js';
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
  const required = facts.parameters.filter((parameter) => !parameter.default && !parameter.variadic);
  const hasArguments = labels !== undefined || args.length >= required.length;
  return hasArguments && !isMisfit(call, method, project);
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
  return fitsForm(call, method) && hasCompanions(call, method) && fitsNextCall(call, method, project);
}

/** `$class::name()` runs an instance method only on the `$this` of its own hierarchy. */
function fitsForm({ facts: { form }, scope }: Call, { owner, facts }: Method): boolean {
  if (form !== 'static' || facts.static) return true;
  return scope.facts.form === 'closure' || scope.owner?.facts.form === 'trait' || !!scope.owner?.overlaps(owner);
}

function hasCompanions({ facts: { site } }: Call, { owner }: Method): boolean {
  const companions = site?.companions ?? [];
  return owner.family.some((member) => companions.every((key) => mayAnswer(member, key)));
}

function mayAnswer(owner: ClassInfo, key: string): boolean {
  return hasMissingAncestor(owner) || (owner.findMethod(key) ?? owner.findMethod('__call')) !== undefined;
}

/** A collection's `$users->map->getName()` gives another collection, whatever the getter gives. */
function fitsNextCall({ file, facts }: Call, method: Method, project: Project): boolean {
  if (!facts.site?.isChained || file.kindOf(facts.target) === 'property') return true;
  return method.owner.implementations(method.facts.key).some((own) => mayGiveObject(own, project));
}

/** `?->` passes over null, so a result that may be null counts. */
function mayGiveObject({ file, facts, owner }: Method, { proof }: Project): boolean {
  const result = facts.returnType ? provenBy(facts.returnType.ref, owner) : proof.of(file, facts.returns);
  return result.length === 0 || !proof.fits(result, ['string', 'int', 'float', 'bool', 'array']);
}
