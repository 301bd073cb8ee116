import { cached } from '../base/maps.js';
import { NULL, UNKNOWN, type Value } from '../facts/facts.js';
import { lower } from '../facts/type-ref.js';
import { isWrite, type Call, type FunctionInfo, type SourceFile, type Use } from '../project/model.js';
import { namePatterns } from '../project/name-patterns.js';
import { argumentsFor } from '../types/dispatch.js';
import { once } from './escapes/pool.js';
import { columnOf } from './provider-rows.js';
import type { Services } from './services.js';

/** The names that a computed member name can be, followed through wrappers, constants and changes of case. */

const ANY = ['*'];
const DEEPEST = 12;
const MOST_STEPS = 400;
const MOST_NAMES = 64;

const CASE_FUNCTIONS: Record<string, (text: string) => string> = {
  ucfirst: (text) => text.replace(/^[a-z]/, (letter) => letter.toUpperCase()),
  lcfirst: (text) => text.replace(/^[A-Z]/, lower),
  strtolower: lower,
  strtoupper: (text) => text.replace(/[a-z]+/g, (letters) => letters.toUpperCase()),
};

/** With `*` for any text. Any name at all, where the code gives none. */
export function namesOf(services: Services, file: SourceFile, name: Value | undefined): string[] {
  if (name === undefined) return ANY;
  const local = namePatterns(services.hierarchy, file, name);
  if (!local.some((pattern) => pattern.includes('*'))) return local;
  const names = [...new Set(new NameSearch(services, false).of(file, name, 0))];
  return names.length === 0 || names.length > MOST_NAMES || names.includes('*') ? local : names;
}

/** The names that are seen to be among those of a value, whatever else it can be. */
export function namesSeenIn(services: Services, file: SourceFile, value: Value): string[] {
  const search = (): string[] => [...new Set(new NameSearch(services, true).of(file, value, 0))].map(lower);
  return cached(seenNames(services), file.firstTerm + value, search);
}

/** By the number of the term. */
const seenNames = once(() => new Map<number, string[]>());

class NameSearch {
  private steps = 0;

  /** With `isPartial`, it goes on where the names cannot all be known. */
  constructor(
    private readonly services: Services,
    private readonly isPartial: boolean,
  ) {}

  /** An array stands for its elements. */
  of(file: SourceFile, value: Value, depth: number): string[] {
    if (depth > DEEPEST || ++this.steps > MOST_STEPS) return ANY;
    const term = file.term(value);
    const inner = (operand: Value): string[] => this.of(file, operand, depth + 1);
    switch (term[0]) {
      case 'string':
        return term[1].includes('*') ? (this.spelled(file, value, inner) ?? [term[1]]) : [term[1]];
      case 'type':
        return this.spelled(file, value, inner) ?? namePatterns(this.services.hierarchy, file, value);
      case 'union':
      case 'array':
      case 'tuple': {
        const [, ...operands] = term;
        return operands.filter((operand) => operand !== NULL).flatMap(inner);
      }
      case 'element':
      case 'offset':
      case 'item':
      case 'is':
      case 'isNot':
      case 'documented':
        return inner(term[1]);
      case 'passed':
        return this.isRebound(file.call(term[2]), term[3]) ? ANY : inner(term[1]);
      case 'global':
        return term[1] === 'declared' && this.services.catalogue.globals('declared', term[2]).length === 0 ? [] : ANY;
      case 'parameter':
        return this.ofParameter(file.functions[term[1]], term[2], depth + 1);
      case 'result':
        return this.ofResult(file.call(term[1]), depth + 1);
      case 'property':
        return this.ofField(file.uses[term[1]], depth + 1);
      default:
        return namePatterns(this.services.hierarchy, file, value);
    }
  }

  private isRebound(call: Call, position: number): boolean {
    const { solver, dispatch } = this.services.inference;
    return dispatch.mayRebind(call) && solver.settled(() => dispatch.rebinds(call, position));
  }

  private spelled(file: SourceFile, value: Value, inner: (operand: Value) => string[]): string[] | undefined {
    const spelling = file.packed.literals().spellings.find(([other]) => other === value);
    if (!spelling) return undefined;
    const [, operation, operands] = spelling;
    const change = CASE_FUNCTIONS[operation];
    if (change) return operands.flatMap(inner).map(change);
    let texts = [''];
    for (const operand of operands) {
      const parts = inner(operand);
      const endings = parts.includes('*') || parts.length * texts.length > MOST_NAMES ? ANY : parts;
      texts = texts.flatMap((text) => endings.map((ending) => (text + ending).replace(/\*+/g, '*')));
    }
    return texts;
  }

  private ofParameter(target: FunctionInfo | undefined, position: number, depth: number): string[] {
    const { slots, dispatch, solver } = this.services.inference;
    const parameter = target?.facts.parameters[position];
    if (!target || !parameter) return ANY;
    const providers = slots.providersOf(target, position);
    if (providers && dispatch.settledCallers(target).length === 0) {
      return providers.flatMap((provider) =>
        columnOf(provider, position).flatMap((cell) => this.of(provider.file, cell, depth)),
      );
    }
    if (!this.isPartial && (parameter.byReference || slots.hasUnseenCallers(target))) return ANY;
    const { key, form } = target.facts;
    const mayBeUnknown = form === 'method' && key !== '__construct';
    const calls = [
      ...dispatch.settledCallers(target),
      ...(mayBeUnknown ? solver.settled(() => dispatch.unknownCallers(key)) : []),
    ];
    if (calls.length === 0 || (!this.isPartial && calls.some(({ facts }) => facts.named))) return ANY;
    const initial =
      parameter.default && parameter.default.value !== NULL ? this.of(target.file, parameter.default.value, depth) : [];
    const names = [...initial];
    for (const call of calls) {
      // Once the steps are spent, each further argument is any name.
      if (this.steps > MOST_STEPS && names.includes('*')) break;
      for (const [value] of argumentsFor(call, parameter, position)) {
        names.push(...this.of(call.file, value, depth));
      }
    }
    return names;
  }

  /** A private field holds its default and what its class writes. */
  private ofField(read: Use | undefined, depth: number): string[] {
    const field = read?.scope.owner?.fields.get(read.facts.name);
    if (!field || !(read?.facts.own ?? read?.facts.static)) return ANY;
    const { visibility, default: initial, annotations } = field.facts;
    if (!this.isPartial && (visibility !== 'private' || annotations?.some((name) => !name.startsWith('@')))) return ANY;
    const writes = this.services.inference.usesOf(field).filter((use) => isWrite(use) || this.isPassedByReference(use));
    const written = writes.flatMap(({ file, facts }) => this.of(file, facts.value ?? UNKNOWN, depth));
    const first = initial && initial.value !== NULL ? this.of(field.file, initial.value, depth) : [];
    return first.length + written.length === 0 ? ANY : [...first, ...written];
  }

  private isPassedByReference({ file, facts: { argument } }: Use): boolean {
    return argument !== undefined && this.isRebound(file.call(argument[0]), argument[1]);
  }

  private ofResult(call: Call, depth: number): string[] {
    const { functions, unknown, missing } = this.services.inference.dispatch.settledTargets(call);
    if (unknown || missing || functions.length === 0 || functions.some(({ file }) => file.origin !== 'project')) {
      return ANY;
    }
    return functions.flatMap(({ file, facts }) => this.of(file, facts.returns, depth));
  }
}
