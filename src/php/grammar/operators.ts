import type { Cast, Unary } from '../nodes.js';
import { T, type Token } from '../tokens.js';

/** PHP 8's precedence, loosest first. `throw`, `include` and arrow functions take a whole expression. */
export const LEVEL = {
  any: 0,
  or: 1,
  xor: 2,
  and: 3,
  print: 4,
  assignment: 5,
  ternary: 6,
  coalesce: 7,
  booleanOr: 8,
  booleanAnd: 9,
  bitwiseOr: 10,
  bitwiseXor: 11,
  bitwiseAnd: 12,
  equality: 13,
  comparison: 14,
  pipe: 15,
  concatenation: 16,
  shift: 17,
  sum: 18,
  product: 19,
  not: 20,
  instanceof: 21,
  prefix: 22,
  power: 23,
  clone: 24,
} as const;

export interface Infix {
  text: string;
  level: number;
  /** The loosest operator that the right operand may hold. */
  rightLevel: number;
}

function infix(level: number, ...operators: (string | [Token, string])[]): [Token, Infix][] {
  const rightLevel = level === LEVEL.coalesce || level === LEVEL.power ? level : level + 1;
  return operators.map((operator) => {
    const [token, text] = typeof operator === 'string' ? [operator, operator] : operator;
    return [token, { text, level, rightLevel }];
  });
}

/** `<>` is another spelling of `!=`. */
export const INFIX: ReadonlyMap<Token, Infix> = new Map([
  ...infix(LEVEL.or, [T.T_LOGICAL_OR, 'or']),
  ...infix(LEVEL.xor, [T.T_LOGICAL_XOR, 'xor']),
  ...infix(LEVEL.and, [T.T_LOGICAL_AND, 'and']),
  ...infix(LEVEL.ternary, '?'),
  ...infix(LEVEL.coalesce, [T.T_COALESCE, '??']),
  ...infix(LEVEL.booleanOr, [T.T_BOOLEAN_OR, '||']),
  ...infix(LEVEL.booleanAnd, [T.T_BOOLEAN_AND, '&&']),
  ...infix(LEVEL.bitwiseOr, '|'),
  ...infix(LEVEL.bitwiseXor, '^'),
  ...infix(LEVEL.bitwiseAnd, '&'),
  ...infix(LEVEL.equality, [T.T_IS_EQUAL, '=='], [T.T_IS_NOT_EQUAL, '!='], [T.T_SPACESHIP, '<=>']),
  ...infix(LEVEL.equality, [T.T_IS_IDENTICAL, '==='], [T.T_IS_NOT_IDENTICAL, '!==']),
  ...infix(LEVEL.comparison, '<', '>', [T.T_IS_SMALLER_OR_EQUAL, '<='], [T.T_IS_GREATER_OR_EQUAL, '>=']),
  ...infix(LEVEL.pipe, [T.T_PIPE, '|>']),
  ...infix(LEVEL.concatenation, '.'),
  ...infix(LEVEL.shift, [T.T_SL, '<<'], [T.T_SR, '>>']),
  ...infix(LEVEL.sum, '+', '-'),
  ...infix(LEVEL.product, '*', '/', '%'),
  ...infix(LEVEL.instanceof, [T.T_INSTANCEOF, 'instanceof']),
  ...infix(LEVEL.power, [T.T_POW, '**']),
]);

export const ASSIGNMENTS: ReadonlyMap<Token, string> = new Map<Token, string>([
  ['=', '='],
  [T.T_PLUS_EQUAL, '+='],
  [T.T_MINUS_EQUAL, '-='],
  [T.T_MUL_EQUAL, '*='],
  [T.T_DIV_EQUAL, '/='],
  [T.T_CONCAT_EQUAL, '.='],
  [T.T_MOD_EQUAL, '%='],
  [T.T_AND_EQUAL, '&='],
  [T.T_OR_EQUAL, '|='],
  [T.T_XOR_EQUAL, '^='],
  [T.T_SL_EQUAL, '<<='],
  [T.T_SR_EQUAL, '>>='],
  [T.T_POW_EQUAL, '**='],
  [T.T_COALESCE_EQUAL, '??='],
]);

export const CASTS: ReadonlyMap<Token, Cast['type']> = new Map<Token, Cast['type']>([
  [T.T_INT_CAST, 'int'],
  [T.T_DOUBLE_CAST, 'float'],
  [T.T_STRING_CAST, 'string'],
  [T.T_BOOL_CAST, 'bool'],
  [T.T_ARRAY_CAST, 'array'],
  [T.T_OBJECT_CAST, 'object'],
  [T.T_UNSET_CAST, 'unset'],
  [T.T_VOID_CAST, 'void'],
]);

export function isUnary(token: Token): token is Unary['operator'] {
  return token === '!' || token === '-' || token === '@' || token === '+' || token === '~';
}
