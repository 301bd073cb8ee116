import type { BlockingLine } from '../blockers.js';
import { place } from './finding-text.js';
import { count, number, printable, type Paint } from './style.js';

const LONGEST_SOURCE = 110;
const TAKES_COMMENT = /^(?!(?:.*\/)?vendor\/)(?!.*\.blade\.php$).*\.(?:php|inc|phtml)$/;

export function blockersText(lines: readonly BlockingLine[], limit: number, paint: Paint): string {
  if (lines.length === 0) return 'No line blocks a finding.\n';
  const blocked = new Set(lines.flatMap(({ findings }) => findings)).size;
  const rest = lines.length > limit ? ` These are the first ${number(limit)}; --limit shows more.` : '';
  const total = `Evidence on ${count(lines.length, 'line')} blocks ${count(blocked, 'finding')}.${rest}`;
  return `${[...lines.slice(0, limit).map((line) => lineText(line, paint)), total].join('\n\n')}\n`;
}

function lineText(line: BlockingLine, paint: Paint): string {
  const { location, blocks, frees, reasons, certainty, source, evidence, advice } = line;
  const head = [
    paint('bold', printable(place(location))),
    paint('yellow', `blocks ${number(blocks)}, alone frees ${number(frees)}`),
    `(${reasons.join(', ')}; ${certainty})`,
  ];
  const quoted = source.length > LONGEST_SOURCE ? `${source.slice(0, LONGEST_SOURCE)}...` : source;
  const details = [`| ${quoted}`, `${place(location)} ${evidence}`, advice, ...howToOverrule(line)];
  return [head.join('  '), ...details.map((detail) => `  ${printable(detail)}`)].join('\n');
}

function howToOverrule({ overrulable, location, reasons }: BlockingLine): string[] {
  if (!overrulable) return [];
  if (TAKES_COMMENT.test(location.path)) return ['If it is harmless, put "// @hookshift-trust WHY" above the line.'];
  const entry = JSON.stringify({ path: location.path, reason: reasons.length === 1 ? reasons[0] : undefined });
  return [`If it is harmless, add ${entry} to "trust" in hookshift.json.`];
}
