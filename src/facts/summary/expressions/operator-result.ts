import type { Value } from '../../facts.js';
import type { Scope } from '../state/scope.js';
import { concatenation } from './strings.js';

export function operatorResult(scope: Scope, operator: string, left: Value, right: Value): Value {
  const { recorder } = scope;
  switch (operator) {
    case '.':
      return concatenation(scope, [left, right]);
    case '%':
    case '<<':
    case '>>':
    case '<=>':
      return recorder.type('int');
    case '+':
    case '-':
    case '*':
    case '/':
    case '**':
    case '&':
    case '|':
    case '^':
      return recorder.add(['arithmetic', operator, left, right]);

    default:
      return recorder.type('bool');
  }
}
