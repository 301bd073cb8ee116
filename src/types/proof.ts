import type { Term, Value } from '../facts/facts.js';
import { partArguments, partName, type TypeRef } from '../facts/type-ref.js';
import type { Hierarchy } from '../project/hierarchy.js';
import {
  isWrite,
  type Call,
  type ClassInfo,
  type Field,
  type FunctionInfo,
  type SourceFile,
  type Use,
} from '../project/model.js';
import type { Inference } from './inference.js';
import { isOpen } from './type.js';

/** A union that PHP itself guarantees, as keywords and class names with their backslash. `mixed` is no proof at all. */
export type Proven = readonly string[];

export const UNPROVEN: Proven = ['mixed'];
const MOST_STEPS = 400;

export function isProven(type: Proven): boolean {
  return !type.includes('mixed');
}

export function unionOf(types: Proven[]): Proven {
  const parts = new Set(types.flat());
  return parts.has('mixed') ? UNPROVEN : [...parts];
}

/** A declared type as a `Proven`, with `self` and its kin spelt out. An intersection is its members joined by `&`. */
export function provenBy(ref: TypeRef, self: ClassInfo | undefined): Proven {
  return unionOf(
    ref.map((part) => {
      const name = partName(part);
      if (name === '&') {
        return [
          partArguments(part)
            .flatMap((member) => provenBy(member, self))
            .sort()
            .join('&'),
        ];
      }
      if (name === 'void') return ['null'];
      if (name === 'never') return [];
      const named = name === 'self' || name === 'static' ? self : name === 'parent' ? self?.parent : undefined;
      return named ? [`\\${named.facts.name}`] : ['self', 'static', 'parent'].includes(name) ? UNPROVEN : [name];
    }),
  );
}

/** Types that declarations alone prove. Docblocks and visible arguments play no part. */
export class Proof {
  private readonly assumed = new Map<number | Field | FunctionInfo, { type: Proven; reused: boolean }>();
  private steps = 0;

  constructor(
    private readonly inference: Inference,
    private readonly hierarchy: Hierarchy,
  ) {}

  of(file: SourceFile, value: Value): Proven {
    if (this.assumed.size === 0) this.steps = 0;
    return this.fixedPoint(file.firstTerm + value, () => this.term(file, file.term(value)));
  }

  /** What a use stores in its property. */
  written(use: Use): Proven {
    const {
      file,
      facts: { access, argument, value },
    } = use;
    const passed =
      argument &&
      this.inference.solver.settled(() =>
        this.inference.dispatch.takesByReference(file.call(argument[0]), argument[1]),
      );
    if (passed || access === 'reference' || access === 'unset') return UNPROVEN;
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
    return !isProven(within) || type.every((part) => within.some((wanted) => this.partFits(part, wanted)));
  }

  same(one: Proven, other: Proven): boolean {
    return this.fits(one, other) && this.fits(other, one);
  }

  private partFits(part: string, wanted: string): boolean {
    if (part === wanted) return true;
    if (wanted.includes('&')) return wanted.split('&').every((member) => this.partFits(part, member));
    if (part.includes('&')) return part.split('&').some((member) => this.partFits(member, wanted));
    if (!part.startsWith('\\')) {
      return (
        (wanted === 'bool' && (part === 'true' || part === 'false')) || (wanted === 'iterable' && part === 'array')
      );
    }
    const required =
      wanted === 'iterable'
        ? 'Traversable'
        : wanted === 'callable'
          ? 'Closure'
          : wanted.startsWith('\\')
            ? wanted.slice(1)
            : undefined;
    return (
      wanted === 'object' ||
      (required !== undefined && this.hierarchy.resolve(part.slice(1)).is(this.hierarchy.resolve(required)))
    );
  }

  /** A value that depends on itself, as in `$this->count += 1`, is tried again with what it gave until that holds. */
  private fixedPoint(key: number | Field | FunctionInfo, compute: () => Proven): Proven {
    const running = this.assumed.get(key);
    if (running) {
      running.reused = true;
      return running.type;
    }
    if (++this.steps > MOST_STEPS) return UNPROVEN;
    const attempt = { type: [] as Proven, reused: false };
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
    const { solver, dispatch } = this.inference;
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
        return ['\\Closure'];
      case 'generator':
        return ['\\Generator'];
      case 'reflector':
        return ['\\ReflectionClass'];
      case 'this':
        return this.instances([file.classes[term[1]] as ClassInfo]);
      case 'new':
      case 'container': {
        const className = file.term(term[1]);
        if (className[0] === 'className') return this.instances([this.hierarchy.resolve(className[1], file)]);
        return className[0] === 'classOf' && file.kindOf(className[1]) === 'this'
          ? this.of(file, className[1])
          : UNPROVEN;
      }
      case 'parameter': {
        const { facts, owner } = file.functions[term[1]] as FunctionInfo;
        const parameter = facts.parameters[term[2]];
        return parameter?.variadic
          ? ['array']
          : parameter?.type && !parameter.byReference
            ? provenBy(parameter.type.ref, owner)
            : UNPROVEN;
      }
      case 'union':
        return unionOf((term.slice(1) as Value[]).map((value) => this.of(file, value)));
      case 'documented':
      case 'copy':
        return this.of(file, term[1]);
      case 'passed':
        return solver.settled(() => dispatch.takesByReference(file.call(term[2]), term[3]))
          ? UNPROVEN
          : this.of(file, term[1]);
      case 'is': {
        const [before, checked] = [this.of(file, term[1]), provenBy(term[2], undefined)];
        return isProven(before) && this.fits(before, checked)
          ? before
          : checked.includes('scalar') || checked.includes('resource')
            ? before
            : checked;
      }
      case 'isNot':
        return this.of(file, term[1]).filter(
          (part) => part === 'mixed' || !this.fits([part], provenBy(term[2], undefined)),
        );
      case 'arithmetic':
        return arithmetic(term[1], this.of(file, term[2]), this.of(file, term[3]));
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

  /** An anonymous class or a trait has no name that a type could use. */
  private instances(classes: ClassInfo[]): Proven {
    return unionOf(
      classes.map(({ facts }) =>
        facts.name.startsWith('class@') || facts.form === 'trait' ? ['object'] : [`\\${facts.name}`],
      ),
    );
  }

  private constant(file: SourceFile, className: Value, name: string): Proven {
    const { atoms, flags } = this.inference.of(file, className);
    const owners = atoms.flatMap((atom) => [...(atom.exact ? atom.class.ancestors : atom.class.relatives)]);
    const values = owners.flatMap((owner) =>
      (owner.facts.constants ?? []).filter(([other]) => other === name).map(([, value]) => this.of(owner.file, value)),
    );
    return values.length === 0 || isOpen({ flags, atoms }) ? UNPROVEN : unionOf(values);
  }

  private hasProvenReceiver(file: SourceFile, receiver: Value): boolean {
    const kind = file.kindOf(receiver);
    return kind === 'this' || kind === 'className' || isProven(this.of(file, receiver));
  }

  private result(call: Call): Proven {
    const { functions, unknown, missing } = this.inference.dispatch.settledTargets(call);
    const certain =
      call.facts.form === 'function' ||
      (call.facts.form !== 'invoke' && this.hasProvenReceiver(call.file, call.facts.target));
    if (unknown || missing || !certain) return UNPROVEN;
    return unionOf(
      functions.map((callee) => {
        const { facts, file, owner } = callee;
        if (facts.returnType) return provenBy(facts.returnType.ref, owner);
        return facts.abstract || file.origin !== 'project'
          ? UNPROVEN
          : this.fixedPoint(callee, () => this.of(file, facts.returns));
      }),
    );
  }

  private property(use: Use): Proven {
    const { uses } = this.inference;
    const receiver = this.inference.of(use.file, use.facts.receiver);
    const fields = receiver.atoms.map((atom) => uses.fieldsOn(atom, use));
    if (
      !use.facts.name ||
      isOpen(receiver) ||
      fields.length === 0 ||
      fields.some((found) => found.length === 0) ||
      !this.hasProvenReceiver(use.file, use.facts.receiver)
    ) {
      return UNPROVEN;
    }
    return unionOf(
      fields.flat().map((field) => {
        const { facts, file, owner } = field;
        if (facts.type) return unionOf([provenBy(facts.type.ref, owner), use.facts.access === 'isset' ? ['null'] : []]);
        if (facts.visibility === 'public' || !owner.inProject) return UNPROVEN;
        return this.fixedPoint(field, () =>
          this.stored(facts.default ? this.of(file, facts.default.value) : ['null'], this.inference.usesOf(field)),
        );
      }),
    );
  }
}

/** A product or quotient of integers can be a float. A sum that overflows is not allowed for. */
function arithmetic(operator: string, left: Proven, right: Proven): Proven {
  const only = (type: Proven, ...parts: string[]): boolean => type.every((part) => parts.includes(part));
  if (left.length === 0 || right.length === 0) return [];
  if (operator === '+' && (only(left, 'array') || only(right, 'array'))) return ['array'];
  if ('&|^'.includes(operator)) return only(left, 'int') || only(right, 'int') ? ['int'] : UNPROVEN;
  if (!only(left, 'int', 'float', 'null') || !only(right, 'int', 'float', 'null')) return UNPROVEN;
  if (only(left, 'float') || only(right, 'float')) return ['float'];
  const whole = only(left, 'int', 'null') && only(right, 'int', 'null') && ['+', '-', '++'].includes(operator);
  return [...(whole ? ['int'] : ['int', 'float']), ...(operator === '++' && left.includes('null') ? ['null'] : [])];
}
