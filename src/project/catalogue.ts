import type { Location } from '../base/location.js';
import { append, cached } from '../base/maps.js';
import type { GlobalKind, MentionKind, ObservationFacts, ObservationKind, Value } from '../facts/facts.js';
import { callKey, COMPUTED, INVOKED } from '../facts/packing/keys.js';
import { lower } from '../facts/type-ref.js';
import type { Call, Field, Method, SourceFile, Use } from './model.js';
import { RowIndex } from './row-index.js';

export interface Mention {
  kind: MentionKind;
  /** As written. */
  word: string;
  location: Location;
}

export interface Observation {
  file: SourceFile;
  facts: ObservationFacts;
}

/** The project's facts, listed by name. Nothing here depends on types. */
export class Catalogue {
  readonly methods = new Map<string, Method[]>();
  readonly publicFields = new Map<string, Field[]>();
  /** Uses on any receiver but `$this`, by name; computed names are under the empty string. */
  readonly foreignUses = new Map<string, Use[]>();
  readonly observations = new Map<ObservationKind, Observation[]>();
  private readonly callIndex: RowIndex;
  private readonly callsAsked = new Map<string, Call[]>();
  private readonly mentionIndex: RowIndex;
  private readonly mentionsAsked = new Map<string, [Mention, SourceFile][]>();
  private readonly globalValues = new Map<string, [file: SourceFile, value: Value][]>();

  /** Of `inherited`, the vendor files that declare ancestors, only what they do to `$this` counts. */
  constructor(files: SourceFile[], inherited: SourceFile[]) {
    this.callIndex = new RowIndex(
      [...files, ...inherited],
      ({ packed }) => packed.callCount,
      ({ packed }, position) => packed.callHash(position),
    );
    this.mentionIndex = new RowIndex(
      files,
      ({ packed }) => packed.mentionCount,
      ({ packed }, position) => packed.mentionHash(position),
    );
    for (const file of files) this.addFile(file);
    for (const file of inherited) {
      for (const use of file.uses) if (use.facts.own) this.addUse(use);
      for (const facts of file.facts.observations) {
        if (isAboutThis(file, facts.value)) append(this.observations, facts.kind, { file, facts });
      }
    }
  }

  private addFile(file: SourceFile): void {
    for (const use of file.uses) this.addUse(use);
    for (const owner of file.classes) {
      for (const method of owner.methods.values()) append(this.methods, method.facts.key, method);
      for (const field of owner.fields.values()) {
        if (field.facts.visibility === 'public') append(this.publicFields, field.facts.name, field);
      }
    }
    for (const facts of file.facts.observations) append(this.observations, facts.kind, { file, facts });
    for (const [kind, name, value] of file.facts.globals) append(this.globalValues, `${kind} ${name}`, [file, value]);
  }

  private addUse(use: Use): void {
    const { owner } = use.scope;
    if (use.facts.own && owner) {
      owner.ownUses ??= new Map<string, Use[]>();
      append(owner.ownUses, use.facts.name, use);
    } else {
      append(this.foreignUses, use.facts.name, use);
    }
  }

  /** By lower-case name. A function's key is its name without the namespace, followed by `()`. */
  calls(key: string): Call[] {
    return this.callsAsked.get(key) ?? cached(this.callsAsked, key, () => this.findCalls(key));
  }

  private findCalls(key: string): Call[] {
    return this.callIndex.find(key, (file, position) => callAt(file, position, key));
  }

  get computedCalls(): Call[] {
    return this.calls(COMPUTED);
  }

  /** The project's calls of a value, such as a closure. */
  get invocations(): Call[] {
    return this.calls(INVOKED);
  }

  filesMentioning(word: string): SourceFile[] {
    return this.mentions(word).map(([, file]) => file);
  }

  isMentioned(word: string): boolean {
    return this.mentions(word).length > 0;
  }

  /**
   * The first place that passes the test where the word stands, in any letter case,
   * in a string, an annotation or an unparsed file.
   */
  findMention(
    word: string,
    test: (mention: Mention, file: SourceFile) => boolean = (): boolean => true,
  ): Mention | undefined {
    return this.mentions(word).find((entry) => test(entry[0], entry[1]))?.[0];
  }

  /** Each such place. */
  mentionsOf(word: string, test: (mention: Mention, file: SourceFile) => boolean): Mention[] {
    return this.mentions(word).flatMap(([mention, file]) => (test(mention, file) ? mention : []));
  }

  pathsMentioning(word: string): string[] {
    return [...new Set(this.mentions(word).map(([, file]) => file.path))];
  }

  private mentions(asked: string): [Mention, SourceFile][] {
    return cached(this.mentionsAsked, asked, () => this.findMentions(asked));
  }

  private findMentions(asked: string): [Mention, SourceFile][] {
    return this.mentionIndex.find(asked, (file, position): [Mention, SourceFile] | undefined => {
      const [kind, word, line] = file.packed.mention(position);
      if (word !== asked && lower(word) !== lower(asked)) return undefined;
      return [{ kind, word, location: { path: file.path, line } }, file];
    });
  }

  /** All that a global variable is ever given. */
  sharedValues(name: string): [file: SourceFile, value: Value][] {
    return [...this.globals('declared', name), ...this.globals('top-level', name)];
  }

  globals(kind: GlobalKind, name: string): [file: SourceFile, value: Value][] {
    return this.globalValues.get(`${kind} ${name}`) ?? [];
  }
}

/** The call, if it has the key and counts. */
function callAt(file: SourceFile, position: number, key: string): Call | undefined {
  const call = file.call(position);
  if (callKey(call.facts) !== key) return undefined;
  const counts = file.origin === 'project' || (key !== INVOKED && isAboutThis(file, call.facts.target));
  return counts ? call : undefined;
}

/** Whether the value is `$this`, its class, or a reflector of either. */
function isAboutThis(file: SourceFile, value: Value, depth = 0): boolean {
  const term = file.term(value);
  switch (term[0]) {
    case 'classOf':
    case 'reflected':
    case 'reflector':
    case 'passed':
    case 'union':
      return depth < 8 && term[1] !== undefined && isAboutThis(file, term[1], depth + 1);
    default:
      return term[0] === 'this';
  }
}
