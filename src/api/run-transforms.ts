import { planUserTransform } from '../../transforms/user/adapter.js';
import { modernProperties, type ModernProperty } from '../apply/modern-properties.js';
import type { Planned } from '../apply/planned.js';
import { FRAMEWORKS } from '../frameworks/index.js';
import { guardsOf } from '../guards/framework.js';
import { Review } from '../guards/review.js';
import type { Warrant } from '../guards/warrant.js';
import { reviewed } from '../plan/reviewed.js';
import type { ProjectInput } from '../project/project-input.js';
import { unanalysedUses } from '../query/last-search.js';
import type { Project } from '../query/project.js';
import type { AccessorPolicy, PlanContext } from '../rewrite/transform.js';
import type { Cache } from '../workspace/analysis/cache.js';
import { PlanMemory } from '../workspace/analysis/plan-memory.js';
import type { Sources } from '../workspace/analysis/sources.js';
import { unparsedNotices } from '../workspace/analysis/summaries.js';
import type { Scope } from '../workspace/discovery/scope.js';
import type { Notice } from '../workspace/notice.js';
import type { Settings } from '../workspace/settings/settings.js';
import type { SelectedTransforms } from './transforms.js';
import {
  acceptances,
  commentWarrants,
  configuredWarrants,
  testWarrant,
  unusedNotices,
  type WrittenWarrant,
} from './warrants.js';

export interface Run {
  input: ProjectInput;
  transforms: SelectedTransforms;
  settings: Settings;
  accessors: AccessorPolicy;
  scope: Scope;
  cache: Cache;
  sources: Sources;
  /** Skips or leaves out the findings that may not convert. */
  screen: (findings: readonly Planned[]) => Planned[];
  /** The properties for which the verify command has refuted the trust in tests. */
  refuted: ReadonlySet<string>;
  projectOf: (input: ProjectInput) => Project;
  /** Makes this run the trial of a step. It shares another run's project, so what it reads is not known. */
  supposed?: Warrant;
}

export interface Outcome {
  findings: Omit<Planned, 'id'>[];
  unparsed: Notice[];
  /** On the comments and entries that overrule nothing. */
  unusedTrust: Notice[];
  modern: ModernProperty[];
  /** The text files that seem to hold code in a language that is not known. */
  notUnderstood: string[];
}

/** Plans with the built-in transforms, then with the user's. Files that cannot be parsed leave the scope. */
export async function runTransforms(run: Run): Promise<Outcome> {
  const {
    input,
    transforms: { builtIn, users },
    settings,
    scope,
  } = run;
  const configured = await configuredWarrants(settings);
  if (users.length === 0 && !run.supposed) {
    const decisive = [
      builtIn.map(({ name }) => name),
      run.accessors,
      settings.unsafe,
      settings.unprefixed,
      settings.hooks,
      settings.trust,
      settings.trustTests && [...run.refuted].sort(),
      settings.allBlockers,
      settings.accept,
      [...scope.targets],
      [...scope.editable],
      scope.selected.size,
    ];
    const outcome = new PlanMemory(run.cache, run.sources, input, decisive).resultOf((watched) =>
      planBuiltIn(run.projectOf(watched), run, configured),
    );
    leaveOut(scope, outcome.unparsed);
    return outcome;
  }
  // What a user's transform reads is not known, so nothing is remembered of a run that has one.
  const project = run.projectOf(input);
  const outcome = planBuiltIn(project, run, configured);
  const context = {
    project,
    isSelected: (path: string) => scope.selected.has(path),
    sourceOf: (path: string) => input.source(path),
    options: settings.options,
  };
  for (const { name, transform } of users) {
    for (const finding of await planUserTransform(name, transform, context)) {
      outcome.findings.push({ ...finding, opaque: true });
    }
  }
  return outcome;
}

function planBuiltIn(project: Project, run: Run, configured: readonly WrittenWarrant[]): Outcome {
  const { transforms, settings, accessors, scope } = run;
  const { builtIn, users } = transforms;
  const { files } = project.hierarchy;
  const unparsed = unparsedNotices(files);
  leaveOut(scope, unparsed);
  const written = builtIn.length > 0 ? [...commentWarrants(files), ...configured] : [];
  const review = new Review([
    ...written,
    ...acceptances(settings),
    ...(run.supposed ? [run.supposed] : []),
    ...(settings.trustTests ? [testWarrant(run.refuted)] : []),
  ]);
  const context: PlanContext = {
    project,
    accessors,
    review,
    frameworkGuards: guardsOf(FRAMEWORKS),
    hooks: settings.hooks,
    // A warrant may cover evidence that lies behind other evidence.
    listsAll: settings.allBlockers || (written.length > 0 && !run.supposed),
    transforms: [...builtIn, ...users].map(({ name }) => name),
    isTarget: (path) => scope.targets.has(path),
    isSelected: (path) => scope.selected.has(path),
    isEditable: (path) => scope.editable.has(path),
  };
  const findings = builtIn.flatMap((transform) => transform.plan(context));
  const notUnderstood = builtIn.length > 0 ? [...unanalysedUses(project).paths] : [];
  return {
    findings: findings.map((finding) => ({
      ...reviewed(finding, review, settings.allBlockers || !!run.supposed),
      opaque: false,
    })),
    unusedTrust: unusedNotices(written, review),
    unparsed,
    notUnderstood,
    modern: modernProperties(files.filter((file) => scope.targets.has(file.path))),
  };
}

function leaveOut({ targets, editable, selected }: Scope, unparsed: readonly Notice[]): void {
  for (const { location } of unparsed) {
    for (const paths of [targets, editable, selected]) paths.delete(location?.path ?? '');
  }
}
