import { perform, type Batch, type TaskResult } from './tasks.js';

export default function performBatch({ task, sources }: Batch): TaskResult[] {
  return sources.map((source) => perform(task, source));
}
