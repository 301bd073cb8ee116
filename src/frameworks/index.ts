import type { Guard, GuardSet, MethodGuard } from '../guards/guard.js';
import type { Field } from '../project/model.js';
import type { Project } from '../query/project.js';
import { calledByConvention, publicState } from './conventions.js';
import { entities, entityField, entityHooks, entityProxy, inheritedEntityField } from './doctrine.js';
import { hiddenDouble } from './doubles.js';
import { formField } from './forms.js';
import { findMark } from './marks.js';
import { writtenByFramework } from './outside-writes.js';
import { accessedProperty, entityPath, propertyPath } from './property-paths.js';
import { queuedObject, serializesModels, sessionUser } from './queues.js';
import { activeRecordProperty, eloquentMutator, eloquentProperty } from './records.js';
import { encodedResponse } from './responses.js';
import { denormalised, jmsProperty, readByJms, serializedAccessor, serializedProperty } from './serializer.js';
import { lazyService } from './services.js';
import { chosenByTemplate, encodedByTemplate, namedInText, templateProperty } from './templates.js';
import { twigAttribute, twigMethod, twigSandbox } from './twig.js';
import { annotatedField, validatedField, validatedGetter } from './validator.js';
import { componentAccessor, componentProperty, modelAttributes } from './yii.js';

export const FRAMEWORK_GUARDS: readonly Guard[] = [
  entityField,
  entityHooks,
  inheritedEntityField,
  entityProxy,
  serializedProperty,
  jmsProperty,
  validatedField,
  annotatedField,
  accessedProperty,
  lazyService,
  eloquentProperty,
  activeRecordProperty,
  modelAttributes,
  componentProperty,
  publicState,
  queuedObject,
  sessionUser,
  serializesModels,
  encodedResponse,
  twigAttribute,
  twigSandbox,
  templateProperty,
  encodedByTemplate,
  writtenByFramework,
  hiddenDouble,
];

export const FRAMEWORK_METHOD_GUARDS: readonly MethodGuard[] = [
  namedInText,
  twigMethod,
  chosenByTemplate,
  formField,
  serializedAccessor,
  validatedGetter,
  propertyPath,
  entityPath,
  eloquentMutator,
  componentAccessor,
  calledByConvention,
];

/** Whether a framework writes the field, so that the project's own writes do not prove its type. */
export function isFilledByFramework({ owner }: Field, project: Project): boolean {
  return [entities, denormalised, readByJms].some((classes) => findMark(classes(project), owner));
}

export const FRAMEWORK_GUARD_SET: GuardSet = { guards: FRAMEWORK_GUARDS, methodGuards: FRAMEWORK_METHOD_GUARDS };
