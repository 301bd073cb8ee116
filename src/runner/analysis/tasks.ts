import { summarise } from '../../index/summarise.js';
import { parse } from '../../php/parse.js';
import { describeError } from '../failure.js';

/** Work that depends on one file's content alone, so that any thread can do it and the cache can keep it. */
const TASKS = {
  /** Gives `FileFacts`. */
  summarise,
  /** Gives a `ParseError`, or null. */
  check(source: string): unknown {
    const result = parse(source);
    return 'error' in result ? result.error : null;
  },
};

export type Task = keyof typeof TASKS;

/** A result always travels as JSON, which makes it the same from a worker, this thread and the cache. */
export type TaskResult = { json: string } | { failure: string };

export interface Batch {
  task: Task;
  sources: string[];
}

export function perform(task: Task, source: string): TaskResult {
  try {
    return { json: JSON.stringify(TASKS[task](source)) };
  } catch (error) {
    return { failure: describeError(error) };
  }
}
