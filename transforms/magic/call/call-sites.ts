import type { Location } from '../../../src/base/location.js';
import { inFile, type FileEdit } from '../../../src/edit/edit.js';
import type { CallSite } from '../../../src/facts/facts.js';
import { lower } from '../../../src/facts/type-ref.js';
import type { PropertyChange } from '../../../src/guards/change.js';
import { certain, possible, type Evidence } from '../../../src/guards/evidence.js';
import type { MethodGuard } from '../../../src/guards/guard.js';
import { objectToRemoval, removalGuards } from '../../../src/guards/index.js';
import { namedInString } from '../../../src/guards/method/methods.js';
import { trimBlank } from '../../../src/php/lines.js';
import { functionInfo, locate, type Call, type ClassInfo, type Method } from '../../../src/project/model.js';
import type { Project } from '../../../src/query/project.js';
import { checkCall } from '../../../src/rewrite/calls/call-checks.js';
import { rewriteCall } from '../../../src/rewrite/calls/call-edits.js';
import { isMagic } from '../../../src/rewrite/specialiser/tables.js';
import type { PlanContext } from '../../../src/rewrite/transform.js';
import { isOpen, mayBe } from '../../../src/types/type.js';

export interface MagicCalls {
  edits: FileEdit[];
  rewritten: number;
  outside: Location[];
  /** What still needs `__call` to answer the name. */
  need?: Evidence;
}

/** The accessor that the class would declare for the name. */
function standIn(name: string, { file, facts }: Method, owner: ClassInfo): Method {
  const parameters = name.startsWith('set') ? [{ name: '' }] : [];
  const declared = { ...facts, name, key: lower(name), parameters, returnType: undefined, annotations: undefined };
  return { ...functionInfo(file, declared, owner), owner };
}

/** The calls by the lower-case name whose receiver may be of the class. */
export function callsOn(owner: ClassInfo, key: string, project: Project): Call[] {
  return project.catalogue.calls(key).filter(({ file, facts }) => {
    const receiver = project.typeOf(file, facts.target);
    return isOpen(receiver) || receiver.atoms.some((atom) => mayBe(atom, owner));
  });
}

/** The site of a call that can only mean the accessor, or why it has none. */
function plainSite(call: Call, accessor: Method, project: Project): CallSite | Evidence {
  const { file, scope } = call;
  const { site, form, named, args } = call.facts;
  const { name, parameters } = accessor.facts;
  const receiver = project.typeOf(file, call.facts.target);
  if (isOpen(receiver)) {
    return possible('unknown-receiver', locate(call), `may call ${name}() on a receiver whose class is not known.`);
  }
  if (receiver.atoms.some((atom) => !atom.class.is(accessor.owner))) {
    return possible('shared-call', locate(call), `calls ${name}() on what may also be another class.`);
  }
  const isDirect = site && form === 'method' && !named && args.length === parameters.length;
  // Unlike a declared method, `__call` sees the letter case of the call.
  const isPlain = isDirect && trimBlank(project.input.source(file.path).slice(site.nameStart, site.open)) === name;
  if (!isPlain || isMagic(scope) || file.origin !== 'project') {
    return certain('call-shape', locate(call), `refers to ${name}() in a way that no property access can replace.`);
  }
  if (file.facts.ignored ?? scope.facts.ignored ?? scope.owner?.facts.ignored) {
    return certain('ignored', locate(call), `calls ${name}() in code marked @hookshift-ignore.`);
  }
  return site;
}

function findOtherNeed(accessor: Method, change: PropertyChange, context: PlanContext): Evidence | undefined {
  // A `case 'getName'` in `__call` itself is no caller.
  const inOtherFiles: MethodGuard = (...args) =>
    [...namedInString(...args)].filter(
      ({ reason, location }) => reason !== 'named-in-string' || location.path !== accessor.file.path,
    );
  const guards = removalGuards(context).map((guard) => (guard === namedInString ? inOtherFiles : guard));
  return objectToRemoval(guards, accessor, change, context);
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
  const accessor = standIn(name, method, owner);
  const property = { name: change.name, sites: [{ owner, root: field, field, type, addsNull: true, writable }] };
  const result: MagicCalls = { edits: [], rewritten: 0, outside: [] };
  if (project.isPublished(owner)) {
    result.need = possible('public-api', locate(method), `answers ${name}(), which code outside the project may call.`);
  }
  for (const call of callsOn(owner, lower(name), project)) {
    const site = plainSite(call, accessor, project);
    if ('reason' in site) {
      result.need ??= site;
      continue;
    }
    const accessorCall = { call, site, targets: [accessor], property };
    const evidence = checkCall(accessorCall, context);
    if (evidence) result.need ??= evidence;
    else if (context.isEditable(call.file.path)) {
      result.edits.push(...inFile(call.file.path, rewriteCall(accessorCall, project)));
      result.rewritten++;
    } else result.outside.push(locate(call));
  }
  const [outside] = result.outside;
  if (outside) result.need ??= certain('outside-callers', outside, `calls ${name}(), and is outside the paths.`);
  const otherNeed = findOtherNeed(accessor, change, context);
  result.need ??= otherNeed;
  return result;
}
