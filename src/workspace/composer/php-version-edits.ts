import { asBytes } from '../../base/latin1.js';
import { raisedTo } from '../../base/version-constraint.js';
import { decodeDocument, hasUtf16Mark } from '../encoding.js';
import { members } from '../json-file.js';

/** Composer's names for PHP itself. */
const PHP_PACKAGE = /^php(?:-(?:64bit|debug|ipv6|zts))?$/i;
const JSON_STRING = /"(?:[^"\\]|\\.)*"/g;

/** What a composer.json requires of PHP, and the version that it tells Composer to assume. */
export function phpVersionsIn(content: Buffer): string[] {
  const composer = members(JSON.parse(decodeDocument(content)));
  const sections = [composer.require, composer['require-dev'], members(composer.config).platform];
  const entries = sections.flatMap((section) => Object.entries(members(section)));
  return entries.flatMap(([name, value]) => (PHP_PACKAGE.test(name) && typeof value === 'string' ? value : []));
}

/** The file with each of those raised to the floor. Every other byte stays. */
export function withPhpRaisedTo(floor: string, content: Buffer): Buffer {
  if (hasUtf16Mark(content)) return content;
  const text = content.toString('latin1');
  const versions = phpVersionsIn(content);
  const raised = text.replace(JSON_STRING, (literal: string, start: number) => {
    const value = JSON.parse(literal) as string;
    if (!versions.includes(value)) return literal;
    // The same text may stand elsewhere too, such as for another package.
    const emptied = Buffer.from(`${text.slice(0, start)}""${text.slice(start + literal.length)}`, 'latin1');
    const isPhpVersion = phpVersionsIn(emptied).join() !== versions.join();
    const next = isPhpVersion ? raisedTo(floor, value) : value;
    return next === value ? literal : asBytes(JSON.stringify(next));
  });
  return Buffer.from(raised, 'latin1');
}
