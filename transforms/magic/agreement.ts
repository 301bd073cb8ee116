import { cached } from '../../src/base/maps.js';
import { isExposed, isRenamed, type PropertyChange } from '../../src/guards/change.js';
import { certain, type Evidence } from '../../src/guards/evidence.js';
import type { MagicVerdict } from '../../src/guards/guard.js';
import { isWrite, locate, type ClassInfo, type Field, type FunctionInfo, type Use } from '../../src/project/model.js';
import type { Project } from '../../src/query/project.js';
import { isProven, provenBy, UNPROVEN, type Proven } from '../../src/types/proof/proof.js';
import type { Residual } from '../../src/rewrite/specialiser/specialise.js';
import type { PlanContext } from '../../src/rewrite/transform.js';
import { changedUses } from './checks/use-checks.js';
import { accepts, behaviourOf, isServed, storageOf, type Behaviour } from './survey/behaviour.js';
import { groupsOf } from './survey/groups.js';
import { usesThroughMagic } from './survey/outside-uses.js';
import { withoutMagicUses } from './survey/project-view.js';
import { touchesOf, type Touch } from './survey/reading.js';
import { reachesAnyField, residualsOf, surveyOf, type Survey } from './survey/survey.js';

/** Judges a property that is planned for a class with magic methods: it must answer as they did. */

function surveysOf(project: Project, { family }: ClassInfo): Survey[] {
  const groups = groupsOf(project);
  return [...new Set(family.flatMap((member) => groups.get(member) ?? []))].map((group) => surveyOf(project, group));
}

function behavioursOf(project: Project, owner: ClassInfo, name: string): Behaviour[] {
  return surveysOf(project, owner).flatMap((survey) =>
    survey.group.classes
      .filter((member) => member.is(owner))
      .map((member) => behaviourOf(survey.service(member, name))),
  );
}

type FieldAccess = Pick<Touch, 'field' | 'access'>;

/** Whether the magic methods change a field that they touch. The key is undefined for a touch of any field. */
type Changes = Map<string | undefined, boolean>;

const touches = new WeakMap<Survey, Changes>();

/** What the magic methods do to fields for any name. */
function touchesIn(survey: Survey): Changes {
  return cached(touches, survey, () => {
    const changes: Changes = new Map();
    for (const { field, access } of survey.all.flatMap(residualsOf).flatMap(accessesOf)) {
      if (!changes.get(field)) changes.set(field, access !== 'read');
    }
    return changes;
  });
}

function accessesOf(residual: Residual): FieldAccess[] {
  if (residual.trace.failure) return [{ access: 'read-write' }];
  return touchesOf(residual).filter(({ field }) => field !== undefined || reachesAnyField(residual, field));
}

/** Whether a use with a computed name, in a magic method, can mean the field. */
function mayMean(project: Project, use: Use, { owner, facts }: Field): boolean {
  return surveysOf(project, owner)
    .map(touchesIn)
    .flatMap((changes) => [changes.get(facts.name), changes.get(undefined)])
    .some((isChanged) => isChanged !== undefined && (isChanged || !isWrite(use)));
}

/** Whether the accessor's body is the residual code, word for word, and has no type that could convert a value. */
function repeats({ file, facts, owner }: FunctionInfo, residual: Residual | undefined, project: Project): boolean {
  const body = facts.accessor?.body;
  const [parameter] = facts.parameters;
  if (!body || !residual || residual.method.owner !== owner || (parameter ? parameter.type : facts.returnType)) {
    return false;
  }
  const text = project.input.source(file.path).slice(body.start + 1, body.end - 1);
  const words = (code: string): string => (code.match(/'[^']*'|"[^"]*"|\$?\w+|[^ \t\r\n]/g) ?? []).join(' ');
  const renamed = parameter
    ? text.replace(new RegExp(`\\$${parameter.name}\\b`, 'g'), () => `$${residual.parameter}`)
    : text;
  return words(renamed) === words(residual.text);
}

function readsAlike(
  behaviour: Behaviour,
  { field, type, getHook, hookBodies, replaced }: PropertyChange,
  project: Project,
): boolean {
  const { getter, read, slot, service } = behaviour;
  if (getter && [...hookBodies, ...replaced].includes(getter)) return true;
  const getters = hookBodies.filter(({ facts }) => facts.parameters.length === 0);
  if (getHook && getters.every((hook) => repeats(hook, service.get, project))) return true;
  if (read !== 'plain' || slot?.key !== undefined) return false;
  if (!getHook) return field?.facts.name === slot?.field;
  // The type of a virtual property would reject or convert what `__get` passed on.
  const passesAll = project.proof.fits(declaredType(storageOf(behaviour)), type ?? UNPROVEN);
  return !field && passesAll && getters.every(({ facts }) => facts.accessor?.body?.plain === slot?.field);
}

function declaredType(field: Field | undefined): Proven {
  return field?.facts.type ? provenBy(field.facts.type.ref, field.owner) : UNPROVEN;
}

function writesAlike(
  behaviour: Behaviour,
  { field, type, writable, setHook, hookBodies, replaced }: PropertyChange,
  project: Project,
): boolean {
  if (!accepts(behaviour)) return true;
  if (writable !== 'public') return false;
  if (behaviour.setter && [...hookBodies, ...replaced].includes(behaviour.setter)) return true;
  const setters = hookBodies.filter(({ facts }) => facts.parameters.length > 0);
  if (
    setHook &&
    !isProven(type ?? UNPROVEN) &&
    setters.every((hook) => repeats(hook, behaviour.service.set, project))
  ) {
    return true;
  }
  return (
    behaviour.write === 'plain' &&
    !setHook &&
    field?.facts.name === behaviour.slot?.field &&
    project.proof.same(declaredType(field), type ?? UNPROVEN)
  );
}

function differs({ service, name, instance }: Behaviour, operation: 'get' | 'set'): Evidence {
  const message = `declares __${operation}(), which answers for $${name} in its own way.`;
  return certain('magic-property', locate(service[operation]?.method ?? instance), message);
}

function judge(change: PropertyChange, project: Project): MagicVerdict {
  const { owner, name, field, type } = change;
  const formerly =
    field && isRenamed(change) ? behavioursOf(project, owner, field.facts.name).find(isServed) : undefined;
  if (formerly) return differs(formerly, 'get');
  const behaviours = isExposed(change) ? behavioursOf(project, owner, name) : [];
  const hasFailed = ({ service }: Behaviour): boolean => residualsOf(service).some(({ trace }) => trace.failure);
  if (behaviours.length === 0 || behaviours.some(hasFailed)) return 'unknown';
  if (behaviours.every((behaviour) => behaviour.read === 'none' && !accepts(behaviour))) return 'not-served';
  if (!behaviours.some(isServed)) return 'unknown';
  const concrete = behaviours.filter(({ instance }) => !instance.facts.abstract);
  const reader = concrete.find(
    (behaviour) => !readsAlike(behaviour, change, project) || behaviour.service.get?.method.facts.byReference,
  );
  const writer = concrete.find((behaviour) => !writesAlike(behaviour, change, project));
  if (reader) return differs(reader, 'get');
  if (writer) return differs(writer, 'set');
  const uses = usesThroughMagic(project, owner, name, field?.facts.name === name ? field : undefined);
  const [evidence] = changedUses(uses, concrete, { type, keepsRejection: false, converts: true });
  return evidence ?? 'alike';
}

export function meetsMagic(project: Project, { family }: ClassInfo): boolean {
  const groups = groupsOf(project);
  return groups.size > 0 && family.some((member) => groups.has(member));
}

/**
 * The context in which a property is planned for a class with magic methods. `isGone` hides further uses in those
 * methods.
 */
export function besideMagic(context: PlanContext, isGone: (use: Use) => boolean = (): boolean => false): PlanContext {
  const { project } = context;
  const view = withoutMagicUses(
    project,
    (use, field) => isGone(use) || (!use.facts.name && !mayMean(project, use, field)),
  );
  const verdicts = new WeakMap<PropertyChange, MagicVerdict>();
  return { ...context, project: view, judgeMagic: (change) => cached(verdicts, change, () => judge(change, project)) };
}

/** The context for the getters of a field that `magic` itself makes public, and so has judged already. */
export function besideOpenedField(context: PlanContext): PlanContext {
  return { ...besideMagic(context, ({ facts }) => facts.access === 'unset'), judgeMagic: () => 'alike' };
}
