import { pathToFileURL } from 'node:url';
import type { Piscina } from 'piscina';
import { describeError, HookshiftError } from '../../base/failure.js';
import type { Batch, TaskResult } from './tasks.js';

/** So many files that each bring a thread down point to the machine, not to the files. */
const MAX_FATAL_FILES = 10;

/** Holds the syntax tree of a usual file. A larger one costs memory in every thread and saves no time. */
const YOUNG_GENERATION_MB = 24;

/** Worker threads that outlive the crash of any one of them. */
export class Pool {
  private fatalFiles = 0;
  private closed = false;

  private constructor(private readonly threads: Piscina<Batch, TaskResult[]>) {}

  static async start(workerFile: string, size: number): Promise<Pool> {
    const piscina = await import('piscina');
    const threads = new piscina.Piscina<Batch, TaskResult[]>({
      filename: pathToFileURL(workerFile).href,
      minThreads: 0,
      maxThreads: size,
      idleTimeout: 60_000,
      recordTiming: false,
      resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MB },
    });
    // A thread that dies while idle loses no work, and the next batch starts another.
    threads.on('error', () => undefined);
    return new Pool(threads);
  }

  /** After a crash the files are tried one by one, so that only the one at fault fails. */
  async run({ task, sources }: Batch): Promise<TaskResult[]> {
    const together = await this.threads.run({ task, sources }).catch(() => undefined);
    if (together) return together;
    const results: TaskResult[] = [];
    for (const source of sources) {
      if (this.closed) throw new Error('the pool is closed');
      const alone = await this.threads.run({ task, sources: [source] }).catch((error: unknown) => [this.fatal(error)]);
      results.push(...alone);
    }
    return results;
  }

  close(): Promise<void> {
    this.closed = true;
    return this.threads.destroy();
  }

  private fatal(error: unknown): TaskResult {
    if (++this.fatalFiles > MAX_FATAL_FILES) {
      throw new HookshiftError(`worker threads keep crashing (${describeError(error)}); --jobs 1 runs without them`);
    }
    return { failure: `a worker thread crashed: ${describeError(error)}` };
  }
}
