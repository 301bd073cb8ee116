import { inFile, replace, type FileEdit } from '../../../src/edit/edit.js';
import { isThis } from '../../../src/facts/summary/state/shapes.js';
import { ACCESSOR_PREFIX } from '../../../src/facts/type-ref.js';
import { alwaysHasValue } from '../../../src/guards/initialisation.js';
import type { Construct, Expression, PropertyFetch } from '../../../src/php/nodes.js';
import type { ClassInfo, Use } from '../../../src/project/model.js';
import type { Project } from '../../../src/query/project.js';
import { surroundings } from '../../../src/rewrite/specialiser/syntax.js';
import type { PlanContext } from '../../../src/rewrite/transform.js';
import { isNeverNull } from '../../../src/rewrite/typing/proofs.js';
import { isVisible } from '../../../src/types/field-uses.js';
import { NULL, STRING } from '../../../src/types/type.js';
import { behaviourOf, isServed, type Behaviour } from '../survey/behaviour.js';
import { mayName } from '../survey/outside-uses.js';
import { isPropertyMagic } from '../survey/project-view.js';
import { slotOf } from '../survey/reading.js';
import type { Survey } from '../survey/survey.js';

/** `isset()` and `empty()` do not ask `__isset` about a property. A test that relied on its answer calls it by name. */

/** The class that the receiver is an instance of, whenever it is not null. */
function receiverClass({ file, facts }: Use, project: Project): ClassInfo | undefined {
  const { atoms, flags } = project.typeOf(file, facts.receiver);
  const tokens = project.graph.tokensAt(file, facts.receiver);
  const classes = [...atoms, ...tokens].map((value) => value.class);
  const top = atoms.find((atom) => classes.every((other) => other?.is(atom.class)));
  return (flags & ~NULL) === 0 ? top?.class : undefined;
}

/** Whether PHP hands the name to `__isset`, whose code then means the same beside a property. */
function goesToIsset(use: Use, behaviour: Behaviour): boolean {
  const { name, field, read, slot, write, service } = behaviour;
  if (service.isset?.method.facts.visibility !== 'public') return false;
  // Without `__set`, a computed name may be that of a dynamic property.
  if (!field) return !service.isset.trace.reflexive && (!!use.facts.name || write !== 'absent');
  return !isVisible(field, use.scope) && (!isServed(behaviour) || (read === 'plain' && slot?.field === name));
}

function isAnsweredByIsset(use: Use, instance: ClassInfo, survey: Survey): boolean {
  const other = survey.others.get(instance);
  const behaviourFor = (name: string): Behaviour => behaviourOf(survey.service(instance, name));
  if (!other) return false;
  if (use.facts.name) return isServed(behaviourFor(use.facts.name)) && goesToIsset(use, behaviourFor(use.facts.name));
  const ancestors = [...instance.ancestors];
  // A computed test holds accessors back, and its absence would free them on the next run.
  if (ancestors.some(({ methods }) => [...methods.keys()].some((key) => ACCESSOR_PREFIX.test(key)))) return false;
  const names = [...(survey.names.get(instance) ?? []), ...ancestors.flatMap(({ fields }) => [...fields.keys()])];
  const asked = names.filter((name) => mayName(use, name, survey.project)).map(behaviourFor);
  return [behaviourOf(other), ...asked].every((behaviour) => goesToIsset(use, behaviour));
}

/** A test hides a missing variable, key or field. These are there in any case. */
function isDefined(receiver: Expression, { file, facts, scope }: Use, project: Project): boolean {
  if (receiver.kind === 'variable') return file.kindOf(facts.receiver) === 'parameter';
  const slot = slotOf(receiver);
  const field = slot && slot.key === undefined ? scope.owner?.findField(slot.field) : undefined;
  if (field) return isVisible(field, scope) && alwaysHasValue(field, project);
  return receiver.kind === 'methodCall' || receiver.kind === 'staticCall' || receiver.kind === 'call';
}

function editsFor(test: Construct, fetch: PropertyFetch, use: Use, isBool: boolean, project: Project): FileEdit[] {
  const { file, facts } = use;
  const { object, name } = fetch;
  const [, , outer] = surroundings(project, use);
  // These two bind more tightly than a cast or a negation.
  if (outer?.kind === 'instanceof' || (outer?.kind === 'binary' && outer.operator === '**')) return [];
  const isSure = isThis(object) || (!fetch.nullsafe && isNeverNull(file, facts.receiver, project));
  if (!(object.kind === 'variable' && isSure) && !isDefined(object, use, project)) return [];
  const isText = name.kind === 'identifier' || project.typeOf(file, facts.computed ?? 0).flags === STRING;
  if (!isText && name.kind !== 'variable') return [];
  const argument = name.kind === 'identifier' ? `'${name.text}'` : { start: name.start, end: name.end };
  const call = [isSure ? '->' : '?->', isText ? '__isset(' : '__isset((string) ', argument, ')'];
  const opening = { start: test.start, end: object.start };
  const closing = { start: object.end, end: test.end };
  if (test.keyword === 'isset') {
    return inFile(file.path, [replace(opening, isSure && isBool ? '' : '(bool) '), replace(closing, ...call)]);
  }
  if (object.kind !== 'variable' || !facts.name) return [];
  const read = ` && $${object.name}->${facts.name})`;
  const isNegated = outer?.kind === 'unary' && outer.operator === '!' && outer.operand === test;
  const lead = isNegated ? replace({ ...opening, start: outer.start }, '(') : replace(opening, '!(');
  return inFile(file.path, [lead, replace(closing, ...call, read)]);
}

/** The edits that keep the answer of the test, for every name that it can ask for. None where there is no exact form. */
export function rewordTest(use: Use, survey: Survey, context: PlanContext): FileEdit[] {
  const { project } = survey;
  const { file, facts, scope } = use;
  if (facts.access !== 'isset' || file.origin !== 'project' || !context.isEditable(file.path)) return [];
  if (isPropertyMagic(scope) || scope.facts.ignored || scope.owner?.facts.ignored || file.facts.ignored) return [];
  const [fetch, test] = surroundings(project, use);
  if (fetch?.kind !== 'property' || test?.kind !== 'construct' || test.operands.length > 1) return [];
  const instances = receiverClass(use, project)?.family ?? [];
  const isAsked = (instance: ClassInfo): boolean => isAnsweredByIsset(use, instance, survey);
  const hasComment = /\/[/*]|#/.test(project.input.source(file.path).slice(test.start, test.end));
  if (instances.length === 0 || hasComment || !instances.every(isAsked)) return [];
  const isBool = instances
    .flatMap((instance) => instance.findMethod('__isset') ?? [])
    .every((method) => project.proof.fits(project.proof.of(method.file, method.facts.returns), ['bool']));
  return editsFor(test, fetch, use, isBool, project);
}
