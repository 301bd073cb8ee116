import { readable } from '../../base/latin1.js';
import { PackedFacts } from '../../facts/packing/packed-facts.js';
import { summariseUnparsed } from '../../facts/summarise.js';
import type { SourceFile } from '../../project/model.js';
import type { SummarisedFile } from '../../project/project-input.js';
import type { Notice } from '../notice.js';
import type { Analyst, Job } from './analyst.js';
import type { Sources } from './sources.js';
import type { TaskResult } from './tasks.js';

/** The facts of the files, in their order. */
export async function summariseAll(
  paths: readonly string[],
  sources: Sources,
  analyst: Analyst,
  onCount: (done: number) => void,
): Promise<SummarisedFile[]> {
  const files = new Array<SummarisedFile>(paths.length);
  let count = 0;
  function* jobs(): Generator<Job> {
    for (const [position, path] of paths.entries()) {
      const content = sources.open(path);
      const keep = (packed: PackedFacts): void => {
        files[position] = { path, packed };
        onCount(++count);
      };
      const done = (result: TaskResult, waiting = false): void => {
        const packed = packedFrom(result, path, sources);
        if (waiting) packed.head();
        keep(packed);
      };
      if (content.refusal === undefined) yield { bytes: content.bytes, digest: content.digest, done };
      else keep(unparsedFacts(content.bytes.toString('latin1'), content.refusal));
    }
  }
  await analyst.all(analyst.summarising, jobs());
  return files;
}

/** A dependency that cannot be read is as good as missing. */
export function summariseDependency(path: string, sources: Sources, analyst: Analyst): SummarisedFile | undefined {
  const content = sources.open(path);
  if (content.refusal !== undefined) return undefined;
  return { path, packed: packedFrom(analyst.one('summarise', content), path, sources) };
}

export function unparsedNotices(files: readonly SourceFile[]): Notice[] {
  return files.flatMap(({ path, facts: { error } }): Notice[] => {
    if (!error) return [];
    const cause = readable(error.message).replace(/\.$/, '');
    const message = `cannot be parsed: ${cause}. It stays as it is, and every name in it counts as a use.`;
    return [{ kind: 'unparsed', message, location: { path, line: error.line } }];
  });
}

export function packedFrom(result: TaskResult, path: string, sources: Sources): PackedFacts {
  return 'bytes' in result ? new PackedFacts(result.bytes) : unparsedFacts(sources.source(path), result.failure);
}

function unparsedFacts(source: string, message: string): PackedFacts {
  return PackedFacts.of(summariseUnparsed(source, { line: 1, message }));
}
