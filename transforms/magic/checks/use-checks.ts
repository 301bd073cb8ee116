import { firstOf } from '../../../src/base/lazy-search.js';
import { isErrorCaught } from '../../../src/guards/caught-errors.js';
import { suspected, traced, type Evidence } from '../../../src/guards/evidence.js';
import type { Use } from '../../../src/project/model.js';
import type { Project } from '../../../src/query/project.js';
import { mayGoByReference } from '../../../src/rewrite/calls/unseen-callees.js';
import { surroundings } from '../../../src/rewrite/specialiser/syntax.js';
import { hasScalar } from '../../../src/rewrite/typing/property-type.js';
import { isProven, type Proven } from '../../../src/types/proof/proof.js';
import { accepts, hasValue, presenceOf, type Behaviour } from '../survey/behaviour.js';
import { givesObject } from '../survey/held-objects.js';
import { holdsValue, isPresent, yieldsValue } from '../survey/nulls.js';
import { isAssignment, type MagicUse } from '../survey/outside-uses.js';
import { touchesOf } from '../survey/reading.js';

/** Whether a property would answer each use as the magic methods do. */

/** What the property will be, as far as its users can tell. */
export interface Interface {
  type: Proven | undefined;
  /** A set hook repeats the way in which `__set` rejected a write. */
  keepsRejection: boolean;
  /** PHP converts a value to `type` before any hook sees it. */
  converts: boolean;
}

/** `writes` are all the assignments that reach `__set`. */
type UseCheck = (found: MagicUse, behaviour: Behaviour, after: Interface, writes: Use[]) => Evidence | undefined;

function spelling({ facts }: Use): string {
  return facts.name ? `->${facts.name}` : 'a computed property name';
}

const rejectedWrite: UseCheck = ({ use, trace }, behaviour, { keepsRejection }) =>
  isAssignment(use) && !accepts(behaviour) && !keepsRejection
    ? traced('write-observed', trace, (would) => `writes ${spelling(use)}, which ${would} now throw an Error.`)
    : undefined;

/** `__get` hands out a copy, so such a change is lost today. On a property it would take effect or throw. */
const changedCopy: UseCheck = ({ use, trace }, behaviour, _, writes) => {
  const { access, argument } = use.facts;
  const { project } = behaviour.service.question;
  if (access === 'unset') {
    return traced(
      'indirect-write',
      trace,
      (would) => `unsets ${spelling(use)}, which a property ${would} take differently than the magic methods do.`,
    );
  }
  const changes =
    access === 'reference' ||
    access === 'indirect-write' ||
    (argument && (project.takesByReference(use.file, argument) ?? mayGoByReference(use.file, argument, project)));
  const reachesObject = (): boolean => {
    const [fetch, parent] = surroundings(project, use);
    return parent?.kind === 'offset' && parent.base === fetch && givesObject(behaviour, writes);
  };
  return changes && !reachesObject()
    ? traced(
        'indirect-write',
        trace,
        (would) => `changes ${spelling(use)} in place, which today ${would} change only a copy.`,
      )
    : undefined;
};

/**
 * `isset($o->x)` asks only `__isset`. `empty`, `??` and an `isset` of something within go on to `__get`, the last
 * two even without `__isset`.
 */
function testKind(use: Use, project: Project): 'isset' | 'empty' | 'quiet' | undefined {
  if (use.facts.access !== 'isset' && use.facts.access !== 'read-write') return undefined;
  const [, parent] = surroundings(project, use);
  if (use.facts.access === 'read-write') {
    return parent?.kind === 'assign' && parent.operator === '??=' ? 'quiet' : undefined;
  }
  if (parent?.kind !== 'construct') return 'quiet';
  return parent.keyword === 'empty' ? 'empty' : 'isset';
}

function answersAlike(kind: 'isset' | 'empty' | 'quiet', behaviour: Behaviour, writes: Use[]): boolean {
  const { read, field, service } = behaviour;
  const { get } = service;
  // `isset()` runs the get hook, and so the magic methods for any other name that it reads.
  if (kind === 'isset' && get && touchesOf(get).some((touch) => touch.field && !get.fieldNamed(touch.field))) {
    return false;
  }
  const presence = presenceOf(behaviour);
  const isReadable = !field || read !== 'plain' || hasValue(field, service);
  const isTrueAlike = (): boolean => kind !== 'isset' || yieldsValue(behaviour, writes);
  switch (presence) {
    case 'absent':
      return kind === 'quiet' && isReadable;
    case 'always':
      return isReadable && isTrueAlike();
    case 'stored':
      return isPresent(behaviour) && isTrueAlike();
    case 'not-null':
      return (read === 'plain' && isPresent(behaviour)) || (holdsValue(behaviour, writes) && isTrueAlike());
    default:
      return false;
  }
}

export function changesAnswer(use: Use, behaviour: Behaviour, writes: Use[]): boolean {
  const kind = testKind(use, behaviour.service.question.project);
  return !!kind && !answersAlike(kind, behaviour, writes);
}

const tested: UseCheck = ({ use, trace }, behaviour, _, writes) => {
  if (!changesAnswer(use, behaviour, writes)) return undefined;
  const today = behaviour.service.isset
    ? '__isset() may answer otherwise than a property'
    : 'may get another answer than today, with no __isset()';
  return suspected('isset-observed', trace, `tests whether ${spelling(use)} is set, and ${today}.`);
};

/**
 * `__set` converted a value by the `strict_types` of its own file, and left the value of the assignment as it was
 * given.
 */
const converted: UseCheck = ({ use, trace }, { service }, { type, converts }) => {
  const { set } = service;
  const { project } = service.question;
  if (!isAssignment(use) || !converts || !type || !hasScalar(type) || !set) return undefined;
  if (project.proof.fits(project.proof.written(use), type)) return undefined;
  const isAlike = [...set.trace.methods].every(({ file }) => !file.facts.strictTypes === !use.file.facts.strictTypes);
  const isStatement = surroundings(project, use)[2]?.kind === 'expression';
  return isAlike && isStatement
    ? undefined
    : suspected(
        'strict-types',
        trace,
        `writes to ${spelling(use)} a value that may be converted differently than in __set().`,
      );
};

/**
 * A setter's parameter rejects a value in other words than a property does, and a failed `+=` on a typed property
 * still stores.
 */
const caught: UseCheck = ({ use, trace }, { setter, service }, { type }) => {
  const { project } = service.question;
  if (!isAssignment(use) || !type || !isProven(type)) return undefined;
  const isCompound = use.facts.access === 'read-write';
  const differs = !!setter || (isCompound && type.includes('string'));
  const mayFail = (): boolean => isCompound || !project.proof.fits(project.proof.written(use), type);
  return differs && isErrorCaught(use.scope, project) && mayFail()
    ? suspected('error-observed', trace, `writes to ${spelling(use)} what it may reject, where errors are caught.`)
    : undefined;
};

export function writesAmong(uses: readonly MagicUse[]): Use[] {
  return uses.map(({ use }) => use).filter(isAssignment);
}

export function* changedUses(
  uses: readonly MagicUse[],
  behaviours: readonly Behaviour[],
  after: Interface,
): Generator<Evidence> {
  const writes = writesAmong(uses);
  for (const check of [rejectedWrite, changedCopy, tested, converted, caught]) {
    for (const found of uses) {
      const evidence = firstOf(behaviours, (behaviour) => check(found, behaviour, after, writes));
      const lead = found.trace.observer ? 'hands the object to a dependency that ' : '';
      if (evidence) yield { ...evidence, message: lead + evidence.message };
    }
  }
}
