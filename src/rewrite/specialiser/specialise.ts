import { cached } from '../../base/maps.js';
import { certain } from '../../guards/evidence.js';
import type { ParseResult, Statement } from '../../php/nodes.js';
import { parse } from '../../php/parse.js';
import { locate, type ClassInfo, type Field, type Method } from '../../project/model.js';
import { foldExpression } from './expressions/expressions.js';
import { visibleField } from './expressions/members.js';
import { allSteps, boundBy, type Binding, type Interpreter, type Question, type Step, type Trace } from './frame.js';
import { stepsText } from './printing.js';
import { canRename, enter } from './statements/methods.js';
import { methodNode } from './syntax.js';

const interpreter: Interpreter = { fold: foldExpression, enter };

const VARIABLE_NAME = /(?<=\$\{?)[\w\x80-\xff]+/g;

/** Most subclasses leave the same code. */
const trees = new WeakMap<Method, Map<string, ParseResult>>();

/** What is left of a magic method once the name is known. */
export class Residual {
  private parsed: Statement[] | undefined;

  /** `parameter` is what the steps call the second argument. */
  constructor(
    readonly method: Method,
    private readonly instance: ClassInfo,
    readonly steps: Step[],
    readonly trace: Trace,
    readonly parameter: string,
    readonly text: string = stepsText(steps),
  ) {}

  /** The same code, run on an object of a subclass. */
  inheritedBy(subclass: ClassInfo): Residual {
    return new Residual(this.method, subclass, this.steps, this.trace, this.parameter, this.text);
  }

  /** The text as a tree, in which every substitution is made. */
  get statements(): Statement[] {
    if (this.parsed) return this.parsed;
    const byText = cached(trees, this.method, () => new Map<string, ParseResult>());
    const result = cached(byText, this.text, () => parse(`<?php ${this.text}`));
    if ('error' in result) {
      this.trace.failure ??= certain('method-only', locate(this.method), 'has code that cannot move into a hook.');
    }
    this.parsed = 'tree' in result ? result.tree.statements : [];
    return this.parsed;
  }

  /** The field that `$this->name` means in the code, which may come from the methods of several classes. */
  fieldNamed(name: string): Field | undefined {
    return allSteps(this.steps)
      .map(({ frame }) => visibleField(this.instance, frame.scope, name))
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
    lookups: { members: new Set([method.facts.key]), tables: new Set(), classes: new Set(), identity: false },
    names: new Set(),
    matched: false,
    reflexive: false,
    anyField: false,
    readsBack: false,
    fruitless: new Map(),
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
  const args: Binding[] = [{ value: question.name, derived: true }];
  if (key === '__set' || key === '__call') args.push({ value: question.value, alias: parameter });
  const isVoid = key === '__set' || key === '__unset';
  const steps = enter({ interpreter, question, trace, stack: [] }, method, args, isVoid);
  if (!steps) {
    trace.failure = certain(
      'signature',
      locate(method),
      `declares ${method.facts.name}() in a form that cannot be read.`,
    );
  }
  const { live, text } = withoutDeadBindings(steps ?? []);
  if (isVoid) return new Residual(method, question.instance, withoutFinalReturn(live), trace, parameter);
  return new Residual(method, question.instance, live, trace, parameter, text);
}

function withBindingsOf(steps: Step[], names: ReadonlySet<string>): Step[] {
  return steps.flatMap((step): Step[] => {
    if (step.kind === 'if') {
      return [{ ...step, then: withBindingsOf(step.then, names), else: withBindingsOf(step.else, names) }];
    }
    const name = boundBy(step);
    return name === undefined || names.has(name) ? [step] : [];
  });
}

/** A binding that is needed may mention another variable, so they are taken in until no more turn up. */
function withoutDeadBindings(steps: Step[]): { live: Step[]; text: string } {
  const candidates = [...new Set(allSteps(steps).flatMap((step) => boundBy(step) ?? []))];
  let needed = new Set<string>();
  for (;;) {
    const kept = withBindingsOf(steps, needed);
    const text = stepsText(kept);
    const variables: string[] = text.match(VARIABLE_NAME) ?? [];
    const mentioned = candidates.filter((name) => variables.includes(name));
    if (mentioned.length === needed.size) return { live: kept, text };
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
