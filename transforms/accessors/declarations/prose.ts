import { words } from '../../../src/base/word-tables.js';
import { trimBlank } from '../../../src/php/lines.js';

/** Rewords what a docblock says of a method so that it describes a property, and tells news from repetition. */

/** Words that tell nothing about a value. They are compared without a plural ending. */
const FILLER = words(
  `get set return retrieve fetch getter setter accessor mutator check whether if true false otherwise or not
  for the a an of thi it current currently new given value property field method function to be used use in i are
  ha on with that which object instance array list underlying associated specified flag boolean bool string int`,
);

const VERB =
  '(?:[gs]ets?|returns?|retrieves?|fetch(?:es)?|obtains?|gives?|provides?|defines?|specif(?:y|ies)|' +
  'changes?|updates?|configures?|assigns?|replaces?|stores?|[gs]etter|accessor)';
const ASKING = '(?:checks?|tests?|determines?|tells?|indicates?|says?|returns?|[gs]ets?|defines?)';
const SUBJECT = '(?:(?:this (?:method|function) )?(?:will )?|used to |allows (?:you )?to )';

const REWORDINGS: [opening: RegExp, replacement: string][] = [
  [new RegExp(`^${SUBJECT}${ASKING}(?: true)?,? (?:whether(?: or not)?|if|when)[ \\n]+`, 'i'), 'Whether '],
  [
    new RegExp(
      `^${SUBJECT}${VERB}(?:(?: or | and |/)${VERB})?(?: for| of)?[ \\n]+(?!(?:up|back|to|by|rid|and|or)\\b)`,
      'i',
    ),
    '',
  ],
];

/** What follows "Returns true if ..." and has no place after "Whether". */
const OTHERWISE = /[,;]?[ \n]+(?:and |or )?(?:false otherwise|otherwise false|false if not|else false)(?=\.?$)/i;
const INHERIT_DOC = /\{?@inheritdoc\}?\.?/gi;

/** The words that carry a fact, in one spelling. */
function termsOf(text: string): string[] {
  return text
    .replace(/\{@\w+/g, '')
    .replace(/([a-z0-9])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .split(/[^a-z0-9\x80-\xff]+/)
    .map((word) => word.replace(/s$/, ''))
    .filter((term) => term !== '' && !FILLER.has(term));
}

/** Whether the text has a word of substance that none of the known texts and names has. */
export function isNews(text: string, known: string[]): boolean {
  const terms = new Set(known.flatMap((other) => [...termsOf(other), ...termsOf(other.toLowerCase())]));
  return termsOf(text).some((term) => !terms.has(term));
}

export function capitalised(sentence: string): string {
  return sentence.replace(/^[a-z](?=[a-z]*(?:[ \n,.]|$))/, (letter) => letter.toUpperCase());
}

/** "Gets the delay in seconds." becomes "The delay in seconds." */
function asDescription(sentence: string): string {
  for (const [opening, replacement] of REWORDINGS) {
    if (!opening.test(sentence)) continue;
    const rest = sentence.replace(opening, '');
    return replacement ? replacement + rest.replace(OTHERWISE, '') : capitalised(rest);
  }
  return sentence;
}

/**
 * What a paragraph says of the property beyond the known texts. Only the summary is reworded: further down,
 * "Returns null until it is paid." is a statement of its own.
 */
export function newsIn(paragraph: string, isSummary: boolean, known: string[]): string {
  const text = trimBlank(paragraph.replace(INHERIT_DOC, ''));
  const [first = '', gap = '', ...rest] = text.split(
    /((?<=[.!?])(?<!\be\.g\.|\bi\.e\.)[ \n]+(?=[A-Z])|\n(?=[A-Z][a-z]* [a-z]))/,
  );
  const opening = isSummary ? asDescription(first) : first.replace(/^Returns (?=null|true|false|an? )/, 'It is ');
  if (isNews(opening, known)) return opening + gap + rest.join('');
  return rest.length > 0 ? newsIn(rest.join(''), false, known) : '';
}
