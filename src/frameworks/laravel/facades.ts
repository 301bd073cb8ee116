import { append } from '../../base/maps.js';
import { lower } from '../../facts/type-ref.js';
import { possible } from '../../guards/evidence.js';
import type { MethodGuard } from '../../guards/guard.js';
import { doubleAt, doubleGuard } from '../../guards/patterns/doubles.js';
import { locate, type Call, type ClassInfo, type SourceFile } from '../../project/model.js';
import { callsNamed, classCalled } from '../../query/calls.js';
import { reaching, resultOf } from '../../query/class-traces.js';
import { literalsOf, projectClassesIn, stringAt } from '../../query/literals.js';
import { perProject } from '../../query/per-project.js';
import type { Project } from '../../query/project.js';
import { expectedResultGuards } from '../mockery/doubles.js';
import { usesLaravel } from './library.js';

/** A facade passes a static call on to an object. Its class may exist only at run time, as an alias or in real time. */

const REAL_TIME = /^Facades\\/i;

/** The classes behind a facade, none where its accessor is a key of the container; nothing for any other class. */
function rootsOf(facade: ClassInfo, project: Project): ClassInfo[] | undefined {
  const accessor = facade.findMethod('getfacadeaccessor');
  if (!accessor?.owner.inProject) return undefined;
  return [...reaching(project, [resultOf(accessor)], 'value', true).keys()];
}

function realTimeRoot(name: string, { hierarchy }: Project): ClassInfo | undefined {
  return REAL_TIME.test(name) ? hierarchy.projectClass(name.replace(REAL_TIME, '')) : undefined;
}

/** `Mail::shouldReceive()` swaps the object behind a facade for a double. */
const swappedRoots = perProject((project) => {
  const calls = callsNamed(project, 'shouldreceive', 'expects', 'spy', 'partialmock');
  return calls
    .filter(({ facts }) => facts.form === 'static')
    .flatMap((call) => {
      const name = classCalled(call);
      const facade = project.hierarchy.projectClass(name);
      const roots = facade ? (rootsOf(facade, project) ?? []) : [realTimeRoot(name, project) ?? []].flat();
      return roots.map((root) => doubleAt(call, root));
    });
});

export const swappedFacadeRoots = [doubleGuard(swappedRoots), ...expectedResultGuards(swappedRoots)];

const facadeRoots = perProject((project) => {
  const accessors = project.catalogue.methods.get('getfacadeaccessor') ?? [];
  return accessors.map(({ owner }) => rootsOf(owner, project) ?? []);
});

/** Whether a facade of the project's, or one of Laravel's own, may lead to the class. */
function mayBeRoot(owner: ClassInfo, project: Project): boolean {
  const leadsTo = (roots: ClassInfo[]): boolean => roots.length === 0 || roots.some((root) => root.overlaps(owner));
  return facadeRoots(project).some(leadsTo) || [...owner.relatives].some(({ name }) => name.startsWith('Illuminate\\'));
}

/** By each name that may be an alias, the files that may give it a class. */
const aliasingFiles = perProject((project) => {
  const files = new Map<string, SourceFile[]>();
  for (const file of project.hierarchy.files) {
    for (const [key] of literalsOf(file).keys) if (/^[A-Z]/.test(key)) append(files, lower(key), file);
  }
  for (const { file, facts } of callsNamed(project, 'alias')) {
    append(files, lower(stringAt(file, facts.args[0]) ?? ''), file);
  }
  return files;
});

/** Whether a call on a class that nothing declares may come to an object of the owner. */
function mayStandFor(alias: ClassInfo, call: Call, owner: ClassInfo, project: Project): boolean {
  if (REAL_TIME.test(alias.name)) return realTimeRoot(alias.name, project)?.overlaps(owner) ?? false;
  const files = aliasingFiles(project).get(alias.key) ?? [];
  if (files.some((file) => projectClassesIn(file, project).some((named) => named.overlaps(owner)))) return true;
  const mayBeAlias = files.length > 0 || !alias.name.includes('\\');
  return mayBeAlias && call.facts.form === 'static' && mayBeRoot(owner, project);
}

export const aliasedCall: MethodGuard = function* ({ owner, facts }, _, { project }) {
  if (facts.visibility !== 'public' || !usesLaravel(project)) return;
  for (const call of callsNamed(project, facts.key)) {
    const receivers = project.typeOf(call.file, call.facts.target).atoms.map((atom) => atom.class);
    const alias = receivers.find((receiver) => receiver.missing && mayStandFor(receiver, call, owner, project));
    if (!alias) continue;
    const message = `calls ${facts.name}() on ${alias.name}, which may be a facade or an alias of ${owner.name}.`;
    yield possible('unknown-receiver', locate(call), message);
  }
};
