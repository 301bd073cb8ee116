import type { CallSite } from '../../src/facts/facts.js';
import type { Call, Method } from '../../src/project/model.js';
import type { Project } from '../../src/query/project.js';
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

/** The text of the setter's default argument, where it means the same at every call. */
export function defaultArgument(targets: Method[], project: Project): string | undefined {
  const texts = new Set(
    targets.map(({ file, facts }) => {
      const initial = facts.parameters[0]?.default;
      return initial?.portable ? project.input.source(file.path).slice(initial.start, initial.end) : undefined;
    }),
  );
  const [text] = texts;
  return texts.size === 1 && !text?.includes('\n') ? text : undefined;
}
