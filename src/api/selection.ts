import { withRefusals, type Planned } from '../apply/planned.js';
import { asBytes } from '../base/latin1.js';
import { certain } from '../guards/evidence.js';
import { classGroups } from '../plan/whole-classes.js';
import { classMatcher } from '../project/public-api.js';
import type { Notice } from '../workspace/notice.js';
import type { Settings } from '../workspace/settings/settings.js';

interface Selector {
  flag: '--only' | '--skip';
  text: string;
  matches(finding: Planned): boolean;
}

/** The findings that `--only` and `--skip` name. */
export class Selection {
  private readonly only: Selector[];
  private readonly skip: Selector[];
  private readonly wholeClasses: boolean;
  private readonly matched = new Set<Selector>();

  constructor({ only, skip, wholeClasses }: Settings) {
    this.wholeClasses = wholeClasses;
    this.only = only.map((text) => ({ flag: '--only', text, matches: matcherOf(text) }));
    this.skip = skip.map((text) => ({ flag: '--skip', text, matches: matcherOf(text) }));
  }

  /** What `--only` does not name is no part of the run, like a class outside the paths. */
  appliedTo(findings: readonly Planned[]): Planned[] {
    const named = new Set(findings.filter((finding) => this.only.length === 0 || this.names(this.only, finding)));
    const groups = this.wholeClasses ? classGroups(findings) : [];
    const fellows = new Set(groups.filter((group) => group.some((finding) => named.has(finding))).flat());
    const chosen = findings.filter((finding) => named.has(finding) || fellows.has(finding));
    const skipped = new Set(findings.filter((finding) => this.names(this.skip, finding)));
    return withRefusals(chosen, (finding) =>
      skipped.has(finding) ? certain('deselected', finding.location, 'is left as it is by --skip.') : undefined,
    );
  }

  notices(): Notice[] {
    return [...this.only, ...this.skip]
      .filter((selector) => !this.matched.has(selector))
      .map(({ flag, text }) => ({ kind: 'no-match', message: `${flag} ${text} matches no finding.` }));
  }

  private names(selectors: readonly Selector[], finding: Planned): boolean {
    const matching = selectors.filter((selector) => selector.matches(finding));
    for (const selector of matching) this.matched.add(selector);
    return matching.length > 0;
  }
}

/**
 * An id, or `Class::member`, where the member is a property or an accessor. A shell turns an unquoted
 * `Cart::$items` into `Cart::`, which must not widen to the whole class.
 */
function matcherOf(text: string): Selector['matches'] {
  const [classGlob = '', memberGlob = '*'] = asBytes(text).split('::');
  const owner = classMatcher(classGlob);
  const pattern = memberGlob.replace(/\(\)$/, '').replace(/[^\w*\x80-\xff]/g, '\\$&');
  const member = new RegExp(`^\\$?${pattern.replace(/\*+/g, '.*')}$`);
  const isNamed = (name: string): boolean => {
    const [className = '', memberName] = name.split('::');
    return memberName === undefined ? name === text : owner.test(className) && member.test(memberName);
  };
  return ({ id, subject, properties, accessors = [] }) =>
    id === text || [subject, ...properties, ...accessors].some(isNamed);
}
