import { exactly, within } from '../../base/word-tables.js';
import type { Boundary } from '../../graph/boundary.js';
import type { Framework } from '../../guards/framework.js';
import { cacheBoundaries, serviceLookup } from './hubs.js';

const CONTAINER = /^(?:Psr|Interop)\\Container\\ContainerInterface$/;
const CACHES = within('Psr\\', 'Cache SimpleCache');

/** The standards leave open how a container is filled, so the common names count for all that implement it. */
const BOUNDARIES: Boundary[] = [
  { names: CONTAINER, calls: exactly('get'), ...serviceLookup },
  { names: CONTAINER, calls: exactly('has'), role: 'ignores' },
  {
    names: CONTAINER,
    calls: exactly('set setservice add addshared instance offsetset'),
    role: 'keeps',
    into: 'services',
    isKeyed: true,
  },
  { names: CONTAINER, role: 'unread' },
  ...cacheBoundaries(CACHES, 'set setmultiple', 'get getmultiple'),
];

export const psr: Framework = { name: 'PSR', boundaries: () => BOUNDARIES };
