import { exactly } from '../../base/word-tables.js';
import type { Boundary } from '../../graph/boundary.js';
import type { Framework } from '../../guards/framework.js';
import { encodingGuard } from '../../guards/patterns/encoding.js';

/** These give what the body of the request says, which holds no object of the project. */
const BODY_PARSERS: Boundary = {
  names: /^(?:Laminas|Zend)\\Mvc\\Controller\\AbstractRestfulController$/,
  calls: exactly('processbodycontent jsondecode'),
  role: 'ignores',
};

export const laminas: Framework = {
  name: 'Laminas',
  guards: [encodingGuard({ responses: /^JsonModel$/ })],
  boundaries: () => [BODY_PARSERS],
};
