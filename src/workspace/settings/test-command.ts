import { homedir } from 'node:os';
import { join, posix, resolve } from 'node:path';
import { attempt } from '../../base/failure.js';
import { shellWord } from '../../base/shell-word.js';
import {
  CONFIGURATIONS,
  FOUND_CONFIGURATIONS,
  LAUNCHERS,
  USUAL_RUNNER,
  REPORT_OPTION,
  TEST_FOLDERS,
  TEST_RUNNERS,
  TEST_SCRIPTS,
} from '../../frameworks/test-runners.js';
import type { Manifest } from '../composer/manifest.js';
import { existsSync, listFolder, statSync } from '../file-system.js';
import { members } from '../json-file.js';

/** That folder exists during a write, and git ignores it. */
const REPORT = '.hookshift/junit.xml';

export interface TestCommand {
  line: string;
  /** What shows it. */
  ground: string;
  /** Where it writes JUnit XML. */
  report?: string;
}

export function findTestCommand(root: string, manifest: Manifest): TestCommand | undefined {
  return scriptCommand(manifest) ?? runnerCommand(root, manifest);
}

function reporting(line: string, ground: string): TestCommand {
  return { line: `${line} ${REPORT_OPTION} ${REPORT}`, ground, report: REPORT };
}

/** Composer hands further arguments to each command of a script, so only one that is the runner alone can report. */
function scriptCommand({ composer }: Manifest): TestCommand | undefined {
  const scripts = members(composer.scripts);
  const names = TEST_SCRIPTS.filter((name) => Object.hasOwn(scripts, name));
  const ground = 'a script of composer.json';
  const plain = names.find((name) => isRunnerAlone(scripts[name]));
  if (plain !== undefined) return reporting(`composer ${plain} --`, ground);
  return names[0] === undefined ? undefined : { line: `composer ${names[0]}`, ground };
}

function isRunnerAlone(script: unknown): boolean {
  const [line, ...others] = [script]
    .flat()
    .filter((item) => typeof item !== 'string' || !/^@putenv |^\S+::\w+$/.test(item));
  if (typeof line !== 'string' || others.length > 0 || /[;&|<>]/.test(line)) return false;
  const programs = line.split(' ').map((word) => posix.basename(word));
  return TEST_RUNNERS.some(({ program, reports }) => reports && programs.includes(program));
}

function runnerCommand(root: string, manifest: Manifest): TestCommand | undefined {
  const configuration = findConfiguration(root);
  const configured = (program: string, ground: string): TestCommand =>
    reporting(program + suiteArguments(root, configuration), ground);
  const launcher = LAUNCHERS.find((path) => attempt(() => statSync(join(root, path)).isFile()));
  if (launcher !== undefined) return configured(`php ${launcher}`, "the project's own launcher");

  const bin = binFolder(manifest);
  const runner =
    TEST_RUNNERS.find(({ program }) => existsSync(resolve(root, bin, program))) ??
    TEST_RUNNERS.find(({ name }) => manifest.packages.has(name));
  if (!runner) {
    return configuration === undefined
      ? undefined
      : configured(USUAL_RUNNER.program, `for ${configuration}; it must be on PATH`);
  }
  const [line, ground] = [shellWord(`${bin}/${runner.program}`) + (runner.args ?? ''), `from ${runner.name}`];
  return runner.reports ? configured(line, ground) : { line, ground };
}

/** In the root, or else in a folder of it that is no package of its own. */
function findConfiguration(root: string): string | undefined {
  const others = listFolder(root)
    .map(({ name }) => name)
    .filter((name) => !existsSync(join(root, name, 'composer.json')));
  const paths = ['', ...TEST_FOLDERS, ...others.sort()].flatMap((folder) =>
    CONFIGURATIONS.map((name) => posix.join(folder, name)),
  );
  return paths.find((path) => existsSync(join(root, path)));
}

/** Without a configuration, the runner must be told where the tests are. */
function suiteArguments(root: string, configuration: string | undefined): string {
  if (configuration !== undefined) {
    return FOUND_CONFIGURATIONS.includes(configuration) ? '' : ` -c ${shellWord(configuration)}`;
  }
  const folder = TEST_FOLDERS.find((name) => existsSync(join(root, name)));
  return folder === undefined ? '' : ` ${folder}`;
}

function binFolder({ composer, vendorFolder }: Manifest): string {
  const setting = members(composer.config)['bin-dir'];
  const folder = typeof setting === 'string' ? setting : '{$vendor-dir}/bin';
  const expanded = withHome(folder).replaceAll('{$vendor-dir}', () => vendorFolder);
  return posix.normalize(expanded).replace(/\/$/, '');
}

/** Composer expands these at the start of a folder's setting. */
function withHome(folder: string): string {
  return folder.replace(/^(?:~|\$HOME)(?=\/)/, homedir);
}
