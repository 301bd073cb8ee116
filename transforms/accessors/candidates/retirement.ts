import { hasTag, RETIRING_TAGS } from '../../../src/guards/annotations.js';
import { certain, type Evidence } from '../../../src/guards/evidence.js';
import { locate, type Field, type Method, type Use } from '../../../src/project/model.js';
import type { Family } from './families.js';

/** Whether outside code reaches the field without its accessors: directly, or through a hook that only returns it. */
function isPublished({ facts, owner, file }: Field): boolean {
  const isReturnedByHook = (use: Use): boolean => {
    const returned = file.term(use.scope.facts.returns);
    return use.scope.facts.form === 'hook' && returned[0] === 'property' && file.uses[returned[1]] === use;
  };
  return facts.visibility === 'public' || !!owner.ownUses?.get(facts.name)?.some(isReturnedByHook);
}

/** The accessors and fields of one property. */
interface Ways {
  getters: Family[];
  setters: Family[];
  roots: Field[];
}

/** A property cannot say that only one way to it is deprecated or internal. */
export function findRetirement({ members }: Family, ways: Ways): Evidence | undefined {
  for (const tag of RETIRING_TAGS) {
    const member = members.find((candidate) => hasTag(candidate, tag));
    if (member && !holdsForProperty(tag, ways)) {
      return certain('annotated', locate(member), `marks ${member.facts.name}() as ${tag}, which the property is not.`);
    }
  }
  return undefined;
}

/** A public field has its own tags. Any other gets those that all its public accessors agree on. */
function holdsForProperty(tag: string, { getters, setters, roots }: Ways): boolean {
  const isTagged = (member: Field | Method): boolean => hasTag(member, tag);
  const published = roots.filter(isPublished);
  if (published.length > 0) return published.some(isTagged);
  if (roots.some(isTagged)) return true;
  const open = setters.filter(({ members }) => members[0].facts.visibility === 'public');
  // The class goes on using a field whose only getter is on its way out, and nobody adds a property to deprecate it.
  if (tag === '@deprecated' && (roots.length === 0 || open.length === 0)) return false;
  return [...getters, ...open].every(({ members }) => members.some(isTagged));
}
