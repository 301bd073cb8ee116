import type { Foreach, If, Span, Statement, Switch, Try } from '../../php/nodes.js';
import { NULL, UNKNOWN } from '../facts.js';
import type { TypeRef } from '../type-ref.js';
import { assignTo, assignVariable } from './assignments.js';
import { summariseClass } from './classes.js';
import { branch } from './conditions.js';
import { readDocs } from './docs.js';
import { evaluate, inspect } from './expressions.js';
import { markFluentChain } from './fluent-chains.js';
import { summariseFunction } from './functions.js';
import { Names } from './names.js';
import { isConstant, noteCaught, observe, READ, type Scope } from './scope.js';
import type { State } from './variables.js';

export function walkStatements(scope: Scope, statements: Statement[]): void {
  for (const statement of statements) walkStatement(scope, statement, true);
}

/** `listed` says that more statements could stand beside this one, which is not so in `if ($a) b();`. */
function walkStatement(scope: Scope, statement: Statement, listed = false): void {
  const { recorder, variables } = scope;
  const documented = 'docs' in statement && statement.docs ? inlineTypes(scope, statement.docs) : undefined;
  if (documented) applyInlineTypes(scope, documented);
  switch (statement.kind) {
    case 'block': return walkStatements(scope, statement.statements);
    case 'expression': {
      const { expression } = statement;
      const firstEffect = recorder.effects.length;
      evaluate(scope, expression, { access: 'read', position: 'statement' });
      if (listed) markFluentChain(scope, statement, firstEffect);
      if (documented && expression.kind === 'assign' && expression.target.kind === 'variable') applyInlineTypes(scope, documented, expression.target.name);
      return;
    }
    case 'return': {
      const firstEffect = recorder.effects.length;
      const context = scope.function.byReference ? { access: 'reference' as const } : READ;
      scope.returned.push(statement.value ? evaluate(scope, statement.value, context) : NULL);
      if (listed) markFluentChain(scope, statement, firstEffect);
      variables.state.unreachable = true;
      return;
    }
    case 'echo': return inspect(scope, statement.operands.map((operand) => evaluate(scope, operand)), statement.start);
    case 'unset': return statement.operands.forEach((operand) => evaluate(scope, operand, { access: 'unset' }));
    case 'global':
      for (const operand of statement.operands) {
        if (operand.kind !== 'variable') variables.widenAll(() => UNKNOWN);
        else {
          const [value, type] = [globalCell(scope, operand.name), scope.globalTypes?.get(operand.name)];
          variables.bind(operand.name, type ? recorder.cell(recorder.add(['documented', value, type])) : value);
          (scope.globals ??= new Set()).add(operand.name);
        }
      }
      return;
    case 'static':
      for (const { variable, default: initial } of statement.variables) variables.bind(variable.name, recorder.cell(initial ? evaluate(scope, initial) : NULL));
      return;
    case 'if': return walkIf(scope, statement);
    case 'while':
      return variables.repeat(() => {
        [variables.state] = branch(scope, statement.condition);
        walkStatement(scope, statement.body);
      });
    case 'do':
      return variables.repeat(() => {
        variables.state = variables.anyExitOf(() => walkStatement(scope, statement.body));
        evaluate(scope, statement.condition);
      });
    case 'for':
      for (const expression of statement.init) evaluate(scope, expression);
      return variables.repeat(() => {
        for (const condition of statement.conditions.slice(0, -1)) evaluate(scope, condition);
        const last = statement.conditions.at(-1);
        if (last) [variables.state] = branch(scope, last);
        variables.state = variables.anyExitOf(() => walkStatement(scope, statement.body));
        for (const step of statement.steps) evaluate(scope, step);
      });
    case 'foreach': return walkForeach(scope, statement, documented);
    case 'switch': return walkSwitch(scope, statement);
    case 'try': return walkTry(scope, statement);
    case 'break': case 'continue':
      variables.state.unreachable = true;
      return;
    case 'label':
      variables.state.unreachable = false;
      return variables.widenAll(() => UNKNOWN);
    case 'namespace':
      scope.names = new Names(statement.name);
      return walkStatements(scope, statement.statements);
    case 'use': return scope.names.import(statement);
    case 'declare':
      if (statement.directives.some(({ name, value }) => /^strict_types$/i.test(name.text) && recorder.text(value) === '1')) recorder.facts.strictTypes = true;
      if (statement.body) walkStatement(scope, statement.body);
      return;
    case 'const': return statement.declarators.forEach(({ value }) => evaluate(scope, value));
    case 'class': return void summariseClass(scope, statement);
    case 'function': return void summariseFunction({ recorder, names: scope.names, templates: [] }, statement);
    case 'goto': case 'html': case 'halt':
  }
}

export function globalCell({ recorder }: Scope, name: string): number {
  recorder.facts.globals.push(['named', name, UNKNOWN]);
  return recorder.cell(recorder.add(['sharedVariable', name]));
}

function inlineTypes(scope: Scope, docs: Span[]): Map<string, TypeRef> {
  return new Map(docs.flatMap((doc) => [...readDocs(scope.recorder, scope.names, doc, scope.templates).variables]));
}

/** Applies `@var` tags: those with a name, or the one for the variable that the statement assigns. */
function applyInlineTypes({ recorder, variables }: Scope, types: Map<string, TypeRef>, assigned?: string): void {
  for (const [written, type] of types) {
    const name = written || assigned;
    if (name && name !== 'this' && (assigned ?? name) === name) variables.state.values.set(name, recorder.add(['documented', variables.get(name), type]));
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

function walkForeach(scope: Scope, statement: Foreach, documented?: Map<string, TypeRef>): void {
  const { recorder, variables } = scope;
  const { value: target } = statement;
  const byReference = statement.byReference || (target.kind === 'array' && target.items.some((item) => item?.byReference));
  const written = recorder.cell();
  const subject = evaluate(scope, statement.subject, byReference ? { access: 'indirect-write', value: recorder.array(written) } : READ);
  observe(scope, 'foreach', subject, 'foreach', statement.start);
  variables.repeat(() => {
    if (statement.key) assignTo(scope, statement.key, recorder.add(['key', subject]));
    if (byReference && target.kind === 'variable') {
      variables.bind(target.name, written);
      assignVariable(scope, target.name, recorder.element(subject));
    } else {
      if (byReference) recorder.extend(written, UNKNOWN);
      assignTo(scope, target, recorder.element(subject));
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
      let entered: State;
      if (test && isConstant(subject, 'true')) [entered, untested] = branch(scope, test);
      else {
        if (test) evaluate(scope, test);
        untested = variables.state;
        entered = variables.fork();
      }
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
      const last = body.statements.at(-1);
      const rethrows = last?.kind === 'expression' && last.expression.kind === 'construct' && last.expression.keyword === 'throw' && last.expression.operands[0]?.kind === 'variable';
      const isCaught = !rethrows && classes.some((name) => noteCaught(scope, name));
      if (isCaught && variable && readsError(recorder.text(body), variable.name)) scope.function.readsErrors = true;
      if (variable) assignVariable(scope, variable.name, recorder.add(['type', classes.map((name) => `\\${name}`)]));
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

function readsError(body: string, variable: string): boolean {
  return body.replace(/get_class\(\$\w+\)|\$\w+(?:::class| instanceof)/g, '').includes(`$${variable}`);
}
