import { locateText, stemOf, type MemberReference } from '../../facts/text/references.js';
import type { ClassInfo } from '../../project/model.js';
import { unanalysedUses } from '../../query/last-search.js';
import type { Project } from '../../query/project.js';
import { placesOf } from '../../query/references.js';
import { mayConcern } from '../../query/templates/views.js';
import { attributeOf, conventionalMethod, GETTER_PREFIXES, isAbsorbed, isSetter } from '../accessor-names.js';
import { concreteClasses, isExposed, replacesMagic, type PropertyChange } from '../change.js';
import { possible } from '../evidence.js';
import type { Guard, GuardContext, MethodGuard } from '../guard.js';
import { hasRivalMagic } from '../property/templates.js';

/** Guards for the text files whose language is not known. Their engine may try methods and properties in any order. */

function stepsNamed(name: string, project: Project): MemberReference[] {
  const steps = [...(unanalysedUses(project).steps.get(stemOf(name))?.values() ?? [])];
  return steps.flatMap(placesOf);
}

export const namedInUnknownText: MethodGuard = function* (method, _, { project }) {
  const { name, key, visibility } = method.facts;
  if (visibility === 'private') return;
  for (const call of [...placesOf(unanalysedUses(project).methods.get(key)), ...stepsNamed(name, project)]) {
    yield possible('named-in-text', locateText(call), `may call ${name}().`);
  }
  for (const step of isSetter(method) ? [] : stepsNamed(attributeOf(method), project)) {
    yield possible('named-in-text', locateText(step), `may reach ${name}() as ${step.name}.`);
  }
};

/** What answers to the name today, and gives another value than the property will. */
function findRival(instance: ClassInfo, change: PropertyChange, context: GuardContext): string | undefined {
  if (hasRivalMagic(instance, change, context)) return '__get()';
  const methods = ['', ...GETTER_PREFIXES].flatMap(
    (prefix) => conventionalMethod(instance, [prefix], change.name) ?? [],
  );
  const rival = methods.find(
    (method) => method.facts.parameters.every((parameter) => parameter.default) && !isAbsorbed(method, change),
  );
  return rival && `${rival.facts.name}()`;
}

export const readInUnknownText: Guard = (change, context) => {
  const { owner, name } = change;
  const reads = isExposed(change) ? stepsNamed(name, context.project).filter((step) => !step.called) : [];
  for (const instance of reads.length > 0 ? concreteClasses(change) : []) {
    const rival = findRival(instance, change, context);
    if (!rival) continue;
    return reads.map((read) =>
      possible(
        'template-value',
        locateText(read),
        `may read ${read.name}, which finds ${rival} on a ${instance.name} today.`,
      ),
    );
  }
  if (replacesMagic(change) && owner.findMethod('__get') && owner.findMethod('__isset')) return [];
  const message = `may read ${name} on a ${owner.name}, and get another value once that is a public property.`;
  return reads
    .filter((step) => step.name === name && mayConcern(step, owner, context.project))
    .map((read) => possible('template-value', locateText(read), message));
};
