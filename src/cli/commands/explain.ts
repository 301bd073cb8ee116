import type { ModernProperty } from '../../apply/modern-properties.js';
import { nearMiss } from '../../base/near-miss.js';
import { HookshiftError } from '../../index.js';
import { noteTerms, reasonTerms, type Term } from '../../report/glossary.js';
import { doneProperties } from '../../report/status.js';
import { displayedFinding } from '../../report/text/diff.js';
import { findingText, namesOf, place } from '../../report/text/finding-text.js';
import { printable, table, type Paint } from '../../report/text/style.js';
import type { Invocation } from '../invocation.js';
import { planFor } from '../planning.js';
import { paintFor, print } from '../terminal.js';

/** The name of a reason or a note has no `::`, backslash, capital or parentheses. */
const CLASS_OR_MEMBER = /::|\\|[A-Z]|\(\)$/;

const SCREEN_LINES = 38;

export async function explain(invocation: Invocation): Promise<number> {
  const [subject, ...paths] = invocation.operands;
  const paint = paintFor(process.stdout);
  if (subject === undefined) {
    await print(`${glossary('Reasons', reasonTerms(), paint)}\n${glossary('Notes', noteTerms(), paint)}`);
  } else if (CLASS_OR_MEMBER.test(subject)) {
    await print(await explainProperty(invocation, subject, paths, paint));
  } else {
    await print(explainTerm(subject, paint));
  }
  return 0;
}

function glossary(title: string, terms: Term[], paint: Paint): string {
  const rows = table(terms.map(({ name, meaning }) => [name, meaning])).sort();
  return `${[paint('bold', title), ...rows].join('\n')}\n`;
}

function explainTerm(word: string, paint: Paint): string {
  const terms = [...reasonTerms(), ...noteTerms()];
  const matches = terms.filter(({ name }) => name === word);
  if (matches.length > 0) return matches.map((term) => termText(term, paint)).join('\n');
  const names = terms.map(({ name }) => name);
  const meant = nearMiss(word, names);
  const hint = meant ? `did you mean ${meant}?` : 'hookshift explain lists them all';
  throw new HookshiftError(`no reason is called ${word}; ${hint}`);
}

function termText({ name, meaning, advice }: Term, paint: Paint): string {
  const whatToDo = advice ? `\nWhat to do: ${advice}\n` : '';
  return `${paint('bold', name)}\n${meaning}\n${whatToDo}`;
}

async function explainProperty(
  invocation: Invocation,
  subject: string,
  paths: string[],
  paint: Paint,
): Promise<string> {
  const migration = await planFor(invocation, { paths, allBlockers: true });
  const isMeant = matcher(subject);
  const findings = migration.findings.filter((finding) => namesOf(finding).some(isMeant));
  const done = doneProperties(migration).filter(({ name }) => isMeant(name));
  if (findings.length + done.length === 0) {
    throw new HookshiftError(
      `no finding is about ${subject}: it is not under the paths, or has no accessor left to migrate`,
    );
  }
  return [
    ...findings.flatMap((finding) => {
      const { verbose } = invocation.flags;
      const text = findingText(finding, paint, verbose ? 'full' : 'traced');
      return [
        text,
        displayedFinding(migration, finding, paint, verbose ? Infinity : SCREEN_LINES - text.split('\n').length),
      ];
    }),
    ...done.map(doneText),
  ].join('\n');
}

function doneText({ name, location }: ModernProperty): string {
  const head = printable(`${place(location)}  ${name}`);
  return `${head}  done: it has hooks or asymmetric visibility\n`;
}

/**
 * The namespace and the `$` may be left out, and so may a method's class. A shell turns an unquoted
 * `Cart::$items` into `Cart::`, which means all of the class.
 */
function matcher(subject: string): (member: string) => boolean {
  const split = (name: string): [className: string, member: string] => {
    const [className = '', member = ''] = name.split('::');
    return [className && `\\${className.replace(/^\\/, '').toLowerCase()}`, member.replace(/\(\)$/, '')];
  };
  const isBareMethod = /^[a-z_]\w*(?:\(\))?$/.test(subject);
  const [subjectClass, subjectMember] = split(isBareMethod ? `::${subject}` : subject);
  // PHP ignores the letter case of a method's name, but not of a property's.
  const isMember = (member: string): boolean =>
    member.startsWith('$')
      ? member.slice(1) === subjectMember.replace(/^\$/, '')
      : member.toLowerCase() === subjectMember.toLowerCase();
  return (name) => {
    const [className, member] = split(name);
    return className.endsWith(subjectClass) && (subjectMember === '' || isMember(member));
  };
}
