import type { Location } from '../../base/location.js';
import { locate, type Call, type ClassInfo, type FunctionInfo } from '../../project/model.js';
import { SEVERAL, type Node } from '../core/network.js';
import { ANY_KEY, BARE } from '../core/paths.js';
import { choiceOf, type Token } from '../core/tokens.js';
import type { CallGraph } from './call-graph.js';
import type { Calls } from './calls.js';
import { ownClassesAt } from '../model.js';
import type { Parts } from '../parts.js';

/** A backtrace holds the arguments of the running functions, and with `debug_backtrace()` their receivers. */
export class Backtraces {
  /** Stands for every argument of any function. Code shows these, and makes no use of them. */
  anywhere: Token | undefined;

  constructor(
    private readonly parts: Parts,
    private readonly calls: Calls,
    private readonly callGraph: CallGraph,
  ) {}

  /** Gives the node the objects of a trace that one of the functions takes, or reads from an exception. */
  seed(node: Node, takers: FunctionInfo[], isOfException: boolean): void {
    const { network, paths } = this.parts;
    const args = paths.wrap(ANY_KEY, paths.wrap('args', paths.wrap(ANY_KEY, BARE)));
    const near = (): FunctionInfo[] =>
      isOfException ? this.throwers(takers) : [...this.callGraph.surelyAbove(takers)];
    const given = choiceOf(() => near().flatMap((scope) => this.argumentsOf(scope, 0)));
    network.seed(node, this.parts.tokens.make('unnamed', { choice: { ...given, isOptional: isOfException } }), args, 1);
    const all = (): ClassInfo[] => [...this.calls.all.keys()].flatMap((scope) => this.argumentsOf(scope, SEVERAL));
    network.seed(node, (this.anywhere ??= this.tokenOf(all, takers.map(locate)[0])), args, SEVERAL);
    if (isOfException) return;
    const receivers = this.tokenOf(() => near().flatMap(({ owner, facts }) => (owner && !facts.static ? owner : [])));
    network.seed(node, receivers, paths.wrap(ANY_KEY, paths.wrap('object', BARE)), 1);
  }

  /** The functions that run within or around a taker which catches, and for the handler of all exceptions those that make one. */
  private throwers(takers: FunctionInfo[]): FunctionInfo[] {
    const { catalogue, inference } = this.parts;
    const makesThrowable = ({ file, facts }: Call): boolean =>
      facts.form === 'new' && inference.of(file, facts.target).atoms.some((atom) => atom.class.isA('Throwable'));
    const catchers = takers.filter(({ file }) => file.termsOf('escaped').some((term) => term[1] === 'thrown'));
    const isHandler = catalogue
      .calls('set_exception_handler()')
      .some(({ file }) => takers.some((taker) => taker.file === file));
    const makers = isHandler
      ? catalogue
          .calls('__construct')
          .filter(makesThrowable)
          .map(({ scope }) => scope)
      : [];
    return [...makers, ...this.callGraph.below(catchers), ...this.callGraph.surelyAbove(catchers)];
  }

  private argumentsOf(scope: FunctionInfo, mostGuesses: number): ClassInfo[] {
    const { callers = [], parameters = [] } = this.calls.all.get(scope) ?? {};
    // A parameter that the function does not use has no node.
    const isWhole = scope.facts.parameters.every((_, position) => parameters[position]);
    const sure = callers.filter(({ guesses }) => guesses <= mostGuesses);
    return ownClassesAt(isWhole ? parameters : sure.flatMap(({ site }) => site.args), this.parts.network, mostGuesses);
  }

  private tokenOf(find: () => ClassInfo[], blindAt?: Location): Token {
    return this.parts.tokens.make('unnamed', { choice: choiceOf(find, blindAt) });
  }
}
