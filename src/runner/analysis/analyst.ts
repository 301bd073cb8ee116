import { Cache } from './cache.js';
import { Pool } from './pool.js';
import { perform, performIfQuick, type Task, type TaskResult } from './tasks.js';
import { workerFile } from './worker-file.js';

/** Less source than this is done sooner on one thread than others can start. */
const THREADS_WORTHWHILE_BYTES = 2 * 1024 * 1024;
const BATCH_BYTES = 256 * 1024;
const BATCHES_PER_THREAD = 4;

export interface Subject {
  bytes: Buffer;
  digest: string;
}

export interface Job extends Subject {
  /** `waiting` says that this thread is waiting for others, and so has time to spare. */
  done(result: TaskResult, waiting?: boolean): void;
}

/** Answers tasks from the cache, in worker threads or on this one, with the same result from each. */
export class Analyst {
  private pool: Pool | undefined;

  private constructor(readonly cache: Cache, private readonly threads?: { file: string; count: number }) {}

  /** This thread is one of the `jobs`: it reads the files, and unpacks what the workers make of them. */
  static open({ root, jobs, cache }: { root: string; jobs: number; cache: boolean }): Analyst {
    const file = workerFile();
    if (file === undefined) return new Analyst(new Cache());
    return new Analyst(cache ? Cache.forRoot(root, file) : new Cache(), jobs > 1 ? { file, count: jobs - 1 } : undefined);
  }

  /** Has no threads and keeps nothing beyond the run. */
  static local(): Analyst {
    return new Analyst(new Cache());
  }

  one(task: Task, subject: Subject): TaskResult {
    const bytes = this.cache.get(keyOf(task, subject));
    return bytes ? { bytes } : this.remember(task, subject, perform(task, subject.bytes.toString('latin1')));
  }

  /** Takes jobs only as fast as they are done, so that few sources are in memory at a time. */
  async all(task: Task, jobs: Iterable<Job>): Promise<void> {
    const batches = this.uncachedBatches(task, jobs);
    const first: Job[][] = [];
    while (first.length * BATCH_BYTES < THREADS_WORTHWHILE_BYTES) {
      const next = batches.next();
      if (next.done) break;
      first.push(next.value);
    }
    const queue = (function* (): Generator<Job[]> {
      yield* first;
      yield* batches;
    })();
    if (this.threads && first.length * BATCH_BYTES >= THREADS_WORTHWHILE_BYTES) this.pool ??= await Pool.start(this.threads.file, this.threads.count);
    if (this.pool) await this.inThreads(this.pool, task, queue);
    else for (const batch of queue) for (const job of batch) job.done(this.one(task, job));
  }

  private async inThreads(pool: Pool, task: Task, queue: Iterable<Job[]>): Promise<void> {
    await Promise.all(Array.from({ length: pool.size * BATCHES_PER_THREAD }, async () => {
      for (const batch of queue) {
        const results = await pool.run({ task, sources: batch.map((job) => job.bytes.toString('latin1')) });
        for (const [position, job] of batch.entries()) job.done(this.remember(task, job, results[position] as TaskResult), true);
      }
    }));
    // One thread stays for the next task, since it has the parser compiled. The heaps of several would add too much to the peak that planning reaches.
    if (pool.size > 1) await this.stopThreads();
  }

  async close(): Promise<void> {
    const stopped = this.stopThreads();
    this.cache.save();
    await stopped;
  }

  private async stopThreads(): Promise<void> {
    const { pool } = this;
    this.pool = undefined;
    await pool?.close();
  }

  /** Finishes the cached jobs on the way, and those that are not worth sending to a thread. */
  private *uncachedBatches(task: Task, jobs: Iterable<Job>): Generator<Job[], void> {
    let batch: Job[] = [];
    let size = 0;
    for (const job of jobs) {
      const bytes = this.cache.get(keyOf(task, job));
      const result = bytes ? { bytes } : this.pool && performIfQuick(task, job.bytes);
      if (result) {
        job.done(bytes ? result : this.remember(task, job, result));
        continue;
      }
      batch.push(job);
      size += job.bytes.length;
      if (size < BATCH_BYTES) continue;
      yield batch;
      [batch, size] = [[], 0];
    }
    if (batch.length > 0) yield batch;
  }

  /** A failure may be the machine's, so it is never kept. */
  private remember(task: Task, subject: Subject, result: TaskResult): TaskResult {
    if ('bytes' in result) this.cache.set(keyOf(task, subject), result.bytes);
    return result;
  }
}

function keyOf(task: Task, subject: Subject): string {
  return `${task}:${subject.digest}`;
}
