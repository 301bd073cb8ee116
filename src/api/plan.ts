import { testedEvidence } from '../apply/check/blame.js';
import { withOriginals } from '../apply/check/edited-files.js';
import { checkedResult, type Result } from '../apply/check/result.js';
import { Decisions, DECISIONS_FILE } from '../apply/decisions.js';
import type { FileChange, Migration } from '../apply/migration.js';
import { PhpRequirements } from '../apply/php-requirements.js';
import { identify, withRefusals, type Planned } from '../apply/planned.js';
import { migrationOf, sessionOf, type Replan, type Session } from '../apply/session.js';
import { writeState, type WriteState } from '../apply/write/write-state.js';
import { asBytes } from '../base/latin1.js';
import type { Location } from '../base/location.js';
import { cached } from '../base/maps.js';
import type { TextFile } from '../facts/text/references.js';
import { FRAMEWORKS } from '../frameworks/index.js';
import { certain } from '../guards/evidence.js';
import type { ProjectInput } from '../project/project-input.js';
import { API_TAG } from '../project/public-api.js';
import { openProject } from '../query/open-project.js';
import type { Project } from '../query/project.js';
import { lineReader } from '../report/source-lines.js';
import { Analyst } from '../workspace/analysis/analyst.js';
import { checkCapacity } from '../workspace/analysis/capacity.js';
import { EditedSources } from '../workspace/analysis/edited-sources.js';
import { Inputs } from '../workspace/analysis/inputs.js';
import { programOf, type Program } from '../workspace/analysis/program.js';
import { lazyTextFile, Sources } from '../workspace/analysis/sources.js';
import { summariseAll, summariseDependency } from '../workspace/analysis/summaries.js';
import {
  buildProductNotices,
  notUnderstoodNotices,
  surroundingNotices,
  vendorNotices,
} from '../workspace/blind-spots.js';
import { mergedPackages, readManifest } from '../workspace/composer/manifest.js';
import { VendorReader } from '../workspace/composer/vendor.js';
import { discover } from '../workspace/discovery/discover.js';
import { isFixture, type Discovery } from '../workspace/discovery/discovery.js';
import { scopeOf, type Scope } from '../workspace/discovery/scope.js';
import { documentationNotices } from '../workspace/documentation.js';
import type { Notice } from '../workspace/notice.js';
import { publicationOf, type Publication } from '../workspace/published.js';
import type { PlanOptions } from '../workspace/settings/options.js';
import { resolveSettings, type Settings } from '../workspace/settings/settings.js';
import { runTransforms, type Outcome, type Run } from './run-transforms.js';
import { Selection } from './selection.js';
import { stepsFor, type Trials } from './steps.js';
import { selectTransforms, type SelectedTransforms } from './transforms.js';
import { acceptances, supposedWarrant } from './warrants.js';

/**
 * Analyses the whole root with the code around it, and plans the migration of the paths. Writes nothing inside the
 * project.
 */
export function plan(options: PlanOptions = {}): Promise<Migration> {
  return planOver([], options);
}

/** Contents that are read in place of what is on disk. */
type Contents = Parameters<Session['planAgain']>[0];

async function planOver(contents: Contents, options: PlanOptions): Promise<Migration> {
  const survey = await surveyProject(options);
  const analyst = Analyst.open(survey.settings, survey.discovery.phpFiles.length);
  try {
    return await planSurveyed(survey, contents, analyst, options);
  } finally {
    analyst.saveCache();
  }
}

/** What is known of a run before the analysis starts. */
interface Survey {
  settings: Settings;
  transforms: SelectedTransforms;
  state: WriteState;
  discovery: Discovery;
  scope: Scope;
}

async function surveyProject(options: PlanOptions): Promise<Survey> {
  const settings = await resolveSettings(options);
  acceptances(settings);
  const transforms = await selectTransforms(settings);
  const state = writeState(settings.root);
  const discovery = discover(settings, readManifest(settings.root));
  checkCapacity(settings.root, discovery.phpFiles);
  const scope = await scopeOf(settings, discovery);
  return { settings, transforms, state, discovery, scope };
}

async function planSurveyed(
  survey: Survey,
  contents: Contents,
  analyst: Analyst,
  options: PlanOptions,
): Promise<Migration> {
  const { settings, transforms, state, discovery, scope } = survey;
  const { root } = settings;
  const sources = contents.length > 0 ? new EditedSources(root, new Sources(root), contents) : new Sources(root);
  const inputs = new Inputs(settings, discovery, sources, DECISIONS_FILE);
  const sourceOf = (path: string): string => sources.source(path);

  const paths = discovery.phpFiles.map((file) => file.path);
  const onCount = (done: number): void =>
    options.onProgress?.({ stage: 'analyse', message: `Analysing files: ${done} of ${paths.length}` });
  const program = programOf(root, await summariseAll(paths, sources, analyst, onCount), discovery, sources);
  const { files } = program;

  options.onProgress?.({ stage: 'plan', message: `Planning for ${scope.targets.size} of ${paths.length} files` });
  const publication = policyOf(survey, program);
  const isRootPublished = publication.packages.find(([folder]) => folder === '')?.[1];
  const accessors = settings.accessors ?? (isRootPublished ? 'keep' : 'remove');
  const input = inputOf(survey, program, publication, sources, analyst);
  const decisions = settings.retry ? Decisions.none() : Decisions.read(root);
  const selection = new Selection(settings);
  const screen: Run['screen'] = (findings) => decisions.appliedTo(selection.appliedTo(findings));
  const run: Run = {
    input,
    transforms,
    settings,
    accessors,
    scope,
    sources,
    cache: analyst.cache,
    screen,
    refuted: new Set(),
    projectOf: (given) => openProject(given, FRAMEWORKS, settings.unsafe),
  };
  const shared = options.steps ? { ...run, projectOf: sharing(run.projectOf) } : run;
  const outcome = await runTransforms(shared);
  const { unparsed, unusedTrust, modern, notUnderstood } = outcome;

  options.onProgress?.({ stage: 'check', message: `Checking the edits of ${outcome.findings.length} findings` });
  const { findings, changes } = await completed(outcome, run, analyst);
  const notices = [
    ...stateNotices(state),
    ...surroundingNotices(settings, options.root !== undefined, discovery, findings.flatMap(remainingUses)),
    ...discovery.notices,
    ...scope.notices,
    ...selection.notices(),
    ...decisions.notices(
      [...outcome.findings, ...findings],
      transforms,
      files.filter(({ path }) => !scope.targets.has(path)),
    ),
    ...unusedTrust,
    ...unparsed,
    ...sources.notices,
  ];
  if (transforms.builtIn.length > 0) {
    notices.push(
      ...publication.notices,
      ...vendorNotices(root, discovery.manifests),
      ...notUnderstoodNotices(notUnderstood),
      ...(changes.length > 0 ? buildProductNotices(discovery) : []),
      ...documentationNotices(root, discovery.documentation, changes),
    );
  }
  const steps = options.steps
    ? await stepsFor(findings, await trialsOf(shared, survey, program, analyst, options))
    : [];
  return migrationOf({
    settings,
    steps,
    accessors,
    changes,
    notices,
    inputs,
    requirements: new PhpRequirements(root, discovery.manifests, scope.excluded, analyst),
    planAgain: plannerAgain({ ...options, cwd: settings.cwd, onProgress: undefined, steps: false }),
    sourceOf: withOriginals(changes, sourceOf),
    filesAnalysed: new Set([...files, ...changes].map(({ path }) => path)).size,
    modernProperties: modern,
    findings,
    replan: findings.some(dependsOnOthers) ? replanner(run, changes) : undefined,
    writeState: state,
    applied: false,
    verifyRuns: 0,
  });
}

/** Plans that differ only in what they overrule and may edit ask the same graph. */
function sharing(projectOf: Run['projectOf']): Run['projectOf'] {
  const projects = new Map<string, Project>();
  return (input) => cached(projects, JSON.stringify([input.published, input.protect]), () => projectOf(input));
}

async function trialsOf(
  run: Run,
  survey: Survey,
  program: Program,
  analyst: Analyst,
  { onProgress }: PlanOptions,
): Promise<Trials> {
  const { settings: given, discovery } = survey;
  const { editable } = await scopeOf({ ...given, callers: 'project' }, discovery);
  let trial = 0;
  return {
    wholeClasses: given.wholeClasses,
    mayChange: (path) => editable.has(path),
    sourceAt: lineReader((path) => run.sources.source(path)),
    async planAfter(actions): Promise<Planned[]> {
      onProgress?.({ stage: 'plan', message: `Trying steps: plan ${++trial}` });
      const settings: Settings = {
        ...given,
        allBlockers: false,
        trust: [...given.trust, ...actions.trust],
        accept: [...given.accept, ...actions.accept],
        paths: [...given.paths, ...actions.paths],
        callers: actions.callers ?? given.callers,
      };
      const wider = { ...survey, settings, scope: await scopeOf(settings, discovery) };
      const input = inputOf(wider, program, policyOf(wider, program), run.sources, analyst);
      const again = { ...run, settings, scope: wider.scope, input, supposed: supposedWarrant(actions) };
      return (await completed(await runTransforms(again), again, analyst)).findings;
    },
  };
}

function plannerAgain(options: PlanOptions): Session['planAgain'] {
  return async (contents) => sessionOf(await planOver(contents, options)).findings;
}

/** The findings that hold, and the files as they leave them. */
function completed(outcome: Outcome, run: Run, analyst: Analyst): Promise<Result> {
  return checkedResult(confined(run.screen(identify(outcome.findings)), run.scope), run, analyst);
}

/** Whether the finding may take another form once the verify command has refuted something. */
function dependsOnOthers(finding: Planned): boolean {
  return testedEvidence(finding).length > 0;
}

/** It plans for the original files, whatever the write has put on disk meanwhile. */
function replanner(run: Run, changes: readonly FileChange[]): Replan {
  return async ({ refuted, refuse }) => {
    const originals = changes.map(({ path, before }) => ({ path, after: before }));
    const sources = new EditedSources(run.settings.root, run.sources, originals);
    const screen: Run['screen'] = (findings) => withRefusals(run.screen(findings), refuse);
    const analyst = Analyst.local();
    const input = readingFrom(sources, run.input);
    const again = { ...run, input, sources, screen, refuted, cache: analyst.cache };
    const { findings } = await completed(await runTransforms(again), again, analyst);
    return findings;
  };
}

/** A text file that is not edited stays the same object, and so keeps what has been worked out from it. */
function readingFrom(sources: EditedSources, input: ProjectInput): ProjectInput {
  const reread = (file: TextFile): TextFile =>
    sources.isEdited(file.path) ? lazyTextFile(file.path, (path) => sources.text(path)) : file;
  return {
    ...input,
    textFiles: input.textFiles.map(reread),
    searchedFiles: input.searchedFiles.map(({ file, depth }) => ({ file: reread(file), depth })),
    source: (path) => sources.source(path),
  };
}

/** A policy that is given holds for all packages. */
function policyOf({ settings: { root, accessors }, discovery, scope }: Survey, { files }: Program): Publication {
  if (accessors === undefined) return publicationOf(root, files, discovery, scope);
  return { packages: [['', accessors !== 'remove']], protectsTagged: false, notices: [] };
}

function inputOf(
  survey: Survey,
  program: Program,
  { packages, protectsTagged }: Publication,
  sources: Sources,
  analyst: Analyst,
): ProjectInput {
  const { settings, discovery } = survey;
  const textFile = (path: string): TextFile => lazyTextFile(path, (asked) => sources.text(asked));
  const manifests = discovery.manifests.filter(({ folder }) => !isFixture(folder) && !program.excludes(folder));
  const vendorFolders = discovery.vendorFolders.filter((folder) => !program.excludes(folder));
  return {
    files: program.files,
    textFiles: program.textFiles.map(textFile),
    searchedFiles: program.searchedFiles.map(({ path, depth }) => ({ file: textFile(path), depth })),
    vendor: new VendorReader(settings.root, vendorFolders, analyst.cache, (path) =>
      summariseDependency(path, sources, analyst),
    ),
    packages: mergedPackages(manifests),
    published: packages,
    unprefixed: settings.unprefixed,
    protect: [...settings.protect.map(asBytes), ...(protectsTagged ? [API_TAG] : [])],
    source: (path) => sources.source(path),
  };
}

function remainingUses({ blockers, outsideCalls }: Planned): Location[] {
  return [...blockers.map(({ location }) => location), ...outsideCalls];
}

/** Whatever a transform plans, no file outside the scope changes. */
function confined(findings: Planned[], scope: Scope): Planned[] {
  return withRefusals(findings, ({ edits }) => {
    const stray = edits.find((edit) => !scope.editable.has(edit.path));
    const message = 'would be edited, but this run may not change it.';
    return stray && certain('invalid-result', { path: stray.path, line: 1 }, message);
  });
}

function stateNotices({ unfinished }: WriteState): Notice[] {
  if (unfinished === undefined) return [];
  const message = `${unfinished.charAt(0).toUpperCase()}${unfinished.slice(1)}.`;
  return [{ kind: 'unfinished-write', message }];
}
