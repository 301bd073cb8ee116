import { listOf } from '../../base/list-of.js';
import { join } from 'node:path';
import { describeError, errorCode, HookshiftError } from '../../base/failure.js';
import { fromRoot } from '../../base/paths.js';
import { printable, table } from '../../report/text/style.js';
import { findRoot } from '../../workspace/discovery/root.js';
import { absolutePath, existsSync, writeFileSync } from '../../workspace/file-system.js';
import { CONFIG_FILE } from '../../workspace/settings/config.js';
import { detectSettings, type Detected } from '../../workspace/settings/detection.js';
import type { Invocation } from '../invocation.js';
import { inform, print } from '../terminal.js';

const SCHEMA = './node_modules/hookshift/dist/hookshift.schema.json';

export async function init({ operands, flags }: Invocation): Promise<number> {
  if (operands.length > 0) throw new HookshiftError('init takes no paths; --root names the project');
  const root = findRoot(absolutePath(), flags.root, ['.']);
  const detected = detectSettings(root);
  const config = {
    ...(existsSync(join(root, SCHEMA)) && { $schema: SCHEMA }),
    version: 1,
    ...Object.fromEntries(detected.map(({ key, value }) => [key, value])),
  };
  const text = `${JSON.stringify(config, null, 2)}\n`;
  if (flags['dry-run']) {
    await print(text);
    return 0;
  }
  const file = join(root, CONFIG_FILE);
  const name = fromRoot(absolutePath(), file);
  create(file, name, text);
  const rows = table(detected.map(row)).map((line) => `  ${line}`);
  inform([`Wrote ${printable(name)}:`, ...rows, 'Next: hookshift', ''].join('\n'));
  return 0;
}

function row({ key, value, ground }: Detected): string[] {
  const values = [value].flat().filter((item) => typeof item === 'string');
  return [key, listOf(values, 2) || '-', ground];
}

function create(file: string, name: string, text: string): void {
  try {
    writeFileSync(file, text, { flag: 'wx' });
  } catch (error) {
    if (errorCode(error) !== 'EEXIST') throw new HookshiftError(`cannot write ${name}: ${describeError(error)}`);
    throw new HookshiftError(`${name} exists already; hookshift init --dry-run prints what it would write`);
  }
}
