import { isUtf8 } from 'node:buffer';
import { asBytes } from '../../src/base/latin1.js';
import { inFile } from '../../src/edit/edit.js';
import { certain } from '../../src/guards/evidence.js';
import { lineCounter } from '../../src/php/lines.js';
import type { SourceFile } from '../../src/project/model.js';
import type { Project } from '../../src/query/project.js';
import type { Finding } from '../../src/rewrite/finding.js';
import type { UserTransform } from './define-transform.js';
import { projectIndex } from './project-index.js';
import { editsBetween } from './text-edits.js';
import { transformApi } from './transform-api.js';

export interface UserContext {
  project: Project;
  /** Whether the transform is to run on the file. */
  isSelected: (path: string) => boolean;
  /** latin1. */
  sourceOf: (path: string) => string;
  options: Readonly<Record<string, unknown>>;
}

/** Turns what a user's transform does into findings: one for each file, or one in all if it is atomic. */
export async function planUserTransform(
  name: string,
  transform: UserTransform,
  context: UserContext,
): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const file of context.project.hierarchy.files) {
    const { path } = file;
    if (file.facts.ignored || !context.isSelected(path)) continue;
    const source = context.sourceOf(path);
    const { edits, blockers } = await runOnFile(name, transform, file, source, context);
    if (edits.length + blockers.length === 0) continue;
    const location = { path, line: lineCounter(source)(edits[0]?.start ?? 0) };
    const outcome = blockers.length === 0 ? 'converted' : 'skipped';
    findings.push({
      transform: name,
      subject: asBytes(path),
      properties: [],
      location,
      outcome,
      blockers,
      notes: [],
      edits,
      callSites: 0,
      outsideCalls: [],
    });
  }
  return transform.settings?.atomic ? merged(name, findings) : findings;
}

/** A transform that throws holds back its file, and the run goes on. */
async function runOnFile(
  name: string,
  transform: UserTransform,
  file: SourceFile,
  source: string,
  context: UserContext,
): Promise<Pick<Finding, 'edits' | 'blockers'>> {
  const { path } = file;
  try {
    const result = await transformed(file, source, transform, context);
    return { edits: inFile(path, editsBetween(source, result)), blockers: [] };
  } catch (error) {
    const cause = String(error).replace(/\s*\n\s*/g, ' ');
    const evidence = certain('transform-error', { path, line: 1 }, asBytes(`made ${name} fail: ${cause}`));
    return { edits: [], blockers: [evidence] };
  }
}

/** Takes and gives latin1 text, and shows the transform the file's real characters. */
async function transformed(
  indexed: SourceFile,
  latin1: string,
  transform: UserTransform,
  { project, options }: UserContext,
): Promise<string> {
  const bytes = Buffer.from(latin1, 'latin1');
  const encoding = isUtf8(bytes) ? 'utf8' : 'latin1';
  const source = bytes.toString(encoding);
  const api = transformApi(source, (tree) => projectIndex(project, { indexed, source, encoding, tree }));
  const result: unknown = (await transform({ path: indexed.path, source }, api, options)) ?? source;
  if (typeof result !== 'string') throw new TypeError(`expected the new source as a string, got ${typeof result}`);
  if (encoding === 'latin1' && /[\u0100-\uffff]/.test(result)) {
    throw new RangeError('the file is not UTF-8, so it cannot hold characters beyond Latin-1');
  }
  return Buffer.from(result, encoding).toString('latin1');
}

function merged(name: string, findings: Finding[]): Finding[] {
  const blockers = findings.flatMap((finding) => finding.blockers);
  const lead = findings.find((finding) => finding.outcome === 'skipped') ?? findings[0];
  if (!lead) return [];
  const edits = blockers.length > 0 ? [] : findings.flatMap((finding) => finding.edits);
  return [{ ...lead, subject: asBytes(name), blockers, edits }];
}
