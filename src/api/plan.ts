import type { AccessorPolicy } from '../../transforms/transform.js';
import { withOriginals } from '../apply/check/edited-files.js';
import { reparse } from '../apply/check/reparse.js';
import { settle } from '../apply/check/settle.js';
import type { Migration } from '../apply/migration.js';
import { identify, withRejections, type Planned, type Rejection } from '../apply/planned.js';
import { migrationOf } from '../apply/session.js';
import { writeState, type WriteState } from '../apply/write/write-state.js';
import { certain } from '../guards/evidence.js';
import type { ProjectInput } from '../project/project-input.js';
import { Analyst } from '../workspace/analysis/analyst.js';
import { Sources } from '../workspace/analysis/sources.js';
import { summariseAll, summariseDependency } from '../workspace/analysis/summaries.js';
import { readManifest, type Manifest } from '../workspace/composer/manifest.js';
import { VendorReader } from '../workspace/composer/vendor.js';
import { discover, type Discovery } from '../workspace/discovery/discover.js';
import { rootNotices } from '../workspace/discovery/root.js';
import { scopeOf, type Scope } from '../workspace/discovery/scope.js';
import type { Notice } from '../workspace/notice.js';
import type { PlanOptions } from '../workspace/settings/options.js';
import { resolveSettings, type Settings } from '../workspace/settings/settings.js';
import { runTransforms } from './run-transforms.js';
import { selectTransforms, type SelectedTransforms } from './transforms.js';

/** Analyses the whole root and plans the migration of the paths. Writes nothing inside the project. */
export async function plan(options: PlanOptions = {}): Promise<Migration> {
  const survey = await surveyProject(options);
  const analyst = Analyst.open(survey.settings, survey.discovery.phpFiles.length);
  try {
    return await planSurveyed(survey, analyst, options);
  } finally {
    analyst.saveCache();
  }
}

/** What is known of a run before the analysis starts. */
interface Survey {
  settings: Settings;
  transforms: SelectedTransforms;
  state: WriteState;
  manifest: Manifest;
  accessors: AccessorPolicy;
  discovery: Discovery;
  scope: Scope;
}

async function surveyProject(options: PlanOptions): Promise<Survey> {
  const settings = await resolveSettings(options);
  const transforms = await selectTransforms(settings.transforms);
  const state = writeState(settings.root);
  const manifest = readManifest(settings.root);
  const accessors = settings.accessors ?? (manifest.publishedAs === undefined ? 'remove' : 'keep');
  const discovery = discover({ ...settings, vendorFolder: manifest.vendorFolder });
  const scope = await scopeOf(settings, discovery);
  return { settings, transforms, state, manifest, accessors, discovery, scope };
}

async function planSurveyed(survey: Survey, analyst: Analyst, options: PlanOptions): Promise<Migration> {
  const { settings, transforms, state, manifest, accessors, discovery, scope } = survey;
  const { root } = settings;
  const sources = new Sources(root);
  const sourceOf = (path: string): string => sources.source(path);

  const paths = discovery.phpFiles.map((file) => file.path);
  const onCount = (done: number): void =>
    options.onProgress?.({ stage: 'analyse', message: `Analysing files: ${done} of ${paths.length}` });
  const files = await summariseAll(paths, discovery.ignoredFiles, sources, analyst, onCount);

  options.onProgress?.({ stage: 'plan', message: `Planning for ${scope.targets.size} of ${paths.length} files` });
  const input: ProjectInput = {
    files,
    textFiles: discovery.textFiles.map((path) => lazyTextFile(path, sources)),
    vendor: new VendorReader(root, discovery.vendorFolders, (path) => summariseDependency(path, sources, analyst)),
    packages: manifest.packages,
    published: accessors !== 'remove',
    source: sourceOf,
  };
  const run = { input, transforms, settings, accessors, scope, sources, cache: analyst.cache };
  const { findings, unparsed, modern } = await runTransforms(run);
  const planned = confined(identify(findings), scope);

  options.onProgress?.({ stage: 'check', message: `Checking the edits of ${planned.length} findings` });
  const { rejections, changes } = await settle(planned, sourceOf, reparse(analyst));
  const notices = [
    ...stateNotices(state),
    ...(options.root === undefined ? rootNotices(settings.cwd, root) : []),
    ...discovery.notices,
    ...scope.notices,
    ...unparsed,
    ...sources.notices,
    ...(transforms.builtIn.length > 0 ? composerNotices(manifest, settings) : []),
  ];
  return migrationOf({
    settings,
    accessors,
    changes,
    notices,
    sourceOf: withOriginals(changes, sourceOf),
    filesAnalysed: files.length,
    modernProperties: modern,
    findings: withRejections(planned, rejections),
    writeState: state,
    applied: false,
    verifyRuns: 0,
  });
}

/** The file is read only when its text is asked for. */
function lazyTextFile(path: string, sources: Sources): ProjectInput['textFiles'][number] {
  return {
    path,
    get text(): string {
      return sources.text(path);
    },
  };
}

/** Whatever a transform plans, no file outside the scope changes. */
function confined(findings: Planned[], scope: Scope): Planned[] {
  const rejections = new Map<Planned, Rejection>();
  for (const finding of findings) {
    const stray = finding.edits.find((edit) => !scope.editable.has(edit.path));
    if (!stray) continue;
    const location = { path: stray.path, line: 1 };
    rejections.set(finding, certain('invalid-result', location, 'would be edited, but this run may not change it.'));
  }
  return withRejections(findings, rejections);
}

function stateNotices({ unfinished }: WriteState): Notice[] {
  if (unfinished === undefined) return [];
  const message = `${unfinished.charAt(0).toUpperCase()}${unfinished.slice(1)}.`;
  return [{ kind: 'unfinished-write', message }];
}

function composerNotices({ publishedAs, notices }: Manifest, settings: Settings): Notice[] {
  if (publishedAs === undefined || settings.accessors !== undefined) return notices;
  const message =
    `composer.json describes a published package, ${publishedAs}, so the default is --accessors keep. ` +
    'Pass --accessors remove if nothing outside calls it.';
  return [...notices, { kind: 'published', message }];
}
