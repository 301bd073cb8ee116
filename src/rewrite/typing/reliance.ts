import { cached } from '../../base/maps.js';
import type { Value } from '../../facts/facts.js';
import type { Call, Field, Method, SourceFile, Use } from '../../project/model.js';
import type { Project } from '../../query/project.js';

/** The calls and uses of a file whose value it takes for an object or an array, with no test before. */
const dereferenced = new WeakMap<SourceFile, Set<Call | Use | undefined>>();

function findDereferenced(file: SourceFile): Set<Call | Use | undefined> {
  const values = new Set<Value>([
    ...file.calls
      .filter(({ facts }) => facts.form === 'method' && !facts.site?.nullsafe)
      .map(({ facts }) => facts.target),
    ...file.uses.filter(({ facts }) => facts.access !== 'isset').map(({ facts }) => facts.receiver),
    ...file.termsOf('element', 'offset', 'item').map((term) => term[1]),
  ]);
  const found = new Set<Call | Use | undefined>();
  for (const value of values) {
    const term = file.term(value);
    if (term[0] === 'result') found.add(file.call(term[1]));
    if (term[0] === 'property') found.add(file.uses[term[1]]);
    if (term[0] === 'passed') values.add(term[1]);
    if (term[0] !== 'union') continue;
    const [, ...alternatives] = term;
    for (const alternative of alternatives) values.add(alternative);
  }
  return found;
}

/** The first read of the field, or call of its getters, that counts on a value. */
export function findReliance(root: Field, getters: Method[], project: Project): Call | Use | undefined {
  const reads = project.usesOf(root).filter(({ facts }) => facts.name && facts.access === 'read');
  return [...reads, ...getters.flatMap((getter) => project.callsTo(getter))].find((read) =>
    cached(dereferenced, read.file, () => findDereferenced(read.file)).has(read),
  );
}
