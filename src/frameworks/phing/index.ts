import type { Framework } from '../../guards/framework.js';
import { below, conventionGuards } from '../../guards/patterns/conventions.js';

export const phing: Framework = {
  name: 'Phing',
  ...conventionGuards({
    kind: 'a Phing task or type',
    classes: below('Phing\\ProjectComponent', 'ProjectComponent'),
    calls: /^set/i,
  }),
};
