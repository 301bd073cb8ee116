const WORD = String.raw`([A-Za-z_\x80-\uffff][\w\x80-\uffff]{0,99})(?![\w\x80-\uffff])`;

/** Each has the word in its only group. */
const SHAPES = [
  // `post.title`, `$post->title`, `Post::title`, `posts:title` and `Posts@title`.
  String.raw`(?:->|::|[\w)\]]\??[.@:])${WORD}`,
  // A link of a chain on a line of its own.
  String.raw`^[ \t]{0,80}\.${WORD}`,
  // A string that is no key.
  String.raw`["']${WORD}["'](?![ \t]{0,8}[:=])`,
  // A bare value: `method: title`, `[posts, title]`, `- title` and `<method>title</method>`.
  String.raw`(?:[=:,[>]|^[ \t]{0,80}-)[ \t]{0,80}${WORD}(?=[ \t]{0,80}(?:[(,;<}\]#]|$))`,
];
const METHOD_LIKE = new RegExp(SHAPES.join('|'), 'gm');

/** The words that stand where a method's name could. Without a prefix, only its place tells it from prose. */
export function methodLikeWords(text: string): { name: string; offset: number }[] {
  const found: { name: string; offset: number }[] = [];
  METHOD_LIKE.lastIndex = 0;
  for (let match = METHOD_LIKE.exec(text); match; match = METHOD_LIKE.exec(text)) {
    found.push({ name: match.slice(1).join(''), offset: match.index });
    // The last letter of one step of a path opens the next.
    METHOD_LIKE.lastIndex--;
  }
  return found;
}
