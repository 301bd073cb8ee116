import type { Block, Expression, If, Return, Span, Statement, Switch } from '../../../php/nodes.js';
import { findNode } from '../../../php/walk.js';
import { fold } from '../expressions/operands.js';
import type { Frame, Origin, Step } from '../frame.js';
import { changedBy, isThrow, methodNode } from '../syntax.js';
import { truthOf } from '../values.js';
import { assignedVariable, bindStatic, forget } from './bindings.js';
import { commentsOn } from './comments.js';
import { evaluated, returned } from './effects.js';
import { hoist } from './hoisting.js';
import { copied } from './kept-statements.js';
import { chosenCases } from './switches.js';

/** What is still to run. An item without a statement is the end of a `switch`, where `break` goes. */
interface Path {
  statement?: Statement;
  next: Path | undefined;
}

function before(statements: readonly Statement[], next: Path | undefined): Path | undefined {
  return statements.reduceRight((rest: Path | undefined, statement) => ({ statement, next: rest }), next);
}

function endsAll(steps: readonly Step[]): boolean {
  const last = steps.at(-1);
  if (last?.kind === 'if') return endsAll(last.then) && endsAll(last.else);
  if (last?.kind === 'expression') return isThrow(last.code.node) || !!last.code.unmatched;
  return last?.kind === 'return';
}

/** Where `break` leads: past the ends of that many `switch` statements. */
function afterBreak(start: Path | undefined, levels: number): Path | undefined {
  let path = start;
  for (let left = levels; path && left > 0; path = path.next) {
    if (!path.statement) left--;
  }
  return path;
}

/** What one statement leaves behind, and how to go on. */
interface Progress {
  steps: Step[];
  next: Path | undefined;
  /** The comments of code that has gone, which move to the next statement. */
  comments?: Span[];
}

export function runBody(frame: Frame, body: Block): Step[] {
  return run(frame, before(body.statements, undefined));
}

/** Runs the path up to `join`, where the branches of an undecided `if` meet again. */
function run(frame: Frame, start: Path | undefined, join?: Path): Step[] {
  const steps: Step[] = [];
  let inherited: Span[] = [];
  let path = start;
  while (path && path !== join) {
    const { statement } = path;
    path = path.next;
    if (!statement) continue;
    const own = statement.kind === 'block' ? [] : commentsOn(frame.syntax, statement);
    const origin = { frame, comments: [...inherited, ...own] };
    frame.trace.taken.add(statement);
    if (statement.kind === 'return') {
      const value = passedOn(steps.at(-1), statement);
      return [...(value ? steps.slice(0, -1) : steps), ...returned(origin, value ?? statement.value)];
    }
    if (statement.kind === 'break' || statement.kind === 'continue') {
      // The code after the `switch` is repeated in the branch that leaves it.
      return [...steps, ...run(frame, afterBreak(path, statement.levels))];
    }
    const progress = runStatement(origin, statement, path);
    steps.push(...progress.steps);
    if (endsAll(steps)) return steps;
    path = progress.next;
    inherited = progress.comments ?? [];
  }
  return join ? steps : [...steps, { kind: 'return', frame, comments: [] }];
}

/** The call in `$result = parent::__get($name); return $result;`, once the code between the two has gone. */
function passedOn(step: Step | undefined, { value }: Return): Expression | undefined {
  const node = step?.kind === 'expression' && step.comments.length === 0 ? step.code.node : undefined;
  if (!step || node?.kind !== 'assign' || value?.kind !== 'variable') return undefined;
  const isLocal = !findNode(methodNode(step.frame.question.project, step.frame.method) ?? [], (other) =>
    other === node
      ? false
      : changedBy(other).some((target) => target.kind === 'variable' && target.name === value.name),
  );
  return isLocal && assignedVariable(step.frame, node) === value.name && node.value.kind === 'staticCall'
    ? node.value
    : undefined;
}

function runStatement(origin: Origin, statement: Statement, next: Path | undefined): Progress {
  switch (statement.kind) {
    case 'block':
      return { steps: [], next: before(statement.statements, next), comments: origin.comments };
    case 'expression':
      return { steps: evaluated(origin, statement.expression), next };
    case 'static': {
      const copy = { start: statement.start, end: statement.end };
      return { steps: [{ ...origin, kind: 'copy', copy, binds: bindStatic(origin.frame, statement) }], next };
    }
    case 'if':
      return runIf(origin, statement, next);
    case 'switch':
      return runSwitch(origin, statement, next);
    default:
      return keepWhole(origin, statement, next);
  }
}

function keepWhole(origin: Origin, statement: Statement, next: Path | undefined): Progress {
  const copy = { start: statement.start, end: statement.end, edits: copied(origin.frame, statement) };
  return { steps: [{ ...origin, kind: 'copy', copy }], next };
}

function runSwitch(origin: Origin, statement: Switch, next: Path | undefined): Progress {
  const chosen = chosenCases(origin.frame, statement);
  if (!chosen) return keepWhole(origin, statement, next);
  const [label] = chosen;
  const comments = label && commentsOn(origin.frame.syntax, label);
  const body = chosen.flatMap(({ statements }) => statements);
  return { steps: [], next: before(body, { next }), comments };
}

function runIf(origin: Origin, statement: If, next: Path | undefined): Progress {
  const { frame, comments } = origin;
  const steps = hoist(frame, statement.condition);
  forget(frame, statement.condition);
  const code = fold(frame, statement.condition, true);
  const truth = truthOf(code.value);
  if (truth === undefined) {
    frame.trace.undecided.add(statement);
    const taken = branches(frame, statement, next);
    steps.push({ frame, comments, kind: 'if', code, then: taken.then, else: taken.else });
    return { steps, next };
  }
  frame.trace.decided.add(statement);
  if (truth) return { steps, next: { statement: statement.then, next }, comments };
  return { steps, next: statement.else ? { statement: statement.else, next } : next };
}

function branches(frame: Frame, statement: If, rest: Path | undefined): { then: Step[]; else: Step[] } {
  const join: Path = {
    statement: { kind: 'block', statements: [], start: statement.end, end: statement.end },
    next: rest,
  };
  const branch = (body: Statement | undefined): Step[] => {
    const forked: Frame = { ...frame, variables: new Map(frame.variables), hoisted: new Map() };
    return run(forked, body ? { statement: body, next: join } : join, join);
  };
  const result = { then: branch(statement.then), else: branch(statement.else) };
  if (!endsAll(result.then)) forget(frame, statement.then);
  if (statement.else && !endsAll(result.else)) forget(frame, statement.else);
  return result;
}
