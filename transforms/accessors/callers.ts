import { firstOf } from '../../src/base/lazy-search.js';
import type { Location } from '../../src/base/location.js';
import { append, cached } from '../../src/base/maps.js';
import { inFile, type Edit, type FileEdit } from '../../src/edit/edit.js';
import { certain, possible, type Evidence } from '../../src/guards/evidence.js';
import { weigh } from '../../src/guards/guard.js';
import { locate, type Call, type Method } from '../../src/project/model.js';
import { meaningsOf } from '../../src/query/receivers/meanings.js';
import type { AccessorCall } from '../../src/rewrite/calls/accessor-call.js';
import { checkCall, objectionsTo } from '../../src/rewrite/calls/call-checks.js';
import { rewriteCall } from '../../src/rewrite/calls/call-edits.js';
import { compoundAssignment } from '../../src/rewrite/calls/compound-assignment.js';
import { withStubs } from '../../src/rewrite/stubs/stubbed-callers.js';
import { withTemplates } from '../../src/rewrite/templates/template-callers.js';
import type { PlanContext } from '../../src/rewrite/transform.js';
import { membersOf, type Family } from './candidates/families.js';
import { type Changes, findNeed, findUnknownCall, unknownCallsTo } from './needs.js';
import type { Shape } from './sites.js';

/** What becomes of one family's calls. */
export interface Callers {
  edits: FileEdit[];
  rewritten: number;
  outside: Location[];
  /** What still needs the methods, the weightiest first. */
  needs: Evidence[];
  /** The shapes that share a rewritten call with this one, and so must be applied with it. */
  partners: Shape[];
}

/** The shape that each converted accessor of the run belongs to. */
export type Shapes = Pick<Map<Method, Shape>, 'get'>;

/** A call as one of the shapes that it can reach sees it. */
interface ShapeCall extends AccessorCall {
  property: Shape;
}

export function planCallers(
  family: Family,
  shape: Shape,
  changes: Changes,
  shapes: Shapes,
  context: PlanContext,
): Callers {
  const { project } = context;
  const { name } = family.members[0].facts;
  const callers: Callers = { edits: [], rewritten: 0, outside: [], needs: [], partners: [] };

  const members = new Set<Method | undefined>(family.members);
  const partners = new Set<Shape>();
  for (const member of family.members) {
    const need = findNeed(member, shape, context, changes);
    if (need) callers.needs.push(need);
  }
  const listedCalls = (member: Method): Call[] => [
    ...project.callsTo(member),
    ...unknownCallsTo(member, project).filter((call) => meaningsOf(call, project)),
  ];
  // A call that is not seen to reach the family is a guess, which the user may have overruled.
  const keep = (call: Call, evidence: Evidence): void => {
    const isGuess = evidence.reason === 'unknown-receiver';
    const need = isGuess
      ? firstOf(family.members, (member) => findUnknownCall(member, shape, context))
      : unlessOverruled(evidence, context);
    if (need) callers.needs.push(need);
  };
  for (const call of new Set(family.members.flatMap(listedCalls))) {
    if (call.facts.stub) continue;
    const split = splitOnce(call, shape, shapes, name, context);
    if (!('first' in split)) {
      keep(call, split);
      continue;
    }
    const { first, objections } = split;
    const evidence = firstOf(objections, (objection) => weigh(context, [objection]));
    if (evidence) keep(call, evidence);
    else if (!context.isEditable(call.file.path)) callers.outside.push(locate(call));
    else {
      // A call that can reach several families is rewritten for the first, and ties the others to that one.
      if (first && first.property !== shape) partners.add(first.property);
      if (!first || !members.has(first.targets[0])) continue;
      callers.edits.push(...inFile(call.file.path, editsFor(first, context)));
      callers.rewritten++;
    }
  }
  callers.partners = [...partners];
  const [outside] = callers.outside;
  if (outside) callers.needs.push(certain('outside-callers', outside, `calls ${name}(), and is outside the paths.`));
  const all = withTemplates(callers, family.members[0], shape, shapes, context);
  return withStubs(all, family.members, shape, context);
}

/** A call that stays as it is still works if it only ever meets the other classes. */
function unlessOverruled(evidence: Evidence, context: PlanContext): Evidence | undefined {
  return evidence.reason === 'shared-call' ? weigh(context, [evidence]) : evidence;
}

function editsFor(shapeCall: ShapeCall, context: PlanContext): Edit[] {
  const { project } = context;
  const { property } = shapeCall;
  const becomesRead = (call: Call): boolean => {
    const getters = membersOf([...property.getters, ...property.synonyms]);
    const { site } = call.facts;
    const { functions, unknown, missing } = project.targetsOf(call);
    const targets = getters.filter((getter) => functions.includes(getter));
    const isOwn = !unknown && !missing && targets.length > 0 && targets.length === functions.length;
    return !!site && isOwn && !checkCall({ call, site, targets, property }, context);
  };
  return compoundAssignment(shapeCall, becomesRead, project) ?? rewriteCall(shapeCall, project);
}

/** A call that all the shapes which it can reach would rewrite alike. */
interface Split {
  first: ShapeCall | undefined;
  /** What any of them has against that. */
  objections: Evidence[];
}

const splits = new WeakMap<Shapes, Map<Call, Map<string | Shape, Split | Evidence>>>();

/** One call may reach the namesakes of thousands of classes, which all ask about it. */
function splitOnce(call: Call, shape: Shape, shapes: Shapes, name: string, context: PlanContext): Split | Evidence {
  const byCall = cached(splits, shapes, () => new Map<Call, Map<string | Shape, Split | Evidence>>());
  const known = cached(byCall, call, () => new Map<string | Shape, Split | Evidence>());
  return cached(known, reliesOnDefault(call) ? shape : `${shape.name} ${name}`, () => {
    const parts = splitByShape(call, shape, shapes, name, context);
    if (!Array.isArray(parts)) return parts;
    const all = parts.flatMap((part) => [...objectionsTo(part, context.project)]);
    return { first: parts[0], objections: [...new Map(all.map((evidence) => [evidence.message, evidence])).values()] };
  });
}

/** The default of a setter's parameter may differ from class to class. */
function reliesOnDefault({ facts: { name, site } }: Call): boolean {
  return name.startsWith('set') && site?.value === undefined;
}

/** The call as each shape that it can reach sees it, provided that all of them make it the same property access. */
function splitByShape(
  call: Call,
  shape: Shape,
  shapes: Shapes,
  name: string,
  { project }: PlanContext,
): ShapeCall[] | Evidence {
  const { functions, unknown, missing } = project.targetsOf(call);
  const { site, named } = call.facts;
  if (call.file.origin !== 'project') return certain('contract', locate(call), `calls ${name}() from a dependency.`);
  if (named || !site) {
    const message = `${named ? 'may refer' : 'refers'} to ${name}() in a way that no property access can replace.`;
    return (named ? possible : certain)('callable', locate(call), message);
  }
  const targets = unknown ? meaningsOf(call, project) : (functions as Method[]);
  const unlisted = possible(
    'unknown-receiver',
    locate(call),
    `may call ${name}() on a receiver whose class is not known.`,
  );
  if (!targets || missing) return unlisted;
  if (isIgnored(call)) return certain('ignored', locate(call), `calls ${name}() in code marked @hookshift-ignore.`);
  const parts = new Map<Shape, Method[]>();
  for (const target of targets) {
    if (!target.owner.inProject) {
      return certain('contract', locate(call), `calls ${name}() on any ${target.owner.name}.`);
    }
    const other = shapes.get(target);
    const isSame = other?.name === shape.name && (other === shape || !reliesOnDefault(call));
    if (!isSame) {
      if (unknown) return unlisted;
      return possible('shared-call', locate(call), `calls ${name}() on what may also be a ${target.owner.name}.`);
    }
    append(parts, other, target);
  }
  return [...parts].map(([other, reached]) => ({ call, site, targets: reached, property: other }));
}

function isIgnored({ file, scope }: Call): boolean {
  let outermost = scope;
  while (outermost.facts.outer !== undefined) outermost = file.functions[outermost.facts.outer] ?? outermost;
  return !!(file.facts.ignored ?? outermost.facts.ignored ?? scope.owner?.facts.ignored);
}
