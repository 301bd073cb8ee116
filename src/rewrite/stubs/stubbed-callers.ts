import { certain } from '../../guards/evidence.js';
import { locate, type Method } from '../../project/model.js';
import type { Rewrites } from '../calls/rewrites.js';
import type { PlannedProperty } from '../declarations/planned-property.js';
import type { PlanContext } from '../transform.js';
import { rewriteStub } from './stub-edits.js';
import { stubbingsOf } from './stubs.js';

/** A double answers either the call or the property, so a stubbed getter's calls and stubs change all or none. */
export function withStubs<Callers extends Rewrites>(
  callers: Callers,
  getters: readonly Method[],
  property: PlannedProperty,
  context: PlanContext,
): Callers {
  const { project } = context;
  const stubbings = [...new Map(stubbingsOf(getters, project).map((found) => [found.stub, found])).values()];
  if (stubbings.length === 0) return callers;
  const outside = stubbings.map(({ stub }) => locate(stub)).filter(({ path }) => !context.isEditable(path));
  const message = `stubs ${getters[0]?.facts.name}(), and is outside the paths.`;
  const needs = [...callers.needs, ...outside.slice(0, 1).map((place) => certain('outside-callers', place, message))];
  if (needs.length > 0) {
    return { ...callers, needs, edits: [], rewritten: 0, outside: [...callers.outside, ...outside] };
  }
  const edits = stubbings.flatMap((stubbing) => rewriteStub(stubbing, property, project));
  return { ...callers, edits: [...callers.edits, ...edits], rewritten: callers.rewritten + stubbings.length };
}
