import { traceAt } from '../../../src/base/trace.js';
import type { Value } from '../../../src/facts/facts.js';
import { isErrorCaught } from '../../../src/guards/caught-errors.js';
import { possible, traced, type Evidence, type Wording } from '../../../src/guards/evidence.js';
import type { Reason } from '../../../src/guards/reasons/index.js';
import {
  locate,
  usesIn,
  type Call,
  type ClassInfo,
  type Field,
  type FunctionInfo,
  type SourceFile,
  type Use,
} from '../../../src/project/model.js';
import type { Project } from '../../../src/query/project.js';
import { mayGoByReference } from '../../../src/rewrite/calls/unseen-callees.js';
import { surroundings } from '../../../src/rewrite/specialiser/syntax.js';
import { isMagic } from '../../../src/rewrite/specialiser/tables.js';
import { hasScalar } from '../../../src/rewrite/typing/property-type.js';
import { isVisible } from '../../../src/types/field-uses.js';
import { isProven, provenBy, type Proven } from '../../../src/types/proof/proof.js';
import { isOpen } from '../../../src/types/type.js';
import { accepts, hasValue, presenceOf, probe, storageOf, type Behaviour } from './behaviour.js';
import { givesObject } from './held-objects.js';
import { holdsValue, isPresent, yieldsValue } from './nulls.js';
import { alwaysThrows, touchesOf } from './reading.js';

/** The uses that go to a magic method today, and whether a property would answer each of them alike. */

export function usesThroughMagic(project: Project, owner: ClassInfo, name: string, field: Field | undefined): Use[] {
  const unknown = (project.catalogue.foreignUses.get(name) ?? []).filter(({ file, facts }) =>
    isOpen(project.typeOf(file, facts.receiver)),
  );
  const reached = project.observers.findMember('computed-use', owner, name)?.location;
  const computed = reached
    ? (project.catalogue.foreignUses.get('') ?? []).filter(
        ({ file, facts }) =>
          file.path === reached.path && (facts.line === reached.line || isOpen(project.typeOf(file, facts.receiver))),
      )
    : [];
  return [...new Set([...project.usesSeenOn(owner, name), ...unknown, ...computed])].filter(
    ({ facts, scope }) =>
      !facts.static && !(facts.own && !facts.name && isMagic(scope)) && !(field && isVisible(field, scope)),
  );
}

/**
 * A call that hands a dependency both the object and the name, as a test helper's `assertSetFails($object,
 * 'name')` does.
 */
export function findDelegatedWrite(project: Project, owner: ClassInfo, name: string): Call | undefined {
  const isObject = (file: SourceFile, value: Value): boolean =>
    project.typeOf(file, value).atoms.some((atom) => atom.form === 'object' && atom.class.overlaps(owner));
  const writesAnyName = (callee: FunctionInfo): boolean =>
    callee.file.origin === 'vendor' && usesIn(callee).some((use) => !use.facts.name && isAssignment(use));
  const delegates = (call: Call): boolean => {
    const { file, facts } = call;
    return (
      facts.args.some((value) => file.kindOf(value) === 'string' && file.term(value)[1] === name) &&
      facts.args.some((value) => isObject(file, value)) &&
      project.targetsOf(call).functions.some(writesAnyName)
    );
  };
  let found: Call | undefined;
  project.catalogue.findMention(name, ({ word }, file) => {
    found = word === name ? file.calls.find(delegates) : undefined;
    return !!found;
  });
  return found;
}

export function isAssignment({ facts: { access } }: Use): boolean {
  return access === 'write' || access === 'read-write';
}

/** What the property will be, as far as its users can tell. */
export interface Interface {
  type: Proven | undefined;
  /** A set hook repeats the way in which `__set` rejected a write. */
  keepsRejection: boolean;
  /** PHP converts a value to `type` before any hook sees it. */
  converts: boolean;
}

type UseCheck = (use: Use, behaviour: Behaviour, after: Interface, all: Use[]) => Evidence | undefined;

function spelling({ facts }: Use): string {
  return facts.name ? `->${facts.name}` : 'a computed property name';
}

/** A use with a computed name or an unknown receiver only may reach the property. */
function evidenceAt(reason: Reason, use: Use, { service }: Behaviour, wording: Wording): Evidence {
  const { file, facts } = use;
  const isSure = facts.name && (facts.own || !isOpen(service.question.project.typeOf(file, facts.receiver)));
  return traced(reason, traceAt(locate(use), isSure ? 'certain' : 'possible'), wording);
}

const rejectedWrite: UseCheck = (use, behaviour, { keepsRejection }) =>
  isAssignment(use) && !accepts(behaviour) && !keepsRejection
    ? evidenceAt(
        'write-observed',
        use,
        behaviour,
        (would) => `writes ${spelling(use)}, which ${would} now throw an Error.`,
      )
    : undefined;

function isDeclaredObject(behaviour: Behaviour): boolean {
  const { service, slot } = behaviour;
  const storage = service.get && slot?.key === undefined ? storageOf(behaviour) : undefined;
  const isFilled =
    !!service.get && touchesOf(service.get).some(({ field, access }) => field === slot?.field && access !== 'read');
  if (storage?.facts.type) {
    return provenBy(storage.facts.type.ref, storage.owner).every(
      (part) => part.startsWith('\\') || part === 'object' || (part === 'null' && isFilled),
    );
  }
  return (
    behaviour.write === 'logic' &&
    !!service.set &&
    /\binstanceof\b/i.test(service.set.text) &&
    alwaysThrows(probe(service, service.set, { value: new Map() }))
  );
}

/** `__get` hands out a copy, so such a change is lost today. On a property it would take effect or throw. */
const changedCopy: UseCheck = (use, behaviour, _, all) => {
  const { access, argument } = use.facts;
  const { project } = behaviour.service.question;
  if (access === 'unset') {
    return evidenceAt(
      'indirect-write',
      use,
      behaviour,
      (would) => `unsets ${spelling(use)}, which a property ${would} take differently than the magic methods do.`,
    );
  }
  const changes =
    access === 'reference' ||
    (access === 'indirect-write' && !isDeclaredObject(behaviour)) ||
    (argument && (project.takesByReference(use.file, argument) ?? mayGoByReference(use.file, argument, project)));
  const reachesObject = (): boolean => {
    const [fetch, parent] = surroundings(project, use);
    return parent?.kind === 'offset' && parent.base === fetch && givesObject(behaviour, all.filter(isAssignment));
  };
  return changes && !reachesObject()
    ? evidenceAt(
        'indirect-write',
        use,
        behaviour,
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

const tested: UseCheck = (use, behaviour, _, all) => {
  const kind = testKind(use, behaviour.service.question.project);
  if (!kind || answersAlike(kind, behaviour, all.filter(isAssignment))) return undefined;
  const today = behaviour.service.isset
    ? '__isset() may answer otherwise than a property'
    : 'may get another answer than today, with no __isset()';
  return possible('isset-observed', locate(use), `tests whether ${spelling(use)} is set, and ${today}.`);
};

/**
 * `__set` converted a value by the `strict_types` of its own file, and left the value of the assignment as it was
 * given.
 */
const converted: UseCheck = (use, { service }, { type, converts }) => {
  const { set } = service;
  const { project } = service.question;
  if (!isAssignment(use) || !converts || !type || !hasScalar(type) || !set) return undefined;
  if (project.proof.fits(project.proof.written(use), type)) return undefined;
  const isAlike = [...set.trace.methods].every(({ file }) => !file.facts.strictTypes === !use.file.facts.strictTypes);
  const isStatement = surroundings(project, use)[2]?.kind === 'expression';
  return isAlike && isStatement
    ? undefined
    : possible(
        'strict-types',
        locate(use),
        `writes to ${spelling(use)} a value that may be converted differently than in __set().`,
      );
};

/**
 * A setter's parameter rejects a value in other words than a property does, and a failed `+=` on a typed property
 * still stores.
 */
const caught: UseCheck = (use, { setter, service }, { type }) => {
  const { project } = service.question;
  if (!isAssignment(use) || !type || !isProven(type)) return undefined;
  const isCompound = use.facts.access === 'read-write';
  const differs = !!setter || (isCompound && type.includes('string'));
  const mayFail = (): boolean => isCompound || !project.proof.fits(project.proof.written(use), type);
  return differs && isErrorCaught(use.scope, project) && mayFail()
    ? possible('error-observed', locate(use), `writes to ${spelling(use)} what it may reject, where errors are caught.`)
    : undefined;
};

export function findChangedUse(uses: Use[], behaviours: readonly Behaviour[], after: Interface): Evidence | undefined {
  const rejecting = after.keepsRejection ? [] : behaviours.filter((behaviour) => !accepts(behaviour));
  for (const { instance, name, service } of rejecting) {
    const call = findDelegatedWrite(service.question.project, instance, name);
    if (call) {
      return possible(
        'write-observed',
        locate(call),
        `hands the name ${name} to a dependency that writes it, which may now throw an Error.`,
      );
    }
  }
  for (const check of [rejectedWrite, changedCopy, tested, converted, caught]) {
    for (const behaviour of behaviours) {
      for (const use of uses) {
        const evidence = check(use, behaviour, after, uses);
        if (evidence) return evidence;
      }
    }
  }
  return undefined;
}
