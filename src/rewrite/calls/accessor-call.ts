import { typeText } from '../../edit/type-text.js';
import type { CallSite, Value } from '../../facts/facts.js';
import type { Call, Method } from '../../project/model.js';
import type { Project } from '../../query/project.js';
import type { PlannedProperty } from '../declarations/planned-property.js';

/** A call to an accessor of the property. */
export interface AccessorCall {
  call: Call;
  site: CallSite;
  /** The declarations that it can reach. */
  targets: Method[];
  property: PlannedProperty;
}

/** `parent::getX()` in an overriding getter, which becomes `parent::$x::get()`. */
export function callsParentHook({ call: { facts, scope }, property }: AccessorCall): boolean {
  return (
    facts.keyword === 'parent' &&
    property.sites.some((site) => (facts.name.startsWith('set') ? site.setter : site.getter) === scope)
  );
}

/** The setter's default argument as the call's file would write it, where it means the same for every target. */
export function defaultArgument({ call, targets }: AccessorCall, project: Project): string | undefined {
  const texts = new Set(
    targets.map((target) => {
      const initial = target.facts.parameters[0]?.default;
      if (!initial?.portable) return initial && constantAt(call, target, initial.value, project);
      return project.input.source(target.file.path).slice(initial.start, initial.end);
    }),
  );
  const [text] = texts;
  return texts.size === 1 && !text?.includes('\n') ? text : undefined;
}

/** The spelling of a class constant or an enum case at the call, if the call can see it. */
function constantAt({ scope }: Call, { file }: Method, value: Value, { hierarchy }: Project): string | undefined {
  const term = file.term(value);
  const className = term[0] === 'constant' ? file.term(term[1]) : undefined;
  if (term[0] !== 'constant' || className?.[0] !== 'className') return undefined;
  const [, , name] = term;
  const named = hierarchy.resolve(className[1], file);
  if (named.missing || named.facts.form === 'trait') return undefined;
  if (named === scope.owner) return `self::${name}`;
  const isHidden = [...named.ancestors].some(({ facts }) => facts.hiddenConstants?.includes(name));
  if (isHidden || named.facts.name.startsWith('class@')) return undefined;
  const full = `\\${named.facts.name}`;
  return `${scope.owner ? typeText([full], scope.owner) : full}::${name}`;
}
