import { cached } from '../../base/maps.js';
import { partArguments, partName, type TypeRef } from '../../facts/type-ref.js';
import type { ClassInfo, Field, FunctionInfo, SourceFile } from '../../project/model.js';
import { hasMissingAncestor } from '../../types/dispatch.js';
import { documentedBy, fieldDocType, inheritedDocType } from '../../types/doc-types.js';
import { ANYTHING, instanceOf, isOpen, OPEN, type Atom, type Type } from '../../types/type.js';
import type { Arrival, Edge, Node } from '../core/network.js';
import { ANY_KEY, BARE, type Path } from '../core/paths.js';
import { isLeaf, isUnknown, mayBeOf, type Token } from '../core/tokens.js';
import type { Emit, Sieve, Stated } from '../model.js';
import type { Parts } from '../parts.js';

/** Past this many classes, a declared type stands for all of them. */
const LARGEST_FAMILY = 16;

/** What the filters share. */
interface Surroundings extends Parts {
  /** Learns that code takes an object of unknown class for one of this class. */
  expect(arrival: Arrival, owner: ClassInfo): void;
  /** Whether a class outside the project may be of both, of which neither is above the other. */
  mayBeBoth(one: ClassInfo, other: ClassInfo): boolean;
}

/** A declared type lets some values pass. A docblock lets all pass, those that it rules out with a doubt. Both say what a value from unread code is. */
export class Filter implements Sieve {
  private readonly classes: ClassInfo[] = [];
  private readonly keywords = new Set<string>();
  private statedTokens: Stated | undefined;

  constructor(
    private readonly around: Surroundings,
    declared: TypeRef = ['mixed'],
    self: ClassInfo | undefined,
    private readonly state: () => Stated,
  ) {
    for (const part of declared) {
      // An object of an intersection is one of its first member.
      const name = partName(partArguments(part)[0]?.[0] ?? part);
      const isRelative = name === 'self' || name === 'static' || name === 'parent';
      const relative = name === 'parent' ? self?.parent : self;
      if (name.startsWith('\\')) this.classes.push(around.hierarchy.named(name));
      else if (isRelative && relative && relative.facts.form !== 'trait') this.classes.push(relative);
      else this.keywords.add(isRelative ? 'object' : name);
    }
  }

  get stated(): Stated {
    return (this.statedTokens ??= this.state());
  }

  /** Gives the node any value of the type. */
  seed(node: Node, guesses = 0): void {
    for (const [token, path] of this.stated) this.around.network.seed(node, token, path, guessesOf(token, guesses));
  }

  /** That an unknown value passes a check such as `instanceof` is a guess. */
  readonly asCheck: Edge = { cross: (arrival, target) => this.cross(arrival, target, 1) };

  cross(arrival: Arrival, target: Node, guesses = 0): void {
    const { network } = this.around;
    this.apply(arrival, network.token(arrival), network.path(arrival), (token, path, _, doubt) => {
      const isAnew =
        token !== network.token(arrival) &&
        isOpaque(network.token(arrival)) &&
        token.form !== 'opaque' &&
        !token.origin;
      if (isAnew) network.seed(target, token, path, guessesOf(token, guesses));
      else network.move(arrival, target, token, path, doubt);
    });
  }

  apply(arrival: Arrival, token: Token, path: Path, emit: Emit): void {
    if (path !== BARE && !this.takes('array', 'iterable')) return;
    if (isUnknown(token)) this.applyToUnknown(arrival, token, path, emit);
    else if (path !== BARE) emit(token, path, false);
    else if (token.form === 'object') this.applyToObject(token, emit);
    else if (this.takesOther(token)) emit(token, path, false);
  }

  private takes(one: string, other = one): boolean {
    return this.keywords.has('mixed') || this.keywords.has(one) || this.keywords.has(other);
  }

  private takesOther({ form }: Token): boolean {
    if (form === 'name' || form === 'type') return this.takes('string', 'callable');
    const isBuiltin = ({ name }: ClassInfo): boolean =>
      form === 'callable' ? name === 'Closure' : name.startsWith('Reflect');
    // A callable may also be a string or a pair.
    const isSpelt = form === 'callable' && (this.takes('string', 'array') || this.takes('callable'));
    return isSpelt || this.takes('object') || this.classes.some(isBuiltin);
  }

  private applyToUnknown(arrival: Arrival, token: Token, path: Path, emit: Emit): void {
    const isUnnamed = token.form === 'unnamed';
    let isOpen = false;
    for (const [stated, inner] of this.stated) {
      if (stated.form !== 'opaque') {
        if (isUnnamed && stated.class) this.around.expect(arrival, stated.class);
        emit(stated, inner, true);
        // What a library's object holds goes on with it.
        const isHandle = token.isParticular && stated.class && !stated.class.inProject;
        if (isHandle) emit(this.around.tokens.retyped(token, stated.class), inner, false);
      } else if (inner === BARE || path !== BARE) isOpen = true;
      else if (!isUnnamed) emit(stated, inner, false);
    }
    const isUndeclared = path !== BARE || this.takes('object', 'callable') || this.takes('iterable');
    // A docblock removes no class that flows there.
    if (isOpen || (isUnnamed && isUndeclared)) emit(token, path, false);
  }

  private applyToObject(token: Token, emit: Emit): void {
    const own = token.class as ClassInfo;
    if (this.takes('object')) {
      return emit(token, BARE, false, this.around.network.doubt && Number(this.contradicts(token)));
    }
    if (this.keywords.has('callable')) this.passMembers(token, (member) => !!member.findMethod('__invoke'), emit);
    if (this.keywords.has('iterable')) this.passMembers(token, (member) => member.isA('Traversable'), emit);
    for (const required of this.classes) {
      if (own.is(required)) this.passInstance(token, required, emit);
      else if (token.isProbe) {
        // A double also has the types of the library that makes it.
        const isMixedIn =
          required.missing || (required.file.origin === 'vendor' && required.facts.form === 'interface');
        if (!token.exact || isMixedIn) emit(token, BARE, false);
      } else if (!token.exact && required.is(own)) emit(this.narrowed(token, required), BARE, true);
      else if (mayBeOf(token, required) || this.around.mayBeBoth(own, required)) emit(token, BARE, false);
    }
  }

  /** Whether the docblock leaves no room for the object. */
  private contradicts(token: Token): boolean {
    const own = token.class as ClassInfo;
    const admits = ([{ class: stated }, path]: Stated[number]): boolean =>
      path === BARE ? !stated || mayBeOf(token, stated) || this.around.mayBeBoth(own, stated) : own.isA('Traversable');
    return !this.stated.some(admits);
  }

  /** Lets those of the token's classes pass that have something. */
  private passMembers(token: Token, has: (member: ClassInfo) => boolean, emit: Emit): void {
    const own = token.class as ClassInfo;
    if (has(own) || hasMissingAncestor(own) || (!token.exact && (!own.inProject || token.isProbe))) {
      return emit(token, BARE, false);
    }
    const members = token.exact
      ? []
      : own.descendants.filter((member) => has(member) && !(member.parent?.is(own) && has(member.parent)));
    for (const member of members) emit(this.around.tokens.of('object', member), BARE, true);
  }

  private passInstance(token: Token, required: ClassInfo, emit: Emit): void {
    const isPlain = !token.isProbe && !token.isForeign && !token.isParticular;
    const isWide = isPlain && required.descendants.length > LARGEST_FAMILY && required.file.origin !== 'builtin';
    if (isWide) emit(this.around.tokens.of('object', required), BARE, true);
    else emit(token, BARE, isLeaf(required) && !token.isProbe);
  }

  private narrowed(token: Token, required: ClassInfo): Token {
    const { tokens } = this.around;
    if (token.isParticular && !required.inProject) return tokens.retyped(token, required);
    return token.isForeign && !required.inProject ? tokens.foreign(required) : tokens.of('object', required);
  }
}

/** Whether all that an object of the class is an instance of is known. */
function isClosed(owner: ClassInfo): boolean {
  return (owner.inProject || !!owner.facts.final) && !hasMissingAncestor(owner);
}

/** Only a check for a class that has others below it leaves the class open. */
function guessesOf({ exact, form }: Token, guesses: number): number {
  return exact || form === 'opaque' ? 0 : guesses;
}

function isOpaque({ form, isVague }: Token): boolean {
  return form === 'opaque' || isVague;
}

/** Makes the filters of parameters, results, fields and checks. */
export class Filters {
  private readonly around: Surroundings;
  private readonly joint = new Map<ClassInfo, Map<ClassInfo, boolean>>();
  private readonly plain = [new Map<TypeRef, Filter>(), new Map<TypeRef, Filter>()];
  /** The classes that code takes an object of unknown class for, each with its first such arrival. */
  readonly expected = new Map<Token, Map<ClassInfo, { arrival: Arrival; guesses: number }>>();

  /** `contentsOf` gives the node of what a library's object holds. */
  constructor(
    private readonly parts: Parts,
    private readonly contentsOf: (token: Token) => Node,
  ) {
    this.around = {
      ...parts,
      expect: (arrival, owner) => this.expect(arrival, owner),
      mayBeBoth: (one, other) =>
        cached(
          cached(this.joint, one, () => new Map<ClassInfo, boolean>()),
          other,
          () => this.mayBeBoth(one, other),
        ),
    };
  }

  private mayBeBoth(one: ClassInfo, other: ClassInfo): boolean {
    const { vendor, hierarchy } = this.parts;
    if (other.inProject || isClosed(one)) return false;
    if (hasMissingAncestor(one) || hasMissingAncestor(other)) return true;
    if (one.facts.form !== 'interface' && other.facts.form !== 'interface') return false;
    const [listed, required] = one.file.origin === 'builtin' ? [other, one] : [one, other];
    const heirs = vendor.heirsOf(listed.name);
    if (required.file.origin !== 'builtin') {
      const others = new Set(vendor.heirsOf(required.name));
      return heirs.some((heir) => others.has(heir));
    }
    if (listed.file.origin === 'builtin' || heirs.length > LARGEST_FAMILY) return true;
    return heirs
      .flatMap((name) => hierarchy.heirsNamed(name))
      .some((heir) => heir.is(required) || hasMissingAncestor(heir));
  }

  expect(arrival: Arrival, owner: ClassInfo, more = 0): void {
    const { network } = this.parts;
    const token = network.token(arrival);
    // That it may be of any class is the first guess, which the way to a sink counts.
    const guesses = network.guesses(arrival) - 1 + more;
    const classes = cached(this.expected, token, () => new Map<ClassInfo, { arrival: Arrival; guesses: number }>());
    if (guesses < 1 + more && guesses < (classes.get(owner)?.guesses ?? Infinity)) {
      classes.set(owner, { arrival, guesses });
    }
  }

  /** Nothing where there is neither a type nor a docblock. `author` is the class that has the docblock. */
  of(
    file: SourceFile,
    self: ClassInfo | undefined,
    declared?: TypeRef,
    documented?: TypeRef,
    author = self,
  ): Filter | undefined {
    if (!declared && !documented) return undefined;
    const isForeign = file.origin !== 'project';
    const state = (): Stated => this.tokensOf(this.statedType(self, declared, documented, author), isForeign);
    const make = (): Filter => new Filter(this.around, declared, self, state);
    const isShared =
      declared && !documented && !declared.some((part) => part === 'self' || part === 'static' || part === 'parent');
    return isShared ? cached(this.plain[Number(isForeign)] as Map<TypeRef, Filter>, declared, make) : make();
  }

  ofParameter(target: FunctionInfo, position: number): Filter | undefined {
    const { facts, owner } = documentedBy(target, ({ parameters }) => parameters[position]?.docType);
    const documented = facts.parameters[position]?.docType;
    return this.of(target.file, target.owner, target.facts.parameters[position]?.type?.ref, documented, owner);
  }

  ofResult(target: FunctionInfo): Filter | undefined {
    const documented = inheritedDocType(target, (facts) => facts.docReturn);
    return this.of(target.file, target.owner, target.facts.returnType?.ref, documented);
  }

  /** A container that unread code puts in a field is that field's own. */
  ofField(field: Field): Filter | undefined {
    const { file, owner, facts } = field;
    const documented = fieldDocType(field);
    if (!facts.type && !documented) return undefined;
    const particular = (token: Token): Token => {
      const isContainer = token.class && token.isForeign && !token.isParticular && token.class.isA('Traversable');
      return isContainer ? this.parts.tokens.make('object', { ...token, isParticular: true, isVague: true }) : token;
    };
    const state = (): Stated =>
      this.tokensOf(this.statedType(owner, facts.type?.ref, documented), file.origin !== 'project').map(
        ([token, path]) => [particular(token), path],
      );
    return new Filter(this.around, facts.type?.ref, owner, state);
  }

  /** With `isForeign`, the type stands in a dependency, which gets the project's objects only by an edge. */
  tokensOf({ flags, atoms, element }: Type, isForeign: boolean): Stated {
    const { tokens, paths } = this.parts;
    if (flags & OPEN) return [[tokens.opaque, BARE]];
    const inner = element ? this.tokensOf(element, isForeign) : [];
    return [
      ...atoms.map((atom): Stated[number] => [this.tokenOf(atom, isForeign), BARE]),
      ...inner.map(([token, path]): Stated[number] => [token, paths.wrap(ANY_KEY, path)]),
    ];
  }

  private statedType(self: ClassInfo | undefined, declared?: TypeRef, documented?: TypeRef, author = self): Type {
    const { declared: types, generics } = this.parts.inference;
    const [atom] = self ? instanceOf(self).atoms : [];
    const template = (name: string): Type => (atom && author ? generics.argumentOf(atom, author, name) : ANYTHING);
    const claimed = documented ? types.read(documented, { self, template, documented: true }) : ANYTHING;
    if (!declared) return claimed;
    return isOpen(claimed) ? types.read(declared, { self }) : types.narrow(claimed, declared, { self });
  }

  private tokenOf({ form, class: owner, exact, args }: Atom, isForeign: boolean): Token {
    const { tokens } = this.parts;
    if (form === 'name') return tokens.of('type', owner, exact);
    if (owner.name === 'Closure') return tokens.opaque;
    if (owner.inProject) return tokens.of('object', owner, exact);
    const isContainer = owner.isA('Traversable') || owner.isA('ArrayAccess');
    const isImplemented =
      owner.descendants.length > 0 && !isForeign && !(isContainer && owner.file.origin === 'builtin');
    const element = args.at(-1);
    if (element && !isOpen(element) && (isContainer || !isImplemented)) return this.generic(owner, element);
    return isImplemented ? tokens.of('object', owner, exact) : tokens.foreign(owner);
  }

  /** All `Collection<Seat>` are one token, which holds seats. */
  private generic(owner: ClassInfo, element: Type): Token {
    const { tokens, network } = this.parts;
    const held = this.tokensOf(element, false).map(([token]) => token);
    return tokens.shared(owner, held.map(({ id }) => id).join(), () => {
      const generic = tokens.make('object', { class: owner, isForeign: true, isParticular: true });
      for (const token of held) network.seed(this.contentsOf(generic), token);
      return generic;
    });
  }
}
