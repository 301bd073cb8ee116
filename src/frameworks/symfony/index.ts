import { anyOf, exactly } from '../../base/word-tables.js';
import { recordLiteralArguments } from '../../facts/summary/state/literals.js';
import type { Framework } from '../../guards/framework.js';
import { conventionGuards } from '../../guards/patterns/conventions.js';
import { encodingGuard } from '../../guards/patterns/encoding.js';
import { filledClassGuard } from '../../guards/patterns/outside-writes.js';
import { annotatedWith, findInFamily, withDescendants } from '../../query/class-traces.js';
import { perProject } from '../../query/per-project.js';
import { renderCallsNamed } from '../../query/templates/views.js';
import { symfonyBoundaries } from './boundaries.js';
import { CHOICE_PATH_OPTIONS, choiceSteps } from './choices.js';
import { readSymfonyConfiguration, SYMFONY_MAPPINGS } from './configuration.js';
import { readExpression } from './expressions.js';
import { FORM_OPTIONS, formSteps } from './forms.js';
import { pathGuards } from './paths.js';
import {
  annotatedSteps,
  ANNOTATION_PATH_OPTIONS,
  calledSteps,
  configuredSteps,
  constraintSteps,
} from './property-access.js';
import { urlParameter } from './routing.js';
import { denormalised, orderedGetters, serializedAccessor, serializedProperty } from './serializer.js';
import { definedProperty, LAZY_OPTION, lazyService } from './services.js';
import { queuedMessage, sessionUser } from './stored-objects.js';
import {
  autoValidatedAccessor,
  autoValidatedProperty,
  cascadedProperty,
  validatedField,
  validatedGetter,
} from './validator.js';
import { markingSteps } from './workflow.js';

const components = conventionGuards({
  kind: 'a Twig component',
  classes: perProject((project) =>
    withDescendants(annotatedWith(project, /^Symfony\\UX\\\w+\\Attribute\\As(?:Twig|Live)Component$/)),
  ),
  exposure: 'a variable of its template',
  calls: /./,
  fills: true,
});

/** `#[MapInput]` fills the marked properties of a class. */
const consoleInputs = perProject((project) =>
  annotatedWith(project, /^Symfony\\Component\\Console\\Attribute\\(?:Argument|Option|MapInput)$/),
);

const paths = pathGuards((project) =>
  [formSteps, choiceSteps, calledSteps, annotatedSteps, constraintSteps, markingSteps, configuredSteps].flatMap(
    (list) => list(project),
  ),
);

export const symfony: Framework = {
  name: 'Symfony',
  inertCalls: /\\ConstraintValidatorTestCase::setup$/,
  hosts: /^Symfony\\Component\\(?:HttpKernel\\\w*Kernel|DependencyInjection\\Container)\b/,
  buildProducts: {
    folders: /\/var\/cache\/$/,
    content: /auto-generated\s+\*? ?by the Symfony |^namespace Container\w{7};/m,
  },
  callRules: [
    {
      names: exactly('deserialize denormalize renderview renderblock getvalue setvalue isreadable iswritable'),
      record: recordLiteralArguments,
    },
  ],
  options: anyOf([LAZY_OPTION, FORM_OPTIONS, CHOICE_PATH_OPTIONS, ANNOTATION_PATH_OPTIONS]),
  readArgument: readExpression,
  readConfiguration: readSymfonyConfiguration,
  mappings: SYMFONY_MAPPINGS,
  staticOption: /default[_-](?:priority|index)[_-]method["':= ]+$/,
  boundaries: symfonyBoundaries,
  annotations: /^Symfony\\Component\\(?:Validator|Serializer)\b/,
  movable:
    /^Symfony\\Component\\(?:Serializer\\\w+\\(?:Groups|Serialized(?:Name|Path)|MaxDepth|Context)|Validator\\Constraints\\(?!Callback)\w+)$/,
  fills: (owner, project) => findInFamily(denormalised(project), owner) !== undefined,
  renderCalls: (project) => renderCallsNamed(project, 'renderview', 'renderblock', 'context'),
  guards: [
    serializedProperty,
    validatedField,
    cascadedProperty,
    autoValidatedProperty,
    ...paths.guards,
    lazyService,
    queuedMessage,
    sessionUser,
    urlParameter,
    definedProperty,
    filledClassGuard(consoleInputs),
    encodingGuard({ calls: ['json'], responses: /^JsonResponse$/ }),
    ...components.guards,
    filledClassGuard(denormalised),
  ],
  methodGuards: [
    ...paths.methodGuards,
    serializedAccessor,
    validatedGetter,
    autoValidatedAccessor,
    ...components.methodGuards,
  ],
  ties: [orderedGetters],
};
