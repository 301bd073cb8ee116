import { planUserTransform, type UserContext } from '../api/adapter.js';
import { Project } from '../index/project.js';
import type { SummarisedFile } from '../index/project-input.js';
import type { PlanContext } from '../plan/transform.js';
import { blocked } from '../safety/blocker.js';
import { Analyst } from './analysis/analyst.js';
import { Sources } from './analysis/sources.js';
import { summariseAll, summariseDependency, unparsedNotices } from './analysis/summaries.js';
import { withOriginals } from './check/edited-files.js';
import { reparse } from './check/reparse.js';
import { settle } from './check/settle.js';
import { type Manifest, readManifest } from './composer/manifest.js';
import { VendorReader } from './composer/vendor.js';
import { discover } from './discovery/discover.js';
import { type Scope, scopeOf } from './discovery/scope.js';
import type { Migration, Notice } from './migration.js';
import { modernProperties } from './modern-properties.js';
import type { PlanOptions } from './options.js';
import { identify, type Planned, type Rejection, withRejections } from './planned.js';
import { migrationOf } from './session.js';
import { resolveSettings, type Settings } from './settings.js';
import { type SelectedTransforms, selectTransforms } from './transforms.js';
import { type WriteState, writeState } from './write/write-state.js';

/** Analyses the whole root and plans the migration of the paths. Writes nothing inside the project. */
export async function plan(options: PlanOptions = {}): Promise<Migration> {
  const settings = await resolveSettings(options);
  const { root } = settings;
  const transforms = await selectTransforms(settings.transforms);
  const state = writeState(root);
  const manifest = readManifest(root);
  const accessors = settings.accessors ?? (manifest.publishedAs === undefined ? 'remove' : 'keep');
  const discovery = discover({ ...settings, vendorFolder: manifest.vendorFolder });
  const scope = await scopeOf(settings, discovery);

  const sources = new Sources(root);
  const sourceOf = (path: string): string => sources.source(path);
  const analyst = Analyst.open(settings);
  try {
    const paths = discovery.phpFiles.map((file) => file.path);
    const onCount = (done: number): void => options.onProgress?.({ stage: 'analyse', message: `Analysing files: ${done} of ${paths.length}` });
    const files = await summariseAll(paths, sources, analyst, onCount);
    withdrawUnparsed(scope, files);

    options.onProgress?.({ stage: 'plan', message: `Planning for ${scope.targets.size} of ${paths.length} files` });
    const project = new Project({
      files,
      textFiles: discovery.textFiles.map((path) => ({
        path,
        get text(): string {
          return sources.text(path);
        },
      })),
      vendor: new VendorReader(root, discovery.vendorFolders, (path) => summariseDependency(path, sources, analyst)),
      packages: manifest.packages,
      published: accessors !== 'remove',
      source: sourceOf,
    });
    const context: PlanContext = {
      project,
      accessors,
      unsafe: settings.unsafe,
      transforms: [...transforms.builtIn, ...transforms.users].map(({ name }) => name),
      isTarget: (path) => scope.targets.has(path),
      isEditable: (path) => scope.editable.has(path),
    };
    const userContext: UserContext = { project, isSelected: (path) => scope.selected.has(path), sourceOf, options: settings.options };
    const planned = confined(identify(await runTransforms(transforms, context, userContext)), scope);

    options.onProgress?.({ stage: 'check', message: `Checking the edits of ${planned.length} findings` });
    const { rejections, changes } = await settle(planned, sourceOf, reparse(analyst));
    const notices = [
      ...stateNotices(state), ...discovery.notices, ...scope.notices, ...unparsedNotices(files), ...sources.notices,
      ...(transforms.builtIn.length > 0 ? composerNotices(manifest, settings) : []),
    ];
    return migrationOf({
      settings, accessors, changes, notices,
      sourceOf: withOriginals(changes, sourceOf),
      filesAnalysed: files.length,
      modernProperties: modernProperties(files.filter((file) => scope.targets.has(file.path))),
      findings: withRejections(planned, rejections),
      writeState: state,
      applied: false,
      verifyRuns: 0,
    });
  } finally {
    analyst.saveCache();
  }
}

function withdrawUnparsed({ targets, editable, selected }: Scope, files: readonly SummarisedFile[]): void {
  for (const { path, facts } of files) if (facts.error) for (const paths of [targets, editable, selected]) paths.delete(path);
}

async function runTransforms({ builtIn, users }: SelectedTransforms, context: PlanContext, userContext: UserContext): Promise<Omit<Planned, 'id'>[]> {
  const findings = builtIn.map((transform) => transform.plan(context).map((finding) => ({ ...finding, opaque: false })));
  for (const { name, transform } of users) {
    const own = await planUserTransform(name, transform, userContext);
    findings.push(own.map((finding) => ({ ...finding, opaque: true })));
  }
  return findings.flat();
}

/** Whatever a transform plans, no file outside the scope changes. */
function confined(findings: Planned[], scope: Scope): Planned[] {
  const rejections = new Map<Planned, Rejection>();
  for (const finding of findings) {
    const stray = finding.edits.find((edit) => !scope.editable.has(edit.path));
    if (stray) rejections.set(finding, blocked('invalid-result', { path: stray.path, line: 1 }, 'would be edited, but this run may not change it.'));
  }
  return withRejections(findings, rejections);
}

function stateNotices({ unfinished }: WriteState): Notice[] {
  return unfinished === undefined ? [] : [{ kind: 'unfinished-write', message: `${unfinished.charAt(0).toUpperCase()}${unfinished.slice(1)}.` }];
}

function composerNotices({ publishedAs, notices }: Manifest, settings: Settings): Notice[] {
  if (publishedAs === undefined || settings.accessors !== undefined) return notices;
  const message = `composer.json describes a published package, ${publishedAs}, so the default is --accessors keep. Pass --accessors remove if nothing outside calls it.`;
  return [...notices, { kind: 'published', message }];
}
