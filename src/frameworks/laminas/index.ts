import type { Framework } from '../../guards/framework.js';
import { encodingGuard } from '../../guards/patterns/encoding.js';

export const laminas: Framework = { name: 'Laminas', guards: [encodingGuard({ responses: /^JsonModel$/ })] };
