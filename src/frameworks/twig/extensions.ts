import { append } from '../../base/maps.js';
import { UNKNOWN } from '../../facts/facts.js';
import { lower } from '../../facts/type-ref.js';
import type { Call, FunctionInfo } from '../../project/model.js';
import { constructionsOf } from '../../query/calls.js';
import { stringAt } from '../../query/literals.js';
import { perProject } from '../../query/per-project.js';
import type { Project } from '../../query/project.js';

/** The filters and functions that the project gives to Twig. The name of a function ends in `()`. */

const ENDINGS = { 'Twig\\TwigFilter': '', 'Twig\\TwigFunction': '()' };

const declarations = perProject((project) => {
  const byName = new Map<string, Call[]>();
  for (const [className, ending] of Object.entries(ENDINGS)) {
    for (const call of constructionsOf(project).get(className) ?? []) {
      const name = call.facts.labels ? undefined : stringAt(call.file, call.facts.args[0] ?? UNKNOWN);
      if (name) append(byName, name + ending, call);
    }
  }
  return byName;
});

export function functionsBehind(name: string, project: Project): FunctionInfo[] | undefined {
  const found = declarations(project)
    .get(name)
    ?.map((call) => calleesOf(call, project));
  return found?.every((callees) => callees.length > 0) ? found.flat() : undefined;
}

/** A closure, `$this->name(...)`, or a pair of an object or a runtime's class and a name. */
function calleesOf({ file, facts }: Call, project: Project): FunctionInfo[] {
  const term = file.term(facts.args[1] ?? UNKNOWN);
  if (term[0] === 'closure') return [file.functions[term[1]] ?? []].flat();
  if (term[0] === 'callable') return project.targetsOf(file.call(term[1])).functions;
  if (term[0] !== 'tuple') return [];
  const [, receiver = UNKNOWN, name = UNKNOWN] = term;
  const key = lower(stringAt(file, name) ?? '');
  return project.typeOf(file, receiver).atoms.flatMap((atom) => atom.class.implementations(key));
}
