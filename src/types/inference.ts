import { cached } from '../base/maps.js';
import type { GlobalKind, Term, Value } from '../facts/facts.js';
import type { TypeRef } from '../facts/type-ref.js';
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
import type { PublicApi } from '../project/public-api.js';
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
  constantsOn,
  FLOAT,
  instanceOf,
  INT,
  isOpen,
  isPartlyOpen,
  join,
  joinAll,
  joinTypes,
  NOTHING,
  NULL,
  ofAtom,
  ofClosure,
  ofFlags,
  OPEN,
  openPart,
  STRING,
  tupleOf,
  typeOf,
  type Atom,
  type Type,
} from './type.js';

const LEAVES = new Set<Term[0]>([
  'unknown',
  'derived',
  'escaped',
  'callable',
  'type',
  'string',
  'serialized',
  'className',
  'reflector',
  'reflected',
  'this',
  'closure',
]);

/** The type of any term, found on demand from declarations, docblocks and the flow of values. */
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
    publicApi: PublicApi,
  ) {
    this.declared = new DeclaredTypes(hierarchy);
    this.generics = new Generics(hierarchy, this.declared);
    this.dispatch = new Dispatch(this, this.solver, hierarchy, catalogue);
    this.uses = new FieldUses(this, this.solver, hierarchy, catalogue);
    this.slots = new Slots(this, this.solver, this.declared, this.dispatch, this.uses, catalogue, publicApi);
    this.results = new CallResults(this, this.declared, this.generics, this.dispatch, this.slots, publicApi);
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
    const ofObjects = joinAll(type.atoms, (atom) => (atom.form === 'name' ? NOTHING : this.objectElement(atom)));
    return join(plain, ofObjects);
  }

  isSettled(file: SourceFile, value: Value): boolean {
    return (cellsOf(file)[value] ?? this.cellFor(file, value)).state === 'final';
  }

  private cellFor(file: SourceFile, value: Value): Cell {
    const term = file.term(value);
    const wrapsLeaf = (term[0] === 'new' || term[0] === 'classOf') && this.isSettled(file, term[1]);
    const isLeaf = wrapsLeaf || LEAVES.has(term[0]) || (term[0] === 'array' && term.length === 1);
    const cell = isLeaf
      ? this.solver.constant(this.compute(file, term))
      : this.solver.cell(() => this.compute(file, term));
    cellsOf(file)[value] = cell;
    return cell;
  }

  private compute(file: SourceFile, term: Term): Type {
    switch (term[0]) {
      case 'unknown':
      case 'derived':
      case 'unserialized':
      case 'escaped':
      case 'reflected':
        return ANYTHING;
      case 'type':
        return this.declared.read(term[1], {});
      case 'string':
        return this.string(term[1]);
      case 'serialized':
        return ofFlags(STRING);
      case 'className':
        return ofAtom(this.hierarchy.resolve(term[1], file), 'name', true);
      case 'classOf':
        return converted(this.of(file, term[1]), 'name');
      case 'copy':
        return this.of(file, term[1]);
      case 'new':
        return this.instantiated(file, term[1]);
      case 'container':
        return this.container(file, term[1], term[2]);
      case 'reflector':
        return instanceOf(this.hierarchy.resolve('ReflectionClass'));
      case 'this':
        return instanceOf(file.classes[term[1]] as ClassInfo);
      case 'callable':
        return instanceOf(this.hierarchy.resolve('Closure'));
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
      case 'tuple': {
        const [, ...items] = term;
        return tupleOf(items.map((value) => this.of(file, value)));
      }
      case 'item': {
        const list = this.of(file, term[1]);
        return list.items ? this.item(list, term[2]) : this.offsetOf(list);
      }
      case 'union':
        return this.all(file, term);
      case 'element':
        return this.elementOf(this.of(file, term[1]));
      case 'offset':
        return this.offsetOf(this.of(file, term[1]));
      case 'key':
        return mayBeObject(this.of(file, term[1])) ? ANYTHING : ofFlags(INT | STRING);
      case 'generator':
        return instanceOf(this.hierarchy.resolve('Generator'), [this.of(file, term[1])]);
      case 'fields': {
        const subject = this.of(file, term[1]);
        return arrayOf(mayBeObject(subject) ? ANYTHING : this.elementOf(subject));
      }
      case 'arithmetic':
        return this.arithmetic(term[1], join(this.of(file, term[2]), this.of(file, term[3])));
      case 'is':
        return this.declared.narrow(this.of(file, term[1]), term[2], { self: file.classes[0] });
      case 'isNot':
        return this.declared.exclude(this.of(file, term[1]), term[2]);
      case 'documented':
        return this.documented(this.of(file, term[1]), term[2]);
      case 'passed': {
        const before = this.of(file, term[1]);
        return !isOpen(before) && this.dispatch.rebinds(file.call(term[2]), term[3]) ? ANYTHING : before;
      }
      case 'sharedVariable':
        return this.sharedVariable(term[1]);
      case 'global':
        return this.global(file, term[1], term[2]);
    }
  }

  private all(file: SourceFile, term: Term): Type {
    let type = NOTHING;
    for (let position = 1; position < term.length && type !== ANYTHING; position++) {
      type = join(type, this.of(file, term[position] as Value));
    }
    return type;
  }

  /** A string that spells one of the project's classes, in its letter case, is that class's name. */
  private string(text: string): Type {
    const named = this.hierarchy.projectClass(text);
    return named && named.facts.name === text.replace(/^\\/, '') ? ofAtom(named, 'name', true) : ofFlags(STRING);
  }

  /** A class name in a variable may also be any string that is not seen to be one. */
  private instantiated(file: SourceFile, className: Value): Type {
    const term = file.term(className);
    const isWritten = isNamed(file, term[0] === 'classOf' ? term[1] : className);
    return isWritten ? converted(this.of(file, className), 'object') : ANYTHING;
  }

  private container(file: SourceFile, className: Value, array: Value): Type {
    const { atoms } = this.of(file, className);
    return joinAll(atoms, (atom) => instanceOf(atom.class, [this.elementOf(this.of(file, array))]));
  }

  item(subject: Type, position: number): Type {
    const item = subject.atoms.length === 0 ? subject.items?.[position] : undefined;
    return item ?? this.elementOf(subject);
  }

  /** A key that an array lacks gives null. */
  private offsetOf(subject: Type): Type {
    const element = this.elementOf(subject);
    return subject.flags & ARRAY && element !== NOTHING ? join(element, ofFlags(NULL)) : element;
  }

  private arithmetic(operator: string, operands: Type): Type {
    const mayAddArrays = operator === '+' && (operands.flags & (ARRAY | OPEN)) !== 0;
    const arrays = mayAddArrays ? arrayOf(this.elementOf(operands)) : NOTHING;
    const numbers = operands.flags & ~ARRAY ? ofFlags(INT | FLOAT) : NOTHING;
    return join(arrays, numbers);
  }

  /**
   * An inline `@var` that picks one subclass is often written to quiet an analyser,
   * and leaves out the others that arrive.
   */
  private documented(seen: Type, ref: TypeRef): Type {
    const claimed = this.declared.read(ref, { documented: true });
    const wider = seen.atoms.filter((atom) => !atom.exact && atom.class.inProject);
    return join(this.declared.documented(claimed, seen), wider.length > 0 ? typeOf(0, wider) : NOTHING);
  }

  private sharedVariable(name: string): Type {
    const values = this.catalogue.sharedValues(name);
    const hasComputedNames = this.catalogue.globals('declared', '').length > 0;
    if (values.length === 0 || hasComputedNames) return ANYTHING;
    return joinAll(values, ([file, value]) => this.of(file, value));
  }

  private global(reader: SourceFile, kind: GlobalKind, name: string): Type {
    const values = this.catalogue.globals(kind, name);
    return joinAll(values, ([file, value]) =>
      file === reader && kind !== 'declared' ? NOTHING : this.of(file, value),
    );
  }

  private constant(className: Type, name: string): Type {
    const found = joinAll(className.atoms, (atom) => {
      const types = constantsOn(atom, name).map(([file, value]) => this.of(file, value));
      return types.length === 0 ? ANYTHING : joinTypes(types);
    });
    return join(openPart(className), found);
  }

  private property(use: Use): Type {
    if (!use.facts.name) return ANYTHING;
    const receiver = this.of(use.file, use.facts.receiver);
    const found = joinAll(receiver.atoms, (atom) => this.propertyOn(atom, use));
    return join(openPart(receiver), found);
  }

  private propertyOn(atom: Atom, use: Use): Type {
    const fields = this.uses.fieldsOn(atom, use);
    if (fields.length === 0) return this.declared.tagged(atom, use.facts.name) ?? ANYTHING;
    return joinAll(fields, (field) => this.fieldOn(atom, field));
  }

  /** A field of a generic class has the type that the receiver's arguments give its docblock. */
  private fieldOn(atom: Atom, field: Field): Type {
    const { owner } = field;
    const { docType, type } = field.facts;
    if (!docType || !owner.facts.templates) return this.slots.field(field);
    const template = (name: string): Type => this.generics.argumentOf(atom, owner, name);
    const bound = this.declared.read(docType, { self: owner, documented: true, template });
    if (isPartlyOpen(bound)) return this.slots.field(field);
    return type ? this.declared.narrow(bound, type.ref, { self: owner }) : bound;
  }

  private objectElement(atom: Atom): Type {
    const stated = this.generics.elementOf(atom);
    if (stated) return stated;
    const owner = atom.class;
    const iterator = owner.isA('IteratorAggregate') ? this.methodResult(owner, 'getiterator') : undefined;
    const ways = [
      iterator && this.yieldedBy(iterator),
      owner.isA('Iterator') ? this.methodResult(owner, 'current') : undefined,
      this.methodResult(owner, 'offsetget'),
    ].filter((way) => way !== undefined);
    return ways.length === 0 ? ANYTHING : joinTypes(ways);
  }

  private yieldedBy(iterator: Type): Type {
    const ofObjects = joinAll(
      iterator.atoms,
      (atom) => this.generics.elementOf(atom) ?? this.currentOf(atom.class) ?? iterator.element ?? ANYTHING,
    );
    return joinTypes([openPart(iterator), ofObjects, iterator.element ?? NOTHING]);
  }

  /** What an iterator of the project's own stands on. */
  private currentOf(owner: ClassInfo): Type | undefined {
    const isOwn = owner.isA('Iterator') && owner.findMethod('current')?.owner.inProject;
    return isOwn ? this.methodResult(owner, 'current') : undefined;
  }

  /** The result of the class's method and of the project's overrides; undefined when it has no such method. */
  private methodResult(owner: ClassInfo, key: string): Type | undefined {
    const own = owner.findMethod(key);
    if (!own) return undefined;
    const methods = owner.implementations(key).filter((method) => method.owner.inProject || method === own);
    return joinAll(methods, (method) => this.slots.result(method));
  }
}

function mayBeObject(type: Type): boolean {
  return isOpen(type) || type.atoms.length > 0;
}

/** The same classes, as objects or as names. */
function converted(type: Type, form: Atom['form']): Type {
  const atoms = joinAll(type.atoms, (atom) => ofAtom(atom.class, form, atom.exact));
  return join(openPart(type), atoms);
}

/** Whether the value is a choice among class names that are written out. */
function isNamed(file: SourceFile, value: Value, depth = 0): boolean {
  const term = file.term(value);
  switch (term[0]) {
    case 'className':
    case 'this':
      return true;
    case 'global':
      return term[1] === 'declared';
    case 'classOf':
      return isNamed(file, term[1], depth + 1);
    case 'union': {
      const [, ...alternatives] = term;
      return depth < 4 && alternatives.every((alternative) => isNamed(file, alternative, depth + 1));
    }
    default:
      return false;
  }
}
