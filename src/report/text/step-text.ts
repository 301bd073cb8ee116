import type { Step, StepLine } from '../../apply/migration.js';
import { append } from '../../base/maps.js';
import { shellWord } from '../../base/shell-word.js';
import { place } from './finding-text.js';
import { count } from './style.js';

const LONGEST_SOURCE = 110;

/** "Accept null-receiver; trust or change 2 lines". */
export function stepTitle({ comments, trust, accept, upgrade, paths, callers }: Step): string {
  const files = [...new Set(trust.map(({ path }) => path))];
  const places = [...named(comments.map(place), 'line'), ...named(files, 'file')];
  const title = [
    ...upgrade.map((version) => `move to ${version}`),
    ...named(paths, 'path').map((path) => `add ${path}`),
    ...(callers ? ['rewrite the calls outside the paths'] : []),
    ...(accept.length > 0 ? [`accept ${accept.join(', ')}`] : []),
    ...(places.length > 0 ? [`trust or change ${places.join(' and ')}`] : []),
  ].join('; ');
  return title.charAt(0).toUpperCase() + title.slice(1);
}

/** One is named, and several are counted. */
function named(items: string[], noun: string): string[] {
  return items.length > 1 ? [count(items.length, noun)] : items;
}

/** The evidence and the advice for each reason, then what to type. */
export function stepDetails(step: Step): string[] {
  const byReason = new Map<string, StepLine[]>();
  for (const line of step.lines) append(byReason, line.reason, line);
  const commented = new Set(step.comments.map(place));
  const evidence = [...byReason].flatMap(([reason, lines]) => {
    // One line stands for a trusted file or an accepted reason, or for an upgrade.
    const keyOf = ({ location }: StepLine): string => {
      if (commented.has(place(location))) return place(location);
      return step.trust.some((entry) => entry.reason === reason) ? location.path : '';
    };
    const shown = [...new Map(lines.toReversed().map((line) => [keyOf(line), line])).values()].reverse();
    const rest = lines.length - shown.length;
    return [
      ...shown.flatMap(({ location, evidence: sentence, source }) => [
        `${place(location)} ${sentence}`,
        quotedLine(source),
      ]),
      ...(rest > 0 ? [`And ${count(rest, 'more line')} (${reason}).`] : []),
      ...new Set(shown.map(({ advice }) => advice)),
    ];
  });
  return [...evidence, ...instructions(step)];
}

export function quotedLine(source: string): string {
  return `| ${source.length > LONGEST_SOURCE ? `${source.slice(0, LONGEST_SOURCE)}...` : source}`;
}

export function instructions({ comments = [], trust = [], accept = [], paths = [], callers }: Partial<Step>): string[] {
  const plainly = comments.length > 1 ? 'each line' : 'the line';
  const where = accept.length + trust.length + paths.length > 0 ? comments.map(place).join(', ') : plainly;
  const entries = trust.map((entry) => JSON.stringify(entry)).join(', ');
  return [
    paths.length > 0 && `Add to the paths: ${paths.map(shellWord).join(' ')}`,
    callers !== undefined && 'Pass --callers project.',
    accept.length > 0 && `If it is harmless everywhere, pass --accept ${accept.join()}.`,
    comments.length > 0 && `If it is harmless, put "// @hookshift-trust WHY" above ${where}.`,
    trust.length > 0 && `If it is harmless, add ${entries} to "trust" in hookshift.json.`,
  ].filter((line) => line !== false);
}
