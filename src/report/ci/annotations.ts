import type { Finding, Migration } from '../../apply/migration.js';
import type { Location } from '../../base/location.js';
import type { Notice } from '../../workspace/notice.js';
import { detailLines, noticeText, verdict } from '../text/finding-text.js';

/** A finding or a notice as a code host shows it beside a line. */
export interface Annotation {
  /** A transform's name for a change, else a reason or a kind of notice. */
  rule: string;
  /** Whether there is something to do: a change to apply, or a notice to act on. */
  isWarning: boolean;
  text: string;
  location?: Location;
  finding?: Finding;
}

export function annotationsOf({ findings, notices, applied }: Migration): Annotation[] {
  return [...notices.map(noticeAnnotation), ...findings.map((finding) => findingAnnotation(finding, applied))];
}

const INFORMATIVE = new Set<Notice['kind']>(['published', 'foreign-code', 'documentation']);

function noticeAnnotation(notice: Notice): Annotation {
  return {
    rule: notice.kind,
    isWarning: !INFORMATIVE.has(notice.kind),
    text: noticeText(notice),
    location: notice.location,
  };
}

function findingAnnotation(finding: Finding, applied: boolean): Annotation {
  const hasEdits = finding.files.length > 0;
  const isPending = hasEdits && !applied;
  const reason = hasEdits ? undefined : finding.blockers[0]?.reason;
  const headline = `${finding.subject} ${isPending ? 'can be' : 'is'} ${verdict(finding)}.`;
  return {
    rule: reason ?? finding.transform,
    isWarning: isPending,
    text: [headline, ...detailLines(finding, 'brief')].join('\n'),
    location: finding.location,
    finding,
  };
}
