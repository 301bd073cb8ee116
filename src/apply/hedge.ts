/** Verbs for what is written at a location. That much is no guess: the guess is what follows from it. */
const DESCRIBES_SOURCE = /^(?:annotates|builds on|declares|does|has|is|maps|marks|names|spells|suggests) /;

const LEADING_VERB = /^(?:can|could|would|[a-z]+s)(?= )/;
const MODAL = /^(?:can|could|would)$/;
const SAYS_MAY = /(?:^| )may /;

/** The spellings of the third person, each with the ending of its infinitive. */
const ENDINGS: readonly [RegExp, string][] = [
  [/(?<=\w[^aeiou])ies$/, 'y'],
  [/(?<=ss|sh|x|o|(?<!^ca)ch)es$/, ''],
  [/s$/, ''],
];

/**
 * Words a message as a guess: "hands a Cart to f()" becomes "may hand a Cart to f()". A guard can therefore give
 * one message for a way that is certain in one project and a guess in the next.
 */
export function hedged(message: string): string {
  const verb = DESCRIBES_SOURCE.test(message) ? undefined : LEADING_VERB.exec(message)?.[0];
  if (verb === undefined) return withHedgedConsequence(message);
  const [mainClause = ''] = message.split(', ');
  if (SAYS_MAY.test(mainClause)) return message;
  const rest = message.slice(verb.length);
  return MODAL.test(verb) ? `may${rest}` : `may ${infinitive(verb)}${rest}`;
}

function withHedgedConsequence(message: string): string {
  if (SAYS_MAY.test(message)) return message;
  if (message.includes(' would ')) return message.replace(' would ', ' may ');
  const sentence = message.replace(/\.$/, '');
  const conjunction = sentence.includes(', so ') ? 'and' : 'so';
  return `${sentence}, ${conjunction} a conversion may change behaviour.`;
}

function infinitive(verb: string): string {
  const rule = ENDINGS.find(([ending]) => ending.test(verb));
  return rule ? verb.replace(...rule) : verb;
}
