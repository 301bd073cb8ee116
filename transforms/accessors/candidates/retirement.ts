import { hasTag, RETIRING_TAGS } from '../../../src/guards/annotations.js';
import { certain, type Evidence } from '../../../src/guards/evidence.js';
import { locate, type Field, type Use } from '../../../src/project/model.js';
import { membersOf, type Family } from './families.js';

/** Whether outside code reaches the field without its accessors: directly, or through a hook that only returns it. */
function isPublished({ facts, owner, file }: Field): boolean {
  const isReturnedByHook = (use: Use): boolean => {
    const returned = file.term(use.scope.facts.returns);
    return use.scope.facts.form === 'hook' && returned[0] === 'property' && file.uses[returned[1]] === use;
  };
  return facts.visibility === 'public' || !!owner.ownUses?.get(facts.name)?.some(isReturnedByHook);
}

/**
 * A property cannot say that only one way to it is deprecated or internal. It has the tags of its getters, or its own
 * where it is public already.
 */
export function findRetirement(
  { members }: Family,
  { getters, roots }: { getters: Family[]; roots: Field[] },
): Evidence | undefined {
  const published = roots.filter(isPublished);
  const models = published.length > 0 ? published : membersOf(getters);
  for (const tag of models.length > 0 ? RETIRING_TAGS : []) {
    const member = members.find((candidate) => hasTag(candidate, tag));
    if (member && !models.some((model) => hasTag(model, tag))) {
      return certain('annotated', locate(member), `marks ${member.facts.name}() as ${tag}, which the property is not.`);
    }
  }
  return undefined;
}
