import { inFile, removeLines, replace, type Edit, type FileEdit, type Part } from '../../../src/edit/edit.js';
import { indentAt, isBlank, startsLine } from '../../../src/php/lines.js';
import type { Block, Declared, MethodDeclaration, Span } from '../../../src/php/nodes.js';
import type { Call, Field, Method } from '../../../src/project/model.js';
import type { Project } from '../../../src/query/project.js';
import { printSteps } from '../../specialiser/printing.js';
import { specialise, type Residual } from '../../specialiser/specialise.js';
import { methodNode, syntaxOf, type FileSyntax } from '../../specialiser/syntax.js';
import type { PlanContext } from '../../transform.js';
import { classStyle } from '../properties/declarations.js';
import type { Site } from '../properties/sites.js';
import { behaviourOf } from '../survey/behaviour.js';
import { isReducible } from '../survey/groups.js';
import { isUnmatched } from '../survey/reading.js';
import { OPERATIONS, residualsOf, type Service, type Survey } from '../survey/survey.js';
import { findDeletions } from './deletion.js';
import type { Needs } from './explicit-calls.js';
import { prune } from './pruning.js';

/** A name that has become a property. */
export interface Departure {
  sites: Site[];
  needs: Needs;
}

/** What is left of one magic method. */
export interface Remainder {
  method: Method;
  node: MethodDeclaration;
  /** Its code, specialised in place for each name that can still reach it. */
  live: [service: Service, residual: Residual][];
  /** Its code for all those names, where that is the same. */
  uniform?: Residual;
  gone: Residual[];
  forwarded: string[];
}

export interface Shrinking {
  edits: FileEdit[];
  /** The methods whose old code is all gone, each with the text that takes its place. */
  rewritten: Map<Method, string>;
  deleted: Method[];
}

function departureOf(
  { question: { instance, name } }: Service,
  departures: readonly Departure[],
): Departure | undefined {
  return departures.find(({ sites: [site] }) => site?.name === name && instance.is(site.owner));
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
  const runs = (residual: Residual | undefined): boolean => !!residual?.trace.methods.has(method);
  const isLive = (service: Service): boolean => {
    const departure = departureOf(service, departures);
    if (departure) {
      return OPERATIONS.some((operation) => departure.needs.kept.has(operation) && runs(service[operation]));
    }
    const { field } = behaviourOf(service);
    return isCalled || field?.facts.visibility !== 'public' || isUnsetSomewhere(field, survey.project);
  };
  const gone = services
    .filter((service) => departureOf(service, departures) && !isLive(service))
    .flatMap(residualsOf)
    .filter(runs);
  if (!node?.body || gone.length === 0) return undefined;
  const live = services
    .filter(isLive)
    .map((service): Remainder['live'][number] => [service, specialise(method, { ...service.question, inPlace: true })]);
  const first = live[0]?.[1];
  if (live.some(([, { trace }]) => trace.failure)) return undefined;
  const forwarded = [
    ...new Set(
      departures.filter(({ needs }) => needs.forwarded.has(method)).flatMap(({ sites }) => sites[0]?.name ?? []),
    ),
  ];
  return {
    method,
    node,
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
  const test =
    quoted.length === 1
      ? [`if (${name} === ${quoted.join()}) {`]
      : indent.length + inline.length <= LINE_WIDTH
        ? [inline]
        : tall;
  const action = facts.key === '__get' ? [`return $this->${name};`] : [`$this->${name} = ${value};`, 'return;'];
  return [...test, ...action.map((line) => unit + line), '}'].join(`\n${indent}`);
}

/** Whether the code for the remaining names is worth putting in place of the body. */
function replacement({ uniform, gone }: Remainder): Residual | undefined {
  if (uniform && isUnmatched(uniform) && /^(?:return )?match \(\$\w+\)/.test(uniform.text)) return uniform;
  const keepsMatch = uniform?.steps.some((step) => 'code' in step && step.code?.unmatched);
  const isSmaller =
    uniform &&
    (uniform.trace.decided.size > 0 ||
      uniform.steps.some(
        (step) => step.kind === 'return' && step.code && step.code.node.kind !== 'call' && uniform.trace.lists.size > 0,
      ));
  return isSmaller && !keepsMatch && uniform.trace.undecided.size === 0 && gone.length > 0 ? uniform : undefined;
}

function editBody(remainder: Remainder, project: Project): Edit[] {
  const { method, node, live, gone, forwarded } = remainder;
  const syntax = syntaxOf(project, method.file.path);
  const body = node.body as Block;
  const { unit, indent: memberIndent } = classStyle(project, method.owner);
  const outer = startsLine(syntax.source, node.start) ? indentAt(syntax.source, node.start) : memberIndent;
  const indent = outer + unit;
  const opening = forwarded.length > 0 ? `\n${indent}${forwarder(remainder, indent, unit)}` : '';
  const uniform = replacement(remainder);
  if (!uniform) {
    return [
      ...(opening ? [replace({ start: body.start, end: body.start + 1 }, `{${opening}`)] : []),
      ...prune(
        syntax,
        body,
        gone.map(({ trace }) => trace),
        live.map(([, { trace }]) => trace),
      ),
    ];
  }
  const unhandled = `throw new \\UnhandledMatchError('Unhandled match case ' . var_export($${method.facts.parameters[0]?.name}, true));`;
  const steps: Part[] = isUnmatched(uniform)
    ? [unhandled]
    : printSteps(uniform.steps, { indent, unit, home: method.owner });
  const isOneLine =
    !opening &&
    !syntax.source.slice(body.start, body.end).includes('\n') &&
    !uniform.text.includes('\n') &&
    uniform.steps.every(({ comments }) => comments.length === 0);
  return [
    isOneLine
      ? replace(body, '{ ', ...steps, steps.length > 0 ? ' }' : '}')
      : replace(body, `{${opening}`, steps.length > 0 ? `\n${indent}` : '', ...steps, `\n${outer}}`),
  ];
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
  const remainders = editable.flatMap(
    (method) =>
      remainderOf(
        method,
        survey,
        departures,
        group.methods.some((other) => callsOf(other).length > 0),
      ) ?? [],
  );
  const rewritten = new Map(
    remainders.flatMap((remainder): [Method, string][] =>
      replacement(remainder) ? [[remainder.method, remainder.uniform?.text ?? '']] : [],
    ),
  );
  const deleted = findDeletions(
    remainders.filter(({ method }) => callsOf(method).length === 0),
    rewritten,
    survey,
    departures,
  );
  for (const method of deleted) rewritten.set(method, '');
  const edits = remainders.flatMap((remainder) => {
    const { method, node } = remainder;
    return inFile(
      method.file.path,
      deleted.includes(method)
        ? [removeLines(extentOf(syntaxOf(project, method.file.path), node))]
        : editBody(remainder, project),
    );
  });
  return { edits, rewritten, deleted };
}
