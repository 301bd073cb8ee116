import { reasonTerms } from '../glossary.js';
import type { DirectoryStatus, Standing, Status } from '../status.js';
import { count, printable, table, type Paint } from './style.js';

const LISTED_REASONS = 5;

/** `commandFor` gives the command that previews a directory. */
export function statusText(
  { directories, total, leftAlone, reasons, next }: Status,
  commandFor: (directory: DirectoryStatus) => string,
  paint: Paint,
): string {
  const uncounted =
    leftAlone > 0 ? [`Not counted: ${count(leftAlone, 'finding')} whose methods are meant to stay.`] : [];
  if (directories.length === 0) return ['Nothing to migrate.', ...uncounted, ''].join('\n');
  const cells = ({ done, ready, bridged, blocked }: Standing): number[] => [done, ready, bridged, blocked];
  const [head = '', ...rows] = table([
    ['Directory', 'Done', 'Ready', 'Bridged', 'Blocked', 'Outside callers'],
    ...directories.map((directory) => [directory.path, ...cells(directory), directory.outsideCallers]),
    ['Total', ...cells(total)],
  ]);
  const lines = [paint('bold', head), ...rows, ...uncounted];

  const meanings = new Map(reasonTerms().map(({ name, meaning }) => [name, meaning]));
  const commonest = reasons
    .slice(0, LISTED_REASONS)
    .map(({ reason, bridged, skipped }) => [bridged + skipped, reason, meanings.get(reason) ?? '']);
  if (commonest.length > 0) lines.push('', paint('bold', 'Commonest reasons'), ...table(commonest));

  const chosen = directories.find(({ path }) => path === next);
  const nextStep = chosen
    ? `Next: ${commandFor(chosen)}  (${count(chosen.outsideCallers, 'outside caller')})`
    : `Nothing is ready to change.${total.bridged + total.blocked > 0 ? ' Next: hookshift blockers' : ''}`;
  lines.push('', printable(nextStep));
  return `${lines.join('\n')}\n`;
}
