import { inFile, type FileEdit } from '../../../src/edit/edit.js';
import { isThis, unwrapped } from '../../../src/facts/summary/state/shapes.js';
import { lower } from '../../../src/facts/type-ref.js';
import { notesOn } from '../../../src/guards/change-notes.js';
import { openedField, type PropertyChange } from '../../../src/guards/change.js';
import { certain, possible, suspected, type Evidence } from '../../../src/guards/evidence.js';
import { subjectOf } from '../../../src/guards/guard.js';
import { objectToChange } from '../../../src/guards/index.js';
import type { Expression } from '../../../src/php/nodes.js';
import { locate, usesIn, type ClassInfo, type Field, type Method } from '../../../src/project/model.js';
import type { Project } from '../../../src/query/project.js';
import { openField } from '../../../src/rewrite/declarations/field-edits.js';
import { retireMagicName } from '../../../src/rewrite/declarations/mentions.js';
import { tagsOf } from '../../../src/rewrite/declarations/tags.js';
import type { Draft } from '../../../src/rewrite/drafts/drafts.js';
import { findingFor, skippedFor } from '../../../src/rewrite/drafts/findings.js';
import { ucfirst } from '../../../src/rewrite/specialiser/expressions/functions.js';
import { scopeOf, visibleField } from '../../../src/rewrite/specialiser/expressions/members.js';
import { sameSlot } from '../../../src/rewrite/specialiser/frame.js';
import { specialise, type Residual } from '../../../src/rewrite/specialiser/specialise.js';
import { functionName, methodNode, syntaxOf } from '../../../src/rewrite/specialiser/syntax.js';
import { Tables } from '../../../src/rewrite/specialiser/tables.js';
import { listOf, OtherName } from '../../../src/rewrite/specialiser/values.js';
import type { PlanContext } from '../../../src/rewrite/transform.js';
import { chooseFieldType, findUnset, type FieldType } from '../../../src/rewrite/typing/property-type.js';
import { provenBy } from '../../../src/types/proof/proof.js';
import { prune } from '../remainder/pruning.js';
import { classesWith } from '../survey/groups.js';
import { isParameter, onlyResult, slotOf, touchesOf } from '../survey/reading.js';
import { callsOn, rewriteMagicCalls } from './call-sites.js';

/**
 * Getters and setters that exist only as names that `__call` answers. It stays for the calls that cannot be
 * rewritten.
 */

type Ask = (instance: ClassInfo, name: string | OtherName, count?: number) => Residual | undefined;

function isFirstArgument(expression: Expression, residual: Residual): boolean {
  const node = unwrapped(expression);
  if (node.kind === 'binary' && node.operator === '??') {
    return (
      isFirstArgument(node.left, residual) && node.right.kind === 'constant' && lower(node.right.name.text) === 'null'
    );
  }
  if (node.kind === 'offset') {
    return isParameter(node.base, residual) && node.offset?.kind === 'number' && node.offset.text === '0';
  }
  return (
    node.kind === 'call' &&
    /^(?:reset|current|array_shift|array_pop|end)$/.test(functionName(node) ?? '') &&
    isParameter(node.args.items[0]?.value, residual)
  );
}

function reads(residual: Residual, { facts }: Field): boolean {
  return sameSlot(slotOf(onlyResult(residual)), { field: facts.name });
}

function writes(residual: Residual, { facts }: Field): boolean {
  const [first, last, extra] = residual.statements;
  const effect = first?.kind === 'expression' ? first.expression : onlyResult(residual);
  const endsPlainly =
    !last || (last.kind === 'return' && (!last.value || isThis(last.value) || last.value.kind === 'constant'));
  return (
    !extra &&
    endsPlainly &&
    effect?.kind === 'assign' &&
    effect.operator === '=' &&
    sameSlot(slotOf(effect.target), { field: facts.name }) &&
    isFirstArgument(effect.value, residual)
  );
}

/** The names, of those given, under which every class with the field does the same to it. */
function namesThat(test: typeof reads, count: number, names: string[], field: Field, ask: Ask): string[] {
  const classes = field.owner.family.filter(({ facts }) => facts.form === 'class' && !facts.abstract);
  const holds = (instance: ClassInfo, name: string | OtherName): boolean => {
    const residual = ask(instance, name, count);
    if (!residual || residual.trace.failure || residual.trace.doubt) return false;
    const seesField = (method: Method): boolean =>
      visibleField(instance, scopeOf(method, instance), field.facts.name) === field;
    const isUntyped = (residual.method.facts.returnType?.ref.join() ?? 'mixed') === 'mixed';
    return [...residual.trace.methods].every(seesField) && isUntyped && test(residual, field);
  };
  // What answers every name alike is no accessor.
  if (classes.length === 0 || holds(classes[0] as ClassInfo, new OtherName())) return [];
  return names.filter(
    (name) =>
      field.owner.implementations(lower(name)).length === 0 && classes.every((instance) => holds(instance, name)),
  );
}

function spellings(prefixes: string[], { facts: { name } }: Field): string[] {
  const bare = name.replace(/^_+/, '');
  const camel = bare.split('_').map(ucfirst).join('');
  return [...new Set(prefixes.flatMap((prefix) => [prefix + ucfirst(bare), prefix + camel, `${prefix}_${bare}`]))];
}

function objectTo(change: PropertyChange, method: Method, context: PlanContext): Evidence | undefined {
  const { project } = context;
  const { owner, name, field } = change;
  if (method.facts.ignored) return certain('ignored', locate(method), 'is marked @hookshift-ignore.');
  if (project.isPublished(owner) && !owner.facts.final) {
    const message = 'declares __call(), which a subclass outside the project may override.';
    return possible('public-api', locate(method), message);
  }
  const doubled = context.review.weigh(
    subjectOf(change, context),
    [...project.observers.all('double', owner)].map((double) =>
      suspected('mocked', double, `may make ${double.by} of ${double.class.name}, which replaces __call().`),
    ),
  );
  if (doubled) return doubled;
  if (name.startsWith('_')) {
    return certain('rename', locate(method), `builds the name $${name} in __call(), which stays.`);
  }
  return (
    (field && !field.facts.type && change.type ? findUnset(field, project) : undefined) ??
    objectToChange(change, context)
  );
}

interface Retirement {
  draft: Draft;
  /** The names that nothing calls any more. */
  names: string[];
}

function isUsed(name: string, { owner }: Field, project: Project): boolean {
  const key = lower(name);
  return callsOn(owner, key, project).length > 0 || !!owner.facts.tagged?.some(([member]) => member === `${key}()`);
}

/** `$o->colour()` and `$o->colour('red')`. */
function findCombined(field: Field, method: Method, ask: Ask, project: Project): Evidence | undefined {
  const { name } = field.facts;
  if (!isUsed(name, field, project)) return undefined;
  const getters = namesThat(reads, 0, [name], field, ask);
  if (namesThat(writes, 1, getters, field, ask).length === 0) return undefined;
  const message = `answers ${name}() as a getter or a setter, by the number of arguments.`;
  return certain('combined-accessor', locate(method), message);
}

/** A setter in use, other than the plain ones, whose code touches the field. */
function findSetterLogic(
  field: Field,
  plain: string[],
  method: Method,
  ask: Ask,
  project: Project,
): Evidence | undefined {
  const { owner, facts } = field;
  const touchesField = (name: string): boolean => {
    const residual = ask(owner, name, 1) ?? ask(owner, new OtherName());
    return !!residual && touchesOf(residual).some((touch) => touch.field === facts.name);
  };
  const setter = spellings(['set'], field)
    .filter((name) => !plain.includes(name) && isUsed(name, field, project) && !owner.findMethod(lower(name)))
    .find(touchesField);
  if (!setter) return undefined;
  return {
    ...certain('setter-mismatch', locate(method), `does more for ${setter}() than store the value.`),
    method: setter,
  };
}

function typeFor(field: Field, hasSetter: boolean, project: Project): Partial<FieldType> {
  if (field.facts.type) return { type: provenBy(field.facts.type.ref, field.owner) };
  return hasSetter ? {} : chooseFieldType(field, [field], [], [], project);
}

function planField(field: Field, method: Method, ask: Ask, context: PlanContext): Retirement | undefined {
  const { project } = context;
  const { owner, facts } = field;
  const subject = `${owner.name}::$${facts.name}`;
  const skip = (evidence: Evidence): Retirement => ({
    draft: { finding: skippedFor('magic', subject, locate(field), evidence), bonds: [] },
    names: [],
  });
  const used = spellings(['get', 'is'], field).filter((name) => isUsed(name, field, project));
  const getters = namesThat(reads, 0, used, field, ask);
  if (getters.length === 0) {
    const combined = findCombined(field, method, ask, project);
    return combined && skip(combined);
  }
  const setters = facts.readonly ? [] : namesThat(writes, 1, spellings(['set'], field), field, ask);
  const writable = setters.length > 0 ? 'public' : facts.visibility;
  const typed = typeFor(field, setters.length > 0, project);
  const change = openedField(field, typed.type, writable);
  const evidence = objectTo(change, method, context);
  if (evidence) return skip(evidence);

  const calls = [...getters, ...setters].map((name) => ({ name, ...rewriteMagicCalls(name, method, change, context) }));
  const blockers: Evidence[] = calls.flatMap(({ need, name }) => (need ? [{ ...need, method: name }] : []));
  const logic = findSetterLogic(field, setters, method, ask, project);
  if (logic) blockers.push(logic);
  const names = calls.filter(({ need }) => !need).map(({ name }) => name);
  const tags = tagsOf(project, owner).filter(({ member }) => calls.some(({ name }) => member === `${lower(name)}()`));
  const finding = findingFor('magic', subject, locate(field), {
    outcome: blockers.length > 0 ? 'bridged' : 'converted',
    blockers,
    notes: notesOn(change),
    edits: [
      ...openField(project, field, { name: facts.name, writable, ...typed, tags }),
      ...calls.flatMap(({ edits }) => edits),
      ...names.flatMap((name) => retireMagicName(name, field, context)),
    ],
    callSites: calls.reduce((sum, { rewritten }) => sum + rewritten, 0),
    outsideCalls: calls.flatMap(({ outside }) => outside),
  });
  return { draft: { finding, bonds: [], tags: names.map((name) => [owner, `${lower(name)}()`]) }, names };
}

/** Takes the cases that nothing calls any more out of a `__call` that serves one class. */
function pruneCall(method: Method, names: string[], ask: Ask, { project }: PlanContext): FileEdit[] {
  const { owner } = method;
  const body = methodNode(project, method)?.body;
  const other = ask(owner, new OtherName());
  if (!body || !other || owner.descendants.length > 0 || project.catalogue.calls('__call').length > 0) return [];
  const traces = (list: string[]): Residual['trace'][] => list.flatMap((name) => ask(owner, name)?.trace ?? []);
  const live = [other.trace, ...traces([...other.trace.names].filter((name) => !names.includes(name)))];
  return inFile(method.file.path, prune(syntaxOf(project, method.file.path), body, traces(names), live));
}

/** `isClaimed` says that another finding deals with the field. */
export function planCallAccessors(context: PlanContext, isClaimed: (field: Field) => boolean): Draft[] {
  const { project } = context;
  const tables = new Tables(project);
  const ask: Ask = (instance, name, count) => {
    const method = instance.findMethod('__call');
    const value = count === undefined ? undefined : listOf(Array<undefined>(count).fill(undefined));
    return method && specialise(method, { project, tables, instance, name, value });
  };
  return classesWith(project, ['__call'])
    .filter(({ file }) => context.isTarget(file.path))
    .flatMap((owner) => {
      const fields = servedFields(owner).filter((field) => !isClaimed(field));
      return planClass(owner, fields, ask, context);
    });
}

/** The class's hidden fields that a `__call` may read. */
function servedFields(owner: ClassInfo): Field[] {
  const uses = [...owner.ancestors]
    .flatMap(({ methods }) => methods.get('__call') ?? [])
    .flatMap(usesIn)
    .filter(({ facts }) => facts.own && facts.access === 'read');
  return [...owner.fields.values()]
    .filter(({ facts }) => facts.visibility !== 'public' && !facts.static && !facts.hooks)
    .filter(({ facts }) => uses.some((use) => !use.facts.name || use.facts.name === facts.name));
}

function planClass(owner: ClassInfo, fields: Field[], ask: Ask, context: PlanContext): Draft[] {
  const method = owner.findMethod('__call');
  if (!method) return [];
  const retirements = fields.flatMap((field) => planField(field, method, ask, context) ?? []);
  const retiring = retirements.filter(({ names }) => names.length > 0);
  const retired = retiring.flatMap(({ names }) => names);
  const edits = method.owner === owner && retired.length > 0 ? pruneCall(method, retired, ask, context) : [];
  if (edits.length > 0) {
    retiring[0]?.draft.finding.edits.push(...edits);
    for (const { draft } of retiring) draft.bonds.push(method);
  }
  return retirements.map(({ draft }) => draft);
}
