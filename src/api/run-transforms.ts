import type { Finding as TransformFinding } from '../rewrite/finding.js';
import type { AccessorPolicy, PlanContext, Revision } from '../rewrite/transform.js';
import { planUserTransform } from '../../transforms/user/adapter.js';
import { modernProperties, type ModernProperty } from '../apply/modern-properties.js';
import type { Planned } from '../apply/planned.js';
import type { FlowRecords } from '../flow/records.js';
import { FRAMEWORKS } from '../frameworks/index.js';
import { guardsOf } from '../guards/framework.js';
import type { Review } from '../guards/trust/review.js';
import type { ProjectInput } from '../project/project-input.js';
import { unanalysedUses } from '../query/last-search.js';
import { Project } from '../query/project.js';
import type { Cache } from '../workspace/analysis/cache.js';
import { PlanMemory } from '../workspace/analysis/plan-memory.js';
import type { Sources } from '../workspace/analysis/sources.js';
import { unparsedNotices } from '../workspace/analysis/summaries.js';
import type { Scope } from '../workspace/discovery/scope.js';
import type { Notice } from '../workspace/notice.js';
import type { Settings } from '../workspace/settings/settings.js';
import { planReviewed } from './reviewed.js';
import type { SelectedTransforms } from './transforms.js';
import { commentWarrants, configuredWarrants, testWarrant, type WrittenWarrant } from './warrants.js';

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
  /** Whether to find the comments and entries that overrule nothing, which can take a second plan. */
  reportsTrust: boolean;
  /** For a follow-up, what the earlier rounds have found. */
  recalled?: FlowRecords;
  revision?: Revision;
}

export interface Outcome {
  findings: Omit<Planned, 'id'>[];
  unparsed: Notice[];
  /** On the comments and entries that overrule nothing. */
  unusedTrust: Notice[];
  modern: ModernProperty[];
  /** The text files that seem to hold code in a language that is not known. */
  notUnderstood: string[];
  flows: FlowRecords;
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
  if (users.length === 0) {
    const decisive = [
      builtIn.map(({ name }) => name),
      run.accessors,
      settings.unsafe,
      settings.unprefixed,
      settings.hooks,
      settings.trust,
      settings.trustTests && [...run.refuted].sort(),
      settings.allBlockers,
      run.reportsTrust,
      run.recalled,
      run.revision && [[...run.revision.changedPaths], [...run.revision.skipped], [...run.revision.bridged]],
      [...scope.targets],
      [...scope.editable],
      scope.selected.size,
    ];
    // What is learnt of a project lives as long as its input, so each plan gets a copy that ends with it.
    const outcome = new PlanMemory(run.cache, run.sources, input, decisive).resultOf((watched) =>
      planBuiltIn(new Project({ ...watched }, FRAMEWORKS), run, configured),
    );
    withdraw(scope, outcome.unparsed);
    return outcome;
  }
  // What a user's transform reads is not known, so nothing is remembered of a run that has one.
  const project = new Project(input, FRAMEWORKS);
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
  withdraw(scope, unparsed);
  const context: PlanContext = {
    project,
    accessors,
    frameworkGuards: guardsOf(FRAMEWORKS),
    unsafe: settings.unsafe,
    hooks: settings.hooks,
    revision: run.revision,
    transforms: [...builtIn, ...users].map(({ name }) => name),
    isTarget: (path) => scope.targets.has(path),
    isSelected: (path) => scope.selected.has(path),
    isEditable: (path) => scope.editable.has(path),
  };
  if (run.recalled) project.observers.recall(run.recalled);
  let flows: FlowRecords | undefined;
  const planUnder = (review?: Review): TransformFinding[] => {
    const reviewed = { ...context, review };
    const planned = builtIn.flatMap((transform) => transform.plan(reviewed));
    // A listing of all blockers comes second, and must change no edit.
    flows ??= project.observers.record();
    return planned;
  };
  const { findings, notices } = planReviewed(planUnder, {
    written: builtIn.length > 0 ? [...commentWarrants(files), ...configured] : [],
    tests: settings.trustTests ? testWarrant(run.refuted) : undefined,
    allBlockers: settings.allBlockers,
    reportsTrust: run.reportsTrust,
  });
  const notUnderstood = builtIn.length > 0 ? [...unanalysedUses(project).paths] : [];
  return {
    findings: findings.map((finding) => ({ ...finding, opaque: false })),
    unusedTrust: notices,
    unparsed,
    notUnderstood,
    flows: flows ?? { searches: [] },
    modern: modernProperties(files.filter((file) => scope.targets.has(file.path))),
  };
}

function withdraw({ targets, editable, selected }: Scope, unparsed: readonly Notice[]): void {
  for (const { location } of unparsed) {
    for (const paths of [targets, editable, selected]) paths.delete(location?.path ?? '');
  }
}
