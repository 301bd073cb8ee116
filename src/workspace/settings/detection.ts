import { homedir } from 'node:os';
import { join, posix, resolve } from 'node:path';
import { attempt } from '../../base/failure.js';
import { fromRoot, isInside, isUnder } from '../../base/paths.js';
import { shellWord } from '../../base/shell-word.js';
import { isTestCode } from '../../base/test-code.js';
import { GLOBAL_RUNNER, LAUNCHERS, TEST_RUNNERS, TEST_SCRIPTS } from '../../frameworks/test-runners.js';
import { readManifest, type Manifest } from '../composer/manifest.js';
import { existsSync, realPath, statSync } from '../file-system.js';
import { members } from '../json-file.js';
import type { Config } from './config.js';

/** One key of a new hookshift.json, with the ground for its value. A key without a value is left out. */
export type Detected = { [Key in keyof Config]-?: { key: Key; value?: Config[Key]; ground: string } }[keyof Config];

const USUAL_SOURCE_FOLDERS = ['src', 'app', 'lib'];

export function detectSettings(root: string): Detected[] {
  const manifest = readManifest(root);
  return [
    sourcePaths(root, manifest),
    { key: 'accessors', ground: 'left to each package: keep where others use it, else remove' },
    { key: 'callers', value: 'project', ground: 'calls in tests and scripts change with their classes' },
    testCommand(root, manifest),
  ];
}

function sourcePaths(root: string, { composer, vendorFolder }: Manifest): Detected {
  const autoload = members(composer.autoload);
  const listed = [...Object.values(members(autoload['psr-4'])), ...Object.values(members(autoload['psr-0']))];
  const autoloaded = [...listed, autoload.classmap].flat().filter((path) => typeof path === 'string');
  const own = existing(root, autoloaded).filter((path) => !isUnder(vendorFolder, path) && !isTestCode(`${path}/`));
  if (own.length > 0) {
    return { key: 'paths', value: own.map((path) => path || '.'), ground: 'what composer.json autoloads' };
  }
  const usual = existing(root, USUAL_SOURCE_FOLDERS);
  if (usual.length > 0) return { key: 'paths', value: usual, ground: 'the usual source folders' };
  return { key: 'paths', value: ['.'], ground: 'no source folder stands out' };
}

/** Those that exist inside the root, without the ones that lie in another. */
function existing(root: string, paths: readonly string[]): string[] {
  const real = paths.flatMap((path) => attempt(() => realPath(resolve(root, path))) ?? []);
  const inside = [...new Set(real.filter((path) => isInside(root, path)).map((path) => fromRoot(root, path)))];
  return inside.filter((path) => !inside.some((other) => other !== path && isUnder(other, path))).sort();
}

function testCommand(root: string, manifest: Manifest): Detected {
  const found = (value: string, ground: string): Detected => ({ key: 'verify', value, ground });
  const script = TEST_SCRIPTS.find((name) => Object.hasOwn(members(manifest.composer.scripts), name));
  if (script !== undefined) return found(`composer ${script}`, 'a script of composer.json');

  const launcher = LAUNCHERS.find((path) => attempt(() => statSync(join(root, path)).isFile()));
  if (launcher !== undefined) return found(`php ${launcher}`, "the project's own launcher");

  const bin = binFolder(manifest);
  const runner =
    TEST_RUNNERS.find(({ program }) => existsSync(resolve(root, bin, program))) ??
    TEST_RUNNERS.find(({ name }) => manifest.packages.has(name));
  if (runner) return found(shellWord(`${bin}/${runner.program}`) + runner.args, `from ${runner.name}`);

  const configuration = GLOBAL_RUNNER.files.find((name) => existsSync(join(root, name)));
  if (configuration !== undefined) return found(GLOBAL_RUNNER.program, `for ${configuration}; it must be on PATH`);
  return { key: 'verify', ground: 'no test command was found; add yours, and every write runs it' };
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
