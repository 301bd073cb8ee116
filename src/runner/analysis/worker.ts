import { type Batch, perform, type TaskResult } from './tasks.js';

export default function performBatch({ task, sources }: Batch): TaskResult[] {
  return sources.map((source) => perform(task, source));
}
