import { join } from 'node:path';
import { attempt, HookshiftError } from '../base/failure.js';
import { readable } from '../base/latin1.js';
import { append } from '../base/maps.js';
import { compareText } from '../base/paths.js';
import { certain } from '../guards/evidence.js';
import { readFileSync } from '../workspace/file-system.js';
import { members, readJson } from '../workspace/json-file.js';
import { hasEdits, withRejections, type Planned, type Rejection } from './planned.js';

/** In the root, and meant to be committed. */
export const DECISIONS_FILE = 'hookshift-decisions.json';

const VERSION = 1;

/** A finding that was turned down. It goes by name, so that it outlasts edits and a move of its file. */
interface Decision {
  subject: string;
  transform: string;
  /** Only for an anonymous class, which has no name to go by. */
  file?: string;
  /** `declined` or `verify-failed`. */
  reason: string;
}

const CAUSES: Record<string, string> = {
  'declined': 'was rejected in review',
  'verify-failed': 'made the verify command fail',
};

/** The findings that earlier runs turned down. */
export class Decisions {
  private readonly bySubject = new Map<string, Decision[]>();

  private constructor(
    private readonly entries: readonly Decision[],
    /** The file's bytes, unless there is no file. */
    readonly content?: Buffer,
  ) {
    for (const entry of entries) append(this.bySubject, entry.subject, entry);
  }

  static none(): Decisions {
    return new Decisions([]);
  }

  static read(root: string): Decisions {
    const absolute = join(root, DECISIONS_FILE);
    const content = attempt(() => readFileSync(absolute));
    const file = readJson(absolute, DECISIONS_FILE);
    return file ? new Decisions(entriesOf(file.value), content) : Decisions.none();
  }

  /** The same findings, with those skipped that a decision covers. */
  appliedTo(findings: readonly Planned[]): Planned[] {
    const rejections = new Map<Planned, Rejection>();
    for (const finding of findings.filter(hasEdits)) {
      const [decision] = this.covering(finding);
      if (!decision) continue;
      const cause = CAUSES[decision.reason] ?? 'was turned down';
      rejections.set(finding, certain('remembered', finding.location, `${cause}, as ${DECISIONS_FILE} records.`));
    }
    return withRejections(findings, rejections);
  }

  /** The file's bytes after a write, or `undefined` if it needs no change. */
  contentAfter(written: readonly Planned[], turnedDown: readonly Planned[]): Buffer | undefined {
    const fresh = turnedDown.map(decisionOn);
    const outdated = new Set(written.flatMap((finding) => this.covering(finding)));
    const byKey = new Map(this.entries.filter((entry) => !outdated.has(entry)).map((entry) => [keyOf(entry), entry]));
    // What a person added to an entry, such as a comment, stays.
    for (const entry of fresh) byKey.set(keyOf(entry), { ...byKey.get(keyOf(entry)), ...entry });
    const text = printed([...byKey.values()]);
    return text === printed(this.entries) ? undefined : Buffer.from(text);
  }

  /** Which of its properties gives a finding its subject can change with the order of the files. */
  private covering({ subject, properties, transform, location }: Planned): Decision[] {
    return [...new Set([subject, ...properties])]
      .flatMap((name) => this.bySubject.get(readable(name)) ?? [])
      .filter((entry) => entry.transform === transform && (entry.file ?? location.path) === location.path);
  }
}

function decisionOn({ subject, transform, location, blockers }: Planned): Decision {
  return {
    subject: readable(subject),
    transform,
    ...(subject.startsWith('class@anonymous') && { file: location.path }),
    reason: blockers[0]?.reason ?? 'declined',
  };
}

function keyOf({ subject, transform, file = '' }: Decision): string {
  return `${subject}\n${transform}\n${file}`;
}

/** One sorted line for each, so that two branches' decisions merge. */
function printed(entries: readonly Decision[]): string {
  const lines = entries
    .toSorted((a, b) => compareText(keyOf(a), keyOf(b)))
    .map((entry) => `    ${JSON.stringify(entry, null, 1).replace(/\n */g, ' ')}`);
  const list = lines.length === 0 ? '[]' : `[\n${lines.join(',\n')}\n  ]`;
  return `{\n  "version": ${VERSION},\n  "decisions": ${list}\n}\n`;
}

function entriesOf(value: unknown): Decision[] {
  const { version, decisions } = members(value);
  if (typeof version === 'number' && version > VERSION) {
    throw new HookshiftError(`${DECISIONS_FILE} has format ${version}, from a newer hookshift`);
  }
  if (version !== VERSION || !Array.isArray(decisions)) {
    throw new HookshiftError(`${DECISIONS_FILE} must have "version": ${VERSION} and a list of "decisions"`);
  }
  return decisions.map((entry: unknown, position) => {
    if (isDecision(entry)) return entry;
    throw new HookshiftError(`${DECISIONS_FILE}: decision ${position + 1} needs a subject, a transform and a reason`);
  });
}

function isDecision(value: unknown): value is Decision {
  const { subject, transform, reason, file = '' } = members(value);
  return [subject, transform, reason, file].every((member) => typeof member === 'string');
}
