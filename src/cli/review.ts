import { HookshiftError, type ApplyOptions, type Finding, type Migration } from '../index.js';
import { displayedFinding } from '../report/text/diff.js';
import { findingText } from '../report/text/finding-text.js';
import { printable } from '../report/text/style.js';
import { keys } from './keys.js';
import { paintFor, tell } from './terminal.js';

const HELP = `y - apply this finding
n - reject this finding; later runs remember that
a - apply this finding and the later ones in its file
d - reject this finding and the later ones in its file
A - apply this finding and all later ones
k - go back to the previous finding
q - quit: apply what was accepted so far, and leave the rest for the next run
? - print this help
Ctrl-C - leave without changing anything
`;

/** Asks about each finding that changes something. One that gets no answer is in neither list. */
export async function review(migration: Migration): Promise<Pick<ApplyOptions, 'only' | 'reject'>> {
  const findings = migration.findings.filter((finding) => finding.files.length > 0);
  const paint = paintFor(process.stderr);
  const input = keys();
  const answers: boolean[] = [];
  let shown: Finding | undefined;
  for (let finding = findings[0]; finding; finding = findings[answers.length]) {
    if (shown !== finding) {
      tell(`\n${displayedFinding(migration, finding, paint)}${findingText(finding, paint, 'brief')}\n`);
    }
    tell(paint('bold', `(${answers.length + 1}/${findings.length}) Apply this finding [y,n,a,d,A,k,q,?]? `));
    const { value: key } = await input.next();
    tell(`${printable(key ?? '')}\n`);
    if (key === undefined && !shown && !process.stdin.isTTY) {
      throw new HookshiftError('--interactive needs a terminal, or answers on stdin');
    }
    if (key === undefined || key === 'q') break;
    shown = finding;

    const reach = reachOf(key, findings.slice(answers.length));
    for (let count = 0; count < reach; count++) answers.push('yaA'.includes(key));
    if (key === 'k') answers.pop();
    else if (reach === 0) tell(HELP);
  }
  await input.return();
  process.stdin.destroy();
  if (findings.length > 0) tell('\n');
  const answered = (answer: boolean): string[] =>
    findings.filter((_, position) => answers[position] === answer).map((finding) => finding.id);
  return { only: answered(true), reject: answered(false) };
}

/** How many of the remaining findings a key answers. */
function reachOf(key: string, remaining: readonly Finding[]): number {
  if (key === 'A') return remaining.length;
  if (key === 'a' || key === 'd') {
    return remaining.filter((finding) => finding.location.path === remaining[0]?.location.path).length;
  }
  return key === 'y' || key === 'n' ? 1 : 0;
}
