import { sessionOf } from '../../apply/session.js';
import { nearMiss } from '../../base/near-miss.js';
import { HookshiftError } from '../../index.js';
import { noteTerms, reasonTerms, type Term } from '../../report/glossary.js';
import { displayedFinding } from '../../report/text/diff.js';
import { findingText, place } from '../../report/text/finding-text.js';
import { printable, table, type Paint } from '../../report/text/style.js';
import type { Invocation } from '../invocation.js';
import { planFor } from '../planning.js';
import { paintFor, print } from '../terminal.js';

export async function explain(invocation: Invocation): Promise<number> {
  const [subject, ...paths] = invocation.operands;
  const paint = paintFor(process.stdout);
  if (subject === undefined) {
    await print(`${glossary('Reasons', reasonTerms(), paint)}\n${glossary('Notes', noteTerms(), paint)}`);
  } else if (/::|\\|^[A-Z]/.test(subject)) await print(await explainProperty(invocation, subject, paths, paint));
  else await print(explainTerm(subject, paint));
  return 0;
}

function glossary(title: string, terms: Term[], paint: Paint): string {
  return `${[paint('bold', title), ...table(terms.map(({ name, meaning }) => [name, meaning])).sort()].join('\n')}\n`;
}

function explainTerm(wanted: string, paint: Paint): string {
  const terms = [...reasonTerms(), ...noteTerms()];
  const matches = terms.filter(({ name }) => name === wanted);
  if (matches.length === 0) {
    const meant = nearMiss(
      wanted,
      terms.map(({ name }) => name),
    );
    throw new HookshiftError(
      `no reason is called ${wanted}; ${meant ? `did you mean ${meant}?` : 'hookshift explain lists them all'}`,
    );
  }
  return matches
    .map(
      ({ name, meaning, advice }) => `${paint('bold', name)}\n${meaning}\n${advice ? `\nWhat to do: ${advice}\n` : ''}`,
    )
    .join('\n');
}

async function explainProperty(
  invocation: Invocation,
  subject: string,
  paths: string[],
  paint: Paint,
): Promise<string> {
  const migration = await planFor(invocation, { paths });
  const isMeant = matcher(subject);
  const findings = migration.findings.filter((finding) => [finding.subject, ...finding.properties].some(isMeant));
  const open = new Set(findings.flatMap((finding) => finding.properties));
  const done = sessionOf(migration).modernProperties.filter(({ name }) => isMeant(name) && !open.has(name));
  if (findings.length + done.length === 0) {
    throw new HookshiftError(
      `no finding is about ${subject}: it is not under the paths, or has no accessor left to migrate`,
    );
  }
  return [
    ...findings.map((finding) => `${findingText(finding, paint)}\n${displayedFinding(migration, finding, paint)}`),
    ...done.map(
      ({ name, location }) =>
        `${printable(`${place(location)}  ${name}`)}  done: it has hooks or asymmetric visibility\n`,
    ),
  ].join('\n');
}

/** The namespace and the `$` may be left out. A shell turns an unquoted `Cart::$items` into `Cart::`, which means all of the class. */
function matcher(subject: string): (property: string) => boolean {
  const split = (name: string): [className: string, property: string] => {
    const [className = '', property = ''] = name.split('::');
    return [`\\${className.replace(/^\\/, '').toLowerCase()}`, property.replace(/^\$/, '')];
  };
  const [wantedClass, wantedProperty] = split(subject);
  return (name) => {
    const [className, property] = split(name);
    return className.endsWith(wantedClass) && ['', property].includes(wantedProperty);
  };
}
