import type { Step } from '../apply/migration.js';
import { HookshiftError } from '../base/failure.js';
import { asBytes } from '../base/latin1.js';
import type { Location } from '../base/location.js';
import { nearMiss } from '../base/near-miss.js';
import { isTestCode } from '../base/test-code.js';
import { REASONS } from '../frameworks/reasons.js';
import { ACCEPTABLE, SMALL } from '../guards/reasons/overruling.js';
import type { Review } from '../guards/review.js';
import type { Warrant } from '../guards/warrant.js';
import type { SourceFile } from '../project/model.js';
import { isOutside } from '../workspace/discovery/discovery.js';
import { globMatcher } from '../workspace/discovery/scope.js';
import type { Notice } from '../workspace/notice.js';
import type { TrustEntry } from '../workspace/settings/options.js';
import type { Settings } from '../workspace/settings/settings.js';

/** The ways to overrule evidence: a comment, an entry of `trust`, the tests, `accept` and `unsafe`. */

/** A warrant that someone wrote, and that is reported when it matches nothing. */
export interface WrittenWarrant extends Warrant {
  /** Starts the sentence of that report, after the location if there is one. */
  title: string;
  location?: Location;
}

export function commentWarrants(files: readonly SourceFile[]): WrittenWarrant[] {
  return files.flatMap(({ path, facts }) =>
    (facts.trusted ?? []).map(({ line, first, last, why }): WrittenWarrant => ({
      kind: 'trusted',
      source: `the comment on line ${line}`,
      why,
      title: '@hookshift-trust',
      location: { path, line },
      covers: ({ location }) => location.path === path && location.line >= first && location.line <= last,
    })),
  );
}

export function configuredWarrants({ root, trust, checking }: Settings): Promise<WrittenWarrant[]> {
  return Promise.all(
    trust.map((entry, position) =>
      configuredWarrant(
        root,
        entry,
        checking('trust', position, () => reasonNamed(entry.reason)),
      ),
    ),
  );
}

async function configuredWarrant(
  root: string,
  { path, reason, why }: TrustEntry,
  only: string | undefined,
): Promise<WrittenWarrant> {
  if (!path) throw new HookshiftError('each entry of trust needs a path');
  const isMatch = await globMatcher(root, path);
  const prose = why ?? (only ? undefined : reason);
  return {
    kind: 'trusted',
    source: asBytes(`the trust entry ${path}`),
    why: prose && asBytes(prose),
    title: `The trust entry ${path}${only ? ` (${only})` : ''}`,
    covers: ({ reason: found, location, observer }) =>
      (only ?? found) === found && (isMatch(location.path) || (observer !== undefined && isMatch(observer))),
  };
}

/** A misspelt name must not pass for prose, which would trust the path for every reason. */
function reasonNamed(text: string | undefined): string | undefined {
  if (text === undefined || Object.hasOwn(REASONS, text)) return text;
  const meant = /\s/.test(text) ? undefined : nearMiss(text, Object.keys(REASONS));
  if (meant !== undefined) throw new HookshiftError(`trust: no reason is called ${text}; did you mean ${meant}?`);
  return undefined;
}

/** The verify command runs in the root, and `refuted` are the properties for which it has failed. */
export function testWarrant(refuted: ReadonlySet<string>): Warrant {
  return {
    kind: 'trusted',
    source: '--trust-tests',
    needsTests: true,
    covers: ({ location: { path }, certainty }, property) =>
      certainty === 'possible' && isTestCode(path) && !isOutside(path) && !refuted.has(property),
  };
}

/** What the comments and the upgrades of a step would overrule. */
export function supposedWarrant({ comments, upgrade: versions }: Pick<Step, 'comments' | 'upgrade'>): Warrant {
  return {
    kind: 'trusted',
    source: 'a step',
    covers: ({ location, upgrade }) =>
      (upgrade !== undefined && versions.includes(upgrade)) ||
      comments.some(({ path, line }) => location.line === line && location.path === path),
  };
}

export function acceptances({ accept, unsafe, checking }: Settings): Warrant[] {
  const named = (list: string): string[] => list.split(',').map((reason) => acceptable(reason.trim()));
  const reasons = new Set(accept.flatMap((list, position) => checking('accept', position, () => named(list))));
  const byName: Warrant = { kind: 'accepted', source: '--accept', covers: ({ reason }) => reasons.has(reason) };
  const bySize: Warrant = {
    kind: 'unsafe',
    source: '--unsafe',
    covers: ({ reason, isSmall }) => !!isSmall || SMALL.has(reason),
  };
  return unsafe ? [byName, bySize] : [byName];
}

function acceptable(reason: string): string {
  if (ACCEPTABLE.has(reason)) return reason;
  if (Object.hasOwn(REASONS, reason)) {
    throw new HookshiftError(
      `accept: nobody can overrule ${reason}, since the result would not work or read well; see hookshift explain ${reason}`,
    );
  }
  const meant = nearMiss(reason, Object.keys(REASONS));
  throw new HookshiftError(
    `accept: no reason is called ${reason}${meant === undefined ? '; see hookshift explain' : `; did you mean ${meant}?`}`,
  );
}

/** For the comments and entries that have overruled nothing. */
export function unusedNotices(written: readonly WrittenWarrant[], { used, refused }: Review): Notice[] {
  return written
    .filter((warrant) => !used.has(warrant))
    .map((warrant) => {
      const { title, location } = warrant;
      const standing = refused.get(warrant);
      const message = standing
        ? `${title} overrules nothing: the evidence at ${standing.location.path}:${standing.location.line} (${standing.reason}) says that the result cannot work.`
        : `${title} matches nothing: no finding of this run has evidence there.`;
      return { kind: 'unused-trust', message, ...(location && { location }) };
    });
}
