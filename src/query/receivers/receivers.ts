import { firstOf } from '../../base/lazy-search.js';
import { cached } from '../../base/maps.js';
import { replayed } from '../../base/lazy-search.js';
import { isBuiltinMethod } from '../../facts/builtins/signatures.js';
import { Reach } from '../../graph/ask/reach.js';
import { SEVERAL } from '../../graph/core/network.js';
import { mayBeChosen, mayBeOf, type Token } from '../../graph/core/tokens.js';
import type { Call, ClassInfo, Method } from '../../project/model.js';
import { perProject } from '../per-project.js';
import type { Project } from '../project.js';
import { mayMean } from './fitting-calls.js';
import { instancesOf, isMadeUnseen } from './makers.js';

/** A call on an unknown receiver cannot mean the method of a class whose objects never get to it. */

/** What unread code and libraries may get, and so may hand back as a value of unknown class. */
const handedOut = perProject(({ graph, observers }) => {
  const { libraries, calls } = graph.machinery;
  const exits = [...libraries.exits.map(({ node }) => node), ...libraries.handedOut];
  const results = [...calls.all.values()]
    .filter((routine) => graph.returnsUnseen(routine))
    .flatMap((routine) => calls.outputsOf(routine));
  const reach = new Reach(observers.contentsFor('public', true), [{}], () => [...exits, ...results]);
  return reach.classes;
});

export function isAtLarge(instance: ClassInfo, project: Project): boolean {
  const isAnnotated = [instance.facts, ...instance.facts.fields].some(({ annotations }) =>
    annotations?.some((name) => !name.startsWith('@')),
  );
  return isAnnotated || handedOut(project).has(instance) || isMadeUnseen(instance, project);
}

const receivers = perProject(() => new Map<Call, Token[]>());

/** Where the user takes remote evidence on, a call that is seen to be made on some class is made on the near ones alone. */
export function receiversOf(call: Call, project: Project): Token[] {
  const { file, facts } = call;
  const { graph, observers } = project;
  const answers = ({ class: owner }: Token): boolean => !!owner && owner.implementations(facts.name).length > 0;
  return cached(receivers(project), call, () => {
    const near = observers.passesRemote ? graph.tokensAt(file, facts.target, SEVERAL - 1) : [];
    return near.some(answers) ? near.filter(({ choice }) => !choice?.blindAt) : graph.tokensAt(file, facts.target);
  });
}

function mayMeet(call: Call, { owner }: Method, project: Project): boolean {
  const instances = instancesOf(owner);
  const tokens = receiversOf(call, project);
  const mayBe = (token: Token): boolean => {
    if (token.form === 'unnamed') return instances.some((instance) => !token.choice || mayBeChosen(token, instance));
    if (token.class && !token.isForeign && mayBeOf(token, owner)) return true;
    // A library's object may pass on a call that it has no method for.
    const isKnown =
      token.form === 'callable' ||
      token.class?.inProject ||
      (!token.isVague && token.class?.findMethod(call.facts.name));
    return !isKnown && instances.some((instance) => isAtLarge(instance, project));
  };
  return instances.length === 0 || tokens.length === 0 || tokens.some(mayBe);
}

/** Whether the call on an unknown receiver may be made on an object that has the method, and succeed. */
export function mayReach(call: Call, method: Method, project: Project): boolean {
  if (!mayMean(call, method, project)) return false;
  if (call.facts.form !== 'method' || method.facts.static) return true;
  return mayMeet(call, method, project) || !hasAnotherMeaning(call, method, project);
}

const meetings = perProject(() => new Map<Call, Iterable<Method>>());

/** A call is written for some method. Where it can meet none at all, its callers are not seen. */
function hasAnotherMeaning(call: Call, { owner, facts: { key } }: Method, project: Project): boolean {
  if (isBuiltinMethod(key) || project.input.vendor.declarersOf(key).length > 0) return true;
  function* met(): Generator<Method> {
    for (const other of project.catalogue.methods.get(key) ?? []) {
      if (mayMean(call, other, project) && mayMeet(call, other, project)) yield other;
    }
  }
  const others = cached(meetings(project), call, () => replayed(met()));
  return firstOf(others, (other) => (other.owner.overlaps(owner) ? undefined : other)) !== undefined;
}
