import { inFile, type FileEdit } from '../../../src/edit/edit.js';
import { isThis, unwrapped } from '../../../src/facts/summary/state/scope.js';
import { lower } from '../../../src/facts/type-ref.js';
import { openedField, type PropertyChange } from '../../../src/guards/change.js';
import { notesOn } from '../../../src/guards/change-notes.js';
import { blocked, type Evidence } from '../../../src/guards/evidence.js';
import { firstEvidence } from '../../../src/guards/guard.js';
import { PROPERTY_GUARDS } from '../../../src/guards/index.js';
import type { Expression } from '../../../src/php/nodes.js';
import { locate, usesIn, type ClassInfo, type Field, type Method } from '../../../src/project/model.js';
import { provenBy } from '../../../src/types/proof.js';
import { chooseFieldType, findUnset } from '../../accessors/typing/property-type.js';
import { ucfirst } from '../../specialiser/expressions/functions.js';
import { scopeOf, visibleField } from '../../specialiser/expressions/members.js';
import { sameSlot } from '../../specialiser/frame.js';
import { specialise, type Residual } from '../../specialiser/specialise.js';
import { functionName, methodNode, syntaxOf } from '../../specialiser/syntax.js';
import { Tables } from '../../specialiser/tables.js';
import { listOf, OtherName } from '../../specialiser/values.js';
import type { PlanContext } from '../../transform.js';
import { findingFor, skippedFor, type Piece } from '../pieces.js';
import { openField } from '../properties/declarations.js';
import { prune } from '../remainder/pruning.js';
import { classesWith } from '../survey/groups.js';
import { isParameter, onlyResult, slotOf, touchesOf } from '../survey/reading.js';
import { tagsOf } from '../tags.js';
import { rewriteMagicCalls } from './call-sites.js';

/** Getters and setters that exist only as names that `__call` answers. It stays for the calls that cannot be rewritten. */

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
  return names.filter(
    (name) =>
      classes.length > 0 &&
      field.owner.implementations(lower(name)).length === 0 &&
      classes.every((instance) => {
        const residual = ask(instance, name, count);
        const isSeen =
          residual &&
          [...residual.trace.methods].every(
            (method) => visibleField(instance, scopeOf(method, instance), field.facts.name) === field,
          );
        return (
          isSeen &&
          !residual.trace.failure &&
          !residual.trace.doubt &&
          (residual.method.facts.returnType?.ref.join() ?? 'mixed') === 'mixed' &&
          test(residual, field)
        );
      }),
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
  const double = project.observers.find('double', owner);
  if (method.facts.ignored) return blocked('ignored', locate(method), 'is marked @hookshift-ignore.');
  if (project.input.published && !owner.facts.final) {
    return blocked(
      'public-api',
      locate(method),
      'declares __call(), which a subclass outside the project may override.',
    );
  }
  if (double) {
    return blocked('mocked', double.location, `makes ${double.by} of ${double.class.name}, which replaces __call().`);
  }
  if (name.startsWith('_')) {
    return blocked('rename', locate(method), `builds the name $${name} in __call(), which stays.`);
  }
  return (
    (field && !field.facts.type && change.type ? findUnset(field, project) : undefined) ??
    firstEvidence(PROPERTY_GUARDS, change, context)
  );
}

interface Retirement {
  piece: Piece;
  /** The names that nothing calls any more. */
  names: string[];
}

function planField(field: Field, method: Method, ask: Ask, context: PlanContext): Retirement | undefined {
  const { project } = context;
  const { owner, facts } = field;
  const subject = `${owner.name}::$${facts.name}`;
  const skip = (blocker: Evidence): Retirement => ({
    piece: { finding: skippedFor('magic', subject, locate(field), blocker), bonds: [] },
    names: [],
  });
  const isUsed = (name: string): boolean =>
    project.catalogue.calls(lower(name)).length > 0 ||
    !!owner.facts.tagged?.some(([member]) => member === `${lower(name)}()`);
  const getters = namesThat(reads, 0, spellings(['get', 'is'], field).filter(isUsed), field, ask);
  if (getters.length === 0) {
    const isCombined =
      namesThat(writes, 1, namesThat(reads, 0, [facts.name].filter(isUsed), field, ask), field, ask).length > 0;
    return isCombined
      ? skip(
          blocked(
            'combined-accessor',
            locate(method),
            `answers ${facts.name}() as a getter or a setter, by the number of arguments.`,
          ),
        )
      : undefined;
  }
  const setters = facts.readonly ? [] : namesThat(writes, 1, spellings(['set'], field), field, ask);
  const writable = setters.length > 0 ? 'public' : facts.visibility;
  const typed = facts.type
    ? { type: provenBy(facts.type.ref, owner) }
    : setters.length > 0
      ? { type: undefined }
      : chooseFieldType(field, [field], [], [], project);
  const change = openedField(field, typed.type, writable);
  const blocker = objectTo(change, method, context);
  if (blocker) return skip(blocker);

  const calls = [...getters, ...setters].map((name) => ({ name, ...rewriteMagicCalls(name, method, change, context) }));
  const logic = spellings(['set'], field).find(
    (name) =>
      !setters.includes(name) &&
      isUsed(name) &&
      !owner.findMethod(lower(name)) &&
      touchesOf(ask(owner, name, 1) ?? (ask(owner, new OtherName()) as Residual)).some(
        (touch) => touch.field === facts.name,
      ),
  );
  const blockers = [
    ...calls.flatMap(({ need, name }) => (need ? [{ ...need, method: name }] : [])),
    ...(logic
      ? [
          {
            ...blocked('setter-mismatch', locate(method), `does more for ${logic}() than store the value.`),
            method: logic,
          },
        ]
      : []),
  ];
  const names = calls.filter(({ need }) => !need).map(({ name }) => name);
  const tags = tagsOf(project, owner).filter(({ member }) => calls.some(({ name }) => member === `${lower(name)}()`));
  const finding = findingFor('magic', subject, locate(field), {
    outcome: blockers.length > 0 ? 'bridged' : 'converted',
    blockers,
    notes: notesOn(change, context),
    edits: [
      ...openField(project, field, { name: facts.name, writable, ...typed, tags }),
      ...calls.flatMap(({ edits }) => edits),
    ],
    callSites: calls.reduce((sum, { rewritten }) => sum + rewritten, 0),
    outsideCalls: calls.flatMap(({ outside }) => outside),
  });
  return { piece: { finding, bonds: [], tags: names.map((name) => [owner, `${lower(name)}()`]) }, names };
}

/** Takes the cases that nothing calls any more out of a `__call` that serves one class. */
function pruneCall(method: Method, names: string[], ask: Ask, { project }: PlanContext): FileEdit[] {
  const { owner } = method;
  const [body, other] = [methodNode(project, method)?.body, ask(owner, new OtherName())];
  if (!body || !other || owner.descendants.length > 0 || project.catalogue.calls('__call').length > 0) return [];
  const traces = (list: string[]): Residual['trace'][] => list.flatMap((name) => ask(owner, name)?.trace ?? []);
  const live = [other.trace, ...traces([...other.trace.names].filter((name) => !names.includes(name)))];
  return inFile(method.file.path, prune(syntaxOf(project, method.file.path), body, traces(names), live));
}

/** `isClaimed` says that another finding deals with the field. */
export function planCallAccessors(context: PlanContext, isClaimed: (field: Field) => boolean): Piece[] {
  const { project } = context;
  const tables = new Tables(project);
  const ask: Ask = (instance, name, count) => {
    const method = instance.findMethod('__call');
    return (
      method &&
      specialise(method, {
        project,
        tables,
        instance,
        name,
        value: count === undefined ? undefined : listOf(Array<undefined>(count).fill(undefined)),
      })
    );
  };
  return classesWith(project, ['__call'])
    .filter(({ file }) => context.isTarget(file.path))
    .flatMap((owner) => {
      const method = owner.findMethod('__call') as Method;
      const uses = [...owner.ancestors]
        .flatMap(({ methods }) => methods.get('__call') ?? [])
        .flatMap(usesIn)
        .filter(({ facts }) => facts.own && facts.access === 'read');
      const isHidden = ({ facts }: Field): boolean =>
        facts.visibility !== 'public' &&
        !facts.static &&
        !facts.hooks &&
        uses.some((use) => !use.facts.name || use.facts.name === facts.name);
      const fields = [...owner.fields.values()].filter((field) => isHidden(field) && !isClaimed(field));
      const retirements = fields.flatMap((field) => planField(field, method, ask, context) ?? []);
      const retiring = retirements.filter(({ names }) => names.length > 0);
      const edits =
        method.owner === owner && retiring.length > 0
          ? pruneCall(
              method,
              retiring.flatMap(({ names }) => names),
              ask,
              context,
            )
          : [];
      retiring[0]?.piece.finding.edits.push(...edits);
      for (const { piece } of edits.length > 0 ? retiring : []) piece.bonds.push(method);
      return retirements.map(({ piece }) => piece);
    });
}
