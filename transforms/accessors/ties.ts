import type { Evidence } from '../../src/guards/evidence.js';
import { weigh } from '../../src/guards/guard.js';
import type { Method } from '../../src/project/model.js';
import type { PlanContext } from '../../src/rewrite/transform.js';
import type { Shapes } from './callers.js';
import type { Family } from './candidates/families.js';
import type { Part } from './partners.js';

/** Some methods can only go together, as the getters do whose order gives that of a serializer's keys. */

/** Those of the family's ties whose evidence the user has not overruled. */
export function standingTies(
  { members }: Family,
  context: PlanContext,
): { methods: readonly Method[]; evidence: Evidence }[] {
  const ties = members.flatMap((member) =>
    context.frameworkGuards.ties.flatMap((guard) => guard(member, context) ?? []),
  );
  return ties.flatMap(({ methods, evidence: pieces }) => {
    const evidence = weigh(context, pieces);
    return evidence ? { methods, evidence } : [];
  });
}

/** Takes all methods to go, and plans an item again while it counts on one that stays. */
export function settleTies<Item, Planned extends { part: Part }>(
  items: Item[],
  shapes: Shapes,
  plan: (item: Item, going: Shapes) => Planned,
): Planned[] {
  let planned = items.map((item) => plan(item, shapes));
  for (;;) {
    const going = new Map(planned.flatMap(({ part }) => part.removed.map((method) => [method, part.shape] as const)));
    const holds = ({ part }: Planned): boolean => part.tied.every((method) => going.has(method));
    if (planned.every(holds)) return planned;
    planned = planned.map((earlier, position) => (holds(earlier) ? earlier : plan(items[position] as Item, going)));
  }
}
