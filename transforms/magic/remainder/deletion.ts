import { lower } from '../../../src/facts/type-ref.js';
import type { Flow } from '../../../src/graph/ask/observers.js';
import { isUnknown } from '../../../src/graph/core/tokens.js';
import { activeAnnotation } from '../../../src/guards/annotations.js';
import type { ClassInfo, Field, Method, Use } from '../../../src/project/model.js';
import { isVisible } from '../../../src/types/field-uses.js';
import { mayBe } from '../../../src/types/type.js';
import type { Residual } from '../../../src/rewrite/specialiser/specialise.js';
import { methodNode } from '../../../src/rewrite/specialiser/syntax.js';
import { truthOf } from '../../../src/rewrite/specialiser/values.js';
import { behaviourOf, constantResult } from '../survey/behaviour.js';
import { reachesField } from '../survey/outside-uses.js';
import { isPropertyMagic } from '../survey/project-view.js';
import { isUnmatched, touchesOf, type Touch } from '../survey/reading.js';
import { residualsOf, type Service, type Survey } from '../survey/survey.js';
import type { Departure, Remainder } from './model.js';

/**
 * A magic method goes when all that is left of it is what PHP does anyway, or a bare null that no visible code
 * asks for.
 */

function spelt({ signature, method }: Residual): string {
  const [name, value] = method.facts.parameters.map((parameter) => new RegExp(`\\$${parameter.name}\\b`, 'g'));
  return signature
    .replace(name ?? /^\b$/, '#name')
    .replace(value ?? /^\b$/, '#value')
    .replace(/[ {}]/g, '');
}

const AS_PHP = new Set([
  'return$this->#name;',
  '$this->#name=#value;',
  'returnisset($this->#name);',
  'unset($this->#name);',
]);

/** Whether another method of that name would take over if this one went. */
function hidesAnother({ owner, facts }: Method): boolean {
  return [...owner.relatives].some(
    (other) => other !== owner && other.methods.has(facts.key) && (owner.facts.form === 'trait' || !other.is(owner)),
  );
}

function remainingKind({ method, live }: Remainder): 'inherited' | 'as-php' | 'nothing' | undefined {
  const { key } = method.facts;
  const all = (test: (residual: Residual) => boolean): boolean => live.every(([, residual]) => test(residual));
  const callsParent = new RegExp(`^(?:return)?parent::${key}\\(#name(?:,#value)?\\);$`, 'i');
  if (all((residual) => callsParent.test(spelt(residual)))) return 'inherited';
  if (hidesAnother(method)) return undefined;
  const isQuiet = (residual: Residual): boolean => {
    if (residual.steps.length === 0 || (key !== '__set' && isUnmatched(residual))) return true;
    if (key === '__isset') return truthOf(constantResult(residual)) === false;
    return constantResult(residual) === null || spelt(residual) === 'return$this->#name??null;';
  };
  // For a field that stays hidden, `$this->$name` is more than PHP would do.
  const opensField = ([service, residual]: Remainder['live'][number]): boolean =>
    !!behaviourOf(service).field && /\$this->\{?\$/.test(residual.text) && constantResult(residual) === undefined;
  if (live.some(opensField)) return undefined;
  if (all(isQuiet)) return key === '__isset' ? 'as-php' : 'nothing';
  return all((residual) => AS_PHP.has(spelt(residual))) ? 'as-php' : undefined;
}

/** Whether the migration makes the name a property of the class. */
function becomesProperty(departures: readonly Departure[], instance: ClassInfo, name: string): boolean {
  return departures.some(({ sites: [site] }) => site?.name === name && instance.is(site.owner));
}

/** Whether code outside any class may run with an object of this one as `$this`: an included file, or a closure. */
function lendsThis({ ancestors }: ClassInfo): boolean {
  const includesIn = (owner: ClassInfo): boolean =>
    owner.file.functions.some((inner) => inner.owner === owner && inner.facts.includes);
  return [...ancestors].some((owner) => owner.file.facts.bindsClosures ?? includesIn(owner));
}

/** The uses on the group's objects that reach no property even after the migration. */
function strayUses({ project, group }: Survey, departures: readonly Departure[]): Use[] {
  const own = [...new Set(group.classes.flatMap(({ ancestors }) => [...ancestors].map(({ file }) => file)))]
    .flatMap(({ uses }) => uses)
    .filter(({ facts, scope }) => facts.own && !isPropertyMagic(scope));
  return [...own, ...[...project.catalogue.foreignUses.values()].flat()].filter((use) => {
    const { file, facts, scope } = use;
    if (facts.static) return false;
    const { atoms } = project.typeOf(file, facts.receiver);
    const tokens = project.graph.tokensAt(file, facts.receiver);
    // A template's variables may be anything that it is rendered with.
    const isInTemplate =
      scope.facts.form === 'script' && !!facts.name && !project.catalogue.publicFields.has(facts.name);
    const mayBeAny = isInTemplate && atoms.length === 0 && tokens.every(isUnknown);
    const isSeen = (member: ClassInfo): boolean =>
      atoms.some((atom) => (atom.exact ? atom.class === member : member.is(atom.class) && mayBe(atom, member))) ||
      tokens.some(
        (token) => token.isOwn && (token.exact ? token.class === member : token.class && member.is(token.class)),
      );
    const mayReceive = (member: ClassInfo): boolean =>
      facts.own && !scope.owner ? lendsThis(member) : mayBeAny || isSeen(member);
    const hasProperty = (member: ClassInfo): boolean =>
      (facts.name ? [facts.name] : project.namesOf(file, facts.computed)).every((name) => {
        const field = member.findField(name);
        return (
          (!!field && !field.facts.static && reachesField(use, field)) || becomesProperty(departures, member, name)
        );
      });
    return group.classes.some((member) => !member.facts.abstract && mayReceive(member) && !hasProperty(member));
  });
}

/** Whether the code for one name uses another that is no property, and so goes to a magic method itself. */
function asksItself(survey: Survey, departures: readonly Departure[]): boolean {
  return survey.all.some((service) => {
    const { instance, name } = service.question;
    const isStray = (residual: Residual, { field }: Touch): boolean =>
      field !== undefined &&
      field !== name &&
      !residual.fieldNamed(field) &&
      !becomesProperty(departures, instance, field);
    if (instance.facts.abstract) return false;
    return residualsOf(service).some((residual) => touchesOf(residual).some((touch) => isStray(residual, touch)));
  });
}

/**
 * Whether `__get` writes an undeclared name that it is asked for, or `__set` reads one, which goes to the other
 * method.
 */
function asksTheOther({ all }: Survey): boolean {
  const crosses = (residual: Residual | undefined, own: Touch['access']): boolean =>
    !!residual &&
    touchesOf(residual).some(({ field, access }) => access !== own && !(field && residual.fieldNamed(field)));
  return all.some(({ get, set }) => crosses(get, 'read') || crosses(set, 'write'));
}

/** Whether a field that stays can be unset, after which its uses inside the class go to the magic methods too. */
function losesField({ all, group, project }: Survey, departures: readonly Departure[]): boolean {
  const unsetsByMagic = ({ unset, question }: Service): boolean => {
    if (!unset) return false;
    const stays = (field: string): boolean =>
      !!unset.fieldNamed(field) && !becomesProperty(departures, question.instance, field);
    return touchesOf(unset).some(({ field, access }) => access === 'unset' && !!field && stays(field));
  };
  const isUnsetElsewhere = (field: Field): boolean =>
    project
      .usesOf(field)
      .some(({ facts, scope }) => facts.access === 'unset' && !isPropertyMagic(scope) && isVisible(field, scope));
  const hasUnsetField = ({ fields }: ClassInfo): boolean => [...fields.values()].some(isUnsetElsewhere);
  return all.some(unsetsByMagic) || group.classes.some(({ ancestors }) => [...ancestors].some(hasUnsetField));
}

function reaches(key: string, { facts: { access } }: Use): boolean {
  if (key === '__unset') return access === 'unset';
  return key === '__set' ? access === 'write' || access === 'read-write' : access !== 'write' && access !== 'unset';
}

/** `rewritten` holds the new text of the methods whose bodies are replaced. */
export function findDeletions(
  candidates: readonly Remainder[],
  rewritten: ReadonlyMap<Method, string>,
  survey: Survey,
  departures: readonly Departure[],
): Method[] {
  const { project, group } = survey;
  let stray: Use[] | undefined;
  const isAskedFor = (key: string): boolean => {
    const isStray = ({ class: instance, pattern, use }: Flow): boolean =>
      !becomesProperty(departures, instance, pattern) && (!use || reaches(key, use));
    if (group.classes.some((member) => project.observers.find('computed-use', member, isStray))) return true;
    if (asksItself(survey, departures) || asksTheOther(survey) || losesField(survey, departures)) return true;
    stray ??= strayUses(survey, departures);
    return stray.some((use) => reaches(key, use));
  };
  const isIdle = (remainder: Remainder): boolean => {
    const { facts, owner } = remainder.method;
    const kind = remainingKind(remainder);
    const isAdapted = owner.descendants.some((user) => user.facts.adapted?.some((names) => names.includes(facts.key)));
    if (!kind || isAdapted || activeAnnotation(facts)) return false;
    return kind !== 'nothing' || (!project.isPublished(owner) && !isAskedFor(facts.key));
  };
  return withoutNeeded(candidates.filter(isIdle), rewritten, survey);
}

/** The idle methods on which no magic method that stays depends. */
function withoutNeeded(
  idle: readonly Remainder[],
  rewritten: ReadonlyMap<Method, string>,
  { project, group }: Survey,
): Method[] {
  let deleted = idle.map(({ method }) => method);
  const textOf = (method: Method): string => {
    const body = methodNode(project, method)?.body;
    return rewritten.get(method) ?? project.input.source(method.file.path).slice(body?.start, body?.end);
  };
  const isNeeded = (method: Method): boolean => {
    const { key } = method.facts;
    if (idle.some((remainder) => remainder.method === method && remainingKind(remainder) === 'inherited')) {
      return false;
    }
    const users = group.classes.filter((member) => member.is(method.owner));
    const staying = [...new Set(users.flatMap(({ ancestors }) => [...ancestors]))]
      .flatMap(({ methods }) => [...methods.values()].filter(isPropertyMagic))
      .filter((other) => !deleted.includes(other) && !other.facts.abstract);
    // Without `__isset`, `??` goes straight to `__get`.
    return staying.some(
      (other) => lower(textOf(other)).includes(`${key}(`) || (key === '__isset' && other.facts.key === '__get'),
    );
  };
  for (let needed = deleted.filter(isNeeded); needed.length > 0; needed = deleted.filter(isNeeded)) {
    deleted = deleted.filter((method) => !needed.includes(method));
  }
  return deleted;
}
