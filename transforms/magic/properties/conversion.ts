import { firstOf } from '../../../src/base/lazy-search.js';
import type { PropertyChange } from '../../../src/guards/change.js';
import { certain, possible, small, traced, type Evidence } from '../../../src/guards/evidence.js';
import { firstEvidence, subjectOf, weigh } from '../../../src/guards/guard.js';
import { objectToChange } from '../../../src/guards/index.js';
import type { Expression } from '../../../src/php/nodes.js';
import { locate, type Field, type Method } from '../../../src/project/model.js';
import { sameSlot } from '../../../src/rewrite/specialiser/frame.js';
import type { Residual } from '../../../src/rewrite/specialiser/specialise.js';
import { functionName } from '../../../src/rewrite/specialiser/syntax.js';
import type { PlanContext } from '../../../src/rewrite/transform.js';
import { chooseFieldType, declarable, resultType } from '../../../src/rewrite/typing/property-type.js';
import { isProven, provenBy, UNPROVEN, type Proven } from '../../../src/types/proof/proof.js';
import { SITE_CHECKS } from '../checks/hook-checks.js';
import { movable } from '../checks/relocation.js';
import { guessesAbout } from '../checks/service-checks.js';
import { changedUses } from '../checks/use-checks.js';
import { rewordTest } from '../remainder/presence-tests.js';
import { accepts, storageOf, type Behaviour } from '../survey/behaviour.js';
import { resultsOf, slotOf, touchesOf } from '../survey/reading.js';
import { reachesAnyField, residualsOf, type Survey } from '../survey/survey.js';
import type { Site } from './sites.js';

/** Gives a site its type, and passes it through the guards that all transforms share. */

export function changeAt(site: Site): PropertyChange {
  return { ...site, type: site.type, field: site.declarations[0], hookBodies: [], replaced: [] };
}

function isWrittenByMagic({ facts }: Field, survey: Survey): boolean {
  return survey.all
    .flatMap(({ get, set }) => [get ?? [], set ?? []].flat())
    .some((residual) =>
      touchesOf(residual).some(
        ({ field, access }) => access !== 'read' && (field === facts.name || reachesAnyField(residual, field)),
      ),
    );
}

/** `context` holds the project without the uses in magic methods. */
function assignType(site: Site, isAlone: boolean, survey: Survey, { project }: PlanContext): void {
  const { declarations, behaviour, writable, getHook } = site;
  const [field] = declarations;
  const { get } = behaviour.service;
  if (field?.facts.type) site.type = provenBy(field.facts.type.ref, field.owner);
  else if (field && writable !== 'public') {
    const isOpen = getHook || isWrittenByMagic(field, survey);
    const typed = isOpen
      ? { type: UNPROVEN, addsNull: !field.facts.promoted }
      : chooseFieldType(field, declarations, [], [], project);
    Object.assign(site, typed);
  } else if (!field && get && !accepts(behaviour)) {
    const type = typeOfReadOnly(site, get.method, isAlone);
    site.type = type && declarable(type, project);
  }
}

/** The field that a read returns whole, doing nothing else. */
function plainStorage(behaviour: Behaviour): Field | undefined {
  return behaviour.read === 'plain' && behaviour.slot?.key === undefined ? storageOf(behaviour) : undefined;
}

/** A virtual property that cannot be written has the type of `__get`, or else of the field that it shows. */
function typeOfReadOnly({ behaviour, setHook }: Site, get: Method, isAlone: boolean): Proven | undefined {
  const promised = resultType(get);
  if (promised && isProven(promised)) return promised;
  const storage = isAlone && !setHook ? plainStorage(behaviour) : undefined;
  return storage?.facts.type && provenBy(storage.facts.type.ref, storage.owner);
}

const STRING_FUNCTIONS = new Set([
  ...'trim ltrim rtrim lcfirst ucfirst ucwords strtolower strtoupper mb_strtolower mb_strtoupper'.split(' '),
  ...'sprintf implode htmlspecialchars number_format strrev str_pad'.split(' '),
]);

function isString(node: Expression): boolean {
  if (node.kind === 'binary') return node.operator === '.';
  return node.kind === 'template' || node.kind === 'string' || STRING_FUNCTIONS.has(functionName(node) ?? '');
}

/** The type of a property applies to what its get hook returns. */
function objectToResults({ declarations, getHook, type, name, behaviour }: Site): Evidence | undefined {
  const { get } = behaviour.service;
  if (declarations.length === 0 || !getHook || !get || !type || !isProven(type)) return undefined;
  const fits = (result: Expression): boolean => {
    if (result.kind === 'cast') return type.includes(result.type);
    if (result.kind === 'construct') return result.keyword === 'clone' && result.operands.every(fits);
    const slot = slotOf(result.kind === 'assign' ? result.target : result);
    return sameSlot(slot, { field: name }) || (type.includes('string') && isString(result));
  };
  if (resultsOf(get).every(fits)) return undefined;
  const message = `may return for $${name} what the field's type would convert or reject.`;
  return possible('getter-type', locate(get.method), message);
}

function asDirtyTracking(evidence: Evidence | undefined, site: Site): Evidence | undefined {
  const { set } = site.behaviour.service;
  if (evidence?.reason !== 'raw-write' || !site.setHook || !set) return evidence;
  const record = touchesOf(set).find(({ field, access }) => access !== 'read' && field !== site.name);
  if (!record) return evidence;
  return traced(
    'dirty-tracking',
    evidence,
    (would) => `${would} write $${site.name} past __set(), which records other writes in $${record.field}.`,
  );
}

/** Callers outside a published project may write and test the name in any way. */
function objectToUnseenUse({ behaviours, setHook, name }: Site, { project }: PlanContext): Evidence | undefined {
  const silent =
    behaviours.some(({ instance }) => project.isPublished(instance)) && !setHook
      ? behaviours.find(({ write, service }) => write === 'rejected' && !service.set?.text.includes('throw'))
      : undefined;
  const message = `lets a write to $${name} pass, and code outside the project may now get an Error.`;
  return silent?.service.set && small(possible('public-api', locate(silent.service.set.method), message));
}

export function objectToSite(site: Site, isAlone: boolean, survey: Survey, context: PlanContext): Evidence | undefined {
  if (!context.isTarget(site.owner.file.path)) {
    return certain('outside-paths', locate(site.owner), `declares ${site.owner.name}, which would have to change too.`);
  }
  const stray = site.declarations.find(({ file }) => !context.isEditable(file.path));
  if (stray) return certain('outside-paths', locate(stray), `redeclares $${site.name}, and would have to change too.`);
  assignType(site, isAlone, survey, context);
  const keepsRejection = site.setHook && !accepts(site.behaviour);
  if (!isAlone && site.type) {
    const message = 'gives __get() a return type, which the overrides of the property would have to share.';
    return certain('getter-type', locate(site.behaviour.service.get?.method ?? site.owner), message);
  }
  const reviewing = { ...context, subject: subjectOf(site, context) };
  const uses = site.uses.filter(({ use }) => rewordTest(use, survey, context).length === 0);
  return (
    weigh(
      reviewing,
      changedUses(uses, site.behaviours, { type: site.type, keepsRejection, converts: !site.setHook }),
    ) ??
    firstOf(site.behaviours, (behaviour) => weigh(reviewing, guessesAbout(behaviour))) ??
    asDirtyTracking(objectToChange(changeAt(site), context), site) ??
    firstEvidence([...SITE_CHECKS, movable], site, survey) ??
    objectToResults(site) ??
    weigh(reviewing, [objectToUnseenUse(site, context)])
  );
}

/** `$_size` served as `size` can itself become the property, where nothing else depends on its name. */
export function renamedSite(site: Site, survey: Survey): Site | undefined {
  const { behaviour, name, owner } = site;
  const storage = plainStorage(behaviour);
  if (site.declarations.length > 0 || storage?.owner !== owner) return undefined;
  if (storage.facts.name.replace(/^_+/, '') !== name || storage.facts.visibility === 'public') return undefined;
  const usesStorage = (residual: Residual): boolean =>
    touchesOf(residual).some(({ field }) => field === storage.facts.name || reachesAnyField(residual, field));
  const isShared = survey.all.some(
    (service) => service.question.name !== name && residualsOf(service).some(usesStorage),
  );
  if (isShared || behaviour.write === 'logic' || (site.setHook && !accepts(behaviour))) return undefined;
  return {
    ...site,
    declarations: [storage],
    getHook: false,
    setHook: false,
    writable: accepts(behaviour) ? 'public' : storage.facts.visibility,
    type: undefined,
  };
}
