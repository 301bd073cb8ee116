import { UNKNOWN } from '../../../src/facts/facts.js';
import { callsIn, type Call, type FunctionInfo, type Method } from '../../../src/project/model.js';
import type { Project } from '../../../src/query/project.js';
import { methodNode } from '../../../src/rewrite/specialiser/syntax.js';
import type { Candidate, Family } from './families.js';
import { forwardedCall } from './meaning.js';

/** An accessor that only calls another belongs to that one's property. */

/** Takes each alias from the candidate that it has opened or joined to that of its original. */
export function withAliasesJoined(candidates: Candidate[], setters: Family[], project: Project): Candidate[] {
  const holders = new Map<FunctionInfo, [Candidate, Family]>();
  const hold = (candidate: Candidate, family: Family): void => {
    for (const member of family.members) holders.set(member, [candidate, family]);
  };
  for (const candidate of candidates.filter(({ misfit }) => !misfit)) {
    for (const family of [...candidate.getters, ...candidate.synonyms, ...candidate.setters]) hold(candidate, family);
  }
  const aliases = candidates.filter(({ misfit }) => misfit?.reason === 'alias');
  const waiting = new Set([...aliases.flatMap(({ getters }) => getters), ...setters]);
  // An alias may call another.
  for (let size = Infinity; waiting.size < size;) {
    size = waiting.size;
    for (const family of waiting) {
      const [holder, original] = holders.get(originalOf(family, project) as FunctionInfo) ?? [];
      if (!holder) continue;
      family.original = original;
      (family.prefix === 'set' ? holder.setters : holder.synonyms).push(family);
      hold(holder, family);
      waiting.delete(family);
    }
  }
  // The setter that is named after an alias stays behind.
  return candidates.flatMap((candidate) => {
    if (!candidate.getters[0]?.original) return candidate;
    return candidate.setters.length > 0 ? { ...candidate, getters: [] } : [];
  });
}

/** The method that the family's one method only calls, unless a subclass outside the project may override that. */
export function originalOf({ members: [alias, override], prefix }: Family, project: Project): FunctionInfo | undefined {
  const call = prefix === 'set' ? forwardedWrite(alias, project) : forwardedCall(alias);
  const original = call && !override && !call.facts.keyword ? alias.owner.findMethod(call.facts.name) : undefined;
  const isOpen = project.isPublished(alias.owner) && !alias.owner.facts.final && !original?.facts.final;
  return isOpen ? undefined : original;
}

/** The call of a setter that only hands its argument to another setter of the object. */
function forwardedWrite(setter: Method, project: Project): Call | undefined {
  const { file, facts } = setter;
  const [call, other] = callsIn(setter);
  const isOwnSetter =
    call?.facts.own !== undefined && call.facts.name.startsWith('set') && call.facts.name !== facts.key;
  if (!isOwnSetter || other || facts.endUse > facts.firstUse || call.facts.args.length !== 1) return undefined;
  const statements = methodNode(project, setter)?.body?.statements ?? [];
  const isAlone = statements.length === 1 + (facts.accessor?.body?.emptyReturns.length ?? 0);
  const isWhole = statements[0]?.kind === 'expression' && call.facts.site?.position === 'statement';
  return isAlone && isWhole && file.kindOf(call.facts.args[0] ?? UNKNOWN) === 'parameter' ? call : undefined;
}
