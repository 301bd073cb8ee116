import { existsSync } from 'node:fs';
import { basename, extname } from 'node:path';
import { BUILT_IN_TRANSFORMS } from '../plan/built-in.js';
import type { Transform } from '../rewrite/transform.js';
import { defineTransform, type UserTransform } from '../../transforms/user/define-transform.js';
import { describeError, HookshiftError } from '../base/failure.js';
import { isTransformFile } from '../workspace/settings/config.js';
import type { Settings } from '../workspace/settings/settings.js';

export interface SelectedTransforms {
  /** In their own order, whatever the order in which they were named. */
  builtIn: Transform[];
  users: { name: string; transform: UserTransform }[];
}

export function builtInNames(): string[] {
  return BUILT_IN_TRANSFORMS.map((transform) => transform.name);
}

export async function selectTransforms({ transforms: requested, checking }: Settings): Promise<SelectedTransforms> {
  requested?.forEach(
    (item, position) => typeof item === 'string' && checking('transforms', position, () => requireKnown(item)),
  );
  const users: SelectedTransforms['users'] = [];
  for (const item of new Set(requested)) {
    if (typeof item !== 'string') users.push({ name: item.settings?.name ?? 'custom', transform: item });
    else if (isTransformFile(item)) users.push(await loadTransform(item));
  }
  return { builtIn: BUILT_IN_TRANSFORMS.filter(({ name }) => requested?.includes(name) ?? true), users };
}

function requireKnown(name: string): void {
  if (isTransformFile(name) ? existsSync(name) : builtInNames().includes(name)) return;
  throw new HookshiftError(
    isTransformFile(name)
      ? `cannot load the transform ${name}: no such file or folder`
      : `unknown transform ${name}; choose from ${builtInNames().join(', ')}, or give the path of your own`,
  );
}

/** jiti compiles TypeScript, and serves `import ... from 'hookshift'` where the project has not installed it. */
async function loadTransform(file: string): Promise<SelectedTransforms['users'][number]> {
  const { createJiti } = await import('jiti');
  const jiti = createJiti(file, { fsCache: false, virtualModules: { hookshift: { defineTransform } } });
  const exported = await jiti.import(file, { default: true }).catch((error: unknown) => {
    throw new HookshiftError(`cannot load the transform ${file}: ${describeError(error)}`);
  });
  if (!isTransform(exported)) {
    throw new HookshiftError(`the transform ${file} must export a function as its default`);
  }
  return { name: exported.settings?.name ?? basename(file, extname(file)), transform: exported };
}

/** What the function returns is checked when it is called. */
function isTransform(value: unknown): value is UserTransform {
  return typeof value === 'function';
}
