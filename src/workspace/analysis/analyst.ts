import { availableParallelism } from 'node:os';
import { Cache } from './cache.js';
import { Pool } from './pool.js';
import { perform, type Task, type TaskResult } from './tasks.js';
import { workerFile } from './worker-file.js';

/** Less source than this is done sooner on one thread than others can start. */
const THREADS_WORTHWHILE_BYTES = 2 * 1024 * 1024;
const BATCH_BYTES = 256 * 1024;
const BATCHES_PER_THREAD = 3;
/** More threads than this wait for the one that reads the files. */
const MAX_DEFAULT_JOBS = 8;
const LONG_RUN_FILES = 25_000;

export interface Subject {
  /** Good until the next subject is taken. */
  bytes: Buffer;
  digest: string;
}

export interface Job extends Subject {
  /** `waiting` says that this thread is waiting for others, and so has time to spare. */
  done: (result: TaskResult, waiting?: boolean) => void;
}

/** A job that the cache cannot answer. */
interface OpenJob extends Pick<Job, 'done'> {
  key: string;
  source: string;
}

interface Threads {
  /** The worker's bundle. */
  file: string;
  count: number;
}

/** Answers tasks from the cache, in worker threads or on this one, with the same result from each. */
export class Analyst {
  private constructor(
    readonly cache: Cache,
    /** The task that gives this run its facts. */
    readonly summarising: Task = 'summarise',
    private readonly threads?: Threads,
  ) {}

  static open(
    { root, jobs: given, cache, unprefixed }: { root: string; jobs?: number; cache: boolean; unprefixed?: boolean },
    fileCount: number,
  ): Analyst {
    const jobs = given ?? defaultJobs(fileCount);
    const file = workerFile();
    const summarising = unprefixed ? 'summariseUnprefixed' : 'summarise';
    if (file === undefined) return new Analyst(new Cache(), summarising);
    const threads = jobs > 1 ? { file, count: jobs } : undefined;
    return new Analyst(cache ? Cache.forRoot(root, file) : new Cache(), summarising, threads);
  }

  /** Has no threads and keeps nothing beyond the run. */
  static local(): Analyst {
    return new Analyst(new Cache());
  }

  one(task: Task, subject: Subject): TaskResult {
    const key = keyOf(task, subject);
    const bytes = this.cache.get(key);
    return bytes ? { bytes } : this.remember(key, perform(task, subject.bytes.toString('latin1')));
  }

  /** Takes jobs only as fast as they are done, so that few sources are in memory at a time. */
  async all(task: Task, jobs: Iterable<Job>): Promise<void> {
    const batches = this.uncachedBatches(task, jobs);
    const first: OpenJob[][] = [];
    while (first.length * BATCH_BYTES < THREADS_WORTHWHILE_BYTES) {
      const next = batches.next();
      if (next.done) break;
      first.push(next.value);
    }
    const queue = chained(first, batches);
    const isWorthThreads = first.length * BATCH_BYTES >= THREADS_WORTHWHILE_BYTES;
    if (this.threads && isWorthThreads) await this.runInThreads(task, queue, this.threads);
    else this.runHere(task, queue);
  }

  saveCache(): void {
    this.cache.save();
  }

  private runHere(task: Task, queue: Iterable<OpenJob[]>): void {
    for (const batch of queue) {
      for (const { key, source, done } of batch) done(this.remember(key, perform(task, source)));
    }
  }

  /** The threads end with the task: their heaps would otherwise add to the peak that planning reaches. */
  private async runInThreads(task: Task, queue: Generator<OpenJob[]>, { file, count }: Threads): Promise<void> {
    const pool = await Pool.start(file, count);
    const drainQueue = async (): Promise<void> => {
      for (const batch of queue) {
        const results = await pool.run({ task, sources: batch.map((job) => job.source) });
        for (const [position, job] of batch.entries()) {
          job.done(this.remember(job.key, results[position] as TaskResult), true);
        }
      }
    };
    try {
      await Promise.all(Array.from({ length: count * BATCHES_PER_THREAD }, drainQueue));
    } finally {
      await pool.close();
    }
  }

  /** Finishes the cached jobs on the way. */
  private *uncachedBatches(task: Task, jobs: Iterable<Job>): Generator<OpenJob[], void> {
    let batch: OpenJob[] = [];
    let size = 0;
    for (const job of jobs) {
      const key = keyOf(task, job);
      const bytes = this.cache.get(key);
      if (bytes) {
        job.done({ bytes });
        continue;
      }
      batch.push({ key, source: job.bytes.toString('latin1'), done: job.done });
      size += job.bytes.length;
      if (size < BATCH_BYTES) continue;
      yield batch;
      batch = [];
      size = 0;
    }
    if (batch.length > 0) yield batch;
  }

  /** A failure may be the machine's, so it is never kept. */
  private remember(key: string, result: TaskResult): TaskResult {
    if ('bytes' in result) this.cache.set(key, result.bytes);
    return result;
  }
}

/**
 * V8 compiles the parser anew for each thread, which keeps a core busy for seconds. Only a long run earns that
 * back.
 */
function defaultJobs(fileCount: number): number {
  return Math.min(availableParallelism() - (fileCount < LONG_RUN_FILES ? 1 : 0), MAX_DEFAULT_JOBS);
}

function keyOf(task: Task, subject: Subject): string {
  return `${task}:${subject.digest}`;
}

function* chained<Item>(first: Iterable<Item>, rest: Iterable<Item>): Generator<Item> {
  yield* first;
  yield* rest;
}
