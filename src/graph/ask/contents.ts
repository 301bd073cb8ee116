import { cached } from '../../base/maps.js';
import type { ClassInfo, Field, Method } from '../../project/model.js';
import { NO_FRAME, type Arrival, type Node } from '../core/network.js';
import { BARE, type Path } from '../core/paths.js';
import { isClassName, isSameHolder, mayBeUnlisted, type Token } from '../core/tokens.js';
import type { Graph } from '../graph.js';
import { fieldsOf } from '../lower/arrays.js';
import { chosenState, listedBy, type Traversal } from './traversal.js';

/** What a token stands for, or holds. */
export interface Content {
  token: Token;
  /** Its arrival in the holder; none where the holder only stands for it. */
  arrival: Arrival;
  guesses: number;
}

/** What a sink that looks so far finds behind each token. */
export class Contents {
  private readonly known = new Map<Token, Content[]>();

  /** With `takesNames`, the name of a class counts as its objects. */
  constructor(
    readonly graph: Graph,
    readonly traversal: Traversal,
    private readonly takesNames: boolean | 'only',

    /** What each step into another object counts for. */
    private readonly guessesPerHolder = 0,
  ) {}

  /** Whether a sink sees a value under the path. `isList` says that it takes an array of the values. */
  looksAt(path: Path, isList: boolean): boolean {
    return this.traversal !== 'value' || this.takesNames === 'only' || (path !== BARE) === isList;
  }

  concerns(token: Token): boolean {
    if (token.isProbe || token.form === 'opaque') return false;
    if (this.takesNames === 'only') return isClassName(token);
    // Only a library's wrapper lets a closure be stored, and then with all that it has captured.
    if (token.form === 'callable') return this.traversal === 'everything' || this.traversal === 'stored';
    return token.form === 'object' || token.form === 'unnamed' || this.takesNames;
  }

  /** Whether the sink would see the properties of an object of exactly this class. */
  showsInstance(instance: ClassInfo): boolean {
    return this.showsState(this.graph.machinery.tokens.of('object', instance, true));
  }

  /** Whether the sink sees the properties of the token's own class, and not what one of its methods chooses. */
  showsState({ form, class: owner, exact }: Token): boolean {
    if (form !== 'object' || !exact || !owner?.inProject) return false;
    const chosen = chosenState(owner, this.traversal);
    if (!chosen || chosen.facts.key === '__sleep') return true;
    return this.graph.machinery.calls.routine(chosen).givesReceiver;
  }

  of(token: Token): Content[] {
    return cached(this.known, token, () => [...this.instancesOf(token), ...this.heldBy(token)]);
  }

  private instancesOf(token: Token): Content[] {
    if (token.class && mayBeUnlisted(token) && this.traversal !== 'value') {
      return [...this.holdersLike(token.class), ...this.listedInstancesOf(token)];
    }
    return this.listedInstancesOf(token);
  }

  /** The dependencies' subclasses that hold a value of the project. */
  private holdersLike(owner: ClassInfo): Content[] {
    const { dependencies, machinery } = this.graph;
    const holders = [...dependencies.holders].filter((holder) => holder !== owner && holder.is(owner));
    return holders.map((holder) => ({ token: machinery.tokens.foreign(holder), arrival: 0, guesses: 1 }));
  }

  private listedInstancesOf(token: Token): Content[] {
    const { network, tokens, filters, loaded } = this.graph.machinery;
    if (token.isForeign || token.form === 'callable' || (token.form === 'object' && token.exact)) return [];
    const contentsOf = (classes: readonly ClassInfo[], guesses = 0): Content[] =>
      classes
        .filter((instance) => instance.inProject && (token.form !== 'object' || mayBeMade(instance)))
        .map((instance) => ({ token: tokens.of('object', instance, true), arrival: 0, guesses }));
    if (token.class) return contentsOf(token.exact ? [token.class] : token.class.family);
    if (token.choice) {
      return token.choice.blindAt
        ? []
        : contentsOf([...token.choice.classes()], token.choice.isOptional ? network.doubt : 0);
    }
    // One token stands for all that is loaded, so what one place expects of it is doubtful at another.
    const pooled = token === loaded ? network.doubt : 0;
    return [...(filters.expected.get(token) ?? [])].flatMap(([{ family }, { guesses }]) =>
      contentsOf(family, guesses + pooled),
    );
  }

  private heldBy(token: Token): Content[] {
    const { network, heap } = this.graph.machinery;
    const isStandIn = !token.exact && token.class?.inProject;
    if (this.traversal === 'value' || isStandIn) return [];
    const closure = this.graph.machinery.callables.functionOf(token);
    const cells = token.form === 'object' ? [heap.knownContents(token), heap.knownDynamic(token)] : [];
    const nodes = closure ? [this.graph.nodeOf(closure.file, closure.facts.captured)] : this.stateOf(token);
    const contents = [...nodes, ...cells.flatMap((cell) => cell?.node ?? [])]
      .flatMap((node) => network.arrivalsAt(node))
      .filter((arrival) => this.concerns(network.token(arrival)) && isSameHolder(network.holder(arrival), token))
      .map((arrival) => ({
        token: network.token(arrival),
        arrival,
        guesses:
          network.guesses(arrival) + (token.isForeign && this.traversal === 'stored' ? 0 : this.guessesPerHolder),
      }));
    // What a function makes of its arguments, the caller has had before.
    const own = contents.filter(({ arrival }) => !!closure || network.frame(arrival) === NO_FRAME);
    return [...new Map(own.sort((a, b) => b.guesses - a.guesses).map((inner) => [inner.token, inner])).values()];
  }

  /** The nodes of the values that an object shows. */
  private stateOf(token: Token): Node[] {
    const { traversal, graph } = this;
    const { heap, calls } = graph.machinery;
    const owner = token.class;
    if (!owner || token.form !== 'object') return [];
    const chosen = chosenState(owner, traversal);
    const isSleep = chosen?.facts.key === '__sleep';
    const isListed = isSleep ? listedBy(chosen, graph.machinery) : (): boolean => !chosen || this.showsState(token);
    const seesAll = traversal === 'stored' || traversal === 'everything';
    // The project's classes below a dependency's speak for themselves.
    const own = fieldsOf(token, false).filter((field) => owner.inProject || !field.owner.inProject);
    const fields = own.filter((field) => isListed(field) && (seesAll || isPublic(field)));
    const dumper = traversal === 'everything' ? owner.findMethod('__debuginfo') : undefined;
    const methods = traversal === 'public' ? publicMethodsOf(owner) : [dumper ?? []].flat();
    const results = [...methods, ...(chosen && !isSleep ? [chosen] : [])];
    return [
      ...fields.flatMap((field) => heap.knownField(field)?.node ?? []),
      ...results.flatMap((method) => calls.all.get(method) ?? []).flatMap((routine) => calls.outputsOf(routine)),
    ];
  }
}

/** An abstract class with no subclass in the project may have one outside. */
function mayBeMade({ facts, descendants }: ClassInfo): boolean {
  return facts.form === 'enum' || (facts.form === 'class' && !facts.abstract) || descendants.length === 0;
}

function isPublic({ facts }: Field | Method): boolean {
  return facts.visibility === 'public';
}

function publicMethodsOf(owner: ClassInfo): Method[] {
  const methods = [...owner.ancestors].flatMap(({ inProject, methods: own }) => (inProject ? [...own.values()] : []));
  return methods.filter(
    (method) => isPublic(method) && !method.facts.static && owner.findMethod(method.facts.key) === method,
  );
}
