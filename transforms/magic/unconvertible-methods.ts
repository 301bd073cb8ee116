import { certain } from '../../src/guards/evidence.js';
import { locate, usesIn, type Method } from '../../src/project/model.js';
import { skippedFor } from '../../src/rewrite/drafts/findings.js';
import type { Finding } from '../../src/rewrite/finding.js';
import type { PlanContext } from '../../src/rewrite/transform.js';

/**
 * Methods that stand for a property and cannot become one. They are reported, so that nothing is passed over in
 * silence.
 */

/** `function colour($colour = null)`, which returns the field or sets it. */
function isCombined(method: Method): boolean {
  const { owner } = method;
  const { name, parameters, visibility } = method.facts;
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

export function findUnconvertibleMethods(context: PlanContext): Finding[] {
  const { project } = context;
  const combined = project.classes.flatMap(({ fields, methods }) =>
    [...fields.keys()].flatMap((name) => methods.get(name.toLowerCase().replace(/^_/, '')) ?? []),
  );
  const statics = (project.catalogue.methods.get('__callstatic') ?? []).filter((method) =>
    usesIn(method).some(({ facts }) => facts.static && !facts.name),
  );
  const isTarget = ({ file }: Method): boolean => context.isTarget(file.path);
  return [
    ...[...new Set(combined)].filter(isCombined).filter(isTarget).map(skipCombined),
    ...statics.filter(isTarget).map(skipStatic),
  ];
}

function skipCombined(method: Method): Finding {
  const { name } = method.facts;
  const message = `declares ${name}(), which both reads and writes the field.`;
  const evidence = certain('combined-accessor', locate(method), message);
  return skippedFor('magic', `${method.owner.name}::$${name}`, locate(method), evidence);
}

function skipStatic(method: Method): Finding {
  const message = 'serves static properties, which can have no hook or private(set).';
  const evidence = certain('static-accessor', locate(method), message);
  return skippedFor('magic', `${method.owner.name}::__callStatic()`, locate(method), evidence);
}
