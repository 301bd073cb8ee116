import type { Step } from '../../apply/migration.js';
import { trustMove } from '../../plan/moves.js';
import type { BlockingLine } from '../blockers.js';
import { place } from './finding-text.js';
import { instructions, quotedLine, stepDetails, stepTitle } from './step-text.js';
import { count, number, printable, type Paint } from './style.js';

/** Unless it can be overruled, their advice is to leave the method. */
const BEYOND_MENDING = new Set(['contract', 'enum', 'native-property', 'setter-mismatch', 'signature']);

/** The steps, then the other lines that free the most on their own. */
export function blockersText(
  steps: readonly Step[],
  all: readonly BlockingLine[],
  limit: number,
  paint: Paint,
): string {
  if (all.length + steps.length === 0) return 'No line blocks a finding.\n';
  const inSteps = new Set(steps.flatMap((step) => step.lines.map(({ location }) => place(location))));
  const lines = all
    .filter(({ location }) => !inSteps.has(place(location)))
    .filter(({ overrulable, reasons }) => overrulable || reasons.some((reason) => !BEYOND_MENDING.has(reason)))
    .sort((a, b) => b.frees - a.frees);
  const blocked = new Set(all.flatMap(({ findings }) => findings)).size;
  const freed = steps.reduce((sum, { frees }) => sum + frees, 0);
  const closing = [
    `Evidence on ${count(all.length, 'line')} blocks ${count(blocked, 'finding')}.`,
    steps.length > 0 ? `Taken in order, the steps free ${number(freed)}.` : 'No trust, upgrade or path would free one.',
    ...(lines.length > limit ? ['--limit shows more lines.'] : []),
  ];
  const paragraphs = [
    ...steps.map((step, position) => stepText(step, position + 1, paint)),
    ...(lines.length > 0
      ? [paint('bold', `${steps.length > 0 ? 'Other lines' : 'Lines'} to change, by what each frees on its own`)]
      : []),
    ...lines.slice(0, limit).map((line) => lineText(line, paint)),
    closing.join(' '),
  ];
  return `${paragraphs.join('\n\n')}\n`;
}

function stepText(step: Step, rank: number, paint: Paint): string {
  const title = paint('bold', `Step ${rank}: ${printable(stepTitle(step))}`);
  return paragraph([title, paint('green', `frees ${number(step.frees)}`)], stepDetails(step));
}

function lineText(line: BlockingLine, paint: Paint): string {
  const { location, blocks, frees, reasons, certainty, source, evidence, advice } = line;
  const head = [
    paint('bold', printable(place(location))),
    paint('yellow', `blocks ${number(blocks)}, alone frees ${number(frees)}`),
    `(${reasons.join(', ')}; ${certainty})`,
  ];
  return paragraph(head, [quotedLine(source), `${place(location)} ${evidence}`, advice, ...howToOverrule(line)]);
}

function paragraph(head: string[], details: string[]): string {
  return [head.join('  '), ...details.map((detail) => `  ${printable(detail)}`)].join('\n');
}

function howToOverrule({ overrulable, location, reasons }: BlockingLine): string[] {
  const moves = overrulable ? reasons.map((reason) => trustMove(location, reason)) : [];
  const trust = moves.flatMap((move) => (move.kind === 'entry' ? { path: move.path, reason: move.reason } : []));
  return instructions(moves.length > trust.length ? { comments: [location] } : { trust });
}
