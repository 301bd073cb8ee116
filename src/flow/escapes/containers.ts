import { words } from '../../base/word-tables.js';
import { isBuiltinClass } from '../../facts/builtins/signatures.js';
import { UNKNOWN, type Value } from '../../facts/facts.js';
import { lower } from '../../facts/type-ref.js';
import type { ClassInfo, SourceFile } from '../../project/model.js';
import { isOpen } from '../../types/type.js';
import type { Services } from '../services.js';
import { mayHoldObjects, once, onceFor, Pool, type Escaped } from './pool.js';

/** What is put into PHP's own containers, and into any object as an element. */

const FILLS = words(`push unshift enqueue attach append insert add offsetset addall setinfo exchangearray
  attachiterator fromarray create start resume suspend __construct`);
const OTHER_CONTAINERS = ['ArrayAccess', 'WeakReference', 'Fiber', 'ReflectionFunction', 'SensitiveParameterValue'];

/** A value, with the class of the object that it is put into; none where that is not known. */
interface Stored extends Escaped {
  into: ClassInfo | undefined;
}

/** The class of PHP's own that holds the contents of the class's objects, if there is one. */
export function containerOf(owner: ClassInfo): ClassInfo | undefined {
  let above: ClassInfo | undefined = owner;
  while (above && above.file.origin !== 'builtin') above = above.parent;
  const builtin = above;
  // Behind an interface the search goes on to the object itself.
  if (!builtin || builtin.missing || builtin.facts.form === 'interface') return undefined;
  return builtin.isA('Traversable') || OTHER_CONTAINERS.some((name) => builtin.isA(name)) ? builtin : undefined;
}

/** The classes that the object can have. A name is looked up only if that needs no dependency's file. */
function classesAt({ inference, hierarchy }: Services, file: SourceFile, value: Value): (ClassInfo | undefined)[] {
  const term = file.term(value);
  if (term[0] === 'className' && !isBuiltinClass(lower(term[1])) && !hierarchy.projectClass(term[1])) return [];
  const type = inference.of(file, value);
  return isOpen(type) ? [undefined] : type.atoms.map((atom) => atom.class);
}

const storedByCalls = once((services): Stored[] => {
  const stored: Stored[] = [];
  for (const call of [...FILLS].flatMap((key) => services.catalogue.calls(key))) {
    const { file, facts } = call;
    const values = facts.args.filter((value) => mayHoldObjects(file, value));
    if (values.length === 0) continue;
    for (const into of classesAt(services, file, facts.target)) {
      const isContainer = into
        ? containerOf(into) && !into.findMethod(facts.name)?.owner.inProject
        : facts.form === 'method';
      if (isContainer) stored.push(...values.map((value) => ({ file, value, passage: call, into })));
    }
  }
  return stored;
});

/** The keys and the values of element writes to objects. */
const storedAsElements = once((services): Stored[] =>
  services.catalogue.globals('escaped', 'element').flatMap(([file, write]) => {
    const term = file.term(write);
    if (term[0] !== 'tuple') return [];
    const [, base = UNKNOWN, ...operands] = term;
    const values = operands.filter((value) => mayHoldObjects(file, value));
    const classes = classesAt(services, file, base).filter((into) => into !== undefined);
    return classes.flatMap((into) => values.map((value) => ({ file, value, into })));
  }),
);

/** All that may be in one of PHP's containers of that class, at any depth of it. */
export const contentsOfContainers = onceFor((services, container: ClassInfo): Pool<Escaped> => {
  const isRelated = ({ into }: Stored): boolean => {
    if (!into) return container.isA('Countable');
    const builtin = containerOf(into);
    return builtin !== undefined && (builtin.is(container) || container.is(builtin));
  };
  return new Pool([...storedByCalls(services), ...storedAsElements(services)].filter(isRelated));
});

/** What the class's `offsetSet()` gets. */
export const elementsGivenTo = onceFor((services, owner: ClassInfo): Escaped[] =>
  storedAsElements(services).filter(({ into }) => into?.overlaps(owner)),
);
