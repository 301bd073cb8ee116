import { cached } from '../base/maps.js';
import type { Term, Value } from '../facts/facts.js';
import type { Catalogue } from '../project/catalogue.js';
import type { Hierarchy } from '../project/hierarchy.js';
import {
  bySourceOrder,
  type ClassInfo,
  type Field,
  type FunctionInfo,
  type SourceFile,
  type Use,
} from '../project/model.js';
import { CallResults } from './call-results.js';
import { DeclaredTypes } from './declared.js';
import { Dispatch } from './dispatch.js';
import { FieldUses } from './field-uses.js';
import { Generics } from './generics.js';
import { cellsOf } from './memos.js';
import { Slots } from './slots.js';
import { Solver, type Cell } from './solver.js';
import type { TermTypes } from './term-types.js';
import {
  ANYTHING,
  ARRAY,
  arrayOf,
  FLOAT,
  instanceOf,
  INT,
  isOpen,
  join,
  joinAll,
  NOTHING,
  ofAtom,
  ofClosure,
  ofFlags,
  OPEN,
  STRING,
  tupleOf,
  typeOf,
  type Atom,
  type Type,
} from './type.js';

const LEAVES = new Set<Term[0]>([
  'unknown',
  'derived',
  'type',
  'string',
  'serialized',
  'className',
  'reflector',
  'reflected',
  'this',
  'closure',
]);

/** The type of any term, found on demand from declarations, docblocks and the flow of values through the project. */
export class Inference implements TermTypes {
  readonly solver = new Solver();
  readonly declared: DeclaredTypes;
  readonly generics: Generics;
  readonly dispatch: Dispatch;
  readonly uses: FieldUses;
  readonly slots: Slots;
  readonly results: CallResults;
  private readonly settledUses = new Map<Field, Use[]>();

  constructor(
    private readonly hierarchy: Hierarchy,
    private readonly catalogue: Catalogue,
    published: boolean,
  ) {
    this.declared = new DeclaredTypes(hierarchy);
    this.generics = new Generics(hierarchy, this.declared);
    this.dispatch = new Dispatch(this, this.solver, hierarchy, catalogue);
    this.uses = new FieldUses(this, this.solver, hierarchy, catalogue);
    this.slots = new Slots(this, this.solver, this.declared, this.dispatch, this.uses, catalogue, published);
    this.results = new CallResults(this, this.declared, this.generics, this.dispatch, this.slots);
  }

  of(file: SourceFile, value: Value): Type {
    return this.solver.read(cellsOf(file)[value] ?? this.cellFor(file, value));
  }

  /** Like `uses.of`, for callers outside the solver, and kept. */
  usesOf(field: Field): Use[] {
    return cached(this.settledUses, field, () => bySourceOrder(this.solver.settled(() => this.uses.of(field))));
  }

  elementOf(type: Type): Type {
    const plain = join(type.element ?? NOTHING, ofFlags(type.flags & (OPEN | STRING)));
    return join(
      plain,
      joinAll(type.atoms, (atom) => (atom.form === 'name' ? NOTHING : this.objectElement(atom))),
    );
  }

  isSettled(file: SourceFile, value: Value): boolean {
    return (cellsOf(file)[value] ?? this.cellFor(file, value)).state === 'final';
  }

  private cellFor(file: SourceFile, value: Value): Cell {
    const term = file.term(value);
    const wrapsLeaf = (term[0] === 'new' || term[0] === 'classOf') && this.isSettled(file, term[1]);
    const isLeaf = wrapsLeaf || LEAVES.has(term[0]) || (term[0] === 'array' && term.length === 1);
    return (cellsOf(file)[value] = isLeaf
      ? this.solver.constant(this.compute(file, term))
      : this.solver.cell(() => this.compute(file, term)));
  }

  private compute(file: SourceFile, term: Term): Type {
    switch (term[0]) {
      case 'unknown':
      case 'derived':
      case 'unserialized':
        return ANYTHING;
      case 'type':
        return this.declared.read(term[1], {});
      case 'string': {
        const named = this.hierarchy.projectClass(term[1]);
        return named && named.facts.name === term[1].replace(/^\\/, '') ? ofAtom(named, 'name', true) : ofFlags(STRING);
      }
      case 'serialized':
        return ofFlags(STRING);
      case 'className':
        return ofAtom(this.hierarchy.resolve(term[1], file), 'name', true);
      case 'classOf':
        return this.converted(this.of(file, term[1]), 'name');
      case 'copy':
        return this.of(file, term[1]);
      case 'new':
        return this.instantiated(file, term[1]);
      case 'container':
        return joinAll(this.of(file, term[1]).atoms, (atom) =>
          instanceOf(atom.class, [this.elementOf(this.of(file, term[2]))]),
        );
      case 'reflector':
        return instanceOf(this.hierarchy.resolve('ReflectionClass'));
      case 'reflected':
        return ANYTHING;
      case 'this':
        return instanceOf(file.classes[term[1]] as ClassInfo);
      case 'closure':
        return ofClosure(this.hierarchy.resolve('Closure'), file.functions[term[1]] as FunctionInfo);
      case 'parameter':
        return this.slots.parameter(file.functions[term[1]] as FunctionInfo, term[2]);
      case 'result':
        return this.results.of(file.call(term[1]));
      case 'property':
        return this.property(file.uses[term[1]] as Use);
      case 'constant':
        return this.constant(this.of(file, term[1]), term[2]);
      case 'array':
        return arrayOf(this.all(file, term));
      case 'tuple':
        return tupleOf((term.slice(1) as Value[]).map((value) => this.of(file, value)));
      case 'item': {
        const subject = this.of(file, term[1]);
        return (subject.atoms.length === 0 ? subject.items?.[term[2]] : undefined) ?? this.elementOf(subject);
      }
      case 'union':
        return this.all(file, term);
      case 'element':
      case 'offset':
        return this.elementOf(this.of(file, term[1]));
      case 'key': {
        const subject = this.of(file, term[1]);
        return isOpen(subject) || subject.atoms.length > 0 ? ANYTHING : ofFlags(INT | STRING);
      }
      case 'generator':
        return instanceOf(this.hierarchy.resolve('Generator'), [this.of(file, term[1])]);
      case 'fields': {
        const subject = this.of(file, term[1]);
        return arrayOf(
          isOpen(subject) || subject.atoms.length > 0
            ? join(ANYTHING, subject.element ?? NOTHING)
            : this.elementOf(subject),
        );
      }
      case 'arithmetic': {
        const both = join(this.of(file, term[2]), this.of(file, term[3]));
        const arrays = term[1] === '+' && both.flags & (ARRAY | OPEN) ? arrayOf(this.elementOf(both)) : NOTHING;
        return join(arrays, ofFlags(both.flags & ~ARRAY ? INT | FLOAT : 0));
      }
      case 'is':
        return this.declared.narrow(this.of(file, term[1]), term[2], { self: file.classes[0] });
      case 'isNot':
        return this.declared.exclude(this.of(file, term[1]), term[2]);
      case 'documented': {
        // An inline `@var` that picks one subclass is often written to quiet an analyser, and leaves out the others that arrive.
        const seen = this.of(file, term[1]);
        const wider = seen.atoms.filter((atom) => !atom.exact && atom.class.inProject);
        return join(
          this.declared.documented(this.declared.read(term[2], { documented: true }), seen),
          wider.length > 0 ? typeOf(0, wider) : NOTHING,
        );
      }
      case 'passed': {
        const before = this.of(file, term[1]);
        return !isOpen(before) && this.dispatch.rebinds(file.call(term[2]), term[3]) ? ANYTHING : before;
      }
      case 'sharedVariable': {
        const values = this.catalogue.sharedValues(term[1]);
        return values.length === 0 || this.catalogue.globals('declared', '').length > 0
          ? ANYTHING
          : joinAll(values, ([other, value]) => this.of(other, value));
      }
      case 'global':
        return joinAll(this.catalogue.globals(term[1], term[2]), ([other, value]) =>
          other === file && term[1] !== 'declared' ? NOTHING : this.of(other, value),
        );
    }
  }

  private all(file: SourceFile, term: Term): Type {
    let type = NOTHING;
    for (let position = 1; position < term.length && type !== ANYTHING; position++) {
      type = join(type, this.of(file, term[position] as Value));
    }
    return type;
  }

  private converted(type: Type, form: Atom['form']): Type {
    return join(
      ofFlags(type.flags & OPEN),
      joinAll(type.atoms, (atom) => ofAtom(atom.class, form, atom.exact)),
    );
  }

  /** A class name in a variable may also be any string that is not seen to be one. */
  private instantiated(file: SourceFile, className: Value): Type {
    const term = file.term(className);
    const written = term[0] === 'className' || (term[0] === 'classOf' && file.kindOf(term[1]) === 'this');
    return written || isNamed(file, term[0] === 'classOf' ? term[1] : className)
      ? this.converted(this.of(file, className), 'object')
      : ANYTHING;
  }

  private constant(className: Type, name: string): Type {
    return join(
      ofFlags(className.flags & OPEN),
      joinAll(className.atoms, (atom) => {
        const owners = [...(atom.exact ? atom.class.ancestors : atom.class.relatives)];
        const values = owners.flatMap((owner) =>
          (owner.facts.constants ?? [])
            .filter(([other]) => other === name)
            .map(([, value]) => this.of(owner.file, value)),
        );
        return values.length === 0 ? ANYTHING : joinAll(values, (value) => value);
      }),
    );
  }

  private property(use: Use): Type {
    if (!use.facts.name) return ANYTHING;
    const receiver = this.of(use.file, use.facts.receiver);
    return join(
      ofFlags(receiver.flags & OPEN),
      joinAll(receiver.atoms, (atom) => {
        const fields = this.uses.fieldsOn(atom, use);
        if (fields.length === 0) return this.declared.tagged(atom, use.facts.name) ?? ANYTHING;
        return joinAll(fields, (field) => {
          const { docType, type } = field.facts;
          if (!docType || !field.owner.facts.templates) return this.slots.field(field);
          const bound = this.declared.read(docType, {
            self: field.owner,
            documented: true,
            template: (name) => this.generics.argumentOf(atom, field.owner, name),
          });
          return isOpen(bound) || isOpen(bound.element ?? NOTHING)
            ? this.slots.field(field)
            : type
              ? this.declared.narrow(bound, type.ref, { self: field.owner })
              : bound;
        });
      }),
    );
  }

  private objectElement(atom: Atom): Type {
    const stated = this.generics.elementOf(atom);
    if (stated) return stated;
    const resultOf = (key: string): Type | undefined => {
      const methods = atom.class
        .implementations(key)
        .filter((method) => method.owner.inProject || atom.class.findMethod(key) === method);
      return atom.class.findMethod(key) && joinAll(methods, (method) => this.slots.result(method));
    };
    const iterator = atom.class.isA('IteratorAggregate') ? resultOf('getiterator') : undefined;
    const iterated =
      iterator &&
      join(
        ofFlags(iterator.flags & OPEN),
        joinAll(iterator.atoms, (inner) => this.generics.elementOf(inner) ?? iterator.element ?? ANYTHING),
      );
    const ways = [
      iterated && join(iterated, iterator.element ?? NOTHING),
      atom.class.isA('Iterator') ? resultOf('current') : undefined,
      resultOf('offsetget'),
    ].filter((way) => way !== undefined);
    return ways.length === 0 ? ANYTHING : joinAll(ways, (way) => way);
  }
}

/** Whether the value is a choice among class names that are written out. */
function isNamed(file: SourceFile, value: Value, depth = 0): boolean {
  const term = file.term(value);
  if (term[0] === 'union') {
    return depth < 4 && (term.slice(1) as Value[]).every((inner) => isNamed(file, inner, depth + 1));
  }
  return (
    term[0] === 'className' ||
    term[0] === 'this' ||
    (term[0] === 'global' && term[1] === 'declared') ||
    (term[0] === 'classOf' && isNamed(file, term[1], depth + 1))
  );
}
