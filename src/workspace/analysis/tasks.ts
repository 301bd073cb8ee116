import { describeError } from '../../base/failure.js';
import { vocabularyOf } from '../../facts/dialect.js';
import { packFacts } from '../../facts/packing/packed-facts.js';
import { summarise } from '../../facts/summarise.js';
import { FRAMEWORKS } from '../../frameworks/index.js';
import { parse } from '../../php/parse.js';

const VOCABULARY = vocabularyOf(FRAMEWORKS);
const UNPREFIXED_VOCABULARY = { ...VOCABULARY, unprefixed: true };

/** Work that depends on one file's content alone, so that any thread can do it and the cache can keep it. */
const TASKS = {
  /** Gives packed `FileFacts`. */
  summarise: (source: string): Uint8Array => packFacts(summarise(source, VOCABULARY)),
  /** The same, with what it takes to convert getters without a prefix. */
  summariseUnprefixed: (source: string): Uint8Array => packFacts(summarise(source, UNPREFIXED_VOCABULARY)),
  /** Gives a `ParseError` or null, as JSON. */
  check(source: string): Uint8Array {
    const result = parse(source);
    return new TextEncoder().encode(JSON.stringify('error' in result ? result.error : null));
  },
};

export type Task = keyof typeof TASKS;

/** A result always travels as bytes, which makes it the same from a worker, this thread and the cache. */
export type TaskResult = { bytes: Uint8Array } | { failure: string };

export interface Batch {
  task: Task;
  sources: string[];
}

export function perform(task: Task, source: string): TaskResult {
  try {
    return { bytes: TASKS[task](source) };
  } catch (error) {
    return { failure: describeError(error) };
  }
}
