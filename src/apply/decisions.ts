import { join } from 'node:path';
import { asBytes, readable } from '../base/latin1.js';
import { append } from '../base/maps.js';
import { nearMiss } from '../base/near-miss.js';
import { compareText, fromRoot, isInside } from '../base/paths.js';
import { certain } from '../guards/evidence.js';
import { BUILT_IN_TRANSFORMS } from '../plan/built-in.js';
import type { SummarisedFile } from '../project/project-input.js';
import { realPath } from '../workspace/file-system.js';
import { members, readJson, type JsonFile } from '../workspace/json-file.js';
import type { Notice } from '../workspace/notice.js';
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

type Subject = Pick<Planned, 'subject' | 'properties' | 'transform' | 'location'>;

/** The transforms of a run. */
type Running = Record<'builtIn' | 'users', readonly { name: string }[]>;

const CAUSES: Record<string, string> = {
  'declined': 'was rejected in review',
  'verify-failed': 'made the verify command fail',
};

/** The findings that earlier runs turned down. */
export class Decisions {
  private readonly bySubject = new Map<string, Decision[]>();

  private constructor(
    private readonly entries: readonly Decision[],
    /** Where a write goes. The file may be a link to another in the root. */
    readonly path = DECISIONS_FILE,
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
    const file = readJson(absolute, DECISIONS_FILE);
    if (!file) return Decisions.none();
    const real = realPath(absolute);
    return new Decisions(entriesOf(file), isInside(root, real) ? fromRoot(root, real) : DECISIONS_FILE, file.bytes);
  }

  /** The same findings, with those skipped that a decision covers. */
  appliedTo(findings: readonly Planned[]): Planned[] {
    const rejections = new Map<Planned, Rejection>();
    for (const finding of findings.filter(hasEdits)) {
      const [decision] = this.covering(finding);
      if (!decision) continue;
      const cause = CAUSES[decision.reason] ?? 'was turned down';
      const evidence = certain('remembered', finding.location, `${cause}, as ${DECISIONS_FILE} records.`);
      rejections.set(finding, { ...evidence, isObstacle: decision.reason === 'verify-failed' });
    }
    return withRejections(findings, rejections);
  }

  /** On the decisions that hold nothing back, unless their transform or their class is outside this run. */
  notices(findings: readonly Subject[], running: Running, otherFiles: readonly SummarisedFile[]): Notice[] {
    const used = new Set(this.entries.length > 0 ? findings.flatMap((finding) => this.covering(finding)) : []);
    const unused = this.entries.filter((entry) => !used.has(entry));
    if (unused.length === 0) return [];
    const active = [...running.builtIn, ...running.users].map(({ name }) => name);
    const known = [...BUILT_IN_TRANSFORMS.map(({ name }) => name), ...active];
    const otherClasses = new Set(otherFiles.flatMap(({ packed }) => packed.head().classes.map(({ name }) => name)));
    return unused.flatMap(({ subject, transform }): Notice[] => {
      const notice = (trouble: string): Notice[] => [
        { kind: 'decisions', message: `${DECISIONS_FILE}: the decision on ${subject} ${trouble}.` },
      ];
      const meant = nearMiss(transform, known);
      if (meant === undefined) return notice(`names the transform ${transform}, which this run does not have`);
      if (!known.includes(transform)) return notice(`names the transform ${transform}, where ${meant} may be meant`);
      const isElsewhere = !active.includes(transform) || otherClasses.has(asBytes(subject.replace(/::.*/, '')));
      return isElsewhere ? [] : notice('matches no finding. Correct the line, or delete it');
    });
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
  private covering({ subject, properties, transform, location }: Subject): Decision[] {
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

function entriesOf({ value, errorAt }: JsonFile): Decision[] {
  const { version, decisions } = members(value);
  if (typeof version === 'number' && version > VERSION) {
    throw errorAt(['version'], `the file has format ${version}, from a newer hookshift`);
  }
  if (version !== VERSION || !Array.isArray(decisions)) {
    throw errorAt(
      [version === VERSION ? 'decisions' : 'version'],
      `the file must have "version": ${VERSION} and a list of "decisions"`,
    );
  }
  return decisions.map((entry: unknown, position) => {
    if (isDecision(entry)) return entry;
    throw errorAt(['decisions', position], `decision ${position + 1} needs a subject, a transform and a reason`);
  });
}

function isDecision(value: unknown): value is Decision {
  const { subject, transform, reason, file = '' } = members(value);
  return [subject, transform, reason, file].every((member) => typeof member === 'string');
}
