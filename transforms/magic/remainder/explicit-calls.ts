import { inFile, replace, type FileEdit } from '../../../src/edit/edit.js';
import { isThis } from '../../../src/facts/summary/state/scope.js';
import { blocked, type Evidence } from '../../../src/guards/evidence.js';
import { locate, type Call, type Method } from '../../../src/project/model.js';
import { matchesPattern, namePatterns } from '../../../src/project/name-patterns.js';
import type { Project } from '../../../src/query/project.js';
import { isOpen, mayBe } from '../../../src/types/type.js';
import { syntaxOf } from '../../specialiser/syntax.js';
import type { PlanContext } from '../../transform.js';
import type { Site } from '../properties/sites.js';
import { accepts } from '../survey/behaviour.js';
import { isReducible } from '../survey/groups.js';
import { isPropertyMagic } from '../survey/project-view.js';
import { OPERATIONS, type Operation, type Survey } from '../survey/survey.js';

/** `$this->__set('width', 1)` reaches the method whether or not there is such a property. */

/** The calls that can reach the class's method, apart from those in which one magic method hands its name to another. */
export function explicitCalls(project: Project, owner: Site['owner'], operation: Operation): Call[] {
  return project.catalogue.calls(`__${operation}`).filter(({ file, facts, scope }) => {
    if (facts.own !== undefined) {
      return (
        !!scope.owner?.overlaps(owner) && !(isPropertyMagic(scope) && file.kindOf(facts.args[0] ?? 0) !== 'string')
      );
    }
    const receiver = project.typeOf(file, facts.target);
    return receiver.atoms.some((atom) => mayBe(atom, owner)) || (isOpen(receiver) && !facts.named);
  });
}

/** What the calls by name need of the magic methods once the name is a property. */
export interface Needs {
  /** The operations whose code stays for the name. */
  kept: Set<Operation>;
  /** The methods that hand the name to the property. */
  forwarded: Set<Method>;
  rewritten: Call[];
  edits: FileEdit[];
}

function rewrite(call: Call, operation: Operation, sites: Site[], context: PlanContext): FileEdit[] | undefined {
  const { file, facts, scope } = call;
  const [site] = sites;
  const isAlike =
    site &&
    site.declarations.length === 0 &&
    scope.owner?.is(site.owner) &&
    (operation === 'get' || (operation === 'set' && sites.every(({ behaviour }) => accepts(behaviour))));
  if (
    !isAlike ||
    facts.own === undefined ||
    isPropertyMagic(scope) ||
    scope.facts.ignored ||
    file.facts.ignored ||
    !context.isEditable(file.path)
  ) {
    return undefined;
  }
  const syntax = syntaxOf(context.project, file.path);
  const nodes = syntax.nodesAround(facts.own);
  const [parent, node] = nodes.slice(-3);
  if (
    node?.kind !== 'methodCall' ||
    !isThis(node.object) ||
    node.args.items.some(({ name, spread }) => name ?? spread)
  ) {
    return undefined;
  }
  const [name, value, extra] = node.args.items.map((argument) => argument.value);
  if (
    name?.kind !== 'string' ||
    name.value !== site.name ||
    syntax.tree.comments.some(({ start }) => start > node.start && start < node.end)
  ) {
    return undefined;
  }
  const span = { start: node.name.start, end: node.end };
  if (operation === 'get') {
    return !value &&
      (parent?.kind === 'return' ||
        parent?.kind === 'echo' ||
        (parent?.kind === 'assign' && parent.value === node && parent.operator === '='))
      ? inFile(file.path, [replace(span, site.name)])
      : undefined;
  }
  const isLoose = value?.kind === 'binary' && /^(?:and|x?or)$/.test(value.operator);
  return value && !extra && !isLoose && parent?.kind === 'expression'
    ? inFile(file.path, [replace(span, `${site.name} = `, { start: value.start, end: value.end })])
    : undefined;
}

/** `isDeclared` says that another finding declares the property, and has seen to the uses of its field. */
export function planExplicitCalls(
  sites: Site[],
  survey: Survey,
  context: PlanContext,
  isDeclared: boolean,
): Needs | Evidence {
  const { project } = context;
  const needs: Needs = { kept: new Set(), forwarded: new Set(), rewritten: [], edits: [] };
  const [{ owner, name, declarations, getHook, setHook }] = sites as [Site];
  const behaviours = sites.flatMap((site) => site.behaviours);
  for (const operation of OPERATIONS) {
    const calls = explicitCalls(project, owner, operation).filter(({ file, facts }) =>
      namePatterns(project.hierarchy, file, facts.args[0] ?? 0).some((pattern) => matchesPattern(pattern, name)),
    );
    const [call] = calls.filter((candidate) => {
      const edits = isDeclared ? undefined : rewrite(candidate, operation, sites, context);
      if (edits) needs.rewritten.push(candidate);
      needs.edits.push(...(edits ?? []));
      return !edits;
    });
    if (!call) continue;
    const residuals = behaviours.flatMap(({ service }) => service[operation] ?? []);
    const isHooked =
      !isDeclared && (operation === 'get' ? getHook : operation === 'set' && sites.every((site) => site.setHook));
    const isStale =
      !isDeclared &&
      (declarations.length > 0
        ? isHooked || (getHook && operation !== 'set') || (setHook && operation === 'unset')
        : residuals.some(({ trace }) => trace.reflexive));
    const methods = new Set(residuals.map(({ method }) => method));
    const servesOnlySites = (method: Method): boolean =>
      survey.group.classes.every((member) => !member.is(method.owner) || member.is(owner) || !!member.facts.abstract);
    const canForward =
      isHooked &&
      (sites.length === 1 || !calls.some(({ facts }) => facts.keyword)) &&
      [...methods].every((method) => isReducible(method, context) && servesOnlySites(method));
    if (canForward && (isStale || residuals.some(({ steps }) => steps.length > 1))) {
      for (const method of methods) needs.forwarded.add(method);
    } else if (isStale) {
      return blocked(
        'magic-call',
        locate(call),
        `calls __${operation}() by name, which would answer differently once $${name} is a property.`,
      );
    } else needs.kept.add(operation);
  }
  return needs;
}
