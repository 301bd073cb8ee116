import { firstOf } from '../../base/lazy-search.js';
import type { FluentLink, Link } from '../../facts/facts.js';
import { isErrorRead, isNearCatch } from '../../guards/caught-errors.js';
import { certain, fatal, possible, type Evidence } from '../../guards/evidence.js';
import { weigh } from '../../guards/guard.js';
import { alwaysHasValue, isAlwaysAssigned } from '../../guards/initialisation.js';
import type { Reason } from '../../guards/reasons/index.js';
import {
  isWrite,
  locate,
  usesIn,
  type Call,
  type ClassInfo,
  type FunctionInfo,
  type Method,
} from '../../project/model.js';
import type { Project } from '../../query/project.js';
import { isProven, UNPROVEN, type Proven } from '../../types/proof/proof.js';
import { isOpen, mayBe, NULL, OPEN, SCALAR, type Atom } from '../../types/type.js';
import { isHook, siteOf } from '../declarations/planned-property.js';
import type { PlanContext } from '../transform.js';
import { hasScalar, parameterType } from '../typing/property-type.js';
import { isSeenOutside } from '../typing/rejected-values.js';
import { callsParentHook, defaultArgument, type AccessorCall } from './accessor-call.js';
import { moveComments } from './argument-comments.js';
import { isOvertaken, isPlainFetch, isWritable } from './evaluation-order.js';
import { mixedChain } from './mixed-chains.js';
import { hidesNull } from './null-receivers.js';
import { mayGoByReference } from './unseen-callees.js';

type CallCheck = (accessorCall: AccessorCall, project: Project) => Evidence | undefined;

/** `%` in the message stands for the accessor. */
function keeps(reason: Reason, { call, targets }: AccessorCall, message: string, certainty = certain): Evidence {
  return certainty(reason, locate(call), message.replace('%', `${targets[0]?.facts.name}()`));
}

function mayKeep(reason: Reason, accessorCall: AccessorCall, message: string): Evidence {
  return keeps(reason, accessorCall, message, possible);
}

/** Outside a published project a subclass may override the method, unless the call cannot meet one. */
function mayMeetOverride({ file, facts }: Call, targets: FunctionInfo[], project: Project): boolean {
  const isPublished = targets.some(({ owner }) => project.isPublished(owner));
  if (!isPublished || facts.keyword === 'parent' || facts.keyword === 'self') return false;
  return (
    !targets.every((target) => target.facts.final || target.facts.visibility === 'private') &&
    !project.typeOf(file, facts.target).atoms.every((atom) => atom.exact || atom.class.facts.final)
  );
}

const overridable: CallCheck = (accessorCall, project) =>
  mayMeetOverride(accessorCall.call, accessorCall.targets, project)
    ? fatal(mayKeep('public-api', accessorCall, 'calls %, which a subclass outside the project may override.'))
    : undefined;

const accessible: CallCheck = (accessorCall) => {
  const { targets } = accessorCall;
  const { scope, facts } = accessorCall.call;
  const isReachable = ({ owner, facts: { visibility } }: Method): boolean | undefined =>
    visibility === 'private'
      ? scope.owner?.sharesScopeWith(owner)
      : visibility === 'public' || scope.owner?.overlaps(owner);
  const hidden = !targets.every(isReachable);
  const lacksObject =
    facts.form === 'static' && (scope.facts.static || !targets.every(({ owner }) => scope.owner?.overlaps(owner)));
  return hidden || lacksObject
    ? keeps('call-shape', accessorCall, 'calls % from where it cannot be reached.')
    : undefined;
};

const spelling: CallCheck = (accessorCall, project) => {
  const { call, site } = accessorCall;
  if (site.comments && !moveComments(project.input.source(call.file.path), site)) {
    return keeps('call-shape', accessorCall, 'has a comment inside the call to %.');
  }
  return site.position === 'callee' && site.interpolated
    ? keeps('call-shape', accessorCall, 'calls the result of % inside a string.')
    : undefined;
};

/** Whether a call in a hook may be made on the hook's own object, though it is not written on `$this`. */
function mayBeOnThis({ call: { file, facts, scope }, targets }: AccessorCall, project: Project): boolean {
  const { owner } = scope;
  const kind = file.kindOf(facts.target);
  if (!owner || kind === 'new' || kind === 'copy') return false;
  // A getter that changes nothing would call itself without end.
  const isPureGetter = !facts.name.startsWith('set') && !usesIn(scope).some(isWrite);
  if (isPureGetter && targets.some((target) => target === scope)) return false;
  const receiver = project.typeOf(file, facts.target);
  return isOpen(receiver) || receiver.atoms.some((atom) => mayBe(atom, owner));
}

/** Inside its own hook, `$this->name` is the bare storage. */
const insideHook: CallCheck = (accessorCall, project) => {
  const { facts, scope } = accessorCall.call;
  const { sites, name } = accessorCall.property;
  const role = facts.name.startsWith('set') ? 'set' : 'get';
  const isInside =
    scope.facts.name.startsWith(`$${name}::`) ||
    sites.some(({ getter, setter }) => getter === scope || setter === scope);
  if (!isInside || callsParentHook(accessorCall)) return undefined;
  if (facts.own === undefined && !mayBeOnThis(accessorCall, project)) return undefined;
  const hooked = sites.some(
    (site) =>
      !site.root ||
      site.field?.facts.hooks?.[role] !== undefined ||
      site.field?.facts.hooks?.virtual ||
      isHook(role === 'get' ? site.getter : site.setter),
  );
  return hooked
    ? keeps(
        'inside-hook',
        accessorCall,
        'calls % from inside a hook of the same property, where the name may mean the bare storage.',
        facts.own === undefined ? possible : certain,
      )
    : undefined;
};

/** Where a property is already overridden by a hook, a call that skips the override cannot become an access. */
const fixedDispatch: CallCheck = (accessorCall) => {
  const { property, targets } = accessorCall;
  const { facts } = accessorCall.call;
  const skipsHook =
    facts.keyword &&
    facts.keyword !== 'static' &&
    property.sites.some(
      ({ field, owner }) =>
        field?.facts.hooks && targets.some((target) => owner !== target.owner && owner.is(target.owner)),
    );
  return skipsHook ? keeps('overridden', accessorCall, 'calls % past its overrides.') : undefined;
};

function mayBeNoObject({ call, site }: AccessorCall, project: Project): boolean {
  const { flags } = project.typeOf(call.file, call.facts.target);
  return (
    call.facts.form === 'method' && !site.checked && (flags & (OPEN | (site.nullsafe ? SCALAR : NULL | SCALAR))) !== 0
  );
}

function mayLackMethod({ call: { file, facts } }: AccessorCall, project: Project): boolean {
  const lacks = ({ class: owner }: Atom): boolean => owner.implementations(facts.name).length === 0;
  return facts.form === 'method' && project.typeOf(file, facts.target).atoms.some(lacks);
}

/** A call on null throws, and so does one on an object without the method. A read only warns, and a write may succeed. */
const caughtFailure: CallCheck = (accessorCall, project) =>
  (mayBeNoObject(accessorCall, project) || mayLackMethod(accessorCall, project)) &&
  isNearCatch(accessorCall.call.scope, project, ({ facts }) => !!facts.catchesErrors)
    ? mayKeep('error-observed', accessorCall, 'calls % on what may be null or lack it, where errors are caught.')
    : undefined;

const nullReceiver: CallCheck = (accessorCall, project) =>
  hidesNull(accessorCall.call, project)
    ? mayKeep('null-receiver', accessorCall, 'calls % on what may be null or false, where a read would only warn.')
    : undefined;

const order: CallCheck = (accessorCall, project) => {
  const { call, site } = accessorCall;
  if (!site.overtaken) return undefined;
  const own: Link[] = call.facts.name.startsWith('set') ? [] : [['call', call.file.calls.indexOf(call)]];
  return isOvertaken(call.file, site.overtaken, [...own, ...(site.chain ?? [])], project)
    ? mayKeep('evaluation-order', accessorCall, 'calls % before code that would run first, and may change the object.')
    : undefined;
};

const getterArguments: CallCheck = (accessorCall) =>
  accessorCall.call.facts.args.length > 0 ? keeps('call-shape', accessorCall, 'passes an argument to %.') : undefined;

/** A getter hands out a copy. A property in the same place would be changed, or would throw. */
const copySemantics: CallCheck = (accessorCall, project) => {
  const { call, site, property } = accessorCall;
  const isObject = property.sites.every(({ type }) =>
    type?.every((part) => part.startsWith('\\') || part === 'object'),
  );
  const changesCopy =
    site.access === 'reference' ||
    (site.access === 'indirect-write' && !isObject) ||
    (site.argument && project.takesByReference(call.file, site.argument));
  if (changesCopy) return keeps('copy-changed', accessorCall, 'changes the result of %, or takes a reference to it.');
  if (site.argument && mayGoByReference(call.file, site.argument, project)) {
    return mayKeep('copy-changed', accessorCall, 'hands the result of % to a callable that may take a reference.');
  }
  const writes = site.access === 'object-write' || site.access === 'indirect-write';
  return writes && !isWritable(call, site, project)
    ? keeps('call-shape', accessorCall, 'writes through % on a receiver that PHP cannot fetch for writing.')
    : undefined;
};

/** `$o->x ?? 1` hides a null `$o` and an uninitialised `x`, where `$o->getX() ?? 1` threw. */
const quietRead: CallCheck = (accessorCall, project) => {
  const { call, site, property } = accessorCall;
  if (site.access !== 'isset' && !site.quiet) return undefined;
  const hasValue = property.sites.every(({ root, addsNull, dropsNull, start, type, getter }) => {
    if (start?.initial) return true;
    const losesNull = !!dropsNull || (root && type && !root.facts.type && !root.facts.default && !addsNull);
    return !root || isHook(getter) || (losesNull ? isAlwaysAssigned(root, project) : alwaysHasValue(root, project));
  });
  const { chain = [] } = site;
  const firstCall = chain.findIndex((link) => link[0] === 'call');
  const steps = firstCall < 0 ? chain : chain.slice(0, firstCall);
  const isSolid = steps.every((link) => {
    const use = link[0] === 'property' ? call.file.uses[link[1]] : undefined;
    return use && project.fieldsOf(use)?.every((field) => alwaysHasValue(field, project));
  });
  return hasValue && isSolid && !mayBeNoObject(accessorCall, project)
    ? undefined
    : mayKeep(
        'quiet-read',
        accessorCall,
        'reads % under isset, empty or ??, which may hide an error that the call raises.',
      );
};

const assignable: CallCheck = (accessorCall, project) => {
  const { call, site, targets } = accessorCall;
  const [label] = call.facts.labels ?? [];
  const parameters = targets.map(({ facts }) => facts.parameters[0]);
  if (label && !parameters.every((parameter) => parameter?.name === label)) {
    return keeps('call-shape', accessorCall, 'unpacks the argument of %.');
  }
  if (!site.value && defaultArgument(accessorCall, project) === undefined) {
    return keeps('call-shape', accessorCall, 'relies on the default argument of %.');
  }
  if (followsFluentCall(call, project)) {
    return keeps('fluent-chain', accessorCall, 'calls % in a chain with calls that are no setters.');
  }
  if (site.fluent) {
    return isCuttable(call, site.fluent, project)
      ? undefined
      : fatal(
          mayKeep('fluent-chain', accessorCall, 'calls % in a chain whose other calls may not return the same object.'),
        );
  }
  if (site.position !== 'statement' || site.followsSetter) {
    return keeps(
      'fluent-chain',
      accessorCall,
      'calls % in an expression or a chain that cannot be cut into statements.',
    );
  }
  return isWritable(call, site, project)
    ? undefined
    : keeps('call-shape', accessorCall, 'calls % on a receiver that PHP cannot fetch for writing.');
};

/** Whether the call continues a chain such as `$query->where('a')`, which reads best whole. */
function followsFluentCall({ file, facts }: Call, project: Project): boolean {
  if (!facts.site?.followsCall) return false;
  let receiver = file.term(facts.target);
  for (; receiver[0] === 'result'; receiver = file.term(file.call(receiver[1]).facts.target)) {
    const link = file.call(receiver[1]);
    if (link.facts.form !== 'method') return false;
    if (link.facts.site && link.facts.name.startsWith('set')) continue;
    return project.targetsOf(link).functions.some((target) => project.returnsThis(target));
  }
  return false;
}

/** Whether the end of an object may run code: its own destructor, or that of an object in one of its fields. */
function holdsDestructor(start: ClassInfo, project: Project): boolean {
  const classes = new Set([start]);
  for (const { ancestors } of classes) {
    const fields = [...ancestors].flatMap((owner) => (owner.inProject ? [...owner.fields.values()] : []));
    const types = fields.map((field) => project.fieldType(field));
    if (types.some(isOpen) && project.catalogue.methods.has('__destruct')) return true;
    for (const { atoms, element } of types) {
      for (const atom of [...atoms, ...(element?.atoms ?? [])]) classes.add(atom.class);
    }
  }
  return [...classes].some((owner) => owner.implementations('__destruct').length > 0);
}

function isCuttable(
  { file, facts }: Call,
  { through, fetches, overtaken, resumed, variable }: FluentLink,
  project: Project,
): boolean {
  const returnsReceiver = (link: Call): boolean => {
    const { functions, unknown, missing } = project.targetsOf(link);
    const bodies = functions.filter((target) => !target.facts.abstract);
    return (
      !unknown &&
      !missing &&
      bodies.length > 0 &&
      bodies.every((target) => project.returnsThis(target)) &&
      !mayMeetOverride(link, functions, project)
    );
  };
  if (!through.every((position) => returnsReceiver(file.call(position)))) return false;
  // A variable keeps its object alive until the function ends.
  if (variable && project.typeOf(file, facts.target).atoms.some((atom) => holdsDestructor(atom.class, project))) {
    return false;
  }
  // A variable can be taken by reference, where the result of a call could not.
  if (resumed?.argument && project.takesByReference(file, resumed.argument) !== false) return false;
  return isPlainFetch(file, fetches, project) && !isOvertaken(file, overtaken, fetches, project);
}

/**
 * A value that the setter rejects is rejected in other words, and an untyped setter converted it by its own file's
 * rules.
 */
const storedValue: CallCheck = (accessorCall, project) => {
  const { property, targets } = accessorCall;
  const { file, facts, scope } = accessorCall.call;
  const [argument] = facts.args;
  if (argument === undefined) return undefined;
  const given = (): Proven => project.proof.of(file, argument);
  for (const target of targets.filter(isHook)) {
    const site = siteOf(property, target);
    const type = site?.type ?? UNPROVEN;
    const accepted = parameterType(target) ?? UNPROVEN;
    const hasHook = site?.setter === target || site?.field?.facts.hooks?.set !== undefined;
    const fieldConverts = !hasHook && !isProven(accepted) && hasScalar(type);
    const rulesDiffer = !file.facts.strictTypes !== !target.file.facts.strictTypes;
    if (fieldConverts && rulesDiffer && !project.proof.fits(given(), type)) {
      return mayKeep(
        'strict-types',
        accessorCall,
        'calls the untyped % from a file with another strict_types setting, which may convert the value otherwise.',
      );
    }
    const checked = hasHook || isProven(accepted) ? accepted : type;
    const mayBeRejected = (): boolean =>
      isProven(given())
        ? !project.proof.fits(given(), checked)
        : isSeenOutside(project.typeOf(file, argument), checked, project);
    if (isProven(checked) && isErrorRead(scope, project) && mayBeRejected()) {
      return mayKeep('error-observed', accessorCall, 'gives % what it may reject, where the error is caught and read.');
    }
  }
  return undefined;
};

const SHARED: CallCheck[] = [overridable, accessible, spelling, insideHook, fixedDispatch, caughtFailure];
const GETTER_CHECKS: CallCheck[] = [...SHARED, getterArguments, copySemantics, quietRead, order, nullReceiver];
const SETTER_CHECKS: CallCheck[] = [...SHARED, assignable, mixedChain, storedValue, order];

/** Each reason for which the call must stay a call. */
export function* objectionsTo(accessorCall: AccessorCall, project: Project): Generator<Evidence> {
  const checks = accessorCall.call.facts.name.startsWith('set') ? SETTER_CHECKS : GETTER_CHECKS;
  for (const check of callsParentHook(accessorCall) ? [] : checks) {
    const evidence = check(accessorCall, project);
    if (evidence) yield evidence;
  }
}

/** The first of them that stands. */
export function checkCall(accessorCall: AccessorCall, context: PlanContext): Evidence | undefined {
  return firstOf(objectionsTo(accessorCall, context.project), (evidence) => weigh(context, [evidence]));
}
