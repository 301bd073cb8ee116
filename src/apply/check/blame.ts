import { basename } from 'node:path';
import { readable } from '../../base/latin1.js';
import { shortName } from '../../facts/type-ref.js';
import type { Overruled } from '../../guards/warrant.js';
import type { Planned } from '../planned.js';

/** Reads a failing command's output for the findings that it speaks of. */

/** How PHP, the makers of doubles and template engines say that a method is gone. */
const NO_METHOD = /undefined method|does not (?:exist|have)|cannot be configured|neither the property|not defined/i;
/** PHP's errors about a property or its hooks. */
const PROPERTY_ERROR = /\b(?:cannot|must|undefined property|indirect modification|is (?:read|write)-only)\b/i;
const MEMBER = /([\w\\]+)::(\$\w+)/g;

export interface Blame {
  /** An error names the method that each removes, or the property that each declares. */
  culprits: Planned[];
  /** The smallest group that the output points to in a weaker way. */
  suspects: Planned[];
  /** Those that rest on trust in a test file which the output names. */
  doubted: Planned[];
}

/** `lines` are those that the command did not print while it passed. */
export function blame(findings: readonly Planned[], lines: readonly string[]): Blame {
  const groups = lines.flatMap((line) => [...namedMethods(line, findings), ...namedProperties(line, findings)]);
  const culprits = [...new Set(groups.filter((group) => group.length === 1).flat())];

  const text = lines.join('\n');
  const words = new Set(wordsIn(text));
  const places = new Set(text.replaceAll(' on line ', ':').match(/[\w.-]+:\d+/g));
  const files = new Set(text.match(/[\w.-]+/g));
  // A test runner names a test's class, which is that of its file.
  const namesFile = (path: string): boolean => files.has(basename(path)) || words.has(basename(path, '.php'));
  const namesClass = (finding: Planned): boolean => membersOf(finding).some(([owner]) => words.has(owner));
  const namesProperty = (finding: Planned): boolean => membersOf(finding).some(([, name]) => words.has(name.slice(1)));
  const atNamedLine = (finding: Planned): boolean =>
    testedEvidence(finding).some(({ location }) => places.has(`${basename(location.path)}:${location.line}`));

  const doubted = findings.filter((finding) =>
    testedEvidence(finding).some(({ location }) => namesFile(location.path)),
  );
  const ofClass = findings.filter(namesClass);
  const tiers = [
    [...new Set(groups.flat())],
    doubted.filter(namesProperty),
    doubted.filter(atNamedLine),
    doubted.filter(namesClass),
    doubted,
    ofClass.filter(namesProperty),
    ofClass,
    findings.filter(({ edits }) => edits.some(({ path }) => files.has(basename(path)))),
    findings.filter((finding) => testedEvidence(finding).length > 0),
  ];
  return { culprits, doubted, suspects: tiers.find((tier) => tier.length > 0) ?? [] };
}

/** The overruled evidence on which the verify command decides. */
export function testedEvidence({ overruled = [] }: Planned): Overruled[] {
  return overruled.filter(({ needsTests }) => needsTests);
}

function wordsIn(text: string): string[] {
  return text.match(/[\w\u0080-\uffff]+/g) ?? [];
}

type Member = [owner: string, name: string];

/** The class's name is without its namespace, which output often escapes or leaves out. */
function split(member: string): Member {
  const [owner = '', name = ''] = readable(member).split('::');
  return [shortName(owner), name];
}

function membersOf({ properties }: Planned): Member[] {
  return properties.map(split);
}

function removedBy({ edits }: Planned): Member[] {
  return edits.flatMap(({ removedMethod }) => (removedMethod === undefined ? [] : [split(removedMethod)]));
}

/** For each method that the line misses, the findings that may have removed it. */
function namedMethods(line: string, findings: readonly Planned[]): Planned[][] {
  if (!NO_METHOD.test(line)) return [];
  const words = new Set(wordsIn(line.toLowerCase()));
  const isNamed = (name: string): boolean => words.has(name.toLowerCase());
  const removers = findings.filter((finding) => removedBy(finding).some(([, name]) => isNamed(name)));
  const ofClass = removers.filter((finding) => removedBy(finding).some((member) => member.every(isNamed)));
  return [ofClass.length > 0 ? ofClass : removers];
}

function namedProperties(line: string, findings: readonly Planned[]): Planned[][] {
  if (!PROPERTY_ERROR.test(line)) return [];
  return [...line.matchAll(MEMBER)].map(([, className = '', property]) =>
    findings.filter((finding) =>
      membersOf(finding).some(([owner, name]) => name === property && owner === shortName(className)),
    ),
  );
}
