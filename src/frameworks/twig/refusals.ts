import { exactly } from '../../base/word-tables.js';
import type { MethodReader, Scope } from '../../facts/summary/state/scope.js';
import { unwrapped } from '../../facts/summary/state/shapes.js';
import { lower } from '../../facts/type-ref.js';
import type { Expression, MethodDeclaration, Node, Statement } from '../../php/nodes.js';
import { findNode, walk } from '../../php/walk.js';
import type { ClassInfo, Method } from '../../project/model.js';
import { settingsOf } from '../../query/literals.js';

/**
 * When a sandbox policy's check may throw. The conditions around each `throw` become a pattern of lookaheads, for the
 * text ` Class Parent |name in lower case|name as written`.
 */

const CHECKS = exactly('checkmethodallowed checkpropertyallowed');
const HARMLESS = exactly('strtolower str_contains str_starts_with str_ends_with in_array');
const WRITERS = /^(?:assign|update|foreach|try|global|static|unset|closure)$/;
const ALWAYS = '';
const NEVER = '(?!)';
const LOWER_CASE = String.raw`[^|]*\|`;
const AS_WRITTEN = String.raw`.*\|`;

function escaped(text: string): string {
  return text.replace(/\W/g, '\\$&');
}

function functionCalled(node: Node): string {
  return node.kind === 'call' && node.callee.kind === 'name' ? lower(node.callee.text).replace(/^\\/, '') : '';
}

class Refusals {
  readonly patterns: string[] = [];
  /** The variables that hold the name, each with the way to its spelling in the text. */
  private readonly spellings = new Map<string, string>();
  private readonly object: string | undefined;

  constructor(
    private readonly scope: Scope,
    private readonly method: MethodDeclaration,
  ) {
    const [object, name] = method.parameters.map((parameter) => parameter.name.text);
    this.object = this.assignmentsTo(object) === 0 ? object : undefined;
    if (name && this.assignmentsTo(name) === 0) this.spellings.set(name, AS_WRITTEN);
  }

  read(statement: Statement, around: string): void {
    if (statement.kind === 'block') {
      for (const inner of statement.statements) this.read(inner, around);
    } else if (statement.kind === 'if') {
      if (this.mayThrow(statement.condition)) this.patterns.push(around);
      this.read(statement.then, around + this.mayBe(true, statement.condition));
      if (statement.else) this.read(statement.else, around + this.mayBe(false, statement.condition));
    } else {
      if (this.mayThrow(statement)) this.patterns.push(around);
      if (around === ALWAYS && statement.kind === 'expression') this.bind(statement.expression);
    }
  }

  private assignmentsTo(name: string | undefined): number {
    const isVariable = (node: Node): boolean => node.kind === 'variable' && node.name === name;
    let count = 0;
    walk(this.method, (node) => {
      const written = node.kind === 'assign' && node.operator !== '=&' ? node.target : node;
      if (WRITERS.test(node.kind) && findNode(written, isVariable)) count++;
    });
    return count;
  }

  private bind(node: Expression): void {
    if (node.kind !== 'assign' || node.target.kind !== 'variable' || this.assignmentsTo(node.target.name) !== 1) return;
    const spelling = this.spellingOf(node.value);
    if (spelling) this.spellings.set(node.target.name, spelling);
  }

  /** A check that is handed on to another policy is judged there. */
  private mayThrow(root: Node): boolean {
    const isHandedOn = (node: Node): boolean =>
      node.kind === 'methodCall' &&
      node.name.kind === 'identifier' &&
      lower(node.name.text) === lower(this.method.name.text);
    const throws = (node: Node): boolean =>
      /^(?:construct|new|staticCall|methodCall|match)$/.test(node.kind)
        ? !isHandedOn(node)
        : node.kind === 'call' && !HARMLESS.test(functionCalled(node));
    return findNode(root, throws) !== undefined;
  }

  private spellingOf(node: Expression | undefined): string | undefined {
    if (node?.kind === 'variable') return this.spellings.get(node.name);
    return node?.kind === 'call' && functionCalled(node) === 'strtolower' && this.spellingOf(node.args.items[0]?.value)
      ? LOWER_CASE
      : undefined;
  }

  /** Matches wherever the condition may have that value. */
  private mayBe(truth: boolean, condition: Expression): string {
    const node = unwrapped(condition);
    if (node.kind === 'unary' && node.operator === '!') return this.mayBe(!truth, node.operand);
    if (node.kind === 'binary' && (node.operator === '&&' || node.operator === '||')) {
      const sides = [node.left, node.right].map((side) => this.mayBe(truth, side));
      return (node.operator === '&&') === truth ? sides.join('') : `(?:${sides.join('|')})`;
    }
    const test = this.testOf(node);
    const isNegated = node.kind === 'binary' && node.operator === '!==';
    return test === undefined ? ALWAYS : `(?${truth === isNegated ? '!' : '='}${test})`;
  }

  private testOf(node: Expression): string | undefined {
    if (node.kind === 'instanceof') {
      const isObject = node.operand.kind === 'variable' && node.operand.name === this.object;
      return isObject && node.class.kind === 'name'
        ? `.* ${escaped(this.scope.names.class(node.class.text))} `
        : undefined;
    }
    const isComparison = node.kind === 'binary' && /^[=!]==$/.test(node.operator);
    const operands = node.kind === 'call' ? node.args.items.map(({ value }) => value) : [];
    const [subject, other] = isComparison
      ? [node.left, node.right].sort((a) => (a.kind === 'string' ? 1 : -1))
      : operands;
    const start = this.spellingOf(subject);
    const items = other?.kind === 'array' ? other.items.map((item) => item?.value) : [other];
    const texts = items.flatMap((item) => (item?.kind === 'string' ? escaped(item.value) : []));
    const name = functionCalled(node);
    if (!start || texts.length < items.length || !(isComparison || HARMLESS.test(name))) return undefined;
    const before = /contains|ends/.test(name) ? '[^|]*' : '';
    const after = /contains|starts/.test(name) ? '' : '(?![^|])';
    return `${start}${before}(?:${texts.join('|') || NEVER})${after}`;
  }
}

export const readPolicyCheck: MethodReader = (scope, node) => {
  if (!node.body || !CHECKS.test(scope.function.key)) return;
  const refusals = new Refusals(scope, node);
  refusals.read(node.body, ALWAYS);
  scope.function.settings = refusals.patterns.map((pattern) => ['policy', 'refuses', pattern]);
};

/** Whether the check may throw for the member of an object of the class. */
export function mayRefuse(check: Method, { ancestors }: ClassInfo, member: string): boolean {
  const text = ` ${[...ancestors].map(({ name }) => name).join(' ')} |${lower(member)}|${member}`;
  return settingsOf(check.facts, /^policy$/, /^refuses$/).some((pattern) => new RegExp(`^${pattern}`).test(text));
}
