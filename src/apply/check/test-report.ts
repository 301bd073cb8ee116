import { attempt, describeError, HookshiftError } from '../../base/failure.js';
import { decodeDocument } from '../../workspace/encoding.js';
import { readFileSync, realPath, rmSync } from '../../workspace/file-system.js';

const SUITES = new Set(['testsuites', 'testsuite']);
/** Some runners say with a warning that a double names a missing method. */
const FAULTS = new Set(['failure', 'error', 'skipped', 'warning']);
/** Some runners say in an attribute that a test did not run. */
const FAULTY_STATUS = /fail|error|skip|pending|undefined|disabled|notrun/i;

export interface TestResult {
  /** The names of the suites that hold it. The data sets of a test have one of their own. */
  suite: string;
  name: string;
  /** What the report says of a test that did not pass. */
  fault?: string;
}

/** By a key that is the same from run to run. */
export type TestResults = Map<string, TestResult>;

/** The tests in a file of JUnit XML, or `undefined` if it is missing, cut short or something else. */
export async function readTestReport(absolute: string): Promise<TestResults | undefined> {
  const { Parser } = await import('htmlparser2');
  const bytes = attempt(() => readFileSync(absolute));
  const results: TestResults = new Map();
  const open: { tag: string; name: string }[] = [];
  const repeats = new Map<string, number>();
  let isWhole = false;
  let test: TestResult | undefined;

  const onopentag = (tag: string, attributes: Record<string, string>): void => {
    const { name = '', classname = '', status = '', message = '' } = attributes;
    if (tag === 'testcase') {
      const suites = open.filter((element) => element.tag === 'testsuite').map((element) => element.name);
      const suite = suites.join('\n');
      test = {
        suite,
        name: classname ? `${classname}::${name}` : name,
        fault: FAULTY_STATUS.test(status) ? status : undefined,
      };
      const key = `${suite}\n${test.name}`;
      repeats.set(key, (repeats.get(key) ?? 0) + 1);
      results.set(`${key}\n${repeats.get(key)}`, test);
    }
    if (test && FAULTS.has(tag)) test.fault = `${test.fault ?? ''}${message || tag}\n`;
    open.push({ tag, name });
  };
  const ontext = (text: string): void => {
    if (test && FAULTS.has(open.at(-1)?.tag ?? '')) test.fault += text;
  };
  const onclosetag = (tag: string): void => {
    open.pop();
    if (tag === 'testcase') test = undefined;
    isWhole = open.length === 0 && SUITES.has(tag);
  };
  // `end()` would close what a crash has left open.
  new Parser({ onopentag, ontext, onclosetag }, { xmlMode: true }).write(bytes ? decodeDocument(bytes) : '');
  return isWhole && open.length === 0 ? results : undefined;
}

/** A report that is there already must not pass for the next run's. Any other file stays. */
export async function removeTestReport(absolute: string): Promise<void> {
  if (!(await readTestReport(absolute))) return;
  try {
    rmSync(realPath(absolute));
  } catch (error) {
    throw new HookshiftError(`cannot remove the old report ${absolute}: ${describeError(error)}`);
  }
}
