import type { Framework } from '../../guards/framework.js';

/** An attribute of an operation stands on the code that answers it, so its id calls nothing. */
export const swaggerPhp: Framework = {
  name: 'swagger-php',
  readArgument: (_, annotation, option, value) =>
    annotation.startsWith('OpenApi\\Attributes\\') && option === 'operationId' && value.kind === 'string',
};
