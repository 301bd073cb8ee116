import type { Framework } from '../../guards/framework.js';
import { encodingGuard } from '../../guards/patterns/encoding.js';

export const slim: Framework = { name: 'Slim', guards: [encodingGuard({ calls: ['withjson'] })] };
