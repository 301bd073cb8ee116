import { digest } from '../../base/digest.js';
import { PackedFacts } from '../../facts/packing/packed-facts.js';
import { certain } from '../../guards/evidence.js';
import type { ParseError } from '../../php/nodes.js';
import type { Analyst, Job } from '../../workspace/analysis/analyst.js';
import type { Task, TaskResult } from '../../workspace/analysis/tasks.js';
import { isRewritableTemplate } from '../../workspace/discovery/file-kinds.js';
import type { FileChange } from '../migration.js';
import type { Rejection } from '../planned.js';
import type { Judge } from './settle.js';

/** Accepts the edited files that parse. A task that summarises them leaves their facts in the cache on the way. */
export function reparse(analyst: Analyst, task: Task = 'check'): Judge {
  return async (changes) => {
    const faults = new Map<string, Rejection>();
    const jobFor = ({ path, after }: FileChange): Job => ({
      bytes: after,
      digest: digest(after),
      done(result): void {
        const error = parseErrorIn(result, task);
        if (error) faults.set(path, unparsable(path, error));
      },
    });
    await analyst.all(task, changes.filter(({ path }) => !isRewritableTemplate(path)).map(jobFor));
    return faults;
  };
}

function parseErrorIn(result: TaskResult, task: Task): ParseError | null | undefined {
  if ('failure' in result) return { line: 1, message: result.failure };
  if (task === 'check') return JSON.parse(new TextDecoder().decode(result.bytes)) as ParseError | null;
  const packed = new PackedFacts(result.bytes);
  return packed.callCount > 0 ? undefined : packed.head().error;
}

function unparsable(path: string, { line, message }: ParseError): Rejection {
  return certain('invalid-result', { path, line }, `would no longer parse: ${message.replace(/\.$/, '')}.`);
}
