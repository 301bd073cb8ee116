import type { Framework } from '../../guards/framework.js';
import { below, conventionGuards } from '../../guards/patterns/conventions.js';

export const spatie: Framework = {
  name: "Spatie's data objects",
  ...conventionGuards({
    kind: 'a data object',
    classes: below(
      'Spatie\\LaravelData\\Data',
      'Spatie\\LaravelData\\Dto',
      'Spatie\\DataTransferObject\\DataTransferObject',
    ),
    exposure: 'part of its output',
    fills: true,
  }),
};
