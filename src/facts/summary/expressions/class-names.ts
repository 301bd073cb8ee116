import type { Expression, Name } from '../../../php/nodes.js';
import { UNKNOWN, type Value } from '../../facts.js';
import { lower } from '../../type-ref.js';
import { evaluate, thisValue, type Scope } from '../state/scope.js';

/** The class that a name stands for; for `static`, the one that it is written in. */
export function classNameOf(scope: Pick<Scope, 'class' | 'names'>, name: Name): string | undefined {
  const keyword = keywordOf(name);
  if (keyword === 'self' || keyword === 'static') return scope.class?.facts.name;
  return keyword === 'parent' ? scope.class?.facts.parent : scope.names.class(name.text);
}

/** In lower case, where the name is short enough to be `self`, `static` or `parent`. */
export function keywordOf({ text }: Name): string {
  return text.length > 6 ? '' : lower(text);
}

/** The class to the left of `::` or after `new`. */
export function evaluateClass(scope: Scope, node: Name | Expression): Value {
  const { recorder } = scope;
  if (node.kind !== 'name') return recorder.add(['classOf', evaluate(scope, node)]);
  const keyword = keywordOf(node);
  const late = keyword === 'static' || (keyword === 'self' && scope.class?.facts.form === 'trait');
  if (late && scope.class) return recorder.intern(`static ${scope.class.index}`, ['classOf', thisValue(scope)]);
  const name = classNameOf(scope, node);
  return name === undefined ? UNKNOWN : recorder.className(name);
}
