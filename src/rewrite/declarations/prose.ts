import { words } from '../../base/word-tables.js';

/** Rewords what a docblock says of a method so that it describes a property, and tells news from repetition. */

/** Words that tell nothing about a value. They are compared without a plural ending. */
const FILLER = words(
  `get set return retrieve fetch getter setter accessor mutator check whether if true false otherwise or not
  for the a an of thi it current currently new given value property field method function to be used use in i are
  ha on with that which object instance array list underlying associated specified flag boolean bool string int
  mark all specify define assign and number turn off mode copy doe have any
  either active enable enabled disable disabled behavior behaviour representing`,
);

const VERB =
  '(?:[gs]ets?|returns?|retrieves?|fetch(?:es)?|obtains?|gives?|provides?|defines?|specif(?:y|ies)|' +
  'reads?|changes?|updates?|configures?|assigns?|replaces?|stores?|[gs]etter|accessor)';
const LINK = '(?: for(?: returning| [gs]etting)?| of)?:?';
const ASKING = '(?:checks?|tests?|determines?|tells?|indicates?|says?|returns?|[gs]ets?|defines?)';
const SUBJECT =
  '(?:(?:this (?:method|function|[gs]etter) )?(?:will )?|used to |allows (?:you )?to |' +
  '(?:an? )?(?:(?:[gs]etter |helper )?(?:method|function)|[gs]etter) to |(?:call|use) this (?:method )?to )';

/** What only a method can be. */
const OF_CHAINING = /^[\w$ ,]{0,40}\b(?:flu(?:ent|id) (?:interface|setter|api)|chaining|chainable)[\w ]{0,20}\.?$/i;

/** A second getter says this of the first, and one property cannot say it of itself. */
const OF_ALIAS = /^(?:this (?:method )?is )?(?:an? )?(?:alias|synonym|shortcut) (?:of|for|to) \S+(?: \S+)?$/i;

/**
 * Words for a call, with those for an access. "For this function" may speak of the object, so only a subject
 * counts.
 */
const CALL_WORDS: [pattern: RegExp, replacement: string][] = [
  [/\b(This|[Cc]all this) (?:method|function|[gs]etter|accessor)\b/g, '$1 property'],
  [/\bThis property returns\b/g, 'This property is'],
  [/\b(This property (?:\w+ )?(?:must|MUST|should|SHOULD|may|MAY|will)(?: always| never| not)?) return\b/g, '$1 be'],
  [/\b(This property [^.]*?\bbe)([ \n]+)called\b/g, '$1$2used'],
  [/(?<=^|[.\n] ?)Call (?=this(?: property)? (?:to|before|after|with)\b)/g, 'Set '],
  [/(?<=^|[.\n] ?)Pass(?: in)? (?=\S+(?: \S+){0,2} to\b)/g, 'Assign '],
  [/(?<=^|\.[ \n])Returns (?=null|true|false|an? |the |-?\d)/g, 'It is '],
  [/(?<=^|\.[ \n])Returns (?=whether )/g, 'It tells '],
];

const REWORDINGS: [opening: RegExp, replacement: string][] = [
  [/^true if (?![^]*\b(?:false|null)\b(?! otherwise))/i, 'Whether '],
  [new RegExp(`^${SUBJECT}${ASKING}(?: true)?,? (?:whether(?: or not)?|if|when)[ \\n]+`, 'i'), 'Whether '],
  [
    new RegExp(`^${SUBJECT}${VERB}(?:(?: or | and |/)${VERB})?${LINK}[ \\n]+(?!(?:up|back|to|by|rid|and|or)\\b)`, 'i'),
    '',
  ],
];

/** What follows "Returns true if ..." and has no place after "Whether". */
const OTHERWISE = /[,;]?[ \n]+(?:and |or )?(?:false otherwise|otherwise false|false if not|else false)(?=\.?$)/i;
/** A full stop, a blank line, or a line that starts anew after one without a full stop. */
const SENTENCE_END = /((?<=[.!?])(?<!\be\.g\.|\bi\.e\.)[ \n]+(?=[A-Z])|\n\n|\n(?=[A-Z][a-z]* [a-z]))/;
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

/** "Bubbling" and "bubble" are one word. */
function stemOf(term: string): string {
  return term.length > 4 ? term.replace(/(?:ing|ed|ie|e|y)$/, '') : term;
}

/** Whether the text has a word of substance that none of the known texts and names has. */
export function isNews(text: string, known: string[]): boolean {
  const stems = new Set(known.flatMap((other) => [...termsOf(other), ...termsOf(other.toLowerCase())]).map(stemOf));
  // A name may run together what prose writes as two words.
  const isInName = (term: string): boolean =>
    known.some((other) => /^\w+$/.test(other) && term.length > 3 && other.toLowerCase().includes(term));
  return termsOf(text).some((term) => !stems.has(stemOf(term)) && !isInName(term));
}

/** A sample of code or a list stays with the paragraph that leads up to it, and keeps its indentation. */
export function paragraphsOf(prose: string): string[] {
  const paragraphs: string[] = [];
  for (const block of prose.split(/\n{2,}/)) {
    const last = paragraphs.at(-1);
    const isInSample = (last?.match(/```|<\/?(?:code|pre)>/g) ?? []).length % 2 === 1;
    if (last === undefined || (!isInSample && /^(?:[A-Za-z\x80-\xff]|\{@)/.test(block))) paragraphs.push(block);
    else paragraphs[paragraphs.length - 1] = `${last}\n\n${block}`;
  }
  return paragraphs;
}

export function capitalised(sentence: string): string {
  return sentence.replace(/^[a-z](?=[a-z]*(?:[ \n,.']|$))/, (letter) => letter.toUpperCase());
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
  const text = paragraph.replace(INHERIT_DOC, '').replace(/^\n+|^ (?! )/, '');
  const [first = '', gap = '', ...others] = text.split(SENTENCE_END);
  const rest = others.join('');
  const opening = isSummary ? asDescription(first) : first;
  // Beside a method that stays, the property has the sentence already, in its own words.
  const isFresh = isNews(opening, known) && isNews(inWordsOfAccess(opening), known);
  if (isFresh && !OF_CHAINING.test(opening) && !OF_ALIAS.test(opening)) {
    const kept = others.filter((sentence) => !OF_CHAINING.test(sentence)).join('');
    return inWordsOfAccess(opening + gap + kept).replace(/[ \n]+$/, '');
  }
  if (/^[A-Z]/.test(rest)) return newsIn(rest, false, known);
  return isNews(rest, known) ? rest : '';
}

function inWordsOfAccess(text: string): string {
  return CALL_WORDS.reduce((result, [pattern, replacement]) => result.replace(pattern, replacement), text);
}

/** Whether a comment such as `// Getter for the name` holds words alone, and none that is news. */
export function onlyRestates(comment: string, known: string[]): boolean {
  const text = comment.replace(/^(?:\/\/|#|\/\*+)|\*+\/$/g, '');
  return /^[\w \t$().]*[A-Za-z][\w \t$().]*$/.test(text) && !isNews(text, known);
}
