import { NULL, UNKNOWN, type Term, type Value } from '../facts/facts.js';
import { lower } from '../facts/type-ref.js';
import { isWrite, type Call, type Field, type FunctionInfo, type SourceFile, type Use } from '../project/model.js';
import { namePatterns } from '../project/name-patterns.js';
import { argumentsFor } from '../types/dispatch.js';
import { ARRAY, constantsOn, OPEN, STRING } from '../types/type.js';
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

/** Text that unread code gives. Among the names of members it is any text. */
const UNSEEN = '?';

/** The graph itself carries these: objects, and the names that are taken from a class or an object. */
const CARRIED = new Set<Term[0]>(['className', 'classOf', 'new', 'copy', 'this', 'closure', 'reflector', 'reflected']);

/** These give an array as they got it. */
const HAND_ON = new Set<Term[0]>([
  'union',
  'is',
  'isNot',
  'documented',
  'passed',
  'parameter',
  'result',
  'property',
  'constant',
]);

/** With `*` for any text. Any name at all, where the code gives none. */
export function namesOf(services: Services, file: SourceFile, name: Value | undefined): string[] {
  if (name === undefined) return ANY;
  const local = namePatterns(services.hierarchy, file, name);
  if (!local.some((pattern) => pattern.includes('*'))) return local;
  const names = [...new Set(new NameSearch(services, false).of(file, name, 0))];
  return names.length === 0 || names.length > MOST_NAMES || names.includes('*') ? local : names;
}

/** The texts that a value which names a class is built from. With `includesUnseen`, unread code may give any. */
export function classNamesOf(services: Services, file: SourceFile, name: Value, includesUnseen: boolean): string[] {
  const term = file.term(name);
  const found = new NameSearch(services, true)
    .of(file, term[0] === 'classOf' ? term[1] : name, 0)
    .filter((text) => includesUnseen || text !== UNSEEN);
  const names = [...new Set(found.map((text) => text.replace(/[?*]+/g, '*')))];
  return names.includes('*') ? ANY : names;
}

class NameSearch {
  private steps = 0;
  private readonly unseen: string[];
  private readonly visited = new Set<number>();

  constructor(
    private readonly services: Services,
    private readonly isForClass: boolean,
    /** It looks for the keys of an array, and not for its elements. */
    private readonly isForKeys = false,
  ) {
    this.unseen = isForClass ? [UNSEEN] : ANY;
  }

  /** An array stands for its elements. */
  of(file: SourceFile, value: Value, depth: number): string[] {
    if (depth > DEEPEST || ++this.steps > MOST_STEPS) return ANY;
    const term = file.term(value);
    if (this.isForClass && this.addsNoText(file, value)) return [];
    if (this.isForKeys && !HAND_ON.has(term[0])) return this.keysOf(file, value);
    const inner = (operand: Value): string[] => this.of(file, operand, depth + 1);
    switch (term[0]) {
      case 'key':
        return this.isForClass
          ? namePatterns(this.services.hierarchy, file, value)
          : new NameSearch(this.services, false, true).of(file, term[1], depth + 1);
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
      case 'constant':
        return this.ofConstant(file, term[1], term[2], depth + 1);
      default:
        return namePatterns(this.services.hierarchy, file, value);
    }
  }

  private keysOf(file: SourceFile, array: Value): string[] {
    const [, operation, keys = []] = file.packed.literals().spellings.find(([other]) => other === array) ?? [];
    if (operation === 'keys') return keys.flatMap((key) => namePatterns(this.services.hierarchy, file, key));
    return file.kindOf(array) === 'array' && file.term(array).length === 1 ? [] : ANY;
  }

  private addsNoText(file: SourceFile, value: Value): boolean {
    const kind = file.kindOf(value);
    const { flags } = this.services.inference.of(file, value);
    if (CARRIED.has(kind) || (flags & (STRING | ARRAY | OPEN)) === 0) return true;
    const isShared = kind === 'parameter' || kind === 'property' || kind === 'result';
    return isShared && this.visited.size === this.visited.add(file.firstTerm + value).size;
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
      const endings =
        parts.length === 0 || parts.includes('*') || parts.length * texts.length > MOST_NAMES ? ANY : parts;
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
    const isOpen = !!parameter.byReference || slots.hasUnseenCallers(target);
    if (isOpen && !this.isForClass) return ANY;
    const { key, form } = target.facts;
    const mayBeUnknown = form === 'method' && key !== '__construct';
    const calls = [
      ...dispatch.settledCallers(target),
      ...(mayBeUnknown ? solver.settled(() => dispatch.unknownCallers(key)) : []),
    ];
    const hasOthers = isOpen || calls.length === 0 || calls.some(({ facts }) => facts.named);
    const initial =
      parameter.default && parameter.default.value !== NULL ? this.of(target.file, parameter.default.value, depth) : [];
    const names = [...initial, ...(hasOthers ? this.unseen : [])];
    for (const call of calls) {
      if (names.includes('*')) break;
      for (const [value] of argumentsFor(call, parameter, position)) {
        names.push(...this.of(call.file, value, depth));
      }
    }
    return names;
  }

  /** A field holds its default and what code writes. */
  private ofField(read: Use | undefined, depth: number): string[] {
    const { inference } = this.services;
    const receiver = read && inference.of(read.file, read.facts.receiver);
    const fields = receiver?.atoms.map((atom) => inference.uses.fieldsOn(atom, read as Use)) ?? [];
    if (!read?.facts.name || fields.length === 0 || fields.some((found) => found.length === 0)) return this.unseen;
    return [...new Set(fields.flat())].flatMap((field) => this.storedIn(field, depth));
  }

  private storedIn(field: Field, depth: number): string[] {
    const { inference } = this.services;
    if (!field.owner.inProject) return this.unseen;
    const declarations = field.owner.family.flatMap(({ fields }) => fields.get(field.facts.name) ?? []);
    const defaults = declarations.filter(({ facts }) => facts.default && facts.default.value !== NULL);
    const writes = inference.usesOf(field).filter((use) => isWrite(use) || this.isPassedByReference(use));
    const isOpen = inference.slots.hasUnseenWriters(field) || defaults.length + writes.length === 0;
    return [
      ...(isOpen ? this.unseen : []),
      ...defaults.flatMap(({ file, facts }) => this.of(file, facts.default?.value ?? UNKNOWN, depth)),
      ...writes.flatMap(({ file, facts }) => this.of(file, facts.value ?? UNKNOWN, depth)),
    ];
  }

  private ofConstant(file: SourceFile, className: Value, name: string, depth: number): string[] {
    const { atoms } = this.services.inference.of(file, className);
    const values = atoms.flatMap((atom) => constantsOn(atom, name));
    return values.length === 0 ? this.unseen : values.flatMap(([source, value]) => this.of(source, value, depth));
  }

  private isPassedByReference({ file, facts: { argument } }: Use): boolean {
    return argument !== undefined && this.isRebound(file.call(argument[0]), argument[1]);
  }

  private ofResult(call: Call, depth: number): string[] {
    const { functions, unknown, missing } = this.services.inference.dispatch.settledTargets(call);
    if (unknown || missing || functions.length === 0 || functions.some(({ file }) => file.origin !== 'project')) {
      return functions[0]?.file.origin === 'builtin' ? ANY : this.unseen;
    }
    return functions.flatMap(({ file, facts }) => this.of(file, facts.returns, depth));
  }
}
