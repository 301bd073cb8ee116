import { cached } from '../../base/maps.js';
import { isBuiltinMethod } from '../../facts/builtins/signatures.js';
import type { Call, ClassInfo, Method } from '../../project/model.js';
import { perProject } from '../per-project.js';
import type { Project } from '../project.js';
import { isCallOfNamesake } from '../receivers/other-meanings.js';
import { instancesOf } from './births.js';
import { mayMean } from './fitting-calls.js';
import { InstanceSearch, type Confinement } from './instance-search.js';

/** A call on an unknown receiver cannot mean the method of a class whose objects never get to it. */

const trails = perProject(() => new Map<ClassInfo, Confinement | undefined>());

function confinementOf(instance: ClassInfo, view: Project): Confinement | undefined {
  const project = view.whole ?? view;
  return cached(trails(project), instance, () => new InstanceSearch(instance, project).run());
}

/** Whether no object of the class is lost, nor any that holds one for a library to take. */
function isConfined(start: ClassInfo, project: Project): boolean {
  const instances = new Set([start]);
  for (const instance of instances) {
    const confinement = confinementOf(instance, project);
    if (!confinement) return false;
    for (const holder of [...confinement.holders].flatMap(instancesOf)) instances.add(holder);
  }
  return true;
}

function mayMeet(call: Call, { owner }: Method, project: Project): boolean {
  const instances = instancesOf(owner);
  const meets = (instance: ClassInfo): boolean =>
    !isConfined(instance, project) || !!confinementOf(instance, project)?.calls.has(call);
  return instances.length === 0 || instances.some(meets);
}

/** A call is written for some method. Where it can meet none at all, the search has missed a way. */
function hasAnotherMeaning(call: Call, method: Method, project: Project): boolean {
  const { key } = method.facts;
  if (isBuiltinMethod(key) || project.input.vendor.mayDeclareMethod?.(key)) return true;
  const others = (project.catalogue.methods.get(key) ?? []).filter(({ owner }) => !owner.overlaps(method.owner));
  return others.some((other) => mayMean(call, other, project) && mayMeet(call, other, project));
}

/** Whether the call on an unknown receiver may be made on an object that has the method, and succeed. */
export function mayReach(call: Call, method: Method, project: Project): boolean {
  if (!mayMean(call, method, project) || isCallOfNamesake(call, method, project)) return false;
  if (call.facts.form !== 'method' || call.facts.named || method.facts.static) return true;
  return mayMeet(call, method, project) || !hasAnotherMeaning(call, method, project);
}
