import type { Term, Value } from '../../facts/facts.js';
import { partArguments, partName, type TypePart, type TypeRef } from '../../facts/type-ref.js';
import type { Hierarchy } from '../../project/hierarchy.js';
import {
  isWrite,
  type Call,
  type ClassInfo,
  type Field,
  type FunctionInfo,
  type SourceFile,
  type Use,
} from '../../project/model.js';
import { isCounting } from './counters.js';
import type { Inference } from '../inference.js';
import { constantsOn, isOpen } from '../type.js';

/** A union that PHP itself guarantees, as keywords and class names with their backslash. `mixed` is no proof. */
export type Proven = readonly string[];

export const UNPROVEN: Proven = ['mixed'];
const MOST_STEPS = 400;
const DEEPEST_RETURN = 4;

/** The class whose instances each of these keywords accepts. */
const KEYWORD_CLASSES = new Map([
  ['iterable', 'Traversable'],
  ['callable', 'Closure'],
]);

/** What is assumed of a value while it is being proved, and whether its own proof has asked for it. */
interface Assumption {
  type: Proven;
  reused: boolean;
}

export function isProven(type: Proven): boolean {
  return !type.includes('mixed');
}

export function unionOf(types: Proven[]): Proven {
  const parts = new Set(types.flat());
  return parts.has('mixed') ? UNPROVEN : [...parts];
}

/** A declared type as a `Proven`, with `self` and its kin spelt out. An intersection is its members joined by `&`. */
export function provenBy(ref: TypeRef, self: ClassInfo | undefined): Proven {
  return unionOf(ref.map((part) => provenByPart(part, self)));
}

function provenByPart(part: TypePart, self: ClassInfo | undefined): Proven {
  const name = partName(part);
  switch (name) {
    case '&': {
      const members = partArguments(part).flatMap((member) => provenBy(member, self));
      return [members.sort().join('&')];
    }
    case 'void':
      return ['null'];
    case 'never':
      return [];
    case 'self':
    case 'static':
    case 'parent': {
      const named = name === 'parent' ? self?.parent : self;
      return named ? [`\\${named.facts.name}`] : UNPROVEN;
    }
    default:
      return [name];
  }
}

/** What a proof may take as known beyond declarations. */
export interface Premises {
  /** Whether nothing can read the null that an untyped field starts with. */
  isAssignedFirst?(field: Field): boolean;
  /** Whether something other than code, such as reflection, may write the field. */
  isWrittenUnseen?(field: Field): boolean;
  /** A sum or a product of integers counts as one, since nothing could read the float that it overflows to. */
  ignoresOverflow?: boolean;
  /** Every value that an untyped parameter is given; undefined where some are out of sight. */
  argumentsOf?(target: FunctionInfo, position: number): [file: SourceFile, value: Value][] | undefined;
}

/** Types that declarations prove, with the premises if there are any. Docblocks play no part. */
export class Proof {
  private readonly assumed = new Map<number | Field | FunctionInfo, Assumption>();
  private steps = 0;

  constructor(
    private readonly inference: Inference,
    private readonly hierarchy: Hierarchy,
    private readonly premises: Premises = {},
  ) {}

  given(premises: Premises): Proof {
    return new Proof(this.inference, this.hierarchy, { ...this.premises, ...premises });
  }

  of(file: SourceFile, value: Value): Proven {
    if (this.assumed.size === 0) this.steps = 0;
    return this.fixedPoint(file.firstTerm + value, () => this.term(file, file.term(value)));
  }

  /** What a use stores in its property. */
  written(use: Use): Proven {
    const { file } = use;
    const { access, argument, value } = use.facts;
    const isPassedByReference = argument && this.takesByReference(file.call(argument[0]), argument[1]);
    if (isPassedByReference || access === 'reference' || access === 'unset') return UNPROVEN;
    // An element write leaves an array or an object what it was, and makes an array of null.
    if (access === 'indirect-write' && value !== undefined && file.kindOf(value) === 'array') return ['element'];
    return value === undefined || !isWrite(use) ? [] : this.of(file, value);
  }

  /** All that the field holds after any of these uses, given what it holds at first. */
  stored(initial: Proven, uses: Use[]): Proven {
    const all = unionOf([initial, ...uses.map((use) => this.written(use))]);
    const values = all.filter((part) => part !== 'element');
    const holdsOnlyObjects = values.length > 0 && values.every((part) => part.startsWith('\\'));
    return all.includes('element') && !holdsOnlyObjects ? unionOf([values, ['array']]) : values;
  }

  /** Whether every value of the first type is one of the second, with no conversion. */
  fits(type: Proven, within: Proven): boolean {
    return !isProven(within) || type.every((part) => within.some((required) => this.partFits(part, required)));
  }

  same(one: Proven, other: Proven): boolean {
    return this.fits(one, other) && this.fits(other, one);
  }

  private partFits(part: string, required: string): boolean {
    if (part === required) return true;
    if (required.includes('&')) return required.split('&').every((member) => this.partFits(part, member));
    if (part.includes('&')) return part.split('&').some((member) => this.partFits(member, required));
    if (part.startsWith('\\')) return this.classFits(part.slice(1), required);
    if (required === 'bool') return part === 'true' || part === 'false';
    return required === 'iterable' && part === 'array';
  }

  private classFits(className: string, required: string): boolean {
    if (required === 'object') return true;
    const ancestor = required.startsWith('\\') ? required.slice(1) : KEYWORD_CLASSES.get(required);
    return ancestor !== undefined && this.hierarchy.resolve(className).is(this.hierarchy.resolve(ancestor));
  }

  private takesByReference(call: Call, position: number): boolean | undefined {
    const { solver, dispatch } = this.inference;
    return solver.settled(() => dispatch.takesByReference(call, position));
  }

  /** A value that depends on itself, as in `$this->count += 1`, is tried again with what it gave until that holds. */
  private fixedPoint(key: number | Field | FunctionInfo, compute: () => Proven): Proven {
    const running = this.assumed.get(key);
    if (running) {
      running.reused = true;
      return running.type;
    }
    if (++this.steps > MOST_STEPS) return UNPROVEN;
    const attempt: Assumption = { type: [], reused: false };
    this.assumed.set(key, attempt);
    for (let type = compute(); ; type = unionOf([attempt.type, compute()])) {
      const stable = !attempt.reused || !isProven(type) || type.length === attempt.type.length;
      attempt.type = type;
      if (stable) break;
    }
    this.assumed.delete(key);
    return attempt.type;
  }

  private term(file: SourceFile, term: Term): Proven {
    switch (term[0]) {
      case 'type':
        return provenBy(term[1], undefined);
      case 'string':
      case 'className':
      case 'classOf':
      case 'serialized':
        return ['string'];
      case 'array':
      case 'tuple':
      case 'fields':
        return ['array'];
      case 'closure':
      case 'callable':
        return ['\\Closure'];
      case 'generator':
        return ['\\Generator'];
      case 'reflector':
        return ['\\ReflectionClass'];
      case 'this':
        return instanceType(file.classes[term[1]] as ClassInfo);
      case 'new':
      case 'container':
        return this.instantiated(file, term[1]);
      case 'parameter':
        return this.parameter(file.functions[term[1]] as FunctionInfo, term[2]);
      case 'union': {
        const [, ...alternatives] = term;
        return unionOf(alternatives.map((value) => this.of(file, value)));
      }
      case 'documented':
      case 'copy':
        return this.of(file, term[1]);
      case 'passed':
        return this.takesByReference(file.call(term[2]), term[3]) ? UNPROVEN : this.of(file, term[1]);
      case 'is':
        return this.narrow(this.of(file, term[1]), provenBy(term[2], undefined));
      case 'isNot':
        return this.exclude(this.of(file, term[1]), provenBy(term[2], undefined));
      case 'arithmetic': {
        const isCounter =
          (!!this.premises.ignoresOverflow && /^[-+*]$/.test(term[1])) || isCounting(this.inference, file, term);
        return arithmetic(term[1], this.of(file, term[2]), this.of(file, term[3]), isCounter);
      }
      case 'element':
        return this.element(file, term[1]);
      case 'result':
        return this.result(file.call(term[1]));
      case 'property':
        return this.property(file.uses[term[1]] as Use);
      case 'constant':
        return this.constant(file, term[1], term[2]);
      default:
        return UNPROVEN;
    }
  }

  private parameter(target: FunctionInfo, position: number): Proven {
    const parameter = target.facts.parameters[position];
    if (parameter?.variadic) return ['array'];
    if (!parameter || parameter.byReference) return UNPROVEN;
    if (parameter.type) return provenBy(parameter.type.ref, target.owner);
    const given = this.premises.argumentsOf?.(target, position);
    return given ? unionOf(given.map(([file, value]) => this.of(file, value))) : UNPROVEN;
  }

  /** Only a variadic parameter declares the type of its elements. */
  private element(file: SourceFile, array: Value): Proven {
    const term = file.term(array);
    const target = term[0] === 'parameter' ? file.functions[term[1]] : undefined;
    const parameter = term[0] === 'parameter' ? target?.facts.parameters[term[2]] : undefined;
    return parameter?.variadic && parameter.type && !parameter.byReference
      ? provenBy(parameter.type.ref, target?.owner)
      : UNPROVEN;
  }

  private instantiated(file: SourceFile, className: Value): Proven {
    const term = file.term(className);
    if (term[0] === 'className') return instanceType(this.hierarchy.resolve(term[1], file));
    return term[0] === 'classOf' && file.kindOf(term[1]) === 'this' ? this.of(file, term[1]) : UNPROVEN;
  }

  private narrow(before: Proven, checked: Proven): Proven {
    if (isProven(before) && this.fits(before, checked)) return before;
    const isScalar = before.length > 0 && this.fits(before, ['string', 'int', 'float', 'bool', 'null']);
    if (isScalar && this.same(checked, ['array'])) return [];
    if (isScalar && !before.includes('bool') && this.fits(checked, ['string', 'int', 'float', 'null'])) {
      return before.filter((part) => checked.includes(part));
    }
    // No declaration can spell these two.
    return checked.includes('scalar') || checked.includes('resource') ? before : checked;
  }

  private exclude(before: Proven, checked: Proven): Proven {
    return before.filter((part) => part === 'mixed' || !this.fits([part], checked));
  }

  private constant(file: SourceFile, className: Value, name: string): Proven {
    const owners = this.inference.of(file, className);
    const constants = owners.atoms.flatMap((atom) => constantsOn(atom, name));
    const types = constants.map(([declaring, value]) => this.of(declaring, value));
    return types.length === 0 || isOpen(owners) ? UNPROVEN : unionOf(types);
  }

  private hasProvenReceiver(file: SourceFile, receiver: Value): boolean {
    const kind = file.kindOf(receiver);
    return kind === 'this' || kind === 'className' || isProven(this.of(file, receiver));
  }

  private result(call: Call): Proven {
    const { functions, unknown, missing } = this.inference.dispatch.settledTargets(call);
    const { form, target } = call.facts;
    const isCertain = form === 'function' || (form !== 'invoke' && this.hasProvenReceiver(call.file, target));
    if (unknown || missing || !isCertain) return UNPROVEN;
    return unionOf(functions.map((callee) => this.returnedBy(callee, call)));
  }

  private returnedBy(callee: FunctionInfo, call: Call): Proven {
    const { facts, file, owner } = callee;
    if (facts.returnType) return provenBy(facts.returnType.ref, owner);
    if (facts.abstract || file.origin !== 'project') return UNPROVEN;
    return this.fixedPoint(callee, () => this.returnedTo(call, callee, facts.returns, new Set()));
  }

  /** An untyped parameter that a helper gives back is the argument of this one call. */
  private returnedTo(call: Call, callee: FunctionInfo, value: Value, seen: Set<Value>): Proven {
    const { file, facts } = callee;
    const term = file.term(value);
    const inner = (operand: Value): Proven => this.returnedTo(call, callee, operand, new Set([...seen, value]));
    if (seen.has(value) || seen.size > DEEPEST_RETURN || call.facts.labels) return this.of(file, value);
    if (term[0] === 'union') return unionOf((term.slice(1) as Value[]).map(inner));
    if (term[0] === 'is') return this.narrow(inner(term[1]), provenBy(term[2], undefined));
    if (term[0] === 'isNot') return this.exclude(inner(term[1]), provenBy(term[2], undefined));
    if (term[0] === 'passed' && !this.takesByReference(file.call(term[2]), term[3])) return inner(term[1]);
    if (term[0] !== 'parameter' || file.functions[term[1]] !== callee) return this.of(file, value);
    const parameter = facts.parameters[term[2]];
    if (!parameter || parameter.type || parameter.variadic || parameter.byReference) return this.of(file, value);
    const argument = call.facts.args[term[2]];
    if (argument !== undefined) return this.of(call.file, argument);
    return parameter.default ? this.of(file, parameter.default.value) : UNPROVEN;
  }

  private property(use: Use): Proven {
    const { file, facts } = use;
    const receiver = this.inference.of(file, facts.receiver);
    if (!facts.name || isOpen(receiver)) return UNPROVEN;
    const fields = receiver.atoms.map((atom) => this.inference.uses.fieldsOn(atom, use));
    const isDeclared = fields.length > 0 && fields.every((found) => found.length > 0);
    if (!isDeclared || !this.hasProvenReceiver(file, facts.receiver)) return UNPROVEN;
    return unionOf(fields.flat().map((field) => this.readFrom(field, use)));
  }

  private readFrom(field: Field, use: Use): Proven {
    const { facts, owner } = field;
    if (facts.type) return unionOf([provenBy(facts.type.ref, owner), use.facts.access === 'isset' ? ['null'] : []]);
    if (facts.visibility === 'public' || !owner.inProject || this.premises.isWrittenUnseen?.(field)) return UNPROVEN;
    return this.fixedPoint(field, () => {
      const initial = this.initialValue(field);
      return this.stored(initial, this.inference.usesOf(field));
    });
  }

  private initialValue(field: Field): Proven {
    const initial = field.facts.default ? this.of(field.file, field.facts.default.value) : ['null'];
    return initial.includes('null') && this.premises.isAssignedFirst?.(field) ? [] : initial;
  }
}

/** An anonymous class or a trait has no name that a type could use. */
function instanceType({ facts }: ClassInfo): Proven {
  return facts.name.startsWith('class@') || facts.form === 'trait' ? ['object'] : [`\\${facts.name}`];
}

/** Arithmetic on integers gives a float where it overflows, which a counter does not. */
function arithmetic(operator: string, left: Proven, right: Proven, isCounter: boolean): Proven {
  const only = (type: Proven, ...parts: string[]): boolean => type.every((part) => parts.includes(part));
  if (left.length === 0 || right.length === 0) return [];
  if (operator === '+' && (only(left, 'array') || only(right, 'array'))) return ['array'];
  if ('&|^'.includes(operator)) return only(left, 'int') || only(right, 'int') ? ['int'] : UNPROVEN;
  // Arithmetic on a float gives a float, or throws.
  if (operator !== '++' && (only(left, 'float') || only(right, 'float'))) return ['float'];
  if (!only(left, 'int', 'float', 'null') || !only(right, 'int', 'float', 'null')) return UNPROVEN;
  if (only(left, 'float')) return ['float'];
  const whole = isCounter && only(left, 'int', 'null') && only(right, 'int', 'null');
  const numbers = whole ? ['int'] : ['int', 'float'];
  return operator === '++' && left.includes('null') ? [...numbers, 'null'] : numbers;
}
