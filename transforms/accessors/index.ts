import { append } from '../../src/base/maps.js';
import type { FileEdit } from '../../src/edit/edit.js';
import { activeAnnotation } from '../../src/guards/annotations.js';
import { notesOn } from '../../src/guards/change-notes.js';
import { certain, possible, type Evidence } from '../../src/guards/evidence.js';
import { locate, type Field, type Method } from '../../src/project/model.js';
import { retireMethod } from '../../src/rewrite/declarations/mentions.js';
import type { PropertySite } from '../../src/rewrite/declarations/planned-property.js';
import { findingFor } from '../../src/rewrite/drafts/findings.js';
import type { Finding } from '../../src/rewrite/finding.js';
import type { PlanContext } from '../../src/rewrite/transform.js';
import { planCallers, type Shapes } from './callers.js';
import { findCandidates } from './candidates/candidates.js';
import { membersOf, type Candidate, type Family } from './candidates/families.js';
import { convert, isSettled, type Conversion } from './conversion.js';
import { editDeclarations, type Fate } from './declarations/declaration-edits.js';
import { changesOf } from './needs.js';
import { joinPartners, type Part } from './partners.js';
import type { Shape } from './sites.js';
import { settleTies, standingTies } from './ties.js';

/** A finding with what it was made from. `shape` is absent where nothing converts. */
export interface AccessorPlan {
  candidate: Candidate;
  shape?: Shape;
  finding: Finding;
}

/**
 * Turns getters and setters into properties, and their calls into accesses. `contextFor` gives the context in
 * which a candidate is judged.
 */
export function planAccessors(
  context: PlanContext,
  contextFor: (candidate: Candidate) => PlanContext,
  select?: (candidate: Candidate) => boolean,
): AccessorPlan[] {
  const declared = new Map<string, PropertySite[]>();
  const plans: AccessorPlan[] = [];
  const conversions = new Map<Candidate, Conversion>();
  for (const found of findCandidates(context).filter(select ?? Boolean)) {
    const [candidate, conversion] = convertUnderBestName(found, contextFor(found));
    const result = 'shape' in conversion ? (claimName(conversion.shape, declared) ?? conversion) : conversion;
    if ('shape' in result) conversions.set(candidate, result);
    else plans.push({ candidate, finding: skipped(candidate, result) });
  }
  const shapes = shapesOf([...conversions.values()]);
  const parts = settleTies([...conversions], shapes, ([candidate, conversion], going) => ({
    candidate,
    part: converted(candidate, conversion, shapes, going, about(candidate, contextFor(candidate))),
  }));
  for (const { candidate, finding } of [
    ...plans,
    ...parts.map(({ candidate: own, part }) => ({ ...part, candidate: own })),
  ]) {
    finding.further = furtherEvidence(
      candidate,
      conversions.get(candidate),
      finding,
      shapes,
      about(candidate, contextFor(candidate)),
    );
  }
  // Partners share one finding, which holds the edits of each.
  const joined = new Map(
    joinPartners(parts.map(({ part }) => part)).flatMap((finding) =>
      [finding.location, ...finding.edits].map((key) => [key, finding]),
    ),
  );
  return [
    ...plans,
    ...parts.map(({ candidate, part: { shape, finding } }) => ({
      candidate,
      shape,
      finding: joined.get(finding.edits[0] ?? finding.location) ?? finding,
    })),
  ];
}

/** A field that cannot take the accessor's name keeps its own, and gets no virtual property over it if that will do. */
function convertUnderBestName(candidate: Candidate, context: PlanContext): [Candidate, Conversion | Evidence] {
  const conversion = convert(candidate, about(candidate, context));
  const [name, ...others] = new Set(candidate.roots.map(({ facts }) => facts.name));
  const isDirect = 'shape' in conversion && conversion.shape.roots.length === candidate.roots.length;
  // A leading underscore marks a name that is not meant for callers.
  const hasOwnName = name !== undefined && name !== candidate.name && !name.startsWith('_') && others.length === 0;
  if (isDirect || !hasOwnName || candidate.misfit || context.judgeMagic || sharesField(candidate)) {
    return [candidate, conversion];
  }
  const own = { ...candidate, name };
  const underOwnName = convert(own, about(own, context));
  // Of a field that is known by name, the evidence against its own name is what a user can act on.
  const isKnown = candidate.roots.some(({ facts }) => activeAnnotation(facts));
  return 'shape' in underOwnName || isKnown ? [own, underOwnName] : [candidate, conversion];
}

/** Whether a getter of another property returns one of its fields, whose name then belongs to neither. */
function sharesField({ roots, getters, synonyms }: Candidate): boolean {
  const own = new Set(membersOf([...getters, ...synonyms]));
  const isOther = (method: Method, { facts }: Field): boolean =>
    !own.has(method) && method.facts.parameters.length === 0 && method.facts.accessor?.body?.plain === facts.name;
  return (
    roots.length > 1 && roots.some((root) => [...root.owner.methods.values()].some((method) => isOther(method, root)))
  );
}

/** What would stand in the way once the finding's own blockers were gone. */
function furtherEvidence(
  candidate: Candidate,
  planned: Conversion | undefined,
  { blockers }: Finding,
  shapes: Shapes,
  context: PlanContext,
): Evidence[] | undefined {
  const standing = blockers.filter(({ reason }) => reason !== 'public-api');
  const mayBeFreed = standing.every(({ overrulable, reason }) => overrulable && reason === standing[0]?.reason);
  if (standing.length === 0 || candidate.misfit || !(context.listsAll || mayBeFreed)) return undefined;
  let rest: Evidence[] = [];
  const listed = context.review.list(() => {
    const conversion = planned ?? convert(candidate, context);
    if (!('shape' in conversion)) return void (rest = [conversion]);
    const own = shapesOf([conversion]);
    const all: Shapes = planned ? shapes : { get: (method) => own.get(method) ?? shapes.get(method) };
    rest = converted(candidate, conversion, all, all, context).finding.blockers;
  }, !context.listsAll);
  return [...listed, ...rest.filter(({ reason, method }) => reason !== 'public-api' || method === undefined)];
}

/** A review files the evidence against any class of the hierarchy under the candidate's subject. */
function about(candidate: Candidate, context: PlanContext): PlanContext {
  return { ...context, subject: blank(candidate).subject };
}

function shapesOf(conversions: Conversion[]): Shapes {
  const shapes = new Map<Method, Shape>();
  for (const { shape } of conversions) {
    for (const member of membersOf(familiesOf(shape))) shapes.set(member, shape);
  }
  return shapes;
}

/** Two accessors of one hierarchy may ask for the same name; the first gets it. */
function claimName({ sites, name }: Shape, declared: Map<string, PropertySite[]>): Evidence | undefined {
  const rival = declared.get(name)?.find((other) => sites.some((site) => site.owner.overlaps(other.owner)));
  if (rival) return certain('name-taken', locate(rival.owner), `gets $${name} from another accessor.`);
  for (const site of sites) append(declared, name, site);
  return undefined;
}

function familiesOf({ getters, synonyms, setters }: Shape): Family[] {
  return [...getters, ...synonyms, ...setters];
}

/**
 * The edits that replace a field's plain getters, for a finding that makes the field public itself, and writes its
 * docblock unless `movesDocs`.
 */
export function retireGetters(
  candidate: Candidate,
  field: Field,
  movesDocs: boolean,
  context: PlanContext,
): Finding | undefined {
  const hasAttributes = membersOf([...candidate.getters, ...candidate.synonyms]).some(
    ({ facts }) => facts.accessor?.attributes,
  );
  if (candidate.getters.length === 0 || hasAttributes) return undefined;
  const conversion = convert({ ...candidate, setters: [] }, about(candidate, context));
  const { layout } = field.facts;
  if (!('shape' in conversion) || !layout) return undefined;
  if (conversion.shape.sites.some((site) => site.getter ?? site.field !== field)) return undefined;
  for (const site of conversion.shape.sites) site.isDeclaredElsewhere = true;
  const { finding } = converted(candidate, conversion, shapesOf([conversion]), new Map(), about(candidate, context));
  const declares = ({ path, start, end }: FileEdit): boolean =>
    path === field.file.path &&
    start >= layout.lead &&
    end <= layout.declaration.end &&
    !(movesDocs && end <= layout.modifiers.start);
  return { ...finding, edits: finding.edits.filter((edit) => !declares(edit)) };
}

function blank({ name, getters, synonyms, setters, roots }: Candidate): Finding {
  const family = getters[0] ?? setters[0];
  if (!family) throw new Error(`The candidate for $${name} has no accessor.`);
  const [first] = family.members;
  const properties = [...new Set(family.members.map(({ owner }) => `${owner.name}::$${name}`))];
  const location = locate(roots.find((root) => root.owner === first.owner) ?? first);
  const members = membersOf([...getters, ...synonyms, ...setters]);
  const accessors = members.map(({ owner, facts }) => `${owner.name}::${facts.name}`);
  return findingFor('accessors', `${first.owner.name}::$${name}`, location, { properties, accessors });
}

function skipped(candidate: Candidate, evidence: Evidence): Finding {
  // A setter that stays beside a property that is already public is the remainder of an earlier conversion.
  const { getters, roots } = candidate;
  const isRemainder =
    getters.length === 0 && roots.length > 0 && roots.every(({ facts }) => facts.setVisibility ?? facts.hooks);
  const method = isRemainder ? candidate.setters[0]?.members[0].facts.name : undefined;
  const outcome = isRemainder ? 'bridged' : 'skipped';
  return { ...blank(candidate), outcome, blockers: [{ ...evidence, method }] };
}

function isApi(method: Method, { project }: PlanContext): boolean {
  const { facts, owner } = method;
  const isHidden = facts.visibility === 'private' || (facts.visibility === 'protected' && owner.facts.final);
  return project.isPublished(owner, method) && !isHidden;
}

/** What becomes of the method, with the first evidence of each reason for which it stays. */
function fateOf(method: Method, needs: Evidence[], context: PlanContext): { fate: Fate; blockers: Evidence[] } {
  const { name } = method.facts;
  const isPublished = isApi(method, context);
  const causes = isPublished
    ? [possible('public-api', locate(method), `declares ${name}(), which code outside the project may call.`), ...needs]
    : needs;
  if (causes.length === 0) return { fate: 'removed', blockers: [] };
  const blockers = causes
    .filter((cause) => causes.find(({ reason }) => reason === cause.reason) === cause)
    .map((evidence) => ({ ...evidence, method: name }));
  // A deprecation that the project's own code would raise is a change of behaviour.
  const deprecates =
    isPublished && context.accessors === 'deprecate' && needs.every(({ reason }) => reason === 'outside-callers');
  return { fate: deprecates ? 'deprecated' : 'kept', blockers };
}

/** `going` has the methods of the run that are taken to go. */
function converted(
  candidate: Candidate,
  { shape, untouched }: Conversion,
  shapes: Shapes,
  going: Shapes,
  context: PlanContext,
): Part {
  const finding = blank(candidate);
  const part: Part = { finding, shape, partners: [], removed: [], tied: [] };
  const fates = new Map<Method, Fate>();
  const changes = changesOf(shape);
  const own = shape.sites.filter((site) => !isSettled(site, shape)).flatMap((site) => notesOn(changes(site)));
  for (const family of familiesOf(shape)) {
    const [first] = family.members;
    const { edits, rewritten, outside, needs, partners } = planCallers(family, shape, changes, shapes, context);
    const ties = needs.length > 0 ? [] : standingTies(family, context);
    const broken = ties.filter(({ methods }) => !methods.every((method) => going.get(method)));
    const causes = [...needs, ...broken.map(({ evidence }) => evidence)];
    const { fate, blockers } = fateOf(
      family.members.find((member) => isApi(member, context)) ?? first,
      causes,
      context,
    );
    const tied = fate === 'removed' ? ties.flatMap(({ methods }) => methods) : [];
    part.partners.push(...partners, ...tied.flatMap((method) => going.get(method) ?? []));
    part.tied.push(...tied);
    if (fate === 'removed') part.removed.push(...family.members);
    if (fate === 'deprecated' && outside.length > 0) {
      own.push({
        kind: 'deprecation',
        message: `${outside.length} calls to ${first.facts.name}() remain outside the paths.`,
      });
    }
    for (const member of family.members) fates.set(member, fate);
    finding.blockers.push(...blockers);
    finding.edits.push(...edits);
    if (fate === 'removed') finding.edits.push(...retireMethod(family, shape.name, context));
    finding.outsideCalls.push(...outside);
    finding.callSites += rewritten;
  }
  finding.blockers.push(...untouched);
  finding.edits.push(...editDeclarations(shape, fates, context));
  finding.notes = [...new Map(own.map((note) => [`${note.kind} ${note.message}`, note])).values()];
  finding.outcome = finding.blockers.length > 0 ? 'bridged' : 'converted';
  return part;
}
