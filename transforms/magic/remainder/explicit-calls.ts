import { inFile, replace, type FileEdit } from '../../../src/edit/edit.js';
import { isThis } from '../../../src/facts/summary/state/shapes.js';
import { possible, type Evidence } from '../../../src/guards/evidence.js';
import type { Node } from '../../../src/php/nodes.js';
import { locate, type Call, type Method } from '../../../src/project/model.js';
import { matchesPattern } from '../../../src/project/name-patterns.js';
import type { Project } from '../../../src/query/project.js';
import { isOpen, mayBe } from '../../../src/types/type.js';
import type { Residual } from '../../../src/rewrite/specialiser/specialise.js';
import { syntaxOf } from '../../../src/rewrite/specialiser/syntax.js';
import type { PlanContext } from '../../../src/rewrite/transform.js';
import { changesAnswer, writesAmong } from '../checks/use-checks.js';
import type { Site } from '../properties/sites.js';
import { accepts } from '../survey/behaviour.js';
import { isReducible } from '../survey/groups.js';
import { isPropertyMagic } from '../survey/project-view.js';
import { OPERATIONS, type Operation, type Survey } from '../survey/survey.js';
import { rewordTest } from './presence-tests.js';

/** `$this->__set('width', 1)` reaches the method whether or not there is such a property. */

/**
 * The calls that can reach the class's method, apart from those in which one magic method hands its name to
 * another.
 */
export function explicitCalls(project: Project, owner: Site['owner'], key: string): Call[] {
  return project.catalogue.calls(key).filter(({ file, facts, scope }) => {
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

/** Whether the call stands in code that may change, and means what an access to the virtual property will. */
function isReplaceable({ file, scope }: Call, operation: Operation, sites: Site[], context: PlanContext): boolean {
  const [site] = sites;
  if (!site || site.declarations.length > 0 || !scope.owner?.is(site.owner)) return false;
  if (isPropertyMagic(scope) || scope.facts.ignored || file.facts.ignored || !context.isEditable(file.path)) {
    return false;
  }
  return operation === 'get' || (operation === 'set' && sites.every(({ behaviour }) => accepts(behaviour)));
}

function onlyReads(parent: Node | undefined, call: Node): boolean {
  if (parent?.kind === 'assign') return parent.value === call && parent.operator === '=';
  return parent?.kind === 'return' || parent?.kind === 'echo';
}

function rewrite({ file, facts }: Call, operation: Operation, name: string, project: Project): FileEdit[] | undefined {
  if (facts.own === undefined) return undefined;
  const syntax = syntaxOf(project, file.path);
  const [parent, node] = syntax.nodesAround(facts.own).slice(-3);
  if (node?.kind !== 'methodCall' || !isThis(node.object)) return undefined;
  if (node.args.items.some((argument) => argument.name ?? argument.spread)) return undefined;
  const [key, value, extra] = node.args.items.map((argument) => argument.value);
  if (key?.kind !== 'string' || key.value !== name) return undefined;
  if (syntax.tree.comments.some(({ start }) => start > node.start && start < node.end)) return undefined;

  const span = { start: node.name.start, end: node.end };
  if (operation === 'get') {
    return !value && onlyReads(parent, node) ? inFile(file.path, [replace(span, name)]) : undefined;
  }
  const isLoose = value?.kind === 'binary' && /^(?:and|x?or)$/.test(value.operator);
  if (!value || extra || isLoose || parent?.kind !== 'expression') return undefined;
  return inFile(file.path, [replace(span, `${name} = `, { start: value.start, end: value.end })]);
}

/** Whether the method's old code would answer differently beside the property. */
function goesStale(
  { declarations, getHook, setHook }: Site,
  operation: Operation,
  isHooked: boolean,
  residuals: Residual[],
): boolean {
  if (declarations.length === 0) return residuals.some(({ trace }) => trace.reflexive);
  return isHooked || (getHook && operation !== 'set') || (setHook && operation === 'unset');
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
  const [first] = sites;
  if (!first) throw new Error('A name that converts has no site.');
  const { owner, name, getHook } = first;
  const behaviours = sites.flatMap((site) => site.behaviours);
  const writes = writesAmong(first.uses);
  for (const { use } of first.uses) {
    const edits = rewordTest(use, survey, context);
    const differs = edits.length > 0 && behaviours.some((behaviour) => changesAnswer(use, behaviour, writes));
    // Another name may have a computed test reworded.
    if (differs || (edits.length > 0 && !use.facts.name)) needs.kept.add('isset');
    if (differs) needs.edits.push(...edits);
  }
  for (const operation of OPERATIONS) {
    const calls = explicitCalls(project, owner, `__${operation}`).filter(({ file, facts }) =>
      project.namesOf(file, facts.args[0]).some((pattern) => matchesPattern(pattern, name)),
    );
    const staying: Call[] = [];
    for (const candidate of calls) {
      const mayRewrite = !isDeclared && isReplaceable(candidate, operation, sites, context);
      const edits = mayRewrite ? rewrite(candidate, operation, name, project) : undefined;
      (edits ? needs.rewritten : staying).push(candidate);
      needs.edits.push(...(edits ?? []));
    }
    const [call] = staying;
    if (!call) continue;
    const residuals = behaviours.flatMap(({ service }) => service[operation] ?? []);
    const isHooked =
      !isDeclared && (operation === 'get' ? getHook : operation === 'set' && sites.every((site) => site.setHook));
    const isStale = !isDeclared && goesStale(first, operation, isHooked, residuals);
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
      const message = `calls __${operation}() by name, which may answer differently once $${name} is a property.`;
      return possible('magic-call', locate(call), message);
    } else needs.kept.add(operation);
  }
  return needs;
}
