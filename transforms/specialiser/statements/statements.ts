import type { If, Node, Span, Statement, Switch, SwitchCase } from '../../../src/php/nodes.js';
import type { Method } from '../../../src/project/model.js';
import { fold } from '../expressions/expressions.js';
import { compare } from '../expressions/lookups.js';
import { scopeOf } from '../expressions/members.js';
import type { Binding, Frame, Step } from '../frame.js';
import { findNode, isThrow, methodNode, syntaxOf } from '../syntax.js';
import { literalOf, truthOf } from '../values.js';
import { bindStatic, forget, hoist } from './bindings.js';
import { commentsOn } from './comments.js';
import { evaluated, returned } from './effects.js';
import { copied } from './kept-statements.js';

/** What is still to run. An item without a statement is the end of a `switch`, where `break` goes. */
interface Path {
  statement?: Statement;
  next: Path | undefined;
}

function before(statements: readonly Statement[], next: Path | undefined): Path | undefined {
  return statements.reduceRight((rest: Path | undefined, statement) => ({ statement, next: rest }), next);
}

const DEEPEST_CALL = 8;

/** Specialises a method for its arguments. The steps end in a `return` or `throw` on every path. */
export function enter(
  caller: Pick<Frame, 'question' | 'trace' | 'stack'>,
  method: Method,
  args: Binding[],
  isVoid: boolean,
): Step[] | undefined {
  const { question, trace, stack } = caller;
  const node = methodNode(question.project, method);
  const fits =
    node?.parameters.length === args.length &&
    node.parameters.every(({ variadic, byReference }) => !variadic && !byReference);
  if (!node?.body || !fits || stack.includes(method) || stack.length > DEEPEST_CALL) return undefined;
  const variables = new Map(
    node.parameters.map(({ name }, position): [string, Binding] => {
      const { value, derived, alias } = args[position] ?? {};
      return [name.text, { value, derived, alias }];
    }),
  );
  if ([...variables].some(([name, { alias }]) => alias && !canRename(node.body as Node, name, alias))) return undefined;
  const syntax = syntaxOf(question.project, method.file.path);
  const frame: Frame = {
    question,
    trace,
    method,
    scope: scopeOf(method, question.instance),
    syntax,
    variables,
    hoisted: new Map(),
    isVoid,
    stack: [...stack, method],
  };
  trace.methods.add(method);
  const parameters = [...variables].flatMap(([binds, { value, derived }]): Step[] => {
    const literal = derived && !question.inPlace ? literalOf(value) : undefined;
    return literal === undefined
      ? []
      : [{ kind: 'binding', binds, text: `$${binds} = ${literal};`, frame, comments: [] }];
  });
  return [...parameters, ...run(frame, before(node.body.statements, undefined))];
}

/** A closure is copied as it is, so a variable that it captures keeps its name. */
export function canRename(body: Node, name: string, alias: string): boolean {
  const mentions = (root: Node, wanted: string): boolean =>
    !!findNode(root, (node) => node.kind === 'variable' && node.name === wanted);
  return (
    name === alias ||
    (!mentions(body, alias) &&
      !findNode(body, (node) => (node.kind === 'closure' || node.kind === 'arrowFunction') && mentions(node, name)))
  );
}

function endsAll(steps: readonly Step[]): boolean {
  const last = steps.at(-1);
  if (last?.kind === 'if') return endsAll(last.then) && endsAll(last.else);
  return last?.kind === 'return' || (last?.kind === 'expression' && (isThrow(last.code.node) || !!last.code.unmatched));
}

/** Runs the path up to `join`, where the branches of an undecided `if` meet again. */
function run(frame: Frame, start: Path | undefined, join?: Path): Step[] {
  const steps: Step[] = [];
  let inherited: Span[] = [];
  for (let path = start; path && path !== join;) {
    const { statement } = path;
    path = path.next;
    if (!statement) continue;
    const origin = {
      frame,
      comments: statement.kind === 'block' ? inherited : [...inherited, ...commentsOn(frame.syntax, statement)],
    };
    inherited = statement.kind === 'block' ? inherited : [];
    frame.trace.taken.add(statement);
    if (statement.kind === 'block') path = before(statement.statements, path);
    else if (statement.kind === 'return') return [...steps, ...returned(origin, statement)];
    else if (statement.kind === 'expression') steps.push(...evaluated(origin, statement.expression));
    else if (statement.kind === 'static') {
      steps.push({
        ...origin,
        kind: 'copy',
        copy: { start: statement.start, end: statement.end },
        binds: bindStatic(frame, statement),
      });
    } else if (statement.kind === 'break' || statement.kind === 'continue') {
      // The code after the `switch` is repeated in the branch that leaves it.
      for (let levels = statement.levels; path && levels > 0; path = path.next) if (!path.statement) levels--;
      return [...steps, ...run(frame, path)];
    } else if (statement.kind === 'if') {
      steps.push(...hoist(frame, statement.condition));
      forget(frame, statement.condition);
      const code = fold(frame, statement.condition, true);
      const truth = truthOf(code.value);
      frame.trace[truth === undefined ? 'undecided' : 'decided'].add(statement);
      if (truth === undefined) steps.push({ ...origin, kind: 'if', code, ...branches(frame, statement, path) });
      else {
        [inherited, path] = [
          truth ? origin.comments : [],
          before(truth ? [statement.then] : statement.else ? [statement.else] : [], path),
        ];
      }
    } else {
      const chosen = statement.kind === 'switch' ? chosenCases(frame, statement) : undefined;
      if (chosen) {
        [inherited, path] = [
          chosen[0] ? commentsOn(frame.syntax, chosen[0]) : [],
          before(
            chosen.flatMap(({ statements }) => statements),
            { next: path },
          ),
        ];
      } else {
        steps.push({
          ...origin,
          kind: 'copy',
          copy: { start: statement.start, end: statement.end, edits: copied(frame, statement) },
        });
      }
    }
    if (endsAll(steps)) return steps;
  }
  return join ? steps : [...steps, { kind: 'return', frame, comments: [] }];
}

function branches(frame: Frame, statement: If, rest: Path | undefined): { then: Step[]; else: Step[] } {
  const join: Path = {
    statement: { kind: 'block', statements: [], start: statement.end, end: statement.end },
    next: rest,
  };
  const branch = (body: Statement | undefined): Step[] =>
    run({ ...frame, variables: new Map(frame.variables), hoisted: new Map() }, before(body ? [body] : [], join), join);
  const result = { then: branch(statement.then), else: branch(statement.else) };
  if (!endsAll(result.then)) forget(frame, statement.then);
  if (statement.else && !endsAll(result.else)) forget(frame, statement.else);
  return result;
}

/** The cases from the matching label to the end of the `switch`, which is how PHP falls through. */
export function chosenCases(frame: Frame, statement: Switch): SwitchCase[] | undefined {
  const { trace } = frame;
  const subject = fold(frame, statement.subject);
  const answers = statement.cases.map(({ test }) => (test ? compare(frame, subject, fold(frame, test), false) : false));
  const first = answers.findIndex((answer) => answer !== false);
  const isDecided = subject.value !== undefined && (first < 0 || answers[first]);
  trace[isDecided ? 'decided' : 'undecided'].add(statement);
  if (!isDecided) return undefined;
  const start = first < 0 ? statement.cases.findIndex(({ test }) => !test) : first;
  trace.taken.add(statement.cases[start] ?? statement);
  return start < 0 ? [] : statement.cases.slice(start);
}
