import { blocked } from '../../src/guards/evidence.js';
import { locate, usesIn, type Method } from '../../src/project/model.js';
import type { Finding } from '../finding.js';
import type { PlanContext } from '../transform.js';
import { skippedFor } from './pieces.js';

/** Methods that stand for a property and cannot become one. They are reported, so that nothing is passed over in silence. */

/** `function colour($colour = null)`, which returns the field or sets it. */
function isCombined(method: Method): boolean {
  const {
    facts: { name, parameters, visibility },
    owner,
  } = method;
  if (
    visibility !== 'public' ||
    parameters.length > 1 ||
    !parameters.every((parameter) => parameter.default ?? parameter.variadic)
  ) {
    return false;
  }
  const field = owner.fields.get(name) ?? owner.fields.get(`_${name}`);
  const uses = field && field.facts.visibility !== 'public' ? usesIn(method) : [];
  const isParameter = (value: number | undefined): boolean =>
    /^(?:parameter|isNot|is|element)$/.test(method.file.kindOf(value ?? 0));
  return (
    uses.every(({ facts }) => facts.own && facts.name === field?.facts.name) &&
    uses.some(({ facts }) => facts.access === 'read') &&
    uses.some(({ facts }) => facts.access === 'write' && isParameter(facts.value))
  );
}

export function findLookalikes(context: PlanContext): Finding[] {
  const { project } = context;
  const combined = project.classes.flatMap(({ fields, methods }) =>
    [...fields.keys()].flatMap((name) => methods.get(name.toLowerCase().replace(/^_/, '')) ?? []),
  );
  const statics = (project.catalogue.methods.get('__callstatic') ?? []).filter((method) =>
    usesIn(method).some(({ facts }) => facts.static && !facts.name),
  );
  return [
    ...[...new Set(combined)]
      .filter((method) => isCombined(method) && context.isTarget(method.file.path))
      .map((method) =>
        skippedFor(
          'magic',
          `${method.owner.name}::$${method.facts.name}`,
          locate(method),
          blocked(
            'combined-accessor',
            locate(method),
            `declares ${method.facts.name}(), which both reads and writes the field.`,
          ),
        ),
      ),
    ...statics
      .filter(({ file }) => context.isTarget(file.path))
      .map((method) =>
        skippedFor(
          'magic',
          `${method.owner.name}::__callStatic()`,
          locate(method),
          blocked(
            'static-accessor',
            locate(method),
            'serves static properties, which can have no hook or private(set).',
          ),
        ),
      ),
  ];
}
