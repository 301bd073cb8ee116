import { cached } from '../../../src/base/maps.js';
import { lower } from '../../../src/facts/type-ref.js';
import { activeAnnotation } from '../../../src/guards/method/methods.js';
import type { ClassInfo, Method, SourceFile, Use } from '../../../src/project/model.js';
import type { Project } from '../../../src/query/project.js';
import { isVisible } from '../../../src/types/field-uses.js';
import { mayBe } from '../../../src/types/type.js';
import type { Residual } from '../../specialiser/specialise.js';
import { methodNode } from '../../specialiser/syntax.js';
import { truthOf } from '../../specialiser/values.js';
import { behaviourOf, constantResult } from '../survey/behaviour.js';
import { isPropertyMagic } from '../survey/project-view.js';
import { isUnmatched, touchesOf, type Touch } from '../survey/reading.js';
import { residualsOf, type Survey } from '../survey/survey.js';
import type { Departure, Remainder } from './remainder.js';

/** A magic method goes when all that is left of it is what PHP does anyway, or a bare null that no visible code asks for. */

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

function remainingKind({ method, live }: Remainder): 'inherited' | 'as-php' | 'nothing' | undefined {
  const { key } = method.facts;
  const all = (test: (residual: Residual) => boolean): boolean => live.every(([, residual]) => test(residual));
  if (all((residual) => new RegExp(`^(?:return)?parent::${key}\\(#name(?:,#value)?\\);$`, 'i').test(spelt(residual)))) {
    return 'inherited';
  }
  if (
    [...method.owner.relatives].some(
      (above) =>
        above !== method.owner &&
        above.methods.has(key) &&
        (method.owner.facts.form === 'trait' || !above.is(method.owner)),
    )
  ) {
    return undefined;
  }
  const isQuiet = (residual: Residual): boolean =>
    residual.steps.length === 0 ||
    (key !== '__set' && isUnmatched(residual)) ||
    (key === '__isset'
      ? truthOf(constantResult(residual)) === false
      : constantResult(residual) === null || spelt(residual) === 'return$this->#name??null;');
  // For a field that stays hidden, `$this->$name` is more than PHP would do.
  if (
    live.some(
      ([service, residual]) =>
        behaviourOf(service).field && /\$this->\{?\$/.test(residual.text) && constantResult(residual) === undefined,
    )
  ) {
    return undefined;
  }
  if (all(isQuiet)) return key === '__isset' ? 'as-php' : 'nothing';
  return all((residual) => AS_PHP.has(spelt(residual))) ? 'as-php' : undefined;
}

/** Whether the migration makes the name a property of the class. */
function becomesProperty(departures: readonly Departure[], instance: ClassInfo, name: string): boolean {
  return departures.some(({ sites: [site] }) => site?.name === name && instance.is(site.owner));
}

const declaredNames = new WeakMap<Project, Set<string>>();

/** The uses on the group's objects that reach no property even after the migration. */
function strayUses({ project, group }: Survey, departures: readonly Departure[]): Use[] {
  const known = cached(
    declaredNames,
    project,
    () =>
      new Set(
        project.classes.flatMap(({ facts }) =>
          facts.fields.filter(({ visibility }) => visibility === 'public').map(({ name }) => name),
        ),
      ),
  );
  const classNames = new Set(group.classes.map(({ key }) => key));
  const naming = new Map<SourceFile, boolean>();
  const namesGroup = (file: SourceFile): boolean =>
    cached(naming, file, () => file.termsOf('className').some((term) => classNames.has(lower(term[1]))));
  const own = [...new Set(group.classes.flatMap(({ ancestors }) => [...ancestors].map(({ file }) => file)))]
    .flatMap(({ uses }) => uses)
    .filter(({ facts, scope }) => facts.own && !isPropertyMagic(scope));
  const foreign = [...project.catalogue.foreignUses].flatMap(([name, uses]) =>
    known.has(name) ? uses.filter(({ file }) => namesGroup(file)) : uses,
  );
  return [...own, ...foreign].filter(({ file, facts, scope }) => {
    const { atoms } = project.typeOf(file, facts.receiver);
    return (
      !facts.static &&
      atoms.length > 0 &&
      group.classes.some((member) => {
        if (
          member.facts.abstract ||
          !atoms.some((atom) => (atom.exact ? atom.class === member : member.is(atom.class) && mayBe(atom, member)))
        ) {
          return false;
        }
        const field = member.findField(facts.name);
        return (
          !(field && !field.facts.static && isVisible(field, scope)) && !becomesProperty(departures, member, facts.name)
        );
      })
    );
  });
}

/** Whether the code for one name uses another that is no property, and so goes to a magic method itself. */
function asksItself(survey: Survey, departures: readonly Departure[]): boolean {
  return survey.all.some((service) => {
    const { instance, name } = service.question;
    return (
      !instance.facts.abstract &&
      residualsOf(service).some((residual) =>
        touchesOf(residual).some(
          ({ field }) =>
            field !== undefined &&
            field !== name &&
            !residual.fieldNamed(field) &&
            !becomesProperty(departures, instance, field),
        ),
      )
    );
  });
}

/** Whether `__get` writes an undeclared name that it is asked for, or `__set` reads one, which goes to the other method. */
function asksTheOther({ all }: Survey): boolean {
  const crosses = (residual: Residual | undefined, own: Touch['access']): boolean =>
    !!residual &&
    touchesOf(residual).some(({ field, access }) => access !== own && !(field && residual.fieldNamed(field)));
  return all.some(({ get, set }) => crosses(get, 'read') || crosses(set, 'write'));
}

/** Whether a field that stays can be unset, after which its uses inside the class go to the magic methods too. */
function losesField({ all, group, project }: Survey, departures: readonly Departure[]): boolean {
  const byMagic = all.some(
    ({ unset, question }) =>
      !!unset &&
      touchesOf(unset).some(
        ({ field, access }) =>
          access === 'unset' &&
          !!field &&
          !!unset.fieldNamed(field) &&
          !becomesProperty(departures, question.instance, field),
      ),
  );
  return (
    byMagic ||
    group.classes.some(({ ancestors }) =>
      [...ancestors].some(({ fields }) =>
        [...fields.values()].some((field) =>
          project
            .usesOf(field)
            .some(({ facts, scope }) => facts.access === 'unset' && !isPropertyMagic(scope) && isVisible(field, scope)),
        ),
      ),
    )
  );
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
  const isAskedFor = (key: string): boolean =>
    group.classes.some((member) => project.observers.find('computed-use', member)) ||
    asksItself(survey, departures) ||
    asksTheOther(survey) ||
    losesField(survey, departures) ||
    (stray ??= strayUses(survey, departures)).some((use) => reaches(key, use));
  let deleted = candidates
    .filter((remainder) => {
      const { facts, owner } = remainder.method;
      const kind = remainingKind(remainder);
      const isAdapted = owner.descendants.some((user) =>
        user.facts.adapted?.some((names) => names.includes(facts.key)),
      );
      return (
        kind &&
        !isAdapted &&
        !activeAnnotation(facts) &&
        (kind !== 'nothing' || (!project.input.published && !isAskedFor(facts.key)))
      );
    })
    .map(({ method }) => method);

  const textOf = (method: Method): string => {
    const body = methodNode(project, method)?.body;
    return rewritten.get(method) ?? project.input.source(method.file.path).slice(body?.start, body?.end);
  };
  const isNeeded = (method: Method): boolean => {
    const { key } = method.facts;
    if (candidates.some((remainder) => remainder.method === method && remainingKind(remainder) === 'inherited')) {
      return false;
    }
    const users = group.classes.filter((member) => member.is(method.owner));
    const staying = [
      ...new Set(
        users.flatMap(({ ancestors }) =>
          [...ancestors].flatMap(({ methods }) => [...methods.values()].filter(isPropertyMagic)),
        ),
      ),
    ].filter((other) => !deleted.includes(other) && !other.facts.abstract);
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
