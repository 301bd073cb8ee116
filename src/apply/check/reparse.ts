import { digest } from '../../base/digest.js';
import { blocked } from '../../guards/evidence.js';
import type { ParseError } from '../../php/nodes.js';
import type { Analyst, Job } from '../../workspace/analysis/analyst.js';
import type { Rejection } from '../planned.js';
import type { Judge } from './settle.js';

/** Accepts the edited files that parse. */
export function reparse(analyst: Analyst): Judge {
  return async (changes) => {
    const faults = new Map<string, Rejection>();
    await analyst.all(
      'check',
      changes.map(({ path, after }): Job => ({
        bytes: after,
        digest: digest(after),
        done(result): void {
          const error =
            'bytes' in result
              ? (JSON.parse(new TextDecoder().decode(result.bytes)) as ParseError | null)
              : { line: 1, message: result.failure };
          if (error) {
            faults.set(
              path,
              blocked(
                'invalid-result',
                { path, line: error.line },
                `would no longer parse: ${error.message.replace(/\.$/, '')}.`,
              ),
            );
          }
        },
      })),
    );
    return faults;
  };
}
