import { resolve } from 'node:path';
import { HookshiftError } from '../../base/failure.js';
import { append } from '../../base/maps.js';
import { readTestReport, removeTestReport, type TestResult, type TestResults } from './test-report.js';
import { runCommand, type Command, type CommandResult } from './verify-command.js';

const SHOWN_LINES = 20;
const SHOWN_CHARACTERS = 16 * 1024;

export interface SuiteFailure {
  /** Follows the command in a sentence: "exits with 1". */
  how: string;
  /** A few lines for a person. */
  output: string;
  /** All that it says now and did not say of the untouched project. */
  lines: string[];
}

interface Run extends CommandResult {
  tests?: TestResults;
}

/** The verify command, held to what it first did on the untouched project. */
export class Suite {
  private usualLines = new Set<string>();
  private usuallyFails = false;
  private usualTests: TestResults = new Map();

  constructor(
    readonly command: Command,
    /** Where the command writes JUnit XML, from its folder. */
    private readonly report?: string,
  ) {}

  /** Throws unless there is something that later runs can be held to. */
  async runFirst(): Promise<void> {
    const run = await this.execute();
    this.usualLines = new Set(run.lines);
    this.usuallyFails = run.failure !== undefined && this.report !== undefined;
    this.usualTests = run.tests ?? this.usualTests;
    const failure = this.failureOf(run);
    if (failure) {
      const hint = this.report ? '' : 'With --verify-report, only the tests that pass now must keep passing.';
      const head = `the verify command already fails: ${this.command.line} ${failure.how}`;
      throw new HookshiftError([head, failure.output, hint].filter(Boolean).join('\n'));
    }
    if (this.report !== undefined && passing(this.usualTests).length === 0) {
      throw new HookshiftError(`${this.report} has no test that passes before any change, so nothing can be verified`);
    }
  }

  async run(): Promise<SuiteFailure | undefined> {
    return this.failureOf(await this.execute());
  }

  private async execute(): Promise<Run> {
    if (this.report === undefined) return runCommand(this.command);
    const absolute = resolve(this.command.cwd, this.report);
    await removeTestReport(absolute);
    const result = await runCommand(this.command);
    return { ...result, tests: await readTestReport(absolute) };
  }

  private failureOf({ failure, isCutShort, lines, tests }: Run): SuiteFailure | undefined {
    const fromOutput = (how: string): SuiteFailure => ({
      how,
      output: shown(lines.slice(-SHOWN_LINES)),
      lines: [...new Set(lines)].filter((line) => !this.usualLines.has(line)),
    });
    if (failure !== undefined && isCutShort) return fromOutput(failure);
    if (this.report !== undefined && !tests) {
      return fromOutput(`${failure ?? 'ends'} without a whole JUnit report in ${this.report}`);
    }
    const broken = tests && this.brokenAmong(tests);
    return broken ?? (failure === undefined || this.usuallyFails ? undefined : fromOutput(failure));
  }

  /** The output also speaks of the tests that failed anyway, so only the report may say who is to blame. */
  private brokenAmong(tests: TestResults): SuiteFailure | undefined {
    // A data set may have a random value in its name, so a new test in the same suite stands in for one that is gone.
    const fresh = new Map<string, TestResult[]>();
    for (const [key, test] of passing(tests)) if (!this.usualTests.has(key)) append(fresh, test.suite, test);
    const passed = passing(this.usualTests);
    const accounts = passed.flatMap(([key, { suite, name }]) => {
      const { fault } = tests.get(key) ?? fresh.get(suite)?.pop() ?? { fault: 'It did not run.' };
      return fault === undefined ? [] : [`${name}\n${fault}`];
    });
    if (accounts.length === 0) return undefined;
    const lines = accounts.flatMap((account) => account.split(/\r?\n/)).filter((line) => line.trim() !== '');
    const how = `no longer passes ${accounts.length} of the ${passed.length} tests that passed before`;
    return { how, output: shown(lines.slice(0, SHOWN_LINES)), lines: [...new Set(lines)] };
  }
}

function passing(tests: TestResults): [key: string, test: TestResult][] {
  return [...tests].filter(([, { fault }]) => fault === undefined);
}

function shown(lines: readonly string[]): string {
  return lines.join('\n').slice(-SHOWN_CHARACTERS);
}
