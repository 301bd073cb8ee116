import { append } from '../../../src/base/maps.js';
import type { FileEdit } from '../../../src/edit/edit.js';
import type { Field } from '../../../src/project/model.js';
import type { Residual } from '../../../src/rewrite/specialiser/specialise.js';
import type { PlanContext } from '../../../src/rewrite/transform.js';
import { hookCode } from '../checks/hook-checks.js';
import { findDeadCallees, removeDeadLists } from '../remainder/dead-lists.js';
import { removeMethod, type Shrinking } from '../remainder/remainder.js';
import { touchesOf } from '../survey/reading.js';
import { residualsOf } from '../survey/survey.js';
import { bagOf, dissolve } from './bags.js';
import type { Conversion } from './names.js';
import type { Site } from './sites.js';

export interface CleanUp {
  edits: FileEdit[];
  /** The sites that these edits declare already. */
  declared: Set<Site>;
}

function residualsAt(sites: Site[]): Residual[] {
  return sites.flatMap(({ behaviours }) => behaviours).flatMap(({ service }) => residualsOf(service));
}

/** The site as it will be declared: a field is renamed only where no code that stays still uses its old name. */
export function finalSites({ sites, renamed }: Conversion, { rewritten }: Shrinking): Site[] {
  const oldName = renamed?.declarations[0]?.facts.name;
  const users = residualsAt(sites).filter((residual) => touchesOf(residual).some(({ field }) => field === oldName));
  const isGone = ({ trace }: Residual): boolean => [...trace.methods].every((method) => rewritten.has(method));
  return renamed && users.every(isGone) ? [renamed] : sites;
}

function dissolveBags(sites: Site[], { rewritten }: Shrinking, context: PlanContext): CleanUp {
  const byBag = new Map<Field | undefined, Site[]>();
  for (const site of sites) append(byBag, bagOf(site), site);
  const result: CleanUp = { edits: [], declared: new Set() };
  for (const [bag, over] of byBag) {
    const others = sites.filter((site) => !over.includes(site));
    const edits = bag && dissolve(bag, over, others, rewritten, context);
    if (!edits) continue;
    result.edits.push(...edits);
    for (const site of over) result.declared.add(site);
  }
  return result;
}

/** Removes the lists and private methods that only the old code for the converted names used. */
function removeDeadMembers(
  conversions: Conversion[],
  sites: Site[],
  shrinking: Shrinking,
  context: PlanContext,
): FileEdit[] {
  const traces = residualsAt(conversions.flatMap((conversion) => conversion.sites)).map(({ trace }) => trace);
  const isProperty = (list: string | Field): boolean =>
    typeof list !== 'string' &&
    conversions.some(
      ({ lineage }) => lineage.name === list.facts.name || lineage.first.slot?.field === list.facts.name,
    );
  const lists = traces
    .flatMap((trace) => [...trace.lists])
    .filter(([list]) => !isProperty(list))
    .filter(([list, owner], at, all) => all.findIndex((other) => other[0] === list && other[1] === owner) === at);
  const hooks = sites
    .flatMap(hookCode)
    .map(({ text }) => text)
    .join('\n');
  const callees = new Set(traces.flatMap(({ methods }) => [...methods]));
  const dead = findDeadCallees(callees, shrinking.rewritten, hooks, context);
  const rewritten = new Map(shrinking.rewritten);
  for (const method of dead) rewritten.set(method, '');
  return [
    ...dead.flatMap((method) => removeMethod(context.project, method)),
    ...removeDeadLists(lists, rewritten, hooks, context),
  ];
}

/** The sites that no other transform declares. */
function ownSites(conversions: Conversion[], shrinking: Shrinking): Site[] {
  return conversions.filter(({ declaredBy }) => !declaredBy).flatMap((conversion) => finalSites(conversion, shrinking));
}

/** Whether a property will have a hook, once the bags that can are dissolved. */
export function leavesHooks(conversions: Conversion[], shrinking: Shrinking, context: PlanContext): boolean {
  const sites = ownSites(conversions, shrinking);
  const { declared } = dissolveBags(sites, shrinking, context);
  return sites.some((site) => {
    const { behaviour, declarations, getHook, setHook } = site;
    if (!declared.has(site)) return getHook || setHook || declarations.length === 0;
    return behaviour.read !== 'plain' || behaviour.write === 'logic';
  });
}

/** The edits that depend on several names: the smaller methods, the dead lists, and the bags that turn into fields. */
export function cleanUp(conversions: Conversion[], shrinking: Shrinking, context: PlanContext): CleanUp {
  const sites = ownSites(conversions, shrinking);
  const { edits, declared } = dissolveBags(sites, shrinking, context);
  return {
    edits: [...shrinking.edits, ...edits, ...removeDeadMembers(conversions, sites, shrinking, context)],
    declared,
  };
}
