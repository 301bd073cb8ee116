import { firstOf } from '../../../src/base/lazy-search.js';
import type { Value } from '../../../src/facts/facts.js';
import { certain, possible, type Evidence } from '../../../src/guards/evidence.js';
import { weigh } from '../../../src/guards/guard.js';
import { locate, type Call, type Method, type SourceFile } from '../../../src/project/model.js';
import type { Project } from '../../../src/query/project.js';
import { isOnlyCalledByName } from '../../../src/query/receivers/makers.js';
import { isHook, siteOf } from '../../../src/rewrite/declarations/planned-property.js';
import type { PlanContext } from '../../../src/rewrite/transform.js';
import { isNeverNull, visibleProof } from '../../../src/rewrite/typing/proofs.js';
import { hasScalar, parameterType, withoutNull } from '../../../src/rewrite/typing/property-type.js';
import { isProven, UNPROVEN, type Proven } from '../../../src/types/proof/proof.js';
import { findNeed, isWrittenByMagic } from '../needs.js';
import type { Objection, Shape } from '../sites.js';
import { spelt } from './type-checks.js';

/** Whether the property accepts what the setters did, or the project writes nothing that tells them apart. */
export function objectToSetterTypes(shape: Shape, context: PlanContext): Objection | undefined {
  return firstOf(shape.setters, (family) => {
    const evidence = firstOf(family.members, (member) => objectToSetterType(member, shape, context));
    return evidence && { ...evidence, setter: family };
  });
}

function objectToSetterType(setter: Method, shape: Shape, context: PlanContext): Evidence | undefined {
  const { proof } = context.project;
  const site = siteOf(shape, setter);
  const type = site?.type ?? UNPROVEN;
  const accepted = parameterType(setter) ?? UNPROVEN;
  const hasHook = isHook(site?.setter) && site.setter === setter;
  const isWider = proof.fits(type, accepted);
  const convertsNothing = isHook(setter) && (!isProven(accepted) || !hasScalar(accepted));
  if (proof.same(type, accepted) || (isWider && (hasHook || convertsNothing))) return undefined;

  const message = `${setter.facts.name}() accepts ${spelt(accepted)}, and the property would accept ${spelt(type)}.`;
  const evidence = certain('setter-type', locate(setter), message);
  if (isWider || !proof.fits(accepted, type)) return evidence;
  const refusesOnlyNull = proof.same(withoutNull(type), withoutNull(accepted));
  // A check that only rejects is a small loss. One that converts a scalar is not.
  const isSmall = refusesOnlyNull || !hasScalar(accepted);
  const isPlain = isHook(setter) && !shape.sites.some((other) => isHook(other.setter));
  if (!isPlain || (site?.type && !refusesOnlyNull) || !hasOnlyVisibleCalls(setter, shape, context)) {
    return weigh(context, [{ ...evidence, isSmall }]);
  }
  const misfits = misfitsOf(setter, refusesOnlyNull ? undefined : accepted, context.project);
  const doubt = `may give ${setter.facts.name}() what it rejects or converts.`;
  return weigh(
    context,
    misfits.map((call) => ({ ...possible('setter-type', locate(call), doubt), isSmall })),
  );
}

/** A setter that something calls by name may be given anything, and goes on refusing only if it is the one way in. */
function hasOnlyVisibleCalls(setter: Method, shape: Shape, context: PlanContext): boolean {
  return (
    isOnlyCalledByName(setter, context.project) &&
    !isWrittenByMagic(shape, context) &&
    !findNeed(setter, shape, context)
  );
}

/** The calls whose argument may be null or, where a type is given, of any other type. */
function misfitsOf(setter: Method, accepted: Proven | undefined, project: Project): Call[] {
  const proof = visibleProof(project);
  const fits = (file: SourceFile, value: Value): boolean =>
    accepted ? proof.fits(proof.of(file, value), accepted) : isNeverNull(file, value, project);
  const initial = setter.facts.parameters[0]?.default;
  return [...project.callsTo(setter), ...project.unknownCalls(setter.facts.key)].filter(({ file, facts }) => {
    const [argument] = facts.args;
    if (facts.named ?? facts.labels?.includes('...')) return true;
    return argument === undefined ? !initial || !fits(setter.file, initial.value) : !fits(file, argument);
  });
}
