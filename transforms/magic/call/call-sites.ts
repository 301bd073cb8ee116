import type { Location } from '../../../src/base/location.js';
import { inFile, type FileEdit } from '../../../src/edit/edit.js';
import { lower } from '../../../src/facts/type-ref.js';
import type { PropertyChange } from '../../../src/guards/change.js';
import { blocked, type Evidence } from '../../../src/guards/evidence.js';
import { firstEvidence } from '../../../src/guards/guard.js';
import { METHOD_GUARDS } from '../../../src/guards/index.js';
import { unknownReceiver } from '../../../src/guards/method/methods.js';
import { trimBlank } from '../../../src/php/lines.js';
import { functionInfo, locate, type Method } from '../../../src/project/model.js';
import { isOpen, mayBe } from '../../../src/types/type.js';
import { checkCall } from '../../accessors/calls/call-checks.js';
import { rewriteCall } from '../../accessors/calls/call-edits.js';
import type { Shape } from '../../accessors/sites.js';
import { isMagic } from '../../specialiser/tables.js';
import type { PlanContext } from '../../transform.js';

export interface MagicCalls {
  edits: FileEdit[];
  rewritten: number;
  outside: Location[];
  /** What still needs `__call` to answer the name. */
  need?: Evidence;
}

/** Rewrites the calls of one name that `__call` answers, under the checks for a declared accessor that did the same. */
export function rewriteMagicCalls(
  name: string,
  method: Method,
  change: PropertyChange,
  context: PlanContext,
): MagicCalls {
  const { project } = context;
  const { owner, field, type, writable } = change;
  const parameters = name.startsWith('set') ? [{ name: '' }] : [];
  const targets: Method[] = [
    {
      ...functionInfo(
        method.file,
        { ...method.facts, name, key: lower(name), parameters, returnType: undefined, annotations: undefined },
        owner,
      ),
      owner,
    },
  ];
  const shape: Shape = {
    name: change.name,
    getters: [],
    synonyms: [],
    setters: [],
    roots: field ? [field] : [],
    plain: targets,
    sites: [{ owner, root: field, field, type, addsNull: true, writable }],
  };
  const isApi = context.accessors !== 'remove';
  const result: MagicCalls = {
    edits: [],
    rewritten: 0,
    outside: [],
    need: isApi
      ? blocked('public-api', locate(method), `answers ${name}(), which code outside the project may call.`)
      : undefined,
  };
  for (const call of project.catalogue.calls(lower(name))) {
    const {
      file,
      facts: { site, target, form, named, args },
      scope,
    } = call;
    const receiver = project.typeOf(file, target);
    if (!isOpen(receiver) && !receiver.atoms.some((atom) => mayBe(atom, owner))) continue;
    // Unlike a declared method, `__call` sees the letter case of the call.
    const isPlain =
      site &&
      form === 'method' &&
      !named &&
      args.length === parameters.length &&
      trimBlank(project.input.source(file.path).slice(site.nameStart, site.open)) === name;
    const blocker = isOpen(receiver)
      ? blocked('unknown-receiver', locate(call), `calls ${name}() on a receiver whose class is not known.`)
      : receiver.atoms.some((atom) => !atom.class.is(owner))
        ? blocked('shared-call', locate(call), `calls ${name}() on what may also be another class.`)
        : !isPlain || isMagic(scope) || file.origin !== 'project'
          ? blocked('call-shape', locate(call), `refers to ${name}() in a way that no property access can replace.`)
          : (file.facts.ignored ?? scope.facts.ignored ?? scope.owner?.facts.ignored)
            ? blocked('ignored', locate(call), `calls ${name}() in code marked @hookshift-ignore.`)
            : checkCall({ call, site, targets, shape }, context);
    if (blocker || !site) result.need ??= blocker;
    else if (context.isEditable(file.path)) {
      result.edits.push(...inFile(file.path, rewriteCall({ call, site, targets, shape }, project)));
      result.rewritten++;
    } else result.outside.push(locate(call));
  }
  const [outside] = result.outside;
  result.need ??= outside
    ? blocked('outside-callers', outside, `calls ${name}(), and is outside the paths.`)
    : undefined;
  const named = firstEvidence(
    METHOD_GUARDS.filter((guard) => guard !== unknownReceiver),
    targets[0] as Method,
    change,
    context,
  );
  // A `case 'getName'` in `__call` itself is no caller.
  if (named && !(named.reason === 'named-in-string' && named.location.path === method.file.path)) result.need ??= named;
  return result;
}
