import { append } from '../../../src/base/maps.js';
import type { FileEdit } from '../../../src/edit/edit.js';
import { notesOn } from '../../../src/guards/change-notes.js';
import { firstEvidence } from '../../../src/guards/guard.js';
import type { Note } from '../../../src/guards/notes.js';
import { locate, type Call, type Field, type Method } from '../../../src/project/model.js';
import { retireGetters } from '../../accessors/index.js';
import type { Finding } from '../../finding.js';
import { hookCode } from '../checks/hook-checks.js';
import { callerCheck, doubt, dynamicProperty, referenceGet } from '../checks/service-checks.js';
import { planFollowers } from '../followers.js';
import { findingFor, skippedFor, type Piece } from '../pieces.js';
import { findDeadHelpers, removeDeadLists, removeMethod } from '../remainder/dead-lists.js';
import { explicitCalls } from '../remainder/explicit-calls.js';
import { shrink, type Shrinking } from '../remainder/remainder.js';
import { accepts, behaviourOf } from '../survey/behaviour.js';
import { touchesOf } from '../survey/reading.js';
import { residualsOf, type Operation, type Survey } from '../survey/survey.js';
import { bagOf, dissolve } from './bags.js';
import { changeAt } from './conversion.js';
import { declare, tagsFor } from './declarations.js';
import { convertName, isReadonlyIdiom, type Conversion, type Planning } from './names.js';
import { lineagesOf, type Lineage, type Site } from './sites.js';

/** Plans the properties of one group of classes, and what is left of their magic methods. */

function transformFor(lineage: Lineage, { context: { transforms } }: Planning): string | undefined {
  return isReadonlyIdiom(lineage) && transforms.includes('readonly')
    ? 'readonly'
    : transforms.includes('magic')
      ? 'magic'
      : undefined;
}

/** Whether the accessors' finding already tells what becomes of the name. */
function isReported({ root, name, first: { getter } }: Lineage, { accessors }: Planning): boolean {
  return accessors.some(
    ({ candidate, shape }) =>
      candidate.name === name &&
      (!!shape?.sites.some(({ owner }) => root.is(owner)) ||
        (!!getter && candidate.getters.some(({ members }) => members.includes(getter)))),
  );
}

function placeOf({ root, first }: Lineage): Finding['location'] {
  const method = first.service.get?.method;
  return locate(first.field?.owner === root ? first.field : method?.owner === root ? method : root);
}

/** A `__get` that serves names without telling any apart. */
function openMethods(survey: Survey, lineages: readonly Lineage[], { context }: Planning): Finding[] {
  const methods = survey.group.methods.filter(
    ({ facts, file }) => facts.key === '__get' && context.isTarget(file.path) && context.transforms.includes('magic'),
  );
  return methods.flatMap((method) => {
    const other = [...survey.others.values()].find(({ get }) => get?.method === method);
    const behaviour = other && behaviourOf(other);
    const isAccounted =
      lineages.some(({ first }) => first.service.get?.trace.methods.has(method)) ||
      (!!other?.get?.trace.names.size && !other.get.trace.doubt);
    const blocker =
      behaviour &&
      behaviour.read !== 'none' &&
      !isAccounted &&
      !/^return \$this->\{?\$\w+\}?;$/.test(other.get?.text ?? '')
        ? firstEvidence([referenceGet, callerCheck, dynamicProperty, doubt], behaviour, context)
        : undefined;
    return blocker ? [skippedFor('magic', `${method.owner.name}::__get()`, locate(method), blocker)] : [];
  });
}

function notesFor(site: Site, { context }: Planning): Note[] {
  const isRejected = site.behaviour.service.set && !accepts(site.behaviour) && !site.setHook;
  const notes = notesOn(changeAt({ ...site, type: undefined }), context).filter(
    ({ message }) => !message.startsWith('The constructor') || context.unsafe,
  );
  return isRejected
    ? [
        ...notes,
        {
          kind: 'error-kind',
          message: `A write to $${site.name} from outside now throws Error, and no longer reaches __set().`,
        },
      ]
    : notes;
}

/** The site as it will be declared: a field is renamed only where no code that stays still uses its old name. */
function finalSites({ sites, renamed }: Conversion, { rewritten }: Shrinking): Site[] {
  const oldName = renamed?.declarations[0]?.facts.name;
  const users = sites
    .flatMap(({ behaviours }) => behaviours)
    .flatMap(({ service }) => residualsOf(service))
    .filter((residual) => touchesOf(residual).some(({ field }) => field === oldName));
  return renamed && users.every(({ trace }) => [...trace.methods].every((method) => rewritten.has(method)))
    ? [renamed]
    : sites;
}

/** The edits that depend on several names: the smaller methods, the dead lists, and the bags that turn into fields. */
function cleanUp(
  conversions: Conversion[],
  shrinking: Shrinking,
  { context }: Planning,
): { edits: FileEdit[]; declared: Set<Site> } {
  const sites = conversions
    .filter(({ declaredBy }) => !declaredBy)
    .flatMap((conversion) => finalSites(conversion, shrinking));
  const byBag = new Map<Field | undefined, Site[]>();
  for (const site of sites) append(byBag, bagOf(site), site);
  const [edits, declared] = [[...shrinking.edits], new Set<Site>()];
  for (const [bag, over] of byBag) {
    const dissolved =
      bag &&
      dissolve(
        bag,
        over,
        sites.filter((site) => !over.includes(site)),
        shrinking.rewritten,
        context,
      );
    edits.push(...(dissolved ?? []));
    for (const site of dissolved ? over : []) declared.add(site);
  }
  const traces = conversions
    .flatMap((conversion) => conversion.sites)
    .flatMap(({ behaviours }) => behaviours)
    .flatMap(({ service }) => residualsOf(service))
    .map(({ trace }) => trace);
  const isProperty = (list: string | Field): boolean =>
    typeof list !== 'string' &&
    conversions.some(
      ({ lineage }) => lineage.name === list.facts.name || lineage.first.slot?.field === list.facts.name,
    );
  const lists = traces
    .flatMap((trace) => [...trace.lists])
    .filter(
      ([list, owner], at, all) =>
        !isProperty(list) && all.findIndex((other) => other[0] === list && other[1] === owner) === at,
    );
  const hooks = sites
    .flatMap(hookCode)
    .map(({ text }) => text)
    .join('\n');
  const helpers = findDeadHelpers(
    new Set(traces.flatMap(({ methods }) => [...methods])),
    shrinking.rewritten,
    hooks,
    context,
  );
  const rewritten = new Map([...shrinking.rewritten, ...helpers.map((helper): [Method, string] => [helper, ''])]);
  return {
    edits: [
      ...edits,
      ...helpers.flatMap((helper) => removeMethod(context.project, helper)),
      ...removeDeadLists(lists, rewritten, hooks, context),
    ],
    declared,
  };
}

/** `absorbed` collects the accessors' findings that become part of these. */
export function planProperties(survey: Survey, planning: Planning, absorbed: Set<Finding>): Piece[] {
  const { context, guarded } = planning;
  const { project } = context;
  const lineages = lineagesOf(survey);
  const pieces: Piece[] = openMethods(survey, lineages, planning).map((finding) => ({ finding, bonds: [] }));
  const conversions: Conversion[] = [];
  for (const lineage of lineages.filter(({ root }) => context.isTarget(root.file.path))) {
    const transform = transformFor(lineage, planning);
    const result = transform === undefined ? undefined : convertName(lineage, survey, planning);
    if (result && 'sites' in result) conversions.push(result);
    else if (result && transform && !isReported(lineage, planning)) {
      pieces.push({
        finding: skippedFor(transform, `${lineage.root.name}::$${lineage.name}`, placeOf(lineage), result),
        bonds: [],
      });
    }
  }
  if (conversions.length === 0) return pieces;

  const rewrittenCalls = new Set(conversions.flatMap(({ needs }) => needs.rewritten));
  const callsOf = ({ owner, facts }: Method): Call[] =>
    explicitCalls(project, owner, facts.key.slice(2) as Operation).filter((call) => !rewrittenCalls.has(call));
  const shrinking = shrink(survey, conversions, callsOf, context);
  const { edits, declared } = cleanUp(conversions, shrinking, planning);
  const followers = planFollowers(
    conversions.flatMap((conversion) => finalSites(conversion, shrinking)),
    planning,
  );
  const bonds = edits.length + followers.length > 0 ? [survey] : [];
  const deletions = shrinking.deleted.map(({ facts }): Note => ({
    kind: 'error-kind',
    message: `${facts.name}() is gone, so PHP itself answers for an unknown name.`,
  }));

  conversions.forEach((conversion, position) => {
    const { lineage, needs, declaredBy } = conversion;
    const sites = finalSites(conversion, shrinking);
    const own = declaredBy ? [] : sites;
    // The accessors write the docblock of their property, so a tag that says more stays.
    const tags = sites
      .filter((site) => tagsFor(project, site).some(({ prose }) => !declaredBy || !prose))
      .map(({ owner, name }): [Site['owner'], string] => [owner, name]);
    if (declaredBy && bonds.length + tags.length === 0) return;
    const finding = findingFor(
      transformFor(lineage, planning) ?? 'magic',
      `${lineage.root.name}::$${lineage.name}`,
      placeOf(lineage),
      {
        properties: sites.map(({ owner, name }) => `${owner.name}::$${name}`),
        edits: [
          ...own.filter((site) => !declared.has(site)).flatMap((site) => declare(site, project, guarded.project)),
          ...needs.edits,
          ...(position === 0 ? edits : []),
        ],
        notes: [...own.flatMap((site) => notesFor(site, planning)), ...deletions],
        callSites: needs.rewritten.length,
      },
    );
    pieces.push({ finding, bonds: [...bonds, conversion, ...(declaredBy ? [declaredBy.finding] : [])], tags });
    const [field] = own.filter(({ getHook }) => !getHook).flatMap(({ declarations }) => declarations);
    const partner =
      declaredBy ??
      planning.accessors.find(
        ({ shape, candidate }) => !shape && candidate.name === lineage.name && field && candidate.roots.includes(field),
      );
    const theirs =
      declaredBy?.finding ??
      (partner && field && retireGetters(partner.candidate, field, tags.length === 0, planning.beside));
    if (!partner || !theirs || absorbed.has(partner.finding)) return;
    absorbed.add(partner.finding);
    pieces.push({ finding: { ...theirs, transform: finding.transform }, bonds: [conversion, partner.finding] });
  });
  for (const [, before] of followers) absorbed.add(before.finding);
  return [...pieces, ...[...new Set(followers.map(([{ finding }]) => finding))].map((finding) => ({ finding, bonds }))];
}
