import { exactly } from '../../base/word-tables.js';
import { UNKNOWN } from '../../facts/facts.js';
import type { Boundary } from '../../graph/boundary.js';
import type { Call, ClassInfo, Method } from '../../project/model.js';

/** Containers, caches and dispatchers work alike in every framework, and one may stand behind another's interface. */

/** The class that the first argument spells. */
export function classKeyOf({ file, facts }: Call): string | undefined {
  const term = file.term(facts.args[0] ?? UNKNOWN);
  return term[0] === 'className' && !facts.labels ? term[1] : undefined;
}

/** A class's name gives an object of that class, and any other key whatever was registered. */
export const serviceLookup: Boundary = {
  role: 'passes',
  gives: 'mixed',
  from: 'services',
  isKeyed: true,
  at(call): Partial<Boundary> {
    const gives = classKeyOf(call);
    const runs = call.facts.args.length > 1 ? ['__construct'] : [];
    return gives === undefined ? { runs } : { runs, gives, from: undefined };
  },
};

/** Each list of methods is a text of lower-case names. */
export function cacheBoundaries(names: RegExp, writers: string, readers: string): Boundary[] {
  return [
    { names, calls: exactly(writers), role: 'stores', into: 'cache' },
    { names, calls: exactly(readers), role: 'passes', gives: 'mixed', from: 'cache' },
    { names, role: 'maps' },
  ];
}

/** A method that declares a class for its first parameter is taken to get any object of it. These need the values. */
export function untypedMethodsOf(owners: Iterable<ClassInfo>, keys = /^(?!__construct)/): Method[] {
  const isVague = ({
    facts: {
      parameters: [first],
    },
  }: Method): boolean =>
    !!first && (first.type?.ref.some((part) => part === 'object' || part === 'mixed' || part === 'array') ?? true);
  const methods = [...owners].flatMap(({ methods: own }) => [...own.values()]);
  return methods.filter(
    (method) => method.facts.visibility === 'public' && keys.test(method.facts.key) && isVague(method),
  );
}
