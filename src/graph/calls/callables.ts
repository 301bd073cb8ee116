import type { FunctionInfo } from '../../project/model.js';
import type { Node } from '../core/network.js';
import type { Token } from '../core/tokens.js';
import type { Parts } from '../parts.js';

/** What a callable runs: functions, one of PHP's by its name, or a method of what arrives at a node. */
export type Callable = { functions: FunctionInfo[] } | { builtin: string } | MethodReference;

export interface MethodReference {
  receiver: Node;
  keys: () => string[];
}

/** The tokens of closures, of the names of functions, and of pairs such as `[$this, 'save']`. */
export class Callables {
  private readonly all = new Map<Token, Callable>();

  constructor(private readonly parts: Parts) {}

  add(callable: Callable): Token {
    const token = this.parts.tokens.make('callable');
    this.all.set(token, callable);
    return token;
  }

  get(token: Token): Callable | undefined {
    return this.all.get(token);
  }

  functionOf(token: Token): FunctionInfo | undefined {
    const callable = this.all.get(token);
    return callable && 'functions' in callable ? callable.functions[0] : undefined;
  }

  /** Whether it runs code of the project's. */
  isOwn(token: Token): boolean {
    const { network } = this.parts;
    const callable = this.all.get(token);
    if (!callable || !('receiver' in callable)) return !!callable && this.functionOf(token)?.file.origin !== 'vendor';
    return network.arrivalsAt(callable.receiver).some((arrival) => network.token(arrival).class?.inProject);
  }
}
