import type { Value } from '../../facts/facts.js';
import type { Method, SourceFile, Use } from '../../project/model.js';
import type { Project } from '../../query/project.js';
import { isProven, type Proven } from '../../types/proof/proof.js';
import { ARRAY, BOOL, FLOAT, INT, mayBe, NULL, STRING, withoutFlags, type Type } from '../../types/type.js';

const FLAG_NAMES: [flag: number, name: string][] = [
  [BOOL, 'bool'],
  [INT, 'int'],
  [FLOAT, 'float'],
  [STRING, 'string'],
  [ARRAY, 'array'],
  [NULL, 'null'],
];

/** Whether the value is seen to be able to be something that the type does not take as it is. */
export function isSeenOutside({ flags, atoms }: Type, promised: Proven, project: Project): boolean {
  if (promised.includes('callable')) return false;
  const classes = promised
    .filter((part) => part.startsWith('\\'))
    .map((part) => project.hierarchy.resolve(part.split('&')[0]?.slice(1) ?? ''));
  const acceptsAnyObject = promised.includes('object') || promised.includes('iterable');
  const takes = (name: string): boolean =>
    project.proof.fits([name], promised) || (name === 'bool' && promised.includes('false'));
  if (FLAG_NAMES.some(([flag, name]) => flags & flag && !takes(name))) return true;
  if (acceptsAnyObject) return false;
  return atoms.some(
    (atom) =>
      atom.form === 'object' &&
      !atom.class.missing &&
      !classes.some((accepted) => accepted.missing || mayBe(atom, accepted)),
  );
}

/** Whether the getter is seen to return what its type rejects. PHP's message would then name the hook in its place. */
export function mayFailItsType({ file, facts }: Method, promised: Proven, project: Project): boolean {
  if (!isProven(promised) || facts.abstract || project.proof.fits(project.proof.of(file, facts.returns), promised)) {
    return false;
  }
  const bags = bagsOf(file, facts.returns);
  if (bags.length > 0) return !project.proof.fits(['array'], promised) && bags.some((bag) => growsArrays(bag, project));
  const seen = project.typeOf(file, facts.returns);
  // A lazy getter's null is judged apart.
  return isSeenOutside(facts.accessor?.body?.lazy === undefined ? seen : withoutFlags(seen, NULL), promised, project);
}

/** The array properties that the value may be an element of. The types of their keys are not told apart. */
function bagsOf(file: SourceFile, value: Value, depth = 0): Use[] {
  const term = depth < 8 ? file.term(value) : undefined;
  if (term?.[0] === 'union') {
    return (term.slice(1) as Value[]).flatMap((alternative) => bagsOf(file, alternative, depth + 1));
  }
  if (term?.[0] === 'isNot') return bagsOf(file, term[1], depth + 1);
  const holder =
    term?.[0] === 'offset' || term?.[0] === 'item' || term?.[0] === 'element' ? file.term(term[1]) : undefined;
  const bag = holder?.[0] === 'property' ? file.uses[holder[1]] : undefined;
  return bag ? [bag] : [];
}

/** A write such as `$this->bag['key'][] = 1` makes an array of an element, past any setter. */
function growsArrays(bag: Use, project: Project): boolean {
  return (project.fieldsOf(bag) ?? [])
    .flatMap((field) => project.usesOf(field))
    .some(
      ({ file, facts: { access, value } }) =>
        access === 'indirect-write' && value !== undefined && project.typeOf(file, value).element?.flags === ARRAY,
    );
}
