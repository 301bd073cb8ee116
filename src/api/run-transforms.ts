import type { AccessorPolicy, PlanContext } from '../../transforms/transform.js';
import { planUserTransform } from '../../transforms/user/adapter.js';
import type { Decisions } from '../apply/decisions.js';
import { modernProperties, type ModernProperty } from '../apply/modern-properties.js';
import type { Planned } from '../apply/planned.js';
import { FRAMEWORKS } from '../frameworks/index.js';
import { guardsOf } from '../guards/framework.js';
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
import type { SelectedTransforms } from './transforms.js';

export interface Run {
  input: ProjectInput;
  transforms: SelectedTransforms;
  settings: Settings;
  accessors: AccessorPolicy;
  scope: Scope;
  cache: Cache;
  sources: Sources;
  decisions: Decisions;
}

export interface Outcome {
  findings: Omit<Planned, 'id'>[];
  unparsed: Notice[];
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
  if (users.length === 0) {
    const decisive = [
      builtIn.map(({ name }) => name),
      run.accessors,
      settings.unsafe,
      settings.unprefixed,
      settings.hooks,
      [...scope.targets],
      [...scope.editable],
    ];
    // What is learnt of a project lives as long as its input, so each plan gets a copy that ends with it.
    const outcome = new PlanMemory(run.cache, run.sources, input, decisive).resultOf((watched) =>
      planBuiltIn(new Project({ ...watched }, FRAMEWORKS), run),
    );
    withdraw(scope, outcome.unparsed);
    return outcome;
  }
  // What a user's transform reads is not known, so nothing is remembered of a run that has one.
  const project = new Project(input, FRAMEWORKS);
  const outcome = planBuiltIn(project, run);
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

function planBuiltIn(project: Project, { transforms: { builtIn, users }, settings, accessors, scope }: Run): Outcome {
  const { files } = project.hierarchy;
  const unparsed = unparsedNotices(files);
  withdraw(scope, unparsed);
  const context: PlanContext = {
    project,
    accessors,
    frameworkGuards: guardsOf(FRAMEWORKS),
    unsafe: settings.unsafe,
    hooks: settings.hooks,
    transforms: [...builtIn, ...users].map(({ name }) => name),
    isTarget: (path) => scope.targets.has(path),
    isEditable: (path) => scope.editable.has(path),
  };
  const findings = builtIn.flatMap((transform) =>
    transform.plan(context).map((finding) => ({ ...finding, opaque: false })),
  );
  const notUnderstood = builtIn.length > 0 ? [...unanalysedUses(project).paths] : [];
  return {
    findings,
    unparsed,
    notUnderstood,
    modern: modernProperties(files.filter((file) => scope.targets.has(file.path))),
  };
}

function withdraw({ targets, editable, selected }: Scope, unparsed: readonly Notice[]): void {
  for (const { location } of unparsed) {
    for (const paths of [targets, editable, selected]) paths.delete(location?.path ?? '');
  }
}
