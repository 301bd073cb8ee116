import { resolve } from 'node:path';
import { attempt } from '../../base/failure.js';
import { fromRoot, isInside, isUnder } from '../../base/paths.js';
import { isTestCode } from '../../base/test-code.js';
import { readManifest, type Manifest } from '../composer/manifest.js';
import { discover } from '../discovery/discover.js';
import { realPath } from '../file-system.js';
import { members } from '../json-file.js';
import type { Config } from './config.js';
import { findTestCommand } from './test-command.js';

/** One key of a new hookshift.json, with the ground for its value. A key without a value is left out. */
export type Detected = { [Key in keyof Config]-?: { key: Key; value?: Config[Key]; ground: string } }[keyof Config];

const USUAL_SOURCE_FOLDERS = ['src', 'app', 'lib'];

export function detectSettings(root: string): Detected[] {
  const manifest = readManifest(root);
  const tests = findTestCommand(root, manifest);
  const report: Detected = {
    key: 'verifyReport',
    value: tests?.report,
    ground: 'only tests that pass now must keep passing',
  };
  return [
    sourcePaths(root, manifest),
    { key: 'accessors', ground: 'left to each package: keep where others use it, else remove' },
    { key: 'callers', value: 'project', ground: 'calls in tests and scripts change with their classes' },
    {
      key: 'verify',
      value: tests?.line,
      ground: tests?.ground ?? 'no test command was found; add yours, and every write runs it',
    },
    ...(report.value ? [report] : []),
  ];
}

function sourcePaths(root: string, manifest: Manifest): Detected {
  const { composer, vendorFolder } = manifest;
  const { phpFiles } = discover({ root, cwd: root, paths: [], extensions: ['php'], standalone: true }, manifest);
  const mayChange = (path: string): boolean => phpFiles.some((file) => !file.readOnly && isUnder(path, file.path));
  const autoload = members(composer.autoload);
  const listed = [...Object.values(members(autoload['psr-4'])), ...Object.values(members(autoload['psr-0']))];
  const autoloaded = [...listed, autoload.classmap].flat().filter((path) => typeof path === 'string');
  const own = existing(root, autoloaded).filter(
    (path) => mayChange(path) && !isUnder(vendorFolder, path) && !isTestCode(`${path}/`),
  );
  if (own.length > 0) {
    return { key: 'paths', value: own.map((path) => path || '.'), ground: 'what composer.json autoloads' };
  }
  const usual = existing(root, USUAL_SOURCE_FOLDERS).filter(mayChange);
  if (usual.length > 0) return { key: 'paths', value: usual, ground: 'the usual source folders' };
  return { key: 'paths', value: ['.'], ground: 'no source folder stands out' };
}

/** Those that exist inside the root, without the ones that lie in another. */
function existing(root: string, paths: readonly string[]): string[] {
  const real = paths.flatMap((path) => attempt(() => realPath(resolve(root, path))) ?? []);
  const inside = [...new Set(real.filter((path) => isInside(root, path)).map((path) => fromRoot(root, path)))];
  return inside.filter((path) => !inside.some((other) => other !== path && isUnder(other, path))).sort();
}
