import type { Framework } from '../../guards/framework.js';
import { below, conventionGuards } from '../../guards/patterns/conventions.js';

export const livewire: Framework = {
  name: 'Livewire',
  ...conventionGuards({
    kind: 'a Livewire component',
    classes: below('Livewire\\Component', 'Livewire\\Form'),
    exposure: 'sent to the browser',
    calls: /./,
    fills: true,
  }),
};
