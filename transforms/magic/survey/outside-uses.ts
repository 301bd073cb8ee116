import type { Value } from '../../../src/facts/facts.js';
import { isErrorCaught } from '../../../src/guards/caught-errors.js';
import { blocked, type Evidence } from '../../../src/guards/evidence.js';
import { locate, usesIn, type Call, type ClassInfo, type Field, type Use } from '../../../src/project/model.js';
import type { Project } from '../../../src/query/project.js';
import { isVisible } from '../../../src/types/field-uses.js';
import { isProven, provenBy, type Proven } from '../../../src/types/proof.js';
import { isOpen } from '../../../src/types/type.js';
import { hasScalar } from '../../accessors/typing/types.js';
import { surroundings } from '../../specialiser/syntax.js';
import { isMagic } from '../../specialiser/tables.js';
import { accepts, hasValue, presenceOf, probe, storageOf, type Behaviour } from './behaviour.js';
import { holdsValue, isPresent, yieldsValue } from './nulls.js';
import { alwaysThrows, touchesOf } from './reading.js';

/** The uses that go to a magic method today, and whether a property would answer each of them alike. */

export function usesThroughMagic(project: Project, owner: ClassInfo, name: string, field: Field | undefined): Use[] {
  const unknown = (project.catalogue.foreignUses.get(name) ?? []).filter(({ file, facts }) =>
    isOpen(project.typeOf(file, facts.receiver)),
  );
  const reached = project.observers.findProperty('computed-use', owner, name)?.location;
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

/** A call that hands a dependency both the object and the name, as a test helper's `assertSetFails($object, 'name')` does. */
export function findHandOver(project: Project, owner: ClassInfo, name: string): Call | undefined {
  let found: Call | undefined;
  project.catalogue.findMention(name, ({ word }, file) => {
    const isName = (value: Value): boolean => file.kindOf(value) === 'string' && file.term(value)[1] === name;
    found =
      word !== name
        ? undefined
        : file.calls.find(
            (call) =>
              call.facts.args.some(isName) &&
              call.facts.args.some((value) =>
                project.typeOf(file, value).atoms.some((atom) => atom.form === 'object' && atom.class.overlaps(owner)),
              ) &&
              project
                .targetsOf(call)
                .functions.some(
                  (callee) =>
                    callee.file.origin === 'vendor' &&
                    usesIn(callee).some((use) => !use.facts.name && isAssignment(use)),
                ),
          );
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

const rejectedWrite: UseCheck = (use, behaviour, { keepsRejection }) =>
  isAssignment(use) && !accepts(behaviour) && !keepsRejection
    ? blocked('write-observed', locate(use), `writes ${spelling(use)}, which would now throw an Error.`)
    : undefined;

function holdsObject(behaviour: Behaviour): boolean {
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
const changedCopy: UseCheck = (use, behaviour) => {
  const { access, argument } = use.facts;
  if (access === 'unset') {
    return blocked(
      'indirect-write',
      locate(use),
      `unsets ${spelling(use)}, which a property would take differently than the magic methods do.`,
    );
  }
  const changes =
    access === 'reference' ||
    (access === 'indirect-write' && !holdsObject(behaviour)) ||
    (argument && behaviour.service.question.project.takesByReference(use.file, argument));
  return changes
    ? blocked('indirect-write', locate(use), `changes ${spelling(use)} in place, which today changes only a copy.`)
    : undefined;
};

/** `isset($o->x)` asks only `__isset`. `empty`, `??` and an `isset` of something within go on to `__get`, the last two even without `__isset`. */
function testKind(use: Use, project: Project): 'isset' | 'empty' | 'quiet' | undefined {
  if (use.facts.access !== 'isset' && use.facts.access !== 'read-write') return undefined;
  const [, parent] = surroundings(project, use);
  if (use.facts.access === 'read-write') {
    return parent?.kind === 'assign' && parent.operator === '??=' ? 'quiet' : undefined;
  }
  return parent?.kind !== 'construct' ? 'quiet' : parent.keyword === 'empty' ? 'empty' : 'isset';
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
  switch (presence) {
    case 'absent':
      return kind === 'quiet' && isReadable;
    case 'always':
      return isReadable && (kind !== 'isset' || yieldsValue(behaviour, writes));
    case 'stored':
      return isPresent(behaviour) && (kind !== 'isset' || yieldsValue(behaviour, writes));
    case 'not-null':
      return (
        (read === 'plain' && isPresent(behaviour)) ||
        (holdsValue(behaviour, writes) && (kind !== 'isset' || yieldsValue(behaviour, writes)))
      );
    default:
      return false;
  }
}

const tested: UseCheck = (use, behaviour, _, all) => {
  const kind = testKind(use, behaviour.service.question.project);
  if (!kind || answersAlike(kind, behaviour, all.filter(isAssignment))) return undefined;
  const today = behaviour.service.isset
    ? '__isset() may answer otherwise than a property'
    : 'there is no __isset() today';
  return blocked('isset-observed', locate(use), `tests whether ${spelling(use)} is set, and ${today}.`);
};

/** `__set` converted a value by the `strict_types` of its own file, and left the value of the assignment as it was given. */
const converted: UseCheck = (
  use,
  {
    service: {
      set,
      question: { project },
    },
  },
  { type, converts },
) => {
  if (
    !isAssignment(use) ||
    !converts ||
    !type ||
    !hasScalar(type) ||
    !set ||
    project.proof.fits(project.proof.written(use), type)
  ) {
    return undefined;
  }
  const isAlike = [...set.trace.methods].every(({ file }) => !file.facts.strictTypes === !use.file.facts.strictTypes);
  const isStatement = surroundings(project, use)[2]?.kind === 'expression';
  return isAlike && isStatement
    ? undefined
    : blocked(
        'strict-types',
        locate(use),
        `writes to ${spelling(use)} a value that would be converted differently than in __set().`,
      );
};

/** A setter's parameter rejects a value in other words than a property does, and a failed `+=` on a typed property still stores. */
const caught: UseCheck = (
  use,
  {
    setter,
    service: {
      question: { project },
    },
  },
  { type },
) => {
  const differs =
    isAssignment(use) &&
    !!type &&
    isProven(type) &&
    (!!setter || (use.facts.access === 'read-write' && type.includes('string')));
  const mayFail = (): boolean =>
    use.facts.access === 'read-write' || !project.proof.fits(project.proof.written(use), type ?? []);
  return differs && isErrorCaught(use.scope, project) && mayFail()
    ? blocked('error-observed', locate(use), `writes to ${spelling(use)} what it may reject, where errors are caught.`)
    : undefined;
};

export function findChangedUse(uses: Use[], behaviours: readonly Behaviour[], after: Interface): Evidence | undefined {
  for (const { instance, name, service } of after.keepsRejection
    ? []
    : behaviours.filter((behaviour) => !accepts(behaviour))) {
    const call = findHandOver(service.question.project, instance, name);
    if (call) {
      return blocked(
        'write-observed',
        locate(call),
        `hands the name ${name} to a dependency that writes it, which would now throw an Error.`,
      );
    }
  }
  for (const check of [rejectedWrite, changedCopy, tested, converted, caught]) {
    for (const behaviour of behaviours) {
      for (const use of uses) {
        const blocker = check(use, behaviour, after, uses);
        if (blocker) return blocker;
      }
    }
  }
  return undefined;
}
