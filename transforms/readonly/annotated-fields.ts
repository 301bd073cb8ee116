import type { Annotated, Visibility } from '../../src/facts/facts.js';
import { openedField } from '../../src/guards/change.js';
import { certain, traced, type Evidence } from '../../src/guards/evidence.js';
import { objectToChange } from '../../src/guards/index.js';
import { isWrite, locate, usesIn, type ClassInfo, type Field, type Method, type Use } from '../../src/project/model.js';
import type { Project } from '../../src/query/project.js';
import type { Claim } from '../../src/rewrite/claim.js';
import { openField } from '../../src/rewrite/declarations/field-edits.js';
import { findingFor, skippedFor } from '../../src/rewrite/drafts/findings.js';
import type { Finding } from '../../src/rewrite/finding.js';
import type { PlanContext } from '../../src/rewrite/transform.js';
import { chooseFieldType, findUnset } from '../../src/rewrite/typing/property-type.js';
import { runsInAnyScope } from '../../src/types/field-uses.js';
import { provenBy } from '../../src/types/proof/proof.js';
import { findComputedWrite, writesOf } from './writes.js';

/** Public fields that only a docblock or an attribute calls read-only. */

const READONLY_TAG = /^@(?:psalm-|phpstan-|phan-)?(?:read-?only(?:-allow-private-mutation)?|immutable)$/i;
const READONLY_ATTRIBUTE = /^JetBrains\\PhpStorm\\Immutable$/i;

function isAnnotatedReadonly({ annotations }: Annotated): boolean {
  return !!annotations?.some((annotation) => READONLY_TAG.test(annotation) || READONLY_ATTRIBUTE.test(annotation));
}

function annotatedFields(owner: ClassInfo): Field[] {
  const coversAll = isAnnotatedReadonly(owner.facts);
  if (!coversAll && !owner.facts.fields.some(isAnnotatedReadonly)) return [];
  return [...owner.fields.values()].filter(
    ({ facts }) =>
      (isAnnotatedReadonly(facts) || (coversAll && !facts.static)) &&
      facts.visibility === 'public' &&
      !(facts.readonly ?? facts.setVisibility ?? facts.hooks ?? facts.abstract),
  );
}

/** The setters that stay, or whose calls become assignments in another class. */
function settersInUse({ setters, fields, finding }: Claim, project: Project): Method[] {
  const stores = (setter: Method): boolean =>
    usesIn(setter).some((use) => isWrite(use) && fields.some(({ facts }) => facts.name === use.facts.name));
  const isCalledOutside = (setter: Method): boolean =>
    project.callsTo(setter).some(({ scope }) => !fields.some(({ owner }) => scope.owner === owner));
  return setters.filter(stores).filter((setter) => finding.outcome !== 'converted' || isCalledOutside(setter));
}

function objectTo(
  field: Field,
  writes: Use[],
  claims: readonly Claim[],
  { project }: PlanContext,
): Evidence | undefined {
  const { owner } = field;
  const { name } = field.facts;
  if (field.facts.static) {
    const message = `declares $${name} static, and a static property can have no private(set).`;
    return certain('static-accessor', locate(field), message);
  }
  const outside = writes.find(({ scope }) => !scope.owner?.overlaps(owner) || runsInAnyScope(scope));
  if (outside) {
    const message = `writes ${outside.facts.name ? `->${name}` : 'a computed property name'} from outside the class.`;
    return certain('write-observed', locate(outside), message);
  }
  const computed = findComputedWrite(field, project);
  if (computed) {
    return traced(
      'write-observed',
      computed,
      (would) => `hands a ${computed.class.name} to a computed property name, which ${would} write $${name}.`,
    );
  }
  const [setter] = claims
    .filter(({ fields }) => fields.includes(field))
    .flatMap((claim) => settersInUse(claim, project));
  if (setter) {
    const message = `declares ${setter.facts.name}(), through which other code writes $${name}.`;
    return certain('write-observed', locate(setter), message);
  }
  const contract = [...owner.relatives]
    .map(({ fields }) => fields.get(name))
    .find((other) => other?.facts.abstract && other.facts.hooks?.set !== undefined);
  return contract && certain('contract', locate(contract), `requires that $${name} can be set from outside.`);
}

function planField(field: Field, claims: readonly Claim[], context: PlanContext): Finding {
  const { project } = context;
  const { owner } = field;
  const { name, type } = field.facts;
  const subject = `${owner.name}::$${name}`;
  const writes = writesOf(field, project);
  const isShared = writes.some(({ scope }) => !scope.owner?.sharesScopeWith(owner));
  const writable: Visibility = isShared ? 'protected' : 'private';
  const typed = type
    ? { type: provenBy(type.ref, owner) }
    : chooseFieldType(field, [{ ...field, facts: { ...field.facts, setVisibility: writable } }], [], [], project);
  const change = openedField(field, typed.type, writable);
  const evidence =
    objectTo(field, writes, claims, context) ??
    (type ? undefined : findUnset(field, project)) ??
    objectToChange(change, context);
  if (evidence) return skippedFor('readonly', subject, locate(field), evidence);
  const notes: Finding['notes'] = [
    {
      kind: 'error-kind',
      message: `A write to $${name} from outside, which only static analysis rejected, now throws Error.`,
    },
  ];
  return findingFor('readonly', subject, locate(field), {
    notes,
    edits: openField(project, field, { name, writable, ...typed, tags: [] }),
  });
}

export function planAnnotatedFields(context: PlanContext, claims: readonly Claim[]): Finding[] {
  return context.project.classes
    .flatMap(annotatedFields)
    .filter(({ file }) => context.isTarget(file.path))
    .map((field) => planField(field, claims, context));
}
