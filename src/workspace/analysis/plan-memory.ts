import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { digest } from '../../base/digest.js';
import { cached } from '../../base/maps.js';
import type { PackedFacts } from '../../facts/packing/packed-facts.js';
import type { ProjectInput, Vendor } from '../../project/project-input.js';
import type { Cache } from './cache.js';
import type { Sources } from './sources.js';

type Question = 'source' | 'text' | keyof Vendor;

type Read = [question: Question, about: string[], answer: string];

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
    const note = (question: Question, ...about: string[]): void => {
      const key = `${question} ${about.join()}`;
      if (!reads.has(key)) reads.set(key, [question, about, this.answer(question, about)]);
    };
    const result = plan(this.watched(note));

    for (const { path } of [...this.input.textFiles, ...this.input.searchedFiles.map(({ file }) => file)]) {
      if (this.sources.hasReadText(path)) note('text', path);
    }
    const json = JSON.stringify({ reads: [...reads.values()], result });
    this.cache.set(this.key, new TextEncoder().encode(json));
    return parseRemembered<Result>(json).result;
  }

  private answer(question: Question, about: string[]): string {
    const [first = '', second = ''] = about;
    if (question === 'source') return this.sources.digestOf(first);
    if (question === 'text') return this.sources.textDigestOf(first);
    const answer = this.input.vendor[question](first, second);
    const isFile = typeof answer === 'object' && 'path' in answer;
    return isFile ? `${answer.path} ${this.sources.digestOf(answer.path)}` : digest(String(answer));
  }

  private watched(note: (question: Question, ...about: string[]) => void): ProjectInput {
    const { input } = this;
    const { vendor } = input;
    const noting =
      <About extends string[], Answer>(question: Question, ask: (...about: About) => Answer) =>
      (...about: About): Answer => {
        note(question, ...about);
        return ask(...about);
      };
    return {
      ...input,
      source: noting('source', (path: string) => input.source(path)),
      vendor: {
        classFile: noting('classFile', (name: string) => vendor.classFile(name)),
        functionFile: noting('functionFile', (name: string) => vendor.functionFile(name)),
        declarersOf: noting('declarersOf', (key: string) => vendor.declarersOf(key)),
        gettersNamed: noting('gettersNamed', (key: string) => vendor.gettersNamed(key)),
        referenceTakersNamed: noting('referenceTakersNamed', (key: string) => vendor.referenceTakersNamed(key)),
        usesGlobal: noting('usesGlobal', (name: string) => vendor.usesGlobal(name)),
        heirsOf: noting('heirsOf', (name: string) => vendor.heirsOf(name)),
        copyOf: noting('copyOf', (name: string, path: string) => vendor.copyOf(name, path)),
        isEmpty: noting('isEmpty', () => vendor.isEmpty()),
      },
    };
  }
}

/** A plan that is made again shares the facts of the files. */
const factDigests = new WeakMap<PackedFacts, string>();

function digestOfFacts(packed: PackedFacts): string {
  return cached(factDigests, packed, () => digest(packed.bytes));
}

/** The key covers the build, so the JSON has the shape that this code wrote. */
function parseRemembered<Result>(json: string): Remembered<Result> {
  return JSON.parse(json) as Remembered<Result>;
}
