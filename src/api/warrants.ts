import { HookshiftError } from '../base/failure.js';
import { asBytes } from '../base/latin1.js';
import type { Location } from '../base/location.js';
import { nearMiss } from '../base/near-miss.js';
import { isTestCode } from '../base/test-code.js';
import { REASONS } from '../frameworks/reasons.js';
import type { Warrant } from '../guards/trust/trust.js';
import type { SourceFile } from '../project/model.js';
import { isOutside } from '../workspace/discovery/discovery.js';
import { globMatcher } from '../workspace/discovery/scope.js';
import type { TrustEntry } from '../workspace/settings/options.js';
import type { Settings } from '../workspace/settings/settings.js';

/** The three ways to overrule possible evidence: a comment, an entry of `trust`, and the tests. */

/** A warrant that someone wrote, and that is reported when it matches nothing. */
export interface WrittenWarrant extends Warrant {
  /** Starts the sentence of that report, after the location if there is one. */
  title: string;
  location?: Location;
}

export function commentWarrants(files: readonly SourceFile[]): WrittenWarrant[] {
  return files.flatMap(({ path, facts }) =>
    (facts.trusted ?? []).map(({ line, first, last, why }): WrittenWarrant => ({
      source: `the comment on line ${line}`,
      why,
      title: '@hookshift-trust',
      location: { path, line },
      covers: ({ location }) => location.path === path && location.line >= first && location.line <= last,
    })),
  );
}

export function configuredWarrants({ root, trust }: Settings): Promise<WrittenWarrant[]> {
  return Promise.all(trust.map((entry) => configuredWarrant(root, entry)));
}

async function configuredWarrant(root: string, { path, reason, why }: TrustEntry): Promise<WrittenWarrant> {
  if (!path) throw new HookshiftError('each entry of trust needs a path');
  const isMatch = await globMatcher(root, path);
  const only = reasonNamed(reason);
  const prose = why ?? (only ? undefined : reason);
  return {
    source: asBytes(`the trust entry ${path}`),
    why: prose && asBytes(prose),
    title: `The trust entry ${path}${only ? ` (${only})` : ''}`,
    covers: (evidence, observers) =>
      (only ?? evidence.reason) === evidence.reason && [evidence.location.path, ...observers].some((at) => isMatch(at)),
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
    source: '--trust-tests',
    needsTests: true,
    covers: ({ location: { path } }, _, property) => isTestCode(path) && !isOutside(path) && !refuted.has(property),
  };
}
