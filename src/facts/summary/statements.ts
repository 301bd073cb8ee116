import type {
  Block,
  Declare,
  Expression,
  ExpressionStatement,
  For,
  Foreach,
  If,
  ListStatement,
  Return,
  Span,
  Statement,
  StaticVariables,
  Switch,
  Try,
  While,
} from '../../php/nodes.js';
import { NULL, UNKNOWN } from '../facts.js';
import { lower, type TypePart, type TypeRef } from '../type-ref.js';
import { markConditionalSetters } from './calls/call-sites.js';
import { markFluentChain } from './calls/fluent-chains.js';
import { summariseClass } from './declarations/classes.js';
import { readDocs } from './declarations/docs.js';
import { summariseFunction } from './declarations/functions.js';
import { assignTo, assignVariable, globalCell } from './expressions/assignments.js';
import { branch, branchOnCase } from './expressions/conditions.js';
import { inspect } from './expressions/strings.js';
import { jumpChannel, receiveFrom, referenceChannel, sendTo, thisAsValue } from './state/channels.js';
import { Names } from './state/names.js';
import { noteCaught, observe } from './state/observations.js';
import { markKeyPresent } from './state/presence.js';
import { evaluate, READ, walkStatement, walkStatements, type Context, type Scope } from './state/scope.js';
import { isThis, literalKey } from './state/shapes.js';
import type { State } from './state/variables.js';

interface Placement {
  /** More statements could stand beside this one, which is not so in `if ($a) b();`. */
  listed: boolean;
  /** The types that `@var` tags in front of it give. */
  documented: Map<string, TypeRef> | undefined;
}

type Walker<Kind> = (scope: Scope, statement: Statement & { kind: Kind }, placement: Placement) => unknown;

const LISTED: Placement = { listed: true, documented: undefined };
const ALONE: Placement = { listed: false, documented: undefined };
const STATEMENT: Context = { access: 'read', position: 'statement' };

const WALKERS = new Map<string, unknown>(
  Object.entries({
    block: (scope, { statements }) => walkStatements(scope, statements),
    expression: walkExpression,
    return: walkReturn,
    echo: walkEcho,
    unset: (scope, { operands }) => operands.forEach((operand) => walkUnset(scope, operand)),
    global: walkGlobal,
    static: walkStatic,
    if: walkIf,
    while: walkWhile,
    do: walkDo,
    for: walkFor,
    foreach: walkForeach,
    switch: walkSwitch,
    try: walkTry,
    break: leave,
    continue: leave,
    label: (scope): void => {
      scope.variables.state.unreachable = false;
      scope.variables.widenAll((name) => scope.recorder.union(UNKNOWN, receiveFrom(scope, jumpChannel(scope, name))));
    },
    namespace: (scope, { name, statements }): void => {
      scope.names = new Names(name);
      walkStatements(scope, statements);
    },
    use: ({ names }, statement) => names.import(statement),
    declare: walkDeclare,
    const: (scope, { declarators }) =>
      declarators.forEach(({ name, value }) => sendTo(scope, `const ${name.text}`, evaluate(scope, value))),
    class: summariseClass,
    function: (scope, statement) => summariseFunction({ ...scope, class: undefined, templates: [] }, statement),
    goto: (scope): void => {
      for (const name of scope.variables.names()) sendTo(scope, jumpChannel(scope, name), scope.variables.get(name));
    },
    html: undefined,
    halt: undefined,
  } satisfies { [Kind in Statement['kind']]: Walker<Kind> | undefined }),
);

export function walkByKind(scope: Scope, statement: Statement, listed: boolean): void {
  const docs = 'docs' in statement ? statement.docs : undefined;
  const documented = docs && inlineTypes(scope, docs);
  let placement = listed ? LISTED : ALONE;
  if (documented) {
    applyInlineTypes(scope, documented);
    placement = { listed, documented };
  }
  const walker = WALKERS.get(statement.kind) as Walker<string> | undefined;
  walker?.(scope, statement, placement);
}

function walkEcho(scope: Scope, { operands, start }: ListStatement): void {
  const values = operands.map((operand) => evaluate(scope, operand));
  inspect(scope, values, start);
}

function walkExpression(scope: Scope, statement: ExpressionStatement, { listed, documented }: Placement): void {
  const { expression } = statement;
  const firstEffect = scope.recorder.effects.length;
  evaluate(scope, expression, STATEMENT);
  markConditionalSetters(scope.recorder, expression);
  if (expression.kind === 'methodCall' && expression.name.kind === 'identifier') {
    for (const rule of scope.vocabulary.rulesFor(lower(expression.name.text))) rule.statement?.(scope, expression);
  }
  if (listed) markFluentChain(scope, statement, firstEffect);
  if (documented && expression.kind === 'assign' && expression.target.kind === 'variable') {
    applyInlineTypes(scope, documented, expression.target.name);
  }
}

function walkReturn(scope: Scope, statement: Return, { listed }: Placement): void {
  const firstEffect = scope.recorder.effects.length;
  const { byReference, key } = scope.function;
  const context: Context = byReference
    ? { access: 'reference', value: receiveFrom(scope, referenceChannel(key)) }
    : READ;
  const { value } = statement;
  // What becomes of a returned `$this` is the caller's affair, so it does not escape here.
  if (value && isThis(value)) scope.returned.push(thisAsValue(scope));
  else scope.returned.push(value ? evaluate(scope, value, context) : NULL);
  if (listed) markFluentChain(scope, statement, firstEffect);
  leave(scope);
}

function leave({ variables }: Scope): void {
  variables.state.unreachable = true;
}

function walkUnset(scope: Scope, operand: Expression): void {
  const { recorder, variables } = scope;
  evaluate(scope, operand, { access: 'unset' });
  if (operand.kind !== 'offset' || operand.base.kind !== 'variable' || !literalKey(operand.offset)) return;
  const { name } = operand.base;
  if (name !== 'this') {
    variables.narrow(name, recorder.keyed(['union', variables.get(name)], [literalKey(operand.offset)]));
  }
}

function walkGlobal(scope: Scope, { operands }: ListStatement): void {
  const { recorder, variables } = scope;
  for (const operand of operands) {
    if (operand.kind !== 'variable') variables.widenAll(() => UNKNOWN);
    else {
      const value = globalCell(scope, operand.name);
      const type = scope.globalTypes?.get(operand.name);
      variables.bind(operand.name, type ? recorder.cell(recorder.add(['documented', value, type])) : value);
      scope.globals ??= new Set();
      scope.globals.add(operand.name);
    }
  }
}

function walkStatic(scope: Scope, { variables }: StaticVariables): void {
  scope.function.hasStaticVariables = true;
  for (const { variable, default: initial } of variables) {
    const cell = scope.recorder.cell(initial ? evaluate(scope, initial) : NULL);
    scope.variables.bind(variable.name, cell);
    scope.recorder.facts.globals.push(['escaped', 'static', cell]);
  }
}

function walkWhile(scope: Scope, { condition, body }: While): void {
  scope.variables.repeat(() => {
    [scope.variables.state] = branch(scope, condition);
    walkStatement(scope, body);
  });
}

function walkDo(scope: Scope, { condition, body }: While): void {
  const { variables } = scope;
  variables.repeat(() => {
    variables.state = variables.anyExitOf(() => walkStatement(scope, body));
    evaluate(scope, condition);
  });
}

function walkFor(scope: Scope, { init, conditions, steps, body }: For): void {
  const { variables } = scope;
  for (const expression of init) evaluate(scope, expression);
  variables.repeat(() => {
    for (const condition of conditions.slice(0, -1)) evaluate(scope, condition);
    const last = conditions.at(-1);
    if (last) [variables.state] = branch(scope, last);
    variables.state = variables.anyExitOf(() => walkStatement(scope, body));
    for (const step of steps) evaluate(scope, step);
  });
}

function walkDeclare(scope: Scope, { directives, body }: Declare): void {
  const { recorder } = scope;
  if (directives.some(({ name, value }) => /^strict_types$/i.test(name.text) && recorder.text(value) === '1')) {
    recorder.facts.strictTypes = true;
  }
  if (body) walkStatement(scope, body);
}

function inlineTypes(scope: Scope, docs: Span[]): Map<string, TypeRef> {
  const own = scope.class?.facts.name;
  const resolved = (part: TypePart): TypePart => (own && (part === 'self' || part === 'static') ? `\\${own}` : part);
  const tags = docs.flatMap((doc) => [...readDocs(scope, doc).variables]);
  return new Map(tags.map(([name, type]) => [name, type.map(resolved)]));
}

/** Applies `@var` tags: those with a name, or the one for the variable that the statement assigns. */
function applyInlineTypes({ recorder, variables }: Scope, types: Map<string, TypeRef>, assigned?: string): void {
  for (const [written, type] of types) {
    const name = written || assigned;
    if (name && name !== 'this' && (assigned ?? name) === name) {
      variables.state.values.set(name, recorder.add(['documented', variables.get(name), type]));
    }
  }
}

function walkIf(scope: Scope, statement: If): void {
  const { variables } = scope;
  const ends: State[] = [];
  let rest: Statement | undefined = statement;
  for (; rest?.kind === 'if'; rest = rest.else) {
    const [passed, failed] = branch(scope, rest.condition);
    variables.state = passed;
    walkStatement(scope, rest.then);
    ends.push(variables.state);
    variables.state = failed;
  }
  if (rest) walkStatement(scope, rest);
  variables.state = variables.merge([...ends, variables.state]);
}

function walkForeach(scope: Scope, statement: Foreach, { documented }: Placement): void {
  const { recorder, variables } = scope;
  const { value: target } = statement;
  const byReference =
    statement.byReference || (target.kind === 'array' && target.items.some((item) => item?.byReference));
  const written = recorder.cell();
  const context: Context = byReference ? { access: 'indirect-write', value: recorder.array(written) } : READ;
  const subject = evaluate(scope, statement.subject, context);
  observe(scope, 'foreach', subject, 'foreach', statement.start);
  if (statement.byReference) observe(scope, 'foreach-reference', subject, 'foreach by reference', statement.start);
  variables.repeat(() => {
    if (statement.key) assignTo(scope, statement.key, recorder.add(['key', subject]));
    if (statement.key) markKeyPresent(scope, statement.subject, statement.key);
    if (byReference && target.kind === 'variable') {
      variables.bind(target.name, written);
      assignVariable(scope, target.name, recorder.element(subject));
    } else {
      if (byReference) recorder.extend(written, UNKNOWN);
      assignTo(scope, target, recorder.element(subject), undefined, written);
    }
    if (documented && target.kind === 'variable') applyInlineTypes(scope, documented, target.name);
    walkStatement(scope, statement.body);
  });
}

function walkSwitch(scope: Scope, { subject, cases }: Switch): void {
  const { variables } = scope;
  evaluate(scope, subject);
  const last = cases.at(-1)?.statements.at(-1);
  let breaks = false;
  variables.state = variables.anyExitOf(() => {
    let untested = variables.state;
    let fallen: State[] = [];
    for (const { test, statements } of cases) {
      variables.state = untested;
      // `default` is taken when no case is, and those before it have ruled out their types.
      const [entered, rest] = test ? branchOnCase(scope, subject, test) : [variables.fork(), untested];
      untested = rest;
      variables.state = variables.merge([entered, ...fallen]);
      walkStatements(scope, statements);
      fallen = [variables.state];
      breaks ||= statements.some((statement) => statement.kind !== 'return' && statement.kind !== 'expression');
    }
  });
  if (!breaks && last?.kind === 'return' && cases.some(({ test }) => !test)) variables.state.unreachable = true;
}

function walkTry(scope: Scope, statement: Try): void {
  const { recorder, variables } = scope;
  const ends: State[] = [];
  scope.tryDepth++;
  const anywhere = variables.anyExitOf(() => {
    const thrown = variables.anyExitOf(() => walkStatement(scope, statement.body));
    ends.push(variables.state);
    for (const { types, variable, body } of statement.catches) {
      variables.state = variables.fork(thrown);
      const classes = types.map(({ text }) => scope.names.class(text));
      const isCaught = !rethrows(body) && classes.some((name) => noteCaught(scope, name));
      if (isCaught && variable && readsError(recorder.text(body), variable.name)) scope.function.readsErrors = true;
      if (!rethrows(body)) noteNarrowCatch(scope, classes, statement);
      const type = classes.map((name) => `\\${name}`);
      if (variable) assignVariable(scope, variable.name, recorder.add(['is', receiveFrom(scope, 'thrown'), type]));
      walkStatement(scope, body);
      ends.push(variables.state);
    }
  });
  scope.tryDepth--;
  const after = variables.merge(ends);
  variables.state = statement.finally ? anywhere : after;
  if (!statement.finally) return;
  walkStatement(scope, statement.finally);
  variables.state.unreachable ||= after.unreachable;
}

/** A catch that takes one kind of failure and lets the other pass can tell a call from a read. */
function noteNarrowCatch({ function: facts, names }: Scope, classes: string[], { catches }: Try): void {
  const all = catches.flatMap(({ types }) => types.map(({ text }) => names.class(text)));
  if (classes.includes('TypeError')) facts.catchesTypeErrors = true;
  const isWarningCaught =
    classes.includes('ErrorException') || (classes.includes('Exception') && !all.includes('Throwable'));
  if (isWarningCaught || (classes.includes('Error') && !all.includes('Throwable'))) facts.catchesWarnings = true;
}

function rethrows({ statements }: Block): boolean {
  const last = statements.at(-1);
  if (last?.kind !== 'expression' || last.expression.kind !== 'construct') return false;
  return last.expression.keyword === 'throw' && last.expression.operands[0]?.kind === 'variable';
}

function readsError(body: string, variable: string): boolean {
  return body.replace(/get_class\(\$\w+\)|\$\w+(?:::class| instanceof)/g, '').includes(`$${variable}`);
}
