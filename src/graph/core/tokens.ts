import type { Location } from '../../base/location.js';
import { cached } from '../../base/maps.js';
import type { Call, ClassInfo, FunctionInfo } from '../../project/model.js';

/**
 * `object`: an instance of the class. `name`: the class's name, as code spells it. `type`: the name that code takes from
 * an object. `reflector`: a `ReflectionClass` of it. `callable`: a closure or the name of a function. `unnamed`: an
 * object whose class is chosen at run time. `opaque`: any value that comes from code which is not read.
 */
export type Form = 'object' | 'name' | 'type' | 'reflector' | 'callable' | 'unnamed' | 'opaque';

/** The classes that one place may choose from at run time. */
export interface Choice {
  /** It is first asked once the graph is whole, unless the classes follow from a name. */
  classes(): ReadonlySet<ClassInfo>;
  /** Where nothing tells the class, the line that chooses it. */
  blindAt?: Location;
  /** The objects are there only under a setting of PHP's that is off in production. */
  isOptional?: boolean;
}

/** What flows through the graph. It stands for all values of one kind. */
export interface Token {
  readonly id: number;
  readonly form: Form;
  readonly class: ClassInfo | undefined;
  /** It is an object of a class of the project's. */
  readonly isOwn: boolean;
  /** It is of this very class, not of a descendant. */
  readonly exact: boolean;
  /** It stands for some objects of its class, and is kept apart from the others. */
  readonly isParticular: boolean;
  /** None of the project's classes is among its objects. */
  readonly isForeign: boolean;
  /** A library has made it, and it may be or hold whatever that library makes. */
  readonly isVague: boolean;
  /** The token that it is, seen through a declared type. Both hold the same values. */
  readonly origin: Token | undefined;
  /** It only follows the edges that are there, and makes no new ones. */
  readonly isProbe: boolean;
  /** The functions that a probe is kept to, and the stubs at which it ends. */
  readonly mayEnter: ((scope: FunctionInfo) => boolean) | undefined;
  readonly endsAt: ((stub: Call) => boolean) | undefined;
  /** For one whose class is chosen at run time. */
  readonly choice: Choice | undefined;
  /** How many arrivals it has at crowded nodes, by their guesses. So its doubtful ways leave room for the sure ones. */
  spread: number[];
}

type Traits = Partial<Omit<Token, 'id' | 'form'>>;

export class Tokens {
  private readonly all: Token[] = [];
  private readonly byClass = new Map<ClassInfo, Map<string, Token>>();
  /** Its id is 0, which as a holder stands for any object. */
  readonly opaque = this.make('opaque');

  at(id: number): Token {
    return this.all[id] as Token;
  }

  make(form: Form, traits: Traits = {}): Token {
    const token: Token = {
      id: this.all.length,
      form,
      class: traits.class,
      isOwn: form === 'object' && !!traits.class?.inProject && !traits.isProbe,
      exact: traits.exact ?? false,
      isParticular: traits.isParticular ?? false,
      isForeign: traits.isForeign ?? false,
      isVague: traits.isVague ?? false,
      origin: traits.origin,
      isProbe: traits.isProbe ?? false,
      mayEnter: traits.mayEnter,
      endsAt: traits.endsAt,
      choice: traits.choice,
      spread: [0, 0, 0],
    };
    this.all.push(token);
    return token;
  }

  /** The one token for all values of the form and class. */
  of(form: Form, owner: ClassInfo, isExact = false): Token {
    const exact = isLeaf(owner) || isExact;
    return this.shared(owner, exact ? `exact ${form}` : form, () => this.make(form, { class: owner, exact }));
  }

  /** Any object of a class from outside the project, or of its descendants there. */
  foreign(owner: ClassInfo, isVague = false): Token {
    const make = (): Token => this.make('object', { class: owner, isForeign: true, isVague });
    return this.shared(owner, isVague ? 'vague' : 'foreign', make);
  }

  /** A library's particular object, once a type has told its class. */
  retyped(token: Token, owner: ClassInfo): Token {
    const origin = token.origin ?? token;
    const make = (): Token => this.make('object', { class: owner, isForeign: true, isParticular: true, origin });
    return this.shared(owner, `as ${origin.id}`, make);
  }

  shared(owner: ClassInfo, key: string, make: () => Token): Token {
    const tokens = this.byClass.get(owner) ?? cached(this.byClass, owner, () => new Map<string, Token>());
    return tokens.get(key) ?? cached(tokens, key, make);
  }
}

export function isLeaf({ inProject, descendants }: ClassInfo): boolean {
  return inProject && descendants.length === 0;
}

export function isClassName({ form }: Token): boolean {
  return form === 'name' || form === 'type';
}

/** Whether nothing tells which methods and fields the value has. */
export function isUnknown({ form, isVague }: Token): boolean {
  return form === 'opaque' || form === 'unnamed' || isVague;
}

/** Whether a value of the token can be an instance of the class. */
export function mayBeOf({ class: own, exact }: Token, owner: ClassInfo): boolean {
  return !own || (exact ? own.is(owner) : own.overlaps(owner));
}

/** Whether what was stored in an object of the first token can be found in one of the second. */
export function isSameHolder(stored: Token, asked: Token): boolean {
  if (stored.isParticular) return (stored.origin ?? stored) === (asked.origin ?? asked);
  if (!stored.class || !asked.class) return true;
  return stored.exact
    ? mayBeOf(stored, asked.class) && (!asked.exact || asked.class === stored.class)
    : mayBeOf(asked, stored.class);
}

/** Whether a value of the token is of a class that is chosen at run time, and may be of this one. */
export function mayBeChosen({ choice }: Token, instance: ClassInfo): boolean {
  return !!choice?.classes().has(instance);
}

/** A choice among the classes and their descendants. */
export function choiceOf(find: () => Iterable<ClassInfo>, blindAt?: Location): Choice {
  let classes: Set<ClassInfo> | undefined;
  return { classes: () => (classes ??= new Set([...new Set(find())].flatMap(({ family }) => family))), blindAt };
}

/** Whether it may be an object of a dependency's class that it does not name. */
export function mayBeUnlisted({ form, exact, class: owner }: Token): boolean {
  return form === 'opaque' || (form === 'object' && !exact && !owner?.inProject);
}
