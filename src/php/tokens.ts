import { createRequire } from 'node:module';

/** One character of punctuation, or a name such as `T_ECHO`. */
export type Token = string;

type TokenName =
  | 'ABSTRACT' | 'AND_EQUAL' | 'ARRAY' | 'ARRAY_CAST' | 'AS' | 'ATTRIBUTE' | 'BOOL_CAST' | 'BOOLEAN_AND' | 'BOOLEAN_OR'
  | 'CALLABLE' | 'CASE' | 'CLASS' | 'CLASS_C' | 'CLONE' | 'COALESCE' | 'COALESCE_EQUAL' | 'CONCAT_EQUAL' | 'CONST'
  | 'CONSTANT_ENCAPSED_STRING' | 'CURLY_OPEN' | 'DEC' | 'DECLARE' | 'DEFAULT' | 'DIR' | 'DIV_EQUAL' | 'DNUMBER'
  | 'DOLLAR_OPEN_CURLY_BRACES' | 'DOUBLE_ARROW' | 'DOUBLE_CAST' | 'DOUBLE_COLON' | 'ECHO' | 'ELLIPSIS' | 'ELSE'
  | 'ELSEIF' | 'EMPTY' | 'ENCAPSED_AND_WHITESPACE' | 'END_HEREDOC' | 'ENDDECLARE' | 'ENDIF' | 'ENUM' | 'EVAL' | 'EXIT'
  | 'FILE' | 'FINAL' | 'FN' | 'FUNC_C' | 'FUNCTION' | 'IF' | 'INC' | 'INCLUDE' | 'INCLUDE_ONCE' | 'INLINE_HTML'
  | 'INSTANCEOF' | 'INSTEADOF' | 'INT_CAST' | 'INTERFACE' | 'IS_EQUAL' | 'IS_GREATER_OR_EQUAL' | 'IS_IDENTICAL'
  | 'IS_NOT_EQUAL' | 'IS_NOT_IDENTICAL' | 'IS_SMALLER_OR_EQUAL' | 'ISSET' | 'LINE' | 'LIST' | 'LNUMBER' | 'LOGICAL_AND'
  | 'LOGICAL_OR' | 'LOGICAL_XOR' | 'MATCH' | 'METHOD_C' | 'MINUS_EQUAL' | 'MOD_EQUAL' | 'MUL_EQUAL'
  | 'NAME_FULLY_QUALIFIED' | 'NAME_QUALIFIED' | 'NAMESPACE' | 'NEW' | 'NS_C' | 'NS_SEPARATOR'
  | 'NULLSAFE_OBJECT_OPERATOR' | 'NUM_STRING' | 'OBJECT_CAST' | 'OBJECT_OPERATOR' | 'OR_EQUAL' | 'PIPE' | 'PLUS_EQUAL'
  | 'POW' | 'POW_EQUAL' | 'PRINT' | 'PRIVATE' | 'PROTECTED' | 'PUBLIC' | 'READ_ONLY' | 'REQUIRE' | 'REQUIRE_ONCE' | 'SL'
  | 'SL_EQUAL' | 'SPACESHIP' | 'SR' | 'SR_EQUAL' | 'START_HEREDOC' | 'STATIC' | 'STRING' | 'STRING_CAST'
  | 'STRING_VARNAME' | 'THROW' | 'TRAIT' | 'TRAIT_C' | 'UNSET_CAST' | 'USE' | 'VAR' | 'VARIABLE' | 'VOID_CAST'
  | 'XOR_EQUAL' | 'YIELD';

export type NamedTokens = Readonly<Record<`T_${TokenName}`, Token>>;

const { names } = createRequire(import.meta.url)('php-parser/src/tokens.js') as { names: object };

/**
 * php-parser's rules take any table of tokens. Its own has numbers, which V8 is slow to compare with the
 * strings of punctuation. V8 also keeps an object this large as a hash table unless it serves as a prototype.
 */
export const T: NamedTokens = Object.create(Object.fromEntries([...Object.keys(names), 'T_VOID_CAST'].map((name) => [name, name]))) as NamedTokens;

export const EOF: Token = 'EOF';
