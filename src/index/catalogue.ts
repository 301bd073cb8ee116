import type { ClassInfo } from './class-info.js';
import type { GlobalKind, MentionKind, ObservationFacts, ObservationKind, Value } from './facts.js';
import type { Location } from './location.js';
import { append, cached, type Call, type Field, type Method, type SourceFile, type Use } from './model.js';
import { lower, shortName } from './type-ref.js';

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
  /** By lower-case name. A function's key is its name without the namespace, followed by `()`. */
  readonly calls = new Map<string, Call[]>();
  readonly computedCalls: Call[] = [];
  readonly methods = new Map<string, Method[]>();
  readonly publicFields = new Map<string, Field[]>();
  /** Uses on any receiver but `$this`, by name; computed names are under the empty string. */
  readonly foreignUses = new Map<string, Use[]>();
  readonly observations = new Map<ObservationKind, Observation[]>();
  private readonly ownUsesByClass = new Map<ClassInfo, Map<string, Use[]>>();
  private readonly mentionsByWord = new Map<string, SourceFile[]>();
  private readonly mentionsAsked = new Map<string, [Mention, SourceFile][]>();
  private readonly globalValues = new Map<string, [file: SourceFile, value: Value][]>();

  /** Of `inherited`, the vendor files that declare ancestors, only what they do to `$this` counts. */
  constructor(files: SourceFile[], inherited: SourceFile[]) {
    for (const file of files) {
      for (const call of file.calls) this.addCall(call);
      for (const use of file.uses) this.addUse(use);
      for (const owner of file.classes) {
        for (const [key, method] of owner.methods) append(this.methods, key, method);
        for (const [name, field] of owner.fields) if (field.facts.visibility === 'public') append(this.publicFields, name, field);
      }
      for (const facts of file.facts.observations) append(this.observations, facts.kind, { file, facts });
      for (const mention of file.facts.mentions) {
        const word = lower(mention[1]);
        const known = this.mentionsByWord.get(word);
        if (!known) this.mentionsByWord.set(word, [file]);
        else if (known.at(-1) !== file) known.push(file);
      }
      for (const [kind, name, value] of file.facts.globals) append(this.globalValues, `${kind} ${name}`, [file, value]);
    }
    for (const file of inherited) {
      for (const call of file.calls) if (isAboutThis(file, call.facts.target)) this.addCall(call);
      for (const use of file.uses) if (use.facts.own) this.addUse(use);
      for (const facts of file.facts.observations) if (isAboutThis(file, facts.value)) append(this.observations, facts.kind, { file, facts });
    }
  }

  private addCall(call: Call): void {
    const { form, name } = call.facts;
    if (name) append(this.calls, form === 'function' ? `${shortName(name)}()` : name, call);
    else if (form !== 'invoke') this.computedCalls.push(call);
  }

  private addUse(use: Use): void {
    const { owner } = use.scope;
    append(use.facts.own && owner ? cached(this.ownUsesByClass, owner, () => new Map<string, Use[]>()) : this.foreignUses, use.facts.name, use);
  }

  /** The uses of `$this->name` written in the class; those with a computed name for the empty string. */
  ownUses(owner: ClassInfo, name: string): Use[] {
    return this.ownUsesByClass.get(owner)?.get(name) ?? [];
  }

  isMentioned(word: string): boolean {
    return this.mentionsByWord.has(lower(word));
  }

  /** The first place where the word stands in a string, an annotation or an unparsed file, in any letter case, that passes the test. */
  findMention(word: string, test: (mention: Mention, file: SourceFile) => boolean = (): boolean => true): Mention | undefined {
    const key = lower(word);
    const files = this.mentionsByWord.get(key);
    const mentions = files && cached(this.mentionsAsked, key, () => files.flatMap((file) => mentionsIn(file, key)));
    return mentions?.find(([mention, file]) => test(mention, file))?.[0];
  }

  /** All that a global variable is ever given. */
  sharedValues(name: string): [file: SourceFile, value: Value][] {
    return [...this.globals('declared', name), ...this.globals('top-level', name)];
  }

  globals(kind: GlobalKind, name: string): [file: SourceFile, value: Value][] {
    return this.globalValues.get(`${kind} ${name}`) ?? [];
  }
}

function mentionsIn(file: SourceFile, key: string): [Mention, SourceFile][] {
  return file.facts.mentions
    .filter(([, word]) => word.length === key.length && lower(word) === key)
    .map(([kind, word, line]) => [{ kind, word, location: { path: file.path, line } }, file]);
}

/** Whether the value is `$this`, its class, or a reflector of either. */
function isAboutThis(file: SourceFile, value: Value, depth = 0): boolean {
  const term = file.facts.terms[value];
  const wraps = term?.[0] === 'classOf' || term?.[0] === 'reflected' || term?.[0] === 'reflector' || term?.[0] === 'passed' || term?.[0] === 'union';
  return wraps ? depth < 8 && term[1] !== undefined && isAboutThis(file, term[1], depth + 1) : term?.[0] === 'this';
}
