import { lower, type TypePart, type TypeRef } from '../../type-ref.js';

const SYNONYMS = new Map(
  Object.entries({
    'int': 'int integer positive-int negative-int non-negative-int non-positive-int int-mask int-mask-of',
    'float': 'float double real',
    'string': 'string non-empty-string numeric-string literal-string lowercase-string non-falsy-string callable-string',
    'bool': 'bool boolean true false',
    'null': 'null void',
    'never': 'never never-return no-return',
    'array': 'array list non-empty-array non-empty-list',
    'scalar': 'scalar numeric number array-key',
    'resource': 'resource',
    'iterable': 'iterable',
    'callable': 'callable',
    'object': 'object',
    'mixed': 'mixed',
    'static': 'static $this',
    'self': 'self',
    'class-string': 'class-string interface-string',
  }).flatMap(([keyword, words]) => words.split(' ').map((word) => [word, keyword] as const)),
);

const TOKEN = /\$?[\w\\\x80-\xff][\w\\\x80-\xff-]*(?:::[\w*]+)?|'[^']*'|"[^"]*"|\[\]|\.\.\.|[^ \t\r\n]/g;
const MAX_TOKENS = 400;

/** Reads a PHPDoc, Psalm or PHPStan type. What it does not understand is `mixed`. */
export function parseDocType(text: string, resolve: (name: string) => string): TypeRef {
  if (/^\\?[A-Za-z_][\w\\]*$/.test(text)) return [SYNONYMS.get(lower(text)) ?? resolve(text)];
  return parseCompound(text, resolve);
}

function parseCompound(text: string, resolve: (name: string) => string): TypeRef {
  const tokens = text.match(TOKEN) ?? [];
  if (tokens.length > MAX_TOKENS) return ['mixed'];
  let position = 0;
  const accept = (token: string): boolean => tokens[position] === token && ++position > 0;

  function union(): TypeRef {
    const parts = intersection();
    while (accept('|')) parts.push(...intersection());
    return parts;
  }

  function intersection(): TypeRef {
    const members = [postfix()];
    while (tokens[position] === '&' && !/^[$.]/.test(tokens[position + 1] ?? '$') && accept('&')) {
      members.push(postfix());
    }
    return members.length > 1 ? [['&', ...members]] : (members[0] ?? []);
  }

  function postfix(): TypeRef {
    if (accept('?')) return [...postfix(), 'null'];
    let type = primary();
    while (accept('[]')) type = [['array', type]];
    return type;
  }

  /** The types up to the closing bracket, without the keys of a shape or the names of parameters. */
  function list(closing: string): TypeRef[] {
    const items: TypeRef[] = [];
    while (position < tokens.length && !accept(closing)) {
      if (tokens[position + 1] === ':') position += 2;
      else if (tokens[position + 1] === '?' && tokens[position + 2] === ':') position += 3;
      items.push(union());
      while (position < tokens.length && tokens[position] !== closing && !accept(',')) {
        if (closing !== ')') items[items.length - 1] = ['mixed'];
        position++;
      }
    }
    return items;
  }

  function primary(): TypeRef {
    if (accept('(')) {
      const inner = union();
      return accept(')') ? inner : ['mixed'];
    }
    const token = tokens[position++] ?? '';
    if (/^['"]/.test(token)) return ['string'];
    if (/^\d/.test(token)) return ['int'];
    const keyword = SYNONYMS.get(lower(token));
    const name = keyword ?? (/^\\?[\w\x80-\xff][\w\\\x80-\xff]*$/.test(token) ? resolve(token) : 'mixed');
    if (accept('{')) {
      const values = list('}').flat();
      return [name === 'array' ? ['array', values] : 'object'];
    }
    if (accept('(')) {
      list(')');
      return [accept(':') ? ['callable', postfix()] : 'callable'];
    }
    return [accept('<') ? withArguments(name, list('>')) : name];
  }

  const type = union();
  return position === tokens.length ? type : ['mixed'];
}

function withArguments(name: string, args: TypeRef[]): TypePart {
  if (name.startsWith('\\') || name === 'static' || name === 'self') return [name, ...args];
  return ['array', 'iterable', 'class-string'].includes(name) ? [name, args.at(-1) ?? ['mixed']] : name;
}
