import type { ObservationKind } from '../facts/facts.js';
import { isInside } from '../project/scopes.js';
import {
  callsIn,
  usesIn,
  type Call,
  type ClassInfo,
  type Field,
  type FunctionInfo,
  type Use,
} from '../project/model.js';
import type { Project } from '../query/project.js';
import { hasMissingAncestor } from '../types/dispatch.js';

/** Follows the calls of a constructor that has handed out `$this`, to see whether any can read a field. */

const MOST_FUNCTIONS = 300;

/** PHP runs these with no call in sight. */
const IMPLICIT_METHOD =
  /^(?:__(?!construct$)\w+|count|getiterator|jsonserialize|offset\w+|rewind|valid|current|key|next)$/;

interface Code {
  calls: Call[];
  uses: Use[];
  /** Those that the calls and uses stand in. */
  functions: FunctionInfo[];
}

/** `listings` are the ways in which code is seen to list the properties of such an object. */
export function mayLeadToRead(
  start: Code,
  instance: ClassInfo,
  field: Field,
  listings: ObservationKind[],
  project: Project,
): boolean {
  const called = reachedFrom(start.calls, project, true);
  if (!called) return true;
  const uses = [...start.uses, ...called.flatMap(usesIn)];
  const receivers = uses.flatMap(({ file, facts }) => project.typeOf(file, facts.receiver).atoms);
  const owners = [instance, ...called.flatMap(({ owner }) => owner ?? []), ...receivers.map((atom) => atom.class)];
  const implicit = implicitlyRun(owners);
  const beyond = reachedFrom(implicit.flatMap(callsIn), project, false);
  if (!beyond) return true;
  if ([...start.functions, ...called, ...implicit, ...beyond].some((scope) => observes(scope, listings))) return true;
  const reads = new Set(
    project.usesOf(field).filter(({ facts }) => facts.access !== 'write' && facts.access !== 'isset'),
  );
  return [...uses, ...[...implicit, ...beyond].flatMap(usesIn)].some((use) => reads.has(use));
}

function observes(scope: FunctionInfo, kinds: ObservationKind[]): boolean {
  const { facts, functions } = scope.file;
  return facts.observations.some((found) => kinds.includes(found.kind) && isInside(functions[found.scope], scope));
}

/** The magic methods and hooks of the classes. */
function implicitlyRun(owners: ClassInfo[]): FunctionInfo[] {
  const classes = new Set(owners.flatMap(({ ancestors }) => [...ancestors]).filter(({ inProject }) => inProject));
  return [...classes].flatMap((owner) =>
    owner.file.functions.filter(
      (target) => target.owner === owner && (target.facts.form === 'hook' || IMPLICIT_METHOD.test(target.facts.key)),
    ),
  );
}

/** The project's functions that the code can run. Undefined if they are many, or `mustBeAll` and some are unseen. */
function reachedFrom(calls: Call[], project: Project, mustBeAll: boolean): FunctionInfo[] | undefined {
  const reached = new Set<FunctionInfo>();
  const pending = [...calls];
  for (const call of pending) {
    if (mustBeAll && (runsUnseenCode(call, project) || makesThrowable(call, project))) return undefined;
    for (const target of project.targetsOf(call).functions) {
      if (target.file.origin !== 'project' || reached.has(target)) continue;
      if (reached.add(target).size > MOST_FUNCTIONS) return undefined;
      pending.push(...callsIn(target));
    }
  }
  return [...reached];
}

function runsUnseenCode(call: Call, project: Project): boolean {
  const { functions, unknown, missing } = project.targetsOf(call);
  const isOpaque = ({ file, facts }: FunctionInfo): boolean => {
    if (file.origin !== 'builtin') return file.origin === 'vendor' || !!facts.includes;
    return facts.parameters.some(({ type }) => type?.ref.includes('callable'));
  };
  return unknown || (missing && !makesBareObject(call, project)) || functions.some(isOpaque);
}

/** `new` of a known class that has no constructor. */
function makesBareObject({ file, facts }: Call, { hierarchy }: Project): boolean {
  const term = file.term(facts.target);
  return facts.form === 'new' && term[0] === 'className' && !hasMissingAncestor(hierarchy.resolve(term[1], file));
}

/** A constructor that throws leaves the unfinished object with whoever has kept it. */
function makesThrowable({ file, facts }: Call, project: Project): boolean {
  return facts.form === 'new' && project.typeOf(file, facts.target).atoms.some((atom) => atom.class.isA('Throwable'));
}
