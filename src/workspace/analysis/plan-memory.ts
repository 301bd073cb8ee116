import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { digest } from '../../base/digest.js';
import { cached } from '../../base/maps.js';
import type { PackedFacts } from '../../facts/packing/packed-facts.js';
import type { ProjectInput, SummarisedFile } from '../../project/project-input.js';
import type { Cache } from './cache.js';
import type { Sources } from './sources.js';

type Question = 'source' | 'text' | 'declarers' | 'class' | 'function' | 'copy' | 'method' | 'no vendor';

type Read = [question: Question, about: string, answer: string];

interface Remembered<Result> {
  /** All that planning asked for beyond the facts, with a digest of each answer. */
  reads: Read[];
  result: Result;
}

/**
 * Planning does no I/O of its own, so its result follows from the facts, the settings, and the answers
 * that it got from `ProjectInput`. While those are the same, the last result is used again.
 */
export class PlanMemory {
  private readonly key: string;

  constructor(
    private readonly cache: Cache,
    private readonly sources: Sources,
    private readonly input: ProjectInput,
    settings: unknown,
  ) {
    const hash = createHash('sha256');
    if (cache.isStored) {
      hash.update(readFileSync(fileURLToPath(import.meta.url)));
      const textPaths = input.textFiles.map(({ path }) => path);
      const searched = input.searchedFiles.map(({ file, depth }) => [file.path, depth]);
      hash.update(JSON.stringify([settings, input.published, input.protect, [...input.packages], textPaths, searched]));
      hash.update(input.files.map(({ path, packed }) => `${path}\n${digestOfFacts(packed)}\n`).join(''));
    }
    this.key = `plan:${hash.digest('hex')}`;
  }

  /** The result must be plain JSON data. A new one goes through JSON too, so that both ways give the same. */
  resultOf<Result>(plan: (input: ProjectInput) => Result): Result {
    if (!this.cache.isStored) return plan(this.input);
    const stored = this.cache.get(this.key);
    const known = stored && parseRemembered<Result>(new TextDecoder().decode(stored));
    if (known?.reads.every(([question, about, answer]) => this.answer(question, about) === answer)) return known.result;

    const reads = new Map<string, Read>();
    const note = (question: Question, about: string): void => {
      const key = `${question} ${about}`;
      if (!reads.has(key)) reads.set(key, [question, about, this.answer(question, about)]);
    };
    const result = plan(this.watched(note));
    // A round may use what an earlier one has worked out from a text, without reading it again.
    for (const { path } of [...this.input.textFiles, ...this.input.searchedFiles.map(({ file }) => file)]) {
      if (this.sources.hasReadText(path)) note('text', path);
    }
    const json = JSON.stringify({ reads: [...reads.values()], result });
    this.cache.set(this.key, new TextEncoder().encode(json));
    return parseRemembered<Result>(json).result;
  }

  private answer(question: Question, about: string): string {
    const { vendor } = this.input;
    const identify = (file: SummarisedFile | undefined): string =>
      file ? `${file.path} ${this.sources.digestOf(file.path)}` : '';
    switch (question) {
      case 'source':
        return this.sources.digestOf(about);
      case 'text':
        return this.sources.textDigestOf(about);
      case 'declarers':
        return vendor.declarersOf?.(about).join() ?? '';
      case 'class':
        return identify(vendor.classFile(about));
      case 'function':
        return identify(vendor.functionFile(about));
      case 'copy': {
        const [name = '', path = ''] = about.split('\0');
        return vendor.copyOf?.(name, path) ?? '';
      }
      case 'method':
        return String(vendor.mayDeclareMethod?.(about));
      case 'no vendor':
        return String(vendor.isEmpty());
    }
  }

  private watched(note: (question: Question, about: string) => void): ProjectInput {
    const { input } = this;
    const { vendor } = input;
    const noting =
      <Answer>(question: Question, ask: (about: string) => Answer) =>
      (about = ''): Answer => {
        note(question, about);
        return ask(about);
      };
    return {
      ...input,
      source: noting('source', (path) => input.source(path)),
      vendor: {
        declarersOf: noting('declarers', (key) => vendor.declarersOf?.(key) ?? []),
        classFile: noting('class', (name) => vendor.classFile(name)),
        functionFile: noting('function', (name) => vendor.functionFile(name)),
        copyOf(name, path): string | undefined {
          note('copy', `${name}\0${path}`);
          return vendor.copyOf?.(name, path);
        },
        mayDeclareMethod: noting('method', (key) => vendor.mayDeclareMethod?.(key) ?? !vendor.isEmpty()),
        isEmpty: noting('no vendor', () => vendor.isEmpty()),
      },
    };
  }
}

/** The rounds of a run share the facts of the files that they leave alone. */
const factDigests = new WeakMap<PackedFacts, string>();

function digestOfFacts(packed: PackedFacts): string {
  return cached(factDigests, packed, () => digest(packed.bytes));
}

/** The key covers the build, so the JSON has the shape that this code wrote. */
function parseRemembered<Result>(json: string): Remembered<Result> {
  return JSON.parse(json) as Remembered<Result>;
}
