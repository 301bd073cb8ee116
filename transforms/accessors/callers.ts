import { inFile, type FileEdit } from '../../src/edit/edit.js';
import type { Location } from '../../src/index/location.js';
import { locate, type Call, type Method } from '../../src/index/model.js';
import type { PlanContext } from '../../src/plan/transform.js';
import { blocked, type Blocker } from '../../src/safety/blocker.js';
import { firstBlocker } from '../../src/safety/change.js';
import { METHOD_GUARDS } from '../../src/safety/guards/index.js';
import { checkCall } from './call-checks.js';
import { rewriteCall } from './call-edits.js';
import { changeAt } from './conversion.js';
import type { Family } from './families.js';
import type { Shape, Site } from './sites.js';
import { siteOf } from './types.js';

/** What becomes of one family's calls. */
export interface Callers {
  edits: FileEdit[];
  rewritten: number;
  outside: Location[];
  /** What still needs the methods, the weightiest first. */
  needs: Blocker[];
}

export function planCallers(family: Family, shape: Shape, context: PlanContext): Callers {
  const { project } = context;
  const callers: Callers = { edits: [], rewritten: 0, outside: [], needs: [] };
  for (const member of family.members) {
    const need = firstBlocker(METHOD_GUARDS, member, changeAt(siteOf(shape, member) ?? (shape.sites[0] as Site), shape), context);
    if (need) callers.needs.push(need);
  }
  const converted = new Set([...shape.getters, ...shape.synonyms, ...shape.setters].flatMap(({ members }) => members));
  for (const call of new Set(family.members.flatMap((member) => project.callsTo(member)))) {
    const { functions, unknown, missing } = project.targetsOf(call);
    const { site, named } = call.facts;
    const targets = functions as Method[];
    const other = targets.find((target) => !converted.has(target));
    const { name } = family.members[0].facts;
    const blocker = call.file.origin !== 'project' ? blocked('contract', locate(call), `calls ${name}() from a dependency.`)
      : named || !site ? blocked('callable', locate(call), `refers to ${name}() in a way that no property access can replace.`)
        : unknown || missing ? blocked('unknown-receiver', locate(call), `calls ${name}() on a receiver whose class is not known.`)
          : other ? blocked('shared-call', locate(call), `calls ${name}() on what may also be a ${other.owner.name}.`)
            : isIgnored(call) ? blocked('ignored', locate(call), `calls ${name}() in code marked @hookshift-ignore.`)
              : checkCall({ call, site, targets, shape }, context);
    if (blocker || !site) callers.needs.push(blocker as Blocker);
    else if (!context.isEditable(call.file.path)) callers.outside.push(locate(call));
    // A call that can reach two sibling families is rewritten for the first.
    else if (family.members.includes(targets[0] as Method)) {
      callers.edits.push(...inFile(call.file.path, rewriteCall({ call, site, targets, shape }, project)));
      callers.rewritten++;
    }
  }
  const [outside] = callers.outside;
  if (outside) callers.needs.push(blocked('outside-callers', outside, `calls ${family.members[0].facts.name}(), and is outside the paths.`));
  return callers;
}

function isIgnored({ file, scope }: Call): boolean {
  let outermost = scope;
  while (outermost.facts.outer !== undefined) outermost = file.functions[outermost.facts.outer] ?? outermost;
  return !!(file.facts.ignored ?? outermost.facts.ignored ?? scope.owner?.facts.ignored);
}
