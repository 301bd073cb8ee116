import type { Argument, Expression } from '../../../php/nodes.js';
import type { Setting } from '../../facts.js';
import { lower } from '../../type-ref.js';
import { classNameOf } from '../expressions/class-names.js';
import type { Surroundings } from '../state/scope.js';

/** The arguments of the attributes and annotations that a framework asks for. */

const DOCBLOCK_ARGUMENT = /(?:\b(\w+)\s*=\s*)?(?:"([^"]*)"|([\w\\]*)::(\w+)|\b(true|false|null)\b)/gi;

function valuesOf(around: Surroundings, node: Expression): string[] {
  if (node.kind === 'array') return node.items.flatMap((item) => (item ? valuesOf(around, item.value) : []));
  if (node.kind === 'string') return [node.value];
  if (node.kind === 'constant') return [lower(node.name.text)];
  if (node.kind !== 'classConstant' || node.class.kind !== 'name' || node.name.kind !== 'identifier') return ['*'];
  return [node.name.text === 'class' ? (classNameOf(around, node.class) ?? '*') : `::${node.name.text}`];
}

export function attributeSettings(around: Surroundings, annotation: string, items: readonly Argument[]): Setting[] {
  return (around.vocabulary.hasSettings(annotation) ? items : []).flatMap(({ name, value }, position) =>
    valuesOf(around, value).map((text): Setting => [annotation, name ?? String(position), text]),
  );
}

/** Values without a name count as the first argument. */
export function docblockSettings({ vocabulary, names }: Surroundings, annotation: string, text: string): Setting[] {
  const found = vocabulary.hasSettings(annotation) ? [...text.matchAll(DOCBLOCK_ARGUMENT)] : [];
  return found.map(([, option = '0', quoted, owner = '', constant, keyword]): Setting => {
    const named = constant === 'class' ? names.class(owner) : `::${constant}`;
    return [annotation, option, quoted ?? (keyword ? lower(keyword) : named)];
  });
}
