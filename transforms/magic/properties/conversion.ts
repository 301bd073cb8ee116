import type { PropertyChange } from '../../../src/guards/change.js';
import { blocked, type Evidence } from '../../../src/guards/evidence.js';
import { firstEvidence } from '../../../src/guards/guard.js';
import { PROPERTY_GUARDS } from '../../../src/guards/index.js';
import type { Expression } from '../../../src/php/nodes.js';
import { locate, type Field } from '../../../src/project/model.js';
import { isProven, provenBy, UNPROVEN } from '../../../src/types/proof.js';
import { chooseFieldType, declarable } from '../../accessors/typing/property-type.js';
import { sameSlot } from '../../specialiser/frame.js';
import { functionName } from '../../specialiser/syntax.js';
import type { PlanContext } from '../../transform.js';
import { hookCode, SITE_CHECKS } from '../checks/hook-checks.js';
import { movable } from '../checks/relocation.js';
import { accepts, storageOf } from '../survey/behaviour.js';
import { findChangedUse } from '../survey/outside-uses.js';
import { resultsOf, slotOf, touchesOf } from '../survey/reading.js';
import { reachesAnyField, residualsOf, type Survey } from '../survey/survey.js';
import type { Site } from './sites.js';

/** Gives a site its type, and passes it through the guards that all transforms share. */

export function changeAt({ owner, name, declarations, type, getHook, setHook, writable }: Site): PropertyChange {
  return {
    owner,
    name,
    field: declarations[0],
    declarations,
    type,
    getHook,
    setHook,
    writable,
    hookBodies: [],
    replaced: [],
  };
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
    Object.assign(
      site,
      isOpen
        ? { type: UNPROVEN, addsNull: !field.facts.promoted }
        : chooseFieldType(field, declarations, [], [], project),
    );
  } else if (!field && get && !accepts(behaviour)) {
    const storage =
      behaviour.read === 'plain' && behaviour.slot?.key === undefined && isAlone && !site.setHook
        ? storageOf(behaviour)
        : undefined;
    const promised = get.method.facts.returnType && provenBy(get.method.facts.returnType.ref, get.method.owner);
    const type =
      promised && isProven(promised)
        ? promised
        : storage?.facts.type && provenBy(storage.facts.type.ref, storage.owner);
    site.type = type && declarable(type, project);
  }
}

const STRING_FUNCTION =
  /^(?:[lr]?trim|[lu]cfirst|ucwords|(?:mb_)?strto(?:lower|upper)|sprintf|implode|htmlspecialchars|number_format|strrev|str_pad)$/;

/** The type of a property applies to what its get hook returns. */
function objectToResults({
  declarations: [field],
  getHook,
  type,
  name,
  behaviour: {
    service: { get },
  },
}: Site): Evidence | undefined {
  if (!field || !getHook || !get || !type || !isProven(type)) return undefined;
  const fits = (result: Expression): boolean =>
    sameSlot(slotOf(result.kind === 'assign' ? result.target : result), { field: name }) ||
    (type.includes('string') &&
      (result.kind === 'template' ||
        result.kind === 'string' ||
        (result.kind === 'binary' && result.operator === '.') ||
        STRING_FUNCTION.test(functionName(result) ?? ''))) ||
    (result.kind === 'cast' && type.includes(result.type)) ||
    (result.kind === 'construct' && result.keyword === 'clone' && result.operands.every(fits));
  return resultsOf(get).every(fits)
    ? undefined
    : blocked(
        'getter-type',
        locate(get.method),
        `may return for $${name} what the field's type would convert or reject.`,
      );
}

function asDirtyTracking(blocker: Evidence | undefined, site: Site): Evidence | undefined {
  const set = site.setHook ? site.behaviour.service.set : undefined;
  const record =
    blocker?.reason === 'raw-write' && set
      ? touchesOf(set).find(({ field, access }) => access !== 'read' && field !== site.name)
      : undefined;
  return record && blocker
    ? blocked(
        'dirty-tracking',
        blocker.location,
        `writes $${site.name} past __set(), which records other writes in $${record.field}.`,
      )
    : blocker;
}

/** Callers outside a published project may write and test the name in any way. */
function objectToUnseenUse(
  { behaviours, setHook, name }: Site,
  { project, unsafe }: PlanContext,
): Evidence | undefined {
  const silent =
    project.input.published && !unsafe && !setHook
      ? behaviours.find(({ write, service }) => write === 'rejected' && !service.set?.text.includes('throw'))
      : undefined;
  return (
    silent?.service.set &&
    blocked(
      'public-api',
      locate(silent.service.set.method),
      `lets a write to $${name} pass, and code outside the project would now get an Error.`,
    )
  );
}

export function objectToSite(site: Site, isAlone: boolean, survey: Survey, context: PlanContext): Evidence | undefined {
  if (!context.isTarget(site.owner.file.path)) {
    return blocked('outside-paths', locate(site.owner), `declares ${site.owner.name}, which would have to change too.`);
  }
  const stray = site.declarations.find(({ file }) => !context.isEditable(file.path));
  if (stray) return blocked('outside-paths', locate(stray), `redeclares $${site.name}, and would have to change too.`);
  assignType(site, isAlone, survey, context);
  const keepsRejection = site.setHook && !accepts(site.behaviour);
  if (!isAlone && site.type) {
    return blocked(
      'getter-type',
      locate(site.behaviour.service.get?.method ?? site.owner),
      'gives __get() a return type, which the overrides of the property would have to share.',
    );
  }
  return (
    findChangedUse(site.uses, site.behaviours, { type: site.type, keepsRejection, converts: !site.setHook }) ??
    asDirtyTracking(firstEvidence(PROPERTY_GUARDS, changeAt(site), context), site) ??
    firstEvidence([...SITE_CHECKS, movable], site, survey) ??
    objectToResults(site) ??
    objectToUnseenUse(site, context)
  );
}

/** `$_size` served as `size` can itself become the property, where nothing else depends on its name. */
export function renamedSite(site: Site, survey: Survey): Site | undefined {
  const { behaviour, name, owner } = site;
  const { get } = behaviour.service;
  const storage =
    get && behaviour.read === 'plain' && behaviour.slot?.key === undefined ? storageOf(behaviour) : undefined;
  if (
    site.declarations.length > 0 ||
    storage?.owner !== owner ||
    storage.facts.name.replace(/^_+/, '') !== name ||
    storage.facts.visibility === 'public'
  ) {
    return undefined;
  }
  const isShared = survey.all.some(
    (service) =>
      service.question.name !== name &&
      residualsOf(service).some((residual) =>
        touchesOf(residual).some(({ field }) => field === storage.facts.name || reachesAnyField(residual, field)),
      ),
  );
  // A use inside the class went to the magic method, and would reach the field.
  const isUsedInside = site.uses.some(({ scope }) => scope.owner?.overlaps(owner));
  if (isShared || isUsedInside || behaviour.write === 'logic' || (hookCode(site).length > 1 && !accepts(behaviour))) {
    return undefined;
  }
  return {
    ...site,
    declarations: [storage],
    getHook: false,
    setHook: false,
    writable: accepts(behaviour) ? 'public' : storage.facts.visibility,
    type: undefined,
  };
}
