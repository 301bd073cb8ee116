import { cached } from '../../../src/base/maps.js';
import { certain, type Evidence } from '../../../src/guards/evidence.js';
import { locate, type Field, type Method } from '../../../src/project/model.js';
import { fieldSeenBy } from '../../../src/rewrite/declarations/visible-field.js';
import { skippedFor } from '../../../src/rewrite/drafts/findings.js';
import type { Finding } from '../../../src/rewrite/finding.js';
import type { PlanContext } from '../../../src/rewrite/transform.js';
import { accessorName, unprefixedField } from './names.js';

/** Findings for the accessors that are no candidates: protected ones, and getters without a prefix. */
export function planPassedOver(context: PlanContext, planned: readonly Finding[]): Finding[] {
  const covered = new Set(planned.flatMap(({ properties, accessors = [] }) => [...properties, ...accessors]));
  const findings = new Map<Field, Finding>();
  for (const method of targetMethods(context)) {
    const [field, evidence] = protectedAccessor(method) ?? unprefixedGetter(method) ?? [];
    if (!field || !evidence || field.facts.ignored) continue;
    const name = `${method.owner.name}::${method.facts.name}`;
    const subject = `${field.owner.name}::$${field.facts.name}`;
    if (covered.has(name) || covered.has(subject)) continue;
    const location = locate(field.owner === method.owner ? field : method);
    const finding = cached(findings, field, () => skippedFor('accessors', subject, location, evidence));
    finding.accessors = [...(finding.accessors ?? []), name];
  }
  return [...findings.values()];
}

function targetMethods(context: PlanContext): Method[] {
  return context.project.hierarchy.files
    .filter(({ path, facts }) => context.isTarget(path) && !facts.ignored)
    .flatMap(({ classes }) => classes.filter(({ facts }) => !facts.ignored))
    .flatMap(({ methods }) => [...methods.values()].filter(({ facts }) => !facts.ignored));
}

function protectedAccessor(method: Method): [Field, Evidence] | undefined {
  const { name, visibility, accessor } = method.facts;
  if (visibility !== 'protected' || !accessor || !accessorName(method)) return undefined;
  const field = fieldSeenBy(method, accessor.body?.plain ?? accessor.body?.lazy ?? accessor.body?.single?.target);
  return field && [field, certain('protected-accessor', locate(method), `declares ${name}() protected.`)];
}

function unprefixedGetter(method: Method): [Field, Evidence] | undefined {
  const { name } = method.facts;
  const field = unprefixedField(method);
  if (!field || field.facts.visibility === 'public') return undefined;
  return /^set/i.test(name)
    ? [field, certain('signature', locate(method), `${name}() starts like a setter, and has no parameter.`)]
    : [field, certain('unprefixed', locate(method), `declares ${name}(), a getter without a prefix.`)];
}
