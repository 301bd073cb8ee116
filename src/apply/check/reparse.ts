import { digest } from '../../base/digest.js';
import { certain } from '../../guards/evidence.js';
import type { ParseError } from '../../php/nodes.js';
import type { Analyst, Job } from '../../workspace/analysis/analyst.js';
import type { TaskResult } from '../../workspace/analysis/tasks.js';
import { isRewritableTemplate } from '../../workspace/discovery/file-kinds.js';
import type { FileChange } from '../migration.js';
import type { Rejection } from '../planned.js';
import type { Judge } from './settle.js';

/** Accepts the edited files that parse. */
export function reparse(analyst: Analyst): Judge {
  return async (changes) => {
    const faults = new Map<string, Rejection>();
    const jobFor = ({ path, after }: FileChange): Job => ({
      bytes: after,
      digest: digest(after),
      done(result): void {
        const error = parseErrorIn(result);
        if (error) faults.set(path, unparsable(path, error));
      },
    });
    await analyst.all('check', changes.filter(({ path }) => !isRewritableTemplate(path)).map(jobFor));
    return faults;
  };
}

function parseErrorIn(result: TaskResult): ParseError | null {
  if ('failure' in result) return { line: 1, message: result.failure };
  return JSON.parse(new TextDecoder().decode(result.bytes)) as ParseError | null;
}

function unparsable(path: string, { line, message }: ParseError): Rejection {
  return certain('invalid-result', { path, line }, `would no longer parse: ${message.replace(/\.$/, '')}.`);
}
