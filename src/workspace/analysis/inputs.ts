import { resolve } from 'node:path';
import { digest } from '../../base/digest.js';
import { attempt } from '../../base/failure.js';
import { append } from '../../base/maps.js';
import { filesOf, readManifest } from '../composer/manifest.js';
import { discover } from '../discovery/discover.js';
import type { Discovery } from '../discovery/discovery.js';
import { readFileSync } from '../file-system.js';
import type { Settings } from '../settings/settings.js';
import type { Sources } from './sources.js';

export interface Differences {
  /** The project's own PHP files that have changed or gone. */
  code: string[];
  /** Everything else that is new, has changed or has gone. */
  others: string[];
}

/** All that a plan rests on, to tell later whether it is still the same. */
export class Inputs {
  /** The digests of the files that steer a run, by path. */
  private readonly documents: Map<string, string | undefined>;

  constructor(
    private readonly settings: Settings,
    private readonly discovery: Discovery,
    private readonly sources: Sources,
    decisionsFile: string,
  ) {
    const paths = [decisionsFile, settings.configFile ?? [], ...discovery.manifests.map(filesOf)].flat();
    this.documents = new Map(paths.map((path) => [path, this.digestOf(path)]));
  }

  differences(ignored: ReadonlySet<string>): Differences {
    const { settings, discovery } = this;
    const before = rolesIn(discovery);
    const now = rolesIn(discover(settings, readManifest(settings.root)));
    const moved = [...before.keys(), ...now.keys()].filter(
      (path) => before.get(path)?.join() !== now.get(path)?.join(),
    );
    const edited = [...this.documents].filter(([path, known]) => this.digestOf(path) !== known).map(([path]) => path);
    const all = new Set([...this.sources.changedFiles(ignored), ...edited, ...moved]);
    const paths = [...all].filter((path) => !ignored.has(path)).sort();
    const own = new Set(discovery.phpFiles.filter(({ peripheral }) => !peripheral).map(({ path }) => path));
    return { code: paths.filter((path) => own.has(path)), others: paths.filter((path) => !own.has(path)) };
  }

  private digestOf(path: string): string | undefined {
    return attempt(() => digest(readFileSync(resolve(this.settings.root, path))));
  }
}

/** How each file is read. */
function rolesIn({ phpFiles, textFiles, searchedFiles }: Discovery): Map<string, string[]> {
  const roles = new Map<string, string[]>();
  for (const { path, readOnly } of phpFiles) append(roles, path, readOnly ? 'read' : 'edited');
  for (const { path } of searchedFiles) append(roles, path, 'searched');
  for (const path of textFiles) append(roles, path, 'text');
  return roles;
}
