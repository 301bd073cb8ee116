import type { FileHead, MentionFacts, Term, Value } from '../facts/facts.js';
import type { PackedFacts } from '../facts/packing/packed-facts.js';
import { LinkedClass } from './class-info.js';
import {
  functionInfo,
  type Call,
  type ClassInfo,
  type FunctionInfo,
  type Method,
  type SourceFile,
  type Use,
} from './model.js';

const NONE: never[] = [];

/** A file that reads its packed facts on demand. */
export class PackedSourceFile implements SourceFile {
  readonly facts: FileHead;
  readonly classes: ClassInfo[];
  readonly functions: FunctionInfo[];
  readonly uses: Use[];
  memo: unknown;
  private unpackedCalls: (Call | undefined)[] = NONE;
  private allCalls: Call[] | undefined;
  private allMentions: MentionFacts[] | undefined;

  constructor(
    readonly path: string,
    readonly origin: SourceFile['origin'],
    readonly packed: PackedFacts,
    readonly firstTerm: number,
  ) {
    this.facts = packed.head();
    this.classes = this.facts.classes.map((facts) => new LinkedClass(this, facts));
    this.functions = this.facts.functions.map((facts) => {
      const owner = facts.class === undefined ? undefined : this.classes[facts.class];
      return functionInfo(this, facts, owner);
    });
    this.uses = this.facts.uses.map((facts) => ({ file: this, facts, scope: this.scopeAt(facts.scope) }));
    for (const owner of this.classes) {
      for (const position of owner.facts.methods) {
        const method = this.functions[position] as Method;
        owner.methods.set(method.facts.key, method);
      }
    }
  }

  term(value: Value): Term {
    return this.packed.term(value);
  }

  kindOf(value: Value): Term[0] {
    return this.packed.kindOf(value);
  }

  valuesOf(...kinds: Term[0][]): Value[] {
    const values: Value[] = [];
    for (let value = 0; value < this.packed.termCount; value++) {
      if (kinds.includes(this.packed.kindOf(value))) values.push(value);
    }
    return values;
  }

  termsOf<Kind extends Term[0]>(...kinds: Kind[]): (Term & { 0: Kind })[] {
    return this.valuesOf(...kinds).map((value) => this.term(value) as Term & { 0: Kind });
  }

  call(position: number): Call {
    if (this.unpackedCalls === NONE) this.unpackedCalls = new Array<Call | undefined>(this.packed.callCount);
    return this.unpackedCalls[position] ?? this.unpackCall(position);
  }

  get calls(): Call[] {
    return (this.allCalls ??= this.callsBetween(0, this.packed.callCount));
  }

  callsBetween(from: number, to: number): Call[] {
    const calls: Call[] = [];
    for (let position = from; position < to; position++) calls.push(this.call(position));
    return calls;
  }

  get mentions(): MentionFacts[] {
    const { packed } = this;
    this.allMentions ??= Array.from({ length: packed.mentionCount }, (_, position) => packed.mention(position));
    return this.allMentions;
  }

  private unpackCall(position: number): Call {
    const facts = this.packed.call(position);
    const call: Call = { file: this, facts, scope: this.scopeAt(facts.scope), memo: undefined };
    this.unpackedCalls[position] = call;
    return call;
  }

  private scopeAt(position: number): FunctionInfo {
    return this.functions[position] as FunctionInfo;
  }
}
