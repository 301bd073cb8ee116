import type { Attribute, Declared } from '../../../php/nodes.js';
import { lower } from '../../type-ref.js';
import type { Scope } from './scope.js';

/** A test names the methods that give it its arguments, in a tag or an attribute. */

export function isPlainName(text: string): boolean {
  return /^\w+$/.test(text);
}

/** What the attribute says, if it names a provider; empty where that is no string. */
export function providerIn({ vocabulary, names }: Scope, { name, args }: Attribute): string | undefined {
  if (!vocabulary.namesProvider(names.class(name.text))) return undefined;
  const value = args?.items[0]?.value;
  return value?.kind === 'string' ? value.value : '';
}

/** Records the providers, if they are all of the test's own class and nothing else gives it arguments. */
export function recordProviders(scope: Scope, node: Declared, tagged: string[]): void {
  const { function: facts, vocabulary } = scope;
  if (!facts.annotations || facts.annotations.some((name) => vocabulary.givesOtherArguments(name))) return;
  const attributes = node.attributes.flatMap((group) => group.attributes);
  const providers = [...tagged, ...attributes.flatMap((attribute) => providerIn(scope, attribute) ?? [])];
  if (providers.length > 0 && providers.every(isPlainName)) facts.providers = providers.map(lower);
}
