import type { Framework } from '../../guards/framework.js';
import { findInFamily } from '../../query/class-traces.js';
import { readDoctrineConfiguration } from './configuration.js';
import { entities } from './entities.js';
import { entityField, entityHooks, entityPath, entityProxy, inheritedEntityField } from './guards.js';

export const doctrine: Framework = {
  name: 'Doctrine',
  readConfiguration: readDoctrineConfiguration,
  modelled: /^Doctrine\\(?:ORM|Persistence)\\/,
  annotations: /^Doctrine\b/,
  fills: (owner, project) => findInFamily(entities(project), owner) !== undefined,
  guards: [entityField, entityHooks, inheritedEntityField, entityProxy],
  methodGuards: [entityPath],
};
