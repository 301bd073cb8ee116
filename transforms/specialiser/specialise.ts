import { cached } from '../../src/base/maps.js';
import { blocked } from '../../src/guards/evidence.js';
import type { ParseResult, Statement } from '../../src/php/nodes.js';
import { parse } from '../../src/php/parse.js';
import { locate, type Field, type Method } from '../../src/project/model.js';
import { visibleField } from './expressions/members.js';
import { allSteps, type Binding, type Question, type Step, type Trace } from './frame.js';
import { stepsText } from './printing.js';
import { canRename, enter } from './statements/statements.js';
import { methodNode } from './syntax.js';

/** Most subclasses leave the same code. */
const trees = new WeakMap<Method, Map<string, ParseResult>>();

/** What is left of a magic method once the name is known. */
export class Residual {
  readonly text: string;
  private parsed: Statement[] | undefined;

  /** `parameter` is what the steps call the second argument. */
  constructor(
    readonly method: Method,
    readonly steps: Step[],
    readonly trace: Trace,
    readonly parameter: string,
  ) {
    this.text = stepsText(steps);
  }

  /** The text as a tree, in which every substitution is made. */
  get statements(): Statement[] {
    if (this.parsed) return this.parsed;
    const result = cached(
      cached(trees, this.method, () => new Map<string, ParseResult>()),
      this.text,
      () => parse(`<?php ${this.text}`),
    );
    if ('error' in result) {
      this.trace.failure ??= blocked('method-only', locate(this.method), 'has code that cannot move into a hook.');
    }
    return (this.parsed = 'tree' in result ? result.tree.statements : []);
  }

  /** The field that `$this->name` means in the code, which may come from the methods of several classes. */
  fieldNamed(name: string): Field | undefined {
    return allSteps(this.steps)
      .map(({ frame }) => visibleField(frame.question.instance, frame.scope, name))
      .findLast(Boolean);
  }

  /** The same for two residuals that do the same. */
  get signature(): string {
    return this.text.replace(/[ \t\r\n]+/g, ' ');
  }
}

/** Runs a magic method on all that the question makes known, and returns the code that needs the rest. */
export function specialise(method: Method, question: Question): Residual {
  const trace: Trace = {
    names: new Set(),
    matched: false,
    reflexive: false,
    anyField: false,
    methods: new Set(),
    lists: new Map(),
    taken: new Set(),
    decided: new Set(),
    undecided: new Set(),
  };
  const { key } = method.facts;
  const body = methodNode(question.project, method)?.body;
  const written = method.facts.parameters[1]?.name ?? 'value';
  const parameter = !question.inPlace && body && canRename(body, written, 'value') ? 'value' : written;
  const args: Binding[] = [
    { value: question.name, derived: true },
    ...(key === '__set' || key === '__call' ? [{ value: question.value, alias: parameter }] : []),
  ];
  const isVoid = key === '__set' || key === '__unset';
  const steps = enter({ question, trace, stack: [] }, method, args, isVoid);
  if (!steps) {
    trace.failure = blocked(
      'signature',
      locate(method),
      `declares ${method.facts.name}() in a form that cannot be read.`,
    );
  }
  const live = withoutDeadBindings(steps ?? []);
  return new Residual(method, isVoid ? withoutFinalReturn(live) : live, trace, parameter);
}

function withoutDeadBindings(steps: Step[]): Step[] {
  const bound = (step: Step): string | undefined => ('binds' in step ? step.binds : undefined);
  const keeping = (list: Step[], names: Set<string>): Step[] =>
    list
      .filter((step) => names.has(bound(step) ?? '') || bound(step) === undefined)
      .map((step) =>
        step.kind === 'if' ? { ...step, then: keeping(step.then, names), else: keeping(step.else, names) } : step,
      );
  const candidates = [...new Set(allSteps(steps).flatMap((step) => bound(step) ?? []))];
  for (let needed = new Set<string>(); ;) {
    const kept = keeping(steps, needed);
    const text = stepsText(kept);
    const mentioned = candidates.filter((name) => new RegExp(`\\$\\{?${name}(?![\\w\\x80-\\xff])`).test(text));
    if (mentioned.length === needed.size) return kept;
    needed = new Set(mentioned);
  }
}

function withoutFinalReturn(steps: Step[]): Step[] {
  const last = steps.at(-1);
  if (last?.kind === 'return') return withoutFinalReturn(steps.slice(0, -1));
  if (last?.kind !== 'if') return steps;
  const then = withoutFinalReturn(last.then);
  return [
    ...steps.slice(0, -1),
    { ...last, then: then.length > 0 ? then : last.then, else: withoutFinalReturn(last.else) },
  ];
}
