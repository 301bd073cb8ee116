import type { Field, Method } from '../../project/model.js';

/** The instance field of that name that code in the method's class reaches. */
export function fieldSeenBy({ owner }: Pick<Method, 'owner'>, name: string | undefined): Field | undefined {
  const field = name === undefined ? undefined : owner.findField(name);
  const isHidden = field?.facts.visibility === 'private' && !owner.sharesScopeWith(field.owner);
  return isHidden || field?.facts.static ? undefined : field;
}
