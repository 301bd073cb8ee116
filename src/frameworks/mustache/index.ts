import type { References, TextFile } from '../../facts/text/references.js';
import { hasAccessorPrefix } from '../../facts/type-ref.js';
import type { Framework } from '../../guards/framework.js';

/** Mustache tries a method of the very name, then a property, then the enclosing section. */
function readMustache(file: TextFile, references: References): void {
  for (const { 1: path = '', index: offset } of file.text.matchAll(/\{\{[{#^&]?[ \t]*([\w.]+)/g)) {
    let receiver = '';
    for (const name of path.split('.')) {
      if (hasAccessorPrefix(name)) references.addMethod(file, offset, name);
      references.addMember('properties', { file, offset, name, receiver, called: false, quiet: true });
      receiver = name;
    }
  }
}

export const mustache: Framework = {
  name: 'Mustache',
  hosts: /^Mustache[\\_]/,
  buildProducts: { content: /^\s*class __Mustache_\w+ extends /m },
  templates: { '.mustache': readMustache },
};
