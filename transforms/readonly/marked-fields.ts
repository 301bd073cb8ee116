import type { Annotated, Visibility } from '../../src/facts/facts.js';
import { openedField } from '../../src/guards/change.js';
import { blocked, type Evidence } from '../../src/guards/evidence.js';
import { firstEvidence } from '../../src/guards/guard.js';
import { PROPERTY_GUARDS } from '../../src/guards/index.js';
import { isWrite, locate, usesIn, type ClassInfo, type Field, type Method, type Use } from '../../src/project/model.js';
import type { Project } from '../../src/query/project.js';
import { runsInAnyScope } from '../../src/types/field-uses.js';
import { provenBy } from '../../src/types/proof.js';
import type { AccessorPlan } from '../accessors/index.js';
import { chooseFieldType, findUnset } from '../accessors/typing/property-type.js';
import type { Finding } from '../finding.js';
import { findingFor, skippedFor } from '../magic/pieces.js';
import { openField } from '../magic/properties/declarations.js';
import type { PlanContext } from '../transform.js';

/** Public fields that only a docblock or an attribute calls read-only. */

const READONLY_MARKER =
  /^(?:@(?:psalm-|phpstan-|phan-)?(?:read-?only(?:-allow-private-mutation)?|immutable)|JetBrains\\PhpStorm\\Immutable)$/i;

function isMarked({ annotations }: Annotated): boolean {
  return !!annotations?.some((annotation) => READONLY_MARKER.test(annotation));
}

function markedFields(owner: ClassInfo): Field[] {
  const marksAll = isMarked(owner.facts);
  if (!marksAll && !owner.facts.fields.some(isMarked)) return [];
  return [...owner.fields.values()].filter(
    ({ facts }) =>
      (isMarked(facts) || (marksAll && !facts.static)) &&
      facts.visibility === 'public' &&
      !(facts.readonly ?? facts.setVisibility ?? facts.hooks ?? facts.abstract),
  );
}

/** The uses that PHP allows only where the property may be set. An element of an object is the object's own affair. */
function writesOf(field: Field, project: Project): Use[] {
  const { type } = field.facts;
  const holdsObject = !!type && provenBy(type.ref, field.owner).every((part) => part.startsWith('\\'));
  return project.usesOf(field).filter((use) => {
    const { access, argument } = use.facts;
    return argument
      ? project.takesByReference(use.file, argument) !== false
      : isWrite(use) && !(access === 'indirect-write' && holdsObject);
  });
}

/** The setters that stay, or whose calls become assignments in another class. */
function settersInUse({ candidate, finding }: AccessorPlan, project: Project): Method[] {
  const stores = (setter: Method): boolean =>
    usesIn(setter).some((use) => isWrite(use) && candidate.roots.some(({ facts }) => facts.name === use.facts.name));
  return candidate.setters
    .flatMap(({ members }) => members)
    .filter(stores)
    .filter(
      (setter) =>
        finding.outcome !== 'converted' ||
        project.callsTo(setter).some(({ scope }) => !candidate.roots.some(({ owner }) => scope.owner === owner)),
    );
}

function objectTo(
  field: Field,
  writes: Use[],
  accessors: readonly AccessorPlan[],
  { project }: PlanContext,
): Evidence | undefined {
  const {
    owner,
    facts: { name },
  } = field;
  if (field.facts.static) {
    return blocked(
      'static-accessor',
      locate(field),
      `declares $${name} static, and a static property can have no private(set).`,
    );
  }
  const outside = writes.find(({ scope }) => !scope.owner?.overlaps(owner) || runsInAnyScope(scope));
  if (outside) {
    return blocked(
      'write-observed',
      locate(outside),
      `writes ${outside.facts.name ? `->${name}` : 'a computed property name'} from outside the class.`,
    );
  }
  const computed = (project.catalogue.foreignUses.get('') ?? []).some(isWrite)
    ? project.observers.findProperty('computed-use', owner, name)
    : undefined;
  if (computed) {
    return blocked(
      'write-observed',
      computed.location,
      `hands a ${computed.class.name} to a computed property name, which could write $${name}.`,
    );
  }
  const setter = accessors.flatMap((plan) =>
    plan.candidate.roots.includes(field) ? settersInUse(plan, project) : [],
  )[0];
  if (setter) {
    return blocked(
      'write-observed',
      locate(setter),
      `declares ${setter.facts.name}(), through which other code writes $${name}.`,
    );
  }
  const contract = [...owner.relatives]
    .map(({ fields }) => fields.get(name))
    .find((other) => other?.facts.abstract && other.facts.hooks?.set !== undefined);
  return contract && blocked('contract', locate(contract), `requires that $${name} can be set from outside.`);
}

function planField(field: Field, accessors: readonly AccessorPlan[], context: PlanContext): Finding {
  const { project } = context;
  const {
    owner,
    facts: { name, type },
  } = field;
  const subject = `${owner.name}::$${name}`;
  const writes = writesOf(field, project);
  const isShared = writes.some(({ scope }) => !scope.owner?.sharesScopeWith(owner));
  const writable: Visibility = isShared ? 'protected' : 'private';
  const typed = type
    ? { type: provenBy(type.ref, owner) }
    : chooseFieldType(field, [{ ...field, facts: { ...field.facts, setVisibility: writable } }], [], [], project);
  const change = openedField(field, typed.type, writable);
  const blocker =
    objectTo(field, writes, accessors, context) ??
    (type ? undefined : findUnset(field, project)) ??
    firstEvidence(PROPERTY_GUARDS, change, context);
  if (blocker) return skippedFor('readonly', subject, locate(field), blocker);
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

export function planMarkedFields(context: PlanContext, accessors: readonly AccessorPlan[]): Finding[] {
  return context.project.classes
    .flatMap(markedFields)
    .filter(({ file }) => context.isTarget(file.path))
    .map((field) => planField(field, accessors, context));
}
