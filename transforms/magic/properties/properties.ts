import { notesOn } from '../../../src/guards/change-notes.js';
import { firstEvidence } from '../../../src/guards/guard.js';
import type { Note } from '../../../src/guards/notes.js';
import { locate, type Call, type Method } from '../../../src/project/model.js';
import type { Claim, Replacement } from '../../../src/rewrite/claim.js';
import type { Draft } from '../../../src/rewrite/drafts/drafts.js';
import { findingFor, skippedFor } from '../../../src/rewrite/drafts/findings.js';
import type { Finding } from '../../../src/rewrite/finding.js';
import { isIdentifier } from '../../../src/rewrite/specialiser/values.js';
import { callerCheck, doubt, dynamicProperty, referenceGet } from '../checks/service-checks.js';
import type { Planning } from '../planning.js';
import { explicitCalls } from '../remainder/explicit-calls.js';
import { shrink, type Shrinking } from '../remainder/remainder.js';
import { accepts, behaviourOf } from '../survey/behaviour.js';
import type { Survey } from '../survey/survey.js';
import { cleanUp, finalSites, leavesHooks, type CleanUp } from './clean-up.js';
import { changeAt } from './conversion.js';
import { declare, tagsFor } from './declarations.js';
import { convertName, isReadonlyIdiom, type Conversion } from './names.js';
import { lineagesOf, type Lineage, type Site } from './sites.js';

/** Plans the properties of one group of classes, and what is left of their magic methods. */

/** Whether a claim's finding already tells what becomes of the name. */
function isReported({ root, name, first: { getter } }: Lineage, claims: readonly Claim[]): boolean {
  const covers = ({ declarers, getters }: Claim): boolean =>
    declarers.some((owner) => root.is(owner)) || (!!getter && getters.includes(getter));
  return claims.some((claim) => claim.name === name && covers(claim));
}

function placeOf({ root, first }: Lineage): Finding['location'] {
  const member = [first.field, first.service.get?.method].find((candidate) => candidate?.owner === root);
  return locate(member ?? root);
}

function subjectOf({ root, name }: Lineage): string {
  return `${root.name}::$${name}`;
}

/** A `__get` that serves names without telling any apart. */
function openMethods(survey: Survey, lineages: readonly Lineage[], { context }: Planning): Finding[] {
  const methods = survey.group.methods.filter(
    ({ facts, file }) => facts.key === '__get' && context.isTarget(file.path) && context.transforms.includes('magic'),
  );
  return methods.flatMap((method) => {
    const other = [...survey.others.values()].find(({ get }) => get?.method === method);
    if (!other?.get) return [];
    const behaviour = behaviourOf(other);
    const { trace, text } = other.get;
    const isAccounted =
      lineages.some(({ first }) => first.service.get?.trace.methods.has(method)) ||
      ([...trace.names].some(isIdentifier) && !trace.doubt);
    const onlyPassesOn = /^return \$this->\{?\$\w+\}?;$/.test(text);
    if (behaviour.read === 'none' || isAccounted || onlyPassesOn) return [];
    const evidence = firstEvidence([referenceGet, callerCheck, dynamicProperty, doubt], behaviour, context);
    return evidence ? [skippedFor('magic', `${method.owner.name}::__get()`, locate(method), evidence)] : [];
  });
}

function notesFor(site: Site): Note[] {
  const isRejected = site.behaviour.service.set && !accepts(site.behaviour) && !site.setHook;
  const notes = notesOn(changeAt({ ...site, type: undefined }));
  if (!isRejected) return notes;
  const message = `A write to $${site.name} from outside now throws Error, and no longer reaches __set().`;
  return [...notes, { kind: 'error-kind', message }];
}

/** A name that converts, with the transform that it belongs to. */
interface OwnedConversion extends Conversion {
  transform: string;
}

function convertNames(survey: Survey, planning: Planning): { conversions: OwnedConversion[]; skipped: Draft[] } {
  const { context, overlaps } = planning;
  const lineages = lineagesOf(survey);
  const skipped = openMethods(survey, lineages, planning);
  const conversions: OwnedConversion[] = [];
  for (const lineage of lineages.filter(({ root }) => context.isTarget(root.file.path))) {
    const transform = overlaps.transformFor(isReadonlyIdiom(lineage));
    if (transform === undefined) continue;
    const result = convertName(lineage, survey, planning);
    if ('sites' in result) conversions.push({ ...result, transform });
    else if (!isReported(lineage, overlaps.claims)) {
      skipped.push(skippedFor(transform, subjectOf(lineage), placeOf(lineage), result));
    }
  }
  return { conversions, skipped: skipped.map((finding) => ({ finding, bonds: [] })) };
}

/** What the findings of one group have in common. */
interface GroupPlan extends CleanUp {
  shrinking: Shrinking;
  bonds: Draft['bonds'];
}

function deletionNote({ facts }: Method): Note {
  return { kind: 'error-kind', message: `${facts.name}() is gone, so PHP itself answers for an unknown name.` };
}

/** What another transform adds to the name: the claim that declares it, or the getters of its field. */
function companionOf(
  { lineage, declaredBy }: Conversion,
  sites: Site[],
  movesDocs: boolean,
  { overlaps }: Planning,
): Replacement | undefined {
  if (declaredBy) return { finding: declaredBy.finding, replaces: declaredBy.finding };
  const [field] = sites.filter(({ getHook }) => !getHook).flatMap(({ declarations }) => declarations);
  return field && overlaps.planGetters(field, lineage.name, movesDocs);
}

function draftsFor(conversion: OwnedConversion, group: GroupPlan, planning: Planning): Draft[] {
  const { context, guarded, overlaps } = planning;
  const { project } = context;
  const { lineage, needs, declaredBy, transform } = conversion;
  const sites = finalSites(conversion, group.shrinking);
  // A claim writes the docblock of its property, so a tag that says more stays.
  const tags = sites
    .filter((site) => tagsFor(project, site).some(({ prose }) => !declaredBy || !prose))
    .map(({ owner, name }): [Site['owner'], string] => [owner, name]);
  if (declaredBy && group.bonds.length + tags.length === 0) return [];

  const own = declaredBy ? [] : sites;
  const declarations = own
    .filter((site) => !group.declared.has(site))
    .flatMap((site) => declare(site, project, guarded.project));
  const finding = findingFor(transform, subjectOf(lineage), placeOf(lineage), {
    properties: sites.map(({ owner, name }) => `${owner.name}::$${name}`),
    edits: [...declarations, ...needs.edits, ...group.edits],
    notes: [...own.flatMap((site) => notesFor(site)), ...group.shrinking.deleted.map(deletionNote)],
    callSites: needs.rewritten.length,
  });
  const places = needs.edits.map(({ path, start }) => `${path}:${start}`);
  const bonds = [...group.bonds, conversion, ...places, ...(declaredBy ? [declaredBy.finding] : [])];
  const draft = { finding, bonds, tags };
  const companion = companionOf(conversion, sites, tags.length === 0, planning);
  if (!companion || !overlaps.absorb(companion.replaces)) return [draft];
  return [draft, { finding: { ...companion.finding, transform }, bonds: [conversion, companion.replaces] }];
}

function shrinkFor(survey: Survey, conversions: Conversion[], { context }: Planning): Shrinking {
  const rewrittenCalls = new Set(conversions.flatMap(({ needs }) => needs.rewritten));
  const callsOf = ({ owner, facts }: Method): Call[] =>
    explicitCalls(context.project, owner, facts.key).filter((call) => !rewrittenCalls.has(call));
  return shrink(survey, conversions, callsOf, context);
}

/**
 * A name needs a hook until its field is renamed or its bag dissolves, which depends on all other names. So a run
 * without hooks first tries as if they were allowed, and keeps that result if it has none.
 */
function convertGroup(survey: Survey, planning: Planning): ReturnType<typeof convertNames> {
  const { context, guarded } = planning;
  if (context.hooks) return convertNames(survey, planning);
  const trial = convertNames(survey, { ...planning, guarded: { ...guarded, hooks: true } });
  const { conversions } = trial;
  const isPlain =
    conversions.length > 0 && !leavesHooks(conversions, shrinkFor(survey, conversions, planning), context);
  return isPlain ? trial : convertNames(survey, planning);
}

export function planProperties(survey: Survey, planning: Planning): Draft[] {
  const { context, overlaps } = planning;
  const { conversions, skipped } = convertGroup(survey, planning);
  if (conversions.length === 0) return skipped;

  const shrinking = shrinkFor(survey, conversions, planning);
  const { edits, declared } = cleanUp(conversions, shrinking, context);
  const sites = conversions.flatMap((conversion) => finalSites(conversion, shrinking));
  const dependants = overlaps.planDependants(sites.map((site) => ({ ...site, setHook: site.writable === 'public' })));

  // The first name carries the edits that all share, which binds their findings into one.
  const bonds = edits.length + dependants.length > 0 ? [survey] : [];
  const drafts = conversions.flatMap((conversion, position) =>
    draftsFor(conversion, { shrinking, declared, bonds, edits: position === 0 ? edits : [] }, planning),
  );
  for (const { replaces } of dependants) overlaps.absorb(replaces);
  const dependentFindings = [...new Set(dependants.map(({ finding }) => finding))];
  return [...skipped, ...drafts, ...dependentFindings.map((finding) => ({ finding, bonds }))];
}
