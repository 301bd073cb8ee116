import { cached } from '../../base/maps.js';
import type { Call } from '../../project/model.js';
import { valueOfCall } from '../calls.js';
import { perProject } from '../per-project.js';
import type { Project } from '../project.js';
import { Answers } from './answers.js';
import { doublesByFile, type Double } from './doubles.js';
import { Follower, type Limits, type Trail } from './follower.js';
import { ALL_CODE, testRunOf, type TestRun } from './test-run.js';

/** By the term that the double starts at, which the doubles of one class share within a file. */
const trails = perProject(() => new Map<string, Follower>());

function keyOf(
  { class: doubled, makers, only, runsRealMethods, scope }: Double,
  { answered, testRun }: Limits,
): string {
  const starts = makers?.map((maker) => maker.file.firstTerm + (valueOfCall(maker) ?? -1));
  return [doubled.key, starts, only ?? '*', runsRealMethods, answered, testRun && scope.facts.line].join(' ');
}

/** Follows each double that a test asks for, and adds its answers to the graph. */
export function addDoubles(project: Project): void {
  const { graph, probes } = project;
  const answers = new Answers(project);
  for (const double of [...doublesByFile(project).values()].flat()) {
    cached(trails(project), keyOf(double, {}), () => {
      const follower: Follower = new Follower(double, {}, project, (site) => answers.meet(follower, site));
      return follower.start();
    });
    for (const maker of double.makers ?? []) if (maker.facts.args.length > 1) answers.construct(double.class, maker);
  }
  graph.settle();
  if (trails(project).size === 0) return;
  probes.watchExits();
  answers.spreadUnplaced();
  graph.settle();
  probes.watchExits();
}

function follow(double: Double, limits: Limits, project: Project): Trail {
  const { network } = project.graph.machinery;
  return cached(trails(project), keyOf(double, limits), () => {
    if (trails(project).size === 0) project.probes.watchExits();
    const follower = new Follower(double, limits, project).start();
    network.drain();
    return follower;
  });
}

export function trailOf(double: Double, project: Project): Trail {
  return follow(double, {}, project);
}

/** Where the double goes without having come through a stub that gives the method one result. */
export function trailWithoutAnswer(double: Double, key: string, project: Project, testRun?: TestRun): Trail {
  const isAnswered = stubsOn(trailOf(double, project), key).some(({ facts }) => facts.stub);
  return follow(double, { answered: isAnswered ? key : undefined, testRun }, project);
}

export function stubsOn({ calls }: Trail, key: string): Call[] {
  return [...calls].filter(({ facts }) => facts.named === 'stub' && facts.name === key);
}

/** The calls by this lower-case name that are seen to meet the double. */
export function callsOn({ calls }: Trail, key: string): Call[] {
  return [...calls].filter(({ facts }) => facts.named !== 'stub' && facts.name === key);
}

/** Whether the double goes on unseen in code that may run. */
export function isLostIn({ losses }: Trail, testRun: TestRun): boolean {
  return !losses || losses.some((loss) => testRun.suffers(loss));
}

/** Where the double goes in the code that its tests may run. */
export function trailInTest(double: Double, project: Project): Trail {
  const testRun = testRunWith(double, project);
  return follow(double, testRun === ALL_CODE ? {} : { testRun }, project);
}

export function isLostInTest(double: Double, project: Project): boolean {
  return trailOf(double, project).isLost && isLostIn(trailInTest(double, project), testRunWith(double, project));
}

/** The code that may meet the double. */
export function testRunWith(double: Double, project: Project): TestRun {
  const testRun = testRunOf(double, project);
  return trailOf(double, project).isStatic && follow(double, { testRun }, project).isStatic ? ALL_CODE : testRun;
}
