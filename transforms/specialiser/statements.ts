import { replace, type Edit } from '../../src/edit/edit.js';
import type { Method } from '../../src/index/model.js';
import { isThis } from '../../src/index/summary/scope.js';
import type { Expression, If, Node, Return, Span, Statement, StaticVariables, Switch, SwitchCase } from '../../src/php/nodes.js';
import { forEachChild, walk } from '../../src/php/walk.js';
import { blocked } from '../../src/safety/blocker.js';
import { ownMethod } from './calls.js';
import { commentsOn } from './comments.js';
import { hoist, unpack } from './bindings.js';
import { fold } from './expressions.js';
import { copyOf, editsFor, type Binding, type Code, type Frame, type Step } from './frame.js';
import { compare } from './lookups.js';
import { scopeOf } from './members.js';
import { changedBy, findNode, functionName, isThrow, methodNode, syntaxOf } from './syntax.js';
import { isMagic } from './tables.js';
import { literalOf, truthOf } from './values.js';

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
export function enter(caller: Pick<Frame, 'question' | 'trace' | 'stack'>, method: Method, args: Binding[], isVoid: boolean): Step[] | undefined {
  const { question, trace, stack } = caller;
  const node = methodNode(question.project, method);
  const fits = node?.parameters.length === args.length && node.parameters.every(({ variadic, byReference }) => !variadic && !byReference);
  if (!node?.body || !fits || stack.includes(method) || stack.length > DEEPEST_CALL) return undefined;
  const variables = new Map(node.parameters.map(({ name }, position): [string, Binding] => {
    const { value, derived, alias } = args[position] ?? {};
    return [name.text, { value, derived, alias }];
  }));
  if ([...variables].some(([name, { alias }]) => alias && !canRename(node.body as Node, name, alias))) return undefined;
  const syntax = syntaxOf(question.project, method.file.path);
  const frame: Frame = { question, trace, method, scope: scopeOf(method, question.instance), syntax, variables, hoisted: new Map(), isVoid, stack: [...stack, method] };
  trace.methods.add(method);
  const parameters = [...variables].flatMap(([binds, { value, derived }]): Step[] => {
    const literal = derived && !question.inPlace ? literalOf(value) : undefined;
    return literal === undefined ? [] : [{ kind: 'binding', binds, text: `$${binds} = ${literal};`, frame, comments: [] }];
  });
  return [...parameters, ...run(frame, before(node.body.statements, undefined))];
}

/** A closure is copied as it is, so a variable that it captures keeps its name. */
export function canRename(body: Node, name: string, alias: string): boolean {
  const mentions = (root: Node, wanted: string): boolean => !!findNode(root, (node) => node.kind === 'variable' && node.name === wanted);
  return name === alias || (!mentions(body, alias) && !findNode(body, (node) => (node.kind === 'closure' || node.kind === 'arrowFunction') && mentions(node, name)));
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
    const origin = { frame, comments: statement.kind === 'block' ? inherited : [...inherited, ...commentsOn(frame.syntax, statement)] };
    inherited = statement.kind === 'block' ? inherited : [];
    frame.trace.taken.add(statement);
    if (statement.kind === 'block') path = before(statement.statements, path);
    else if (statement.kind === 'return') return [...steps, ...returned(origin, statement)];
    else if (statement.kind === 'expression') steps.push(...evaluated(origin, statement.expression));
    else if (statement.kind === 'static') steps.push({ ...origin, kind: 'copy', copy: { start: statement.start, end: statement.end }, binds: bindStatic(frame, statement) });
    else if (statement.kind === 'break' || statement.kind === 'continue') {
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
      else [inherited, path] = [truth ? origin.comments : [], before(truth ? [statement.then] : statement.else ? [statement.else] : [], path)];
    } else {
      const chosen = statement.kind === 'switch' ? chosenCases(frame, statement) : undefined;
      if (chosen) [inherited, path] = [chosen[0] ? commentsOn(frame.syntax, chosen[0]) : [], before(chosen.flatMap(({ statements }) => statements), { next: path })];
      else steps.push({ ...origin, kind: 'copy', copy: { start: statement.start, end: statement.end, edits: copied(frame, statement) } });
    }
    if (endsAll(steps)) return steps;
  }
  return join ? steps : [...steps, { kind: 'return', frame, comments: [] }];
}

/** A static variable that the method never changes is a constant. */
function bindStatic(frame: Frame, { variables: [only, other] }: StaticVariables): string | undefined {
  const value = only?.default && !other ? fold(frame, only.default).value : undefined;
  if (!only || value === undefined) return undefined;
  const { name } = only.variable;
  const trial = { ...frame, variables: new Map<string, Binding>([[name, { value }]]) };
  const statements = methodNode(frame.question.project, frame.method)?.body?.statements ?? [];
  for (const statement of statements) if (statement.kind !== 'static') forget(trial, statement);
  frame.variables.set(name, trial.variables.get(name) ?? {});
  return name;
}

function branches(frame: Frame, statement: If, rest: Path | undefined): { then: Step[]; else: Step[] } {
  const join: Path = { statement: { kind: 'block', statements: [], start: statement.end, end: statement.end }, next: rest };
  const branch = (body: Statement | undefined): Step[] => run({ ...frame, variables: new Map(frame.variables), hoisted: new Map() }, before(body ? [body] : [], join), join);
  const result = { then: branch(statement.then), else: branch(statement.else) };
  if (!endsAll(result.then)) forget(frame, statement.then);
  if (statement.else && !endsAll(result.else)) forget(frame, statement.else);
  return result;
}

/** The cases from the matching label to the end of the `switch`, which is how PHP falls through. */
function chosenCases(frame: Frame, statement: Switch): SwitchCase[] | undefined {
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

const CHANGES_ARGUMENT = /^(?:preg_match(?:_all)?|settype|parse_str|array_(?:shift|pop|push|unshift|splice|walk)|[uka]*r?sort|shuffle)$/;

/** Drops what is known of the variables that the code may change. */
function forget({ variables, hoisted }: Frame, root: Node): void {
  walk(root, (node) => {
    if (hoisted.has(node as Expression)) return;
    const callee = functionName(node) ?? '';
    const isByValue = (name: string): boolean => !(variables.get(name)?.value instanceof Map) && (callee.startsWith('preg_') || !CHANGES_ARGUMENT.test(callee)) && !!variables.get(name)?.derived;
    const isOpaque = node.kind === 'methodCall' || node.kind === 'staticCall' || CHANGES_ARGUMENT.test(callee) || (node.kind === 'call' && !/^(?:\w*array\w*|is_\w+|count|sizeof|str\w+|key_exists)$/.test(callee));
    const passed = isOpaque && 'args' in node && node.args ? node.args.items.map(({ value }) => value).filter((value) => value.kind === 'variable' && !isByValue(value.name) && (!variables.get(value.name)?.alias || CHANGES_ARGUMENT.test(callee))) : [];
    for (const target of [...changedBy(node), ...passed]) if (target.kind === 'variable') variables.set(target.name, { alias: variables.get(target.name)?.alias });
  });
}

type Origin = Pick<Step, 'frame' | 'comments'>;

function evaluated(origin: Origin, node: Expression): Step[] {
  const { frame } = origin;
  if (node.kind === 'assign' && node.operator === '=' && node.target.kind === 'variable' && !frame.variables.get(node.target.name)?.alias) {
    forget(frame, node.value);
    const right = fold(frame, node.value);
    frame.variables.set(node.target.name, { value: right.value, derived: right.derived });
    return [{ ...origin, kind: 'expression', code: { node, edits: editsFor(node.value, right) }, binds: right.value === undefined ? undefined : node.target.name }];
  }
  const unpacked = unpack(frame, node);
  if (unpacked) return unpacked;
  const inlined = chained(frame, node, true);
  const body = inlined?.at(-1)?.kind === 'return' ? inlined.slice(0, -1) : inlined;
  if (body && !leavesOrAssigns(body)) return body;
  forget(frame, node);
  const code = fold(frame, node);
  return code.value === undefined ? [{ ...origin, kind: 'expression', code }] : [];
}

/** Whether steps would disturb the code after them, if they stood in their caller. */
function leavesOrAssigns(steps: Step[]): boolean {
  const disturbs = (node: Node): boolean => node.kind === 'return' || changedBy(node).some((target) => target.kind === 'variable');
  return steps.some((step) => {
    if (step.kind === 'if') return !!findNode(step.code.node, disturbs) || leavesOrAssigns([...step.then, ...step.else]);
    if (step.kind === 'copy') return !!findNode(step.frame.syntax.nodesAround(step.copy.start).filter(({ start }) => start === step.copy.start), disturbs);
    return step.kind === 'return' || (step.kind === 'expression' && !step.binds && !!findNode(step.code.node, disturbs));
  });
}

/** The steps of another magic method that the expression hands the name to, as `parent::__get($name)` does. */
function chained(frame: Frame, node: Expression, isVoid: boolean): Step[] | undefined {
  const callee = ownMethod(frame, node);
  if (!callee || !isMagic(callee) || !('args' in node) || !node.args) return undefined;
  const args = node.args.items.map(({ value }) => fold(frame, value));
  if (!args[0]?.derived || !args.every(({ value, alias }) => value !== undefined || alias)) return undefined;
  const steps = enter(frame, callee, args, isVoid);
  return frame.question.inPlace ? undefined : steps;
}

function isInert({ node, value }: Code): boolean {
  return value !== undefined || node.kind === 'variable' || isThis(node);
}

function returned(origin: Origin, { value }: Return): Step[] {
  const { frame } = origin;
  if (!value) return [{ ...origin, kind: 'return' }];
  forget(frame, value);
  const code = fold(frame, value);
  const inlined = chained(frame, code.node, frame.isVoid);
  if (inlined) return inlined;
  if (isThrow(code.node) || (code.unmatched && !frame.question.inPlace)) return [{ ...origin, kind: 'expression', code }];
  if (!frame.isVoid) return [{ ...origin, kind: 'return', code }];
  return isInert(code) ? [{ ...origin, kind: 'return' }] : [{ ...origin, kind: 'expression', code }, { kind: 'return', frame, comments: [] }];
}

const STATEMENTS = new Set(['block', 'expression', 'echo', 'unset', 'if', 'while', 'do', 'for', 'foreach', 'switch', 'try', 'return', 'break', 'continue']);

/** The substitutions within a loop or another statement that is kept whole. */
function copied(frame: Frame, root: Statement): Edit[] {
  const { trace, syntax, question } = frame;
  const edits: Edit[] = [];
  const fail = (node: Span, what: string): void => void (trace.failure ??= blocked('method-only', syntax.locate(node.start), `uses ${what}, which cannot move into a hook.`));
  const visit = (node: Node, depth: number): void => {
    if (['goto', 'label', 'html', 'static', 'global', 'function', 'class', 'declare'].includes(node.kind)) return node.kind === 'global' ? undefined : fail(node, `a ${node.kind} statement`);
    if ((node.kind === 'break' || node.kind === 'continue') && node.levels > depth) return fail(node, `a ${node.kind} out of several levels`);
    if (node.kind === 'switch') chosenCases(frame, node);
    if (node.kind === 'switch' || node.kind === 'if') trace.undecided.add(node);
    if (node.kind === 'return' && !question.inPlace && frame.isVoid === !!node.value) {
      const code = node.value && fold(frame, node.value);
      edits.push(!code ? replace(node, 'return null;') : isInert(code) ? replace(node, 'return;') : replace(node, '{ ', copyOf(code), '; return; }'));
    } else if (STATEMENTS.has(node.kind)) forEachChild(node, (child) => visit(child, depth + Number(/^(?:while|do|for|foreach|switch)$/.test(node.kind))));
    else if (node.kind !== 'name') edits.push(...editsFor(node as Expression, fold(frame, node as Expression)));
  };
  forget(frame, root);
  visit(root, 0);
  return edits;
}
