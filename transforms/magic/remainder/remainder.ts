import { append } from '../../../src/base/maps.js';
import { inFile, methodRemoval, replace, type Edit, type FileEdit, type Part } from '../../../src/edit/edit.js';
import { indentAt, isBlank, startsLine } from '../../../src/php/lines.js';
import type { Declared, Span } from '../../../src/php/nodes.js';
import type { Call, Field, Method } from '../../../src/project/model.js';
import type { Project } from '../../../src/query/project.js';
import { classStyle } from '../../../src/rewrite/declarations/field-edits.js';
import { printSteps } from '../../../src/rewrite/specialiser/printing.js';
import { specialise, type Residual } from '../../../src/rewrite/specialiser/specialise.js';
import { methodNode, syntaxOf, type FileSyntax } from '../../../src/rewrite/specialiser/syntax.js';
import type { PlanContext } from '../../../src/rewrite/transform.js';
import { behaviourOf } from '../survey/behaviour.js';
import { isReducible } from '../survey/groups.js';
import { isUnmatched } from '../survey/reading.js';
import { OPERATIONS, residualsOf, type Service, type Survey } from '../survey/survey.js';
import { findDeletions } from './deletion.js';
import type { Departure, Remainder } from './model.js';
import { prune } from './pruning.js';

export interface Shrinking {
  edits: FileEdit[];
  /** The methods whose old code is all gone, each with the text that takes its place. */
  rewritten: Map<Method, string>;
  deleted: Method[];
}

/** A public field reaches the magic methods once it is unset, which is how lazy loading is often done. */
function isUnsetSomewhere(field: Field, project: Project): boolean {
  return project
    .usesOf(field)
    .some(({ facts, scope }) => facts.access === 'unset' && (facts.name !== '' || scope.facts.key !== '__unset'));
}

function remainderOf(
  method: Method,
  survey: Survey,
  departures: readonly Departure[],
  isCalled: boolean,
): Remainder | undefined {
  const node = methodNode(survey.project, method);
  const services = survey.all.filter(({ question }) => question.instance.is(method.owner));
  const byName = new Map<unknown, Departure[]>();
  for (const departure of departures) append(byName, departure.sites[0]?.name, departure);
  const departureOf = ({ question: { instance, name } }: Service): Departure | undefined =>
    byName.get(name)?.find(({ sites: [site] }) => site && instance.is(site.owner));
  const runs = (residual: Residual | undefined): boolean => !!residual?.trace.methods.has(method);
  const isLive = (service: Service): boolean => {
    const departure = departureOf(service);
    if (departure) {
      return OPERATIONS.some((operation) => departure.needs.kept.has(operation) && runs(service[operation]));
    }
    const { field } = behaviourOf(service);
    return isCalled || field?.facts.visibility !== 'public' || isUnsetSomewhere(field, survey.project);
  };
  const gone = services
    .filter((service) => departureOf(service) && !isLive(service))
    .flatMap(residualsOf)
    .filter(runs);
  if (!node?.body || gone.length === 0) return undefined;
  const live = services
    .filter(isLive)
    .map((service): Remainder['live'][number] => [service, specialise(method, { ...service.question, inPlace: true })]);
  const first = live[0]?.[1];
  if (live.some(([, { trace }]) => trace.failure)) return undefined;
  const names = departures
    .filter(({ needs }) => needs.forwarded.has(method))
    .flatMap(({ sites }) => sites[0]?.name ?? []);
  const forwarded = [...new Set(names)];
  return {
    method,
    node,
    body: node.body,
    live,
    gone,
    forwarded,
    uniform: live.every(([, { signature }]) => signature === first?.signature) ? first : undefined,
  };
}

/** A member with the docblock and comments directly above it, and a comment that closes its line. */
export function extentOf({ source, tree }: FileSyntax, node: Declared): Span {
  let start = Math.min(node.start, node.doc?.start ?? node.start);
  for (const comment of tree.comments.filter(({ end }) => end <= start).reverse()) {
    const gap = source.slice(comment.end, start);
    if (!isBlank(gap) || gap.split('\n').length > 2 || !startsLine(source, comment.start)) break;
    start = comment.start;
  }
  const trailing = tree.comments.find(
    (comment) =>
      comment.start >= node.end &&
      /^[ \t]*(?:\/\/|#)$/.test(source.slice(node.end, comment.start + (source[comment.start] === '#' ? 1 : 2))),
  );
  return { start, end: trailing?.end ?? node.end };
}

export function removeMethod(project: Project, method: Method): FileEdit[] {
  const { file, owner, facts } = method;
  const node = methodNode(project, method);
  return node
    ? inFile(file.path, [methodRemoval(extentOf(syntaxOf(project, file.path), node), owner.name, facts.name)])
    : [];
}

const LINE_WIDTH = 120;

/** The lines that hand names to their properties, for code that calls the method itself. */
function forwarder(
  { method: { facts }, forwarded }: Pick<Remainder, 'method' | 'forwarded'>,
  indent: string,
  unit: string,
): string {
  const [name, value] = facts.parameters.map((parameter) => `$${parameter.name}`);
  const quoted = forwarded.map((text) => `'${text}'`);
  const inline = `if (in_array(${name}, [${quoted.join(', ')}], true)) {`;
  const tall = [`if (in_array(${name}, [`, ...quoted.map((text) => `${unit}${text},`), '], true)) {'];
  const listed = indent.length + inline.length <= LINE_WIDTH ? [inline] : tall;
  const test = quoted.length === 1 ? [`if (${name} === ${quoted.join()}) {`] : listed;
  const action = facts.key === '__get' ? [`return $this->${name};`] : [`$this->${name} = ${value};`, 'return;'];
  return [...test, ...action.map((line) => unit + line), '}'].join(`\n${indent}`);
}

/** Whether the code for the remaining names is worth putting in place of the body. */
function replacement({ uniform, gone }: Remainder): Residual | undefined {
  if (!uniform) return undefined;
  const { steps, trace, text } = uniform;
  if (isUnmatched(uniform) && /^(?:return )?match \(\$\w+\)/.test(text)) return uniform;
  const keepsMatch = steps.some((step) => 'code' in step && step.code?.unmatched);
  const dropsList =
    trace.lists.size > 0 && steps.some((step) => step.kind === 'return' && step.code && step.code.node.kind !== 'call');
  const isSmaller = trace.decided.size > 0 || dropsList;
  return isSmaller && !keepsMatch && trace.undecided.size === 0 && gone.length > 0 ? uniform : undefined;
}

function editBody(remainder: Remainder, project: Project): Edit[] {
  const { method, node, body, live, gone, forwarded } = remainder;
  const syntax = syntaxOf(project, method.file.path);
  const { unit, indent: memberIndent } = classStyle(project, method.owner);
  const outer = startsLine(syntax.source, node.start) ? indentAt(syntax.source, node.start) : memberIndent;
  const indent = outer + unit;
  const opening = forwarded.length > 0 ? `\n${indent}${forwarder(remainder, indent, unit)}` : '';
  const uniform = replacement(remainder);
  if (!uniform) {
    const goneTraces = gone.map(({ trace }) => trace);
    const liveTraces = live.map(([, { trace }]) => trace);
    const pruned = prune(syntax, body, goneTraces, liveTraces);
    return opening ? [replace({ start: body.start, end: body.start + 1 }, `{${opening}`), ...pruned] : pruned;
  }
  const name = `$${method.facts.parameters[0]?.name}`;
  const unhandled = `throw new \\UnhandledMatchError('Unhandled match case ' . var_export(${name}, true));`;
  const steps: Part[] = isUnmatched(uniform)
    ? [unhandled]
    : printSteps(uniform.steps, { indent, unit, home: method.owner });
  const isOneLine =
    !opening &&
    !syntax.source.slice(body.start, body.end).includes('\n') &&
    !uniform.text.includes('\n') &&
    uniform.steps.every(({ comments }) => comments.length === 0);
  if (isOneLine) return [replace(body, '{ ', ...steps, steps.length > 0 ? ' }' : '}')];
  return [replace(body, `{${opening}`, steps.length > 0 ? `\n${indent}` : '', ...steps, `\n${outer}}`)];
}

/** Makes the magic methods smaller by the names that have left, and deletes those with nothing left to do. */
export function shrink(
  survey: Survey,
  departures: readonly Departure[],
  callsOf: (method: Method) => Call[],
  context: PlanContext,
): Shrinking {
  const { project, group } = survey;
  const editable = group.methods.filter((method) => isReducible(method, context));
  const isCalled = (): boolean => group.methods.some((method) => callsOf(method).length > 0);
  const remainders = editable.flatMap((method) => remainderOf(method, survey, departures, isCalled()) ?? []);
  const rewritten = new Map(
    remainders.flatMap((remainder): [Method, string][] =>
      replacement(remainder) ? [[remainder.method, remainder.uniform?.text ?? '']] : [],
    ),
  );
  const kept = departures.flatMap(({ needs }) => [...needs.kept].map((operation) => `__${operation}`));
  const uncalled = remainders.filter(({ method }) => callsOf(method).length === 0 && !kept.includes(method.facts.key));
  const deleted = findDeletions(uncalled, rewritten, survey, departures);
  for (const method of deleted) rewritten.set(method, '');
  const edits = remainders.flatMap((remainder) => {
    const { method } = remainder;
    return deleted.includes(method)
      ? removeMethod(project, method)
      : inFile(method.file.path, editBody(remainder, project));
  });
  return { edits, rewritten, deleted };
}
