/** Comments that head a part of a class, not the member below them. */

const DECORATED = /^(?:#|\/\/|\/\*(?!\*\s))[ \t]*(?:(?:end)?region\b|<\/?editor-fold|[-=*#/.]{3}|\{\{\{|\}\}\})/i;
const OF_ACCESSORS =
  /^\W*(?:[\w-]+ )?(?:[gs]etters|accessors|mutators)(?:\W+(?:and\W+)?(?:[gs]etters|mutators))?(?: below| follow)?\W*$/i;
const CLOSING = /^\W*(?:endregion\b|\/editor-fold|\}\}\})/i;
const OPENING = /^\W*(?:region\b|editor-fold|\{\{\{)/i;

/** Whether it is a heading even directly above a member. */
export function isEvidentHeading(comment: string): boolean {
  return DECORATED.test(comment) || OF_ACCESSORS.test(comment);
}

/** Whether a comment that stands apart reads as a title: a few words, and no sentence, task or code. */
export function isTitle(comment: string): boolean {
  const words = comment.match(/[A-Za-z\x80-\xff]+/g) ?? [];
  return words.length <= 5 && !/[;$@(]|\w:|\w\.(?!\.)|\b(?:todo|fixme|xxx)\b/i.test(comment);
}

export function opensFold(comment: string): boolean {
  return OPENING.test(comment) && !closesFold(comment);
}

export function closesFold(comment: string): boolean {
  return CLOSING.test(comment);
}
