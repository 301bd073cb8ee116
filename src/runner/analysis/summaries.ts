import { readable } from '../../api/latin1.js';
import type { FileFacts } from '../../index/facts.js';
import { unpackFacts } from '../../index/packing/unpack.js';
import type { SummarisedFile } from '../../index/project-input.js';
import { summariseUnparsed } from '../../index/summarise.js';
import type { Notice } from '../migration.js';
import type { Analyst, Job } from './analyst.js';
import type { Content, Sources } from './sources.js';
import type { TaskResult } from './tasks.js';

/** The facts of the files, in their order. */
export async function summariseAll(paths: readonly string[], sources: Sources, analyst: Analyst, onCount: (done: number) => void): Promise<SummarisedFile[]> {
  const files = new Array<SummarisedFile>(paths.length);
  let count = 0;
  function* jobs(): Generator<Job> {
    for (const [position, path] of paths.entries()) {
      const content = sources.open(path);
      const keep = (facts: FileFacts): void => {
        files[position] = { path, facts };
        onCount(++count);
      };
      if (content.refusal === undefined) yield { bytes: content.bytes, digest: content.digest, done: (result) => keep(factsFrom(content, result)) };
      else keep(unparsed(content, content.refusal));
    }
  }
  await analyst.all('summarise', jobs());
  return files;
}

/** A dependency that cannot be read is as good as missing. */
export function summariseDependency(path: string, sources: Sources, analyst: Analyst): SummarisedFile | undefined {
  const content = sources.open(path);
  return content.refusal === undefined ? { path, facts: factsFrom(content, analyst.one('summarise', content)) } : undefined;
}

export function unparsedNotices(files: readonly SummarisedFile[]): Notice[] {
  return files.flatMap(({ path, facts: { error } }): Notice[] => {
    if (!error) return [];
    const message = `cannot be parsed: ${readable(error.message).replace(/\.$/, '')}. It stays as it is, and every name in it counts as a use.`;
    return [{ kind: 'unparsed', message, location: { path, line: error.line } }];
  });
}

function factsFrom(content: Content, result: TaskResult): FileFacts {
  return 'bytes' in result ? unpackFacts(result.bytes) : unparsed(content, result.failure);
}

function unparsed(content: Content, message: string): FileFacts {
  return summariseUnparsed(content.bytes.toString('latin1'), { line: 1, message });
}
