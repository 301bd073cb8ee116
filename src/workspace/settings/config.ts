import { dirname, join, resolve } from 'node:path';
import type { ErrorObject } from 'ajv';
import type { AccessorPolicy } from '../../rewrite/transform.js';
import { HookshiftError } from '../../base/failure.js';
import { nearMiss } from '../../base/near-miss.js';
import { readJson, type JsonFile, type JsonPath } from '../json-file.js';
import schema from './hookshift.schema.json' with { type: 'json' };
import type { TrustEntry } from './options.js';

export const CONFIG_FILE = 'hookshift.json';

/** hookshift.json, with its paths made absolute. */
export interface Config {
  paths?: string[];
  transforms?: string[];
  options?: Record<string, unknown>;
  accessors?: AccessorPolicy;
  callers?: 'paths' | 'project';
  unsafe?: boolean;
  accept?: string[];
  hooks?: boolean;
  wholeClasses?: boolean;
  standalone?: boolean;
  protect?: string[];
  trust?: (string | TrustEntry)[];
  trustTests?: boolean;
  exclude?: string[];
  extensions?: string[];
  verify?: string;
  verifyReport?: string;
  verifyTimeout?: number;
  php?: string;
  jobs?: number;
  cache?: boolean;
  unprefixed?: boolean;
  errorAt?: JsonFile['errorAt'];
}

/** A built-in transform has a bare name. */
export function isTransformFile(name: string): boolean {
  return /[./\\]/.test(name);
}

/** A command without a slash is looked up on PATH. */
export function resolveCommand(folder: string, command: string): string {
  return /[/\\]/.test(command) ? resolve(folder, command) : command;
}

export async function namedConfig(cwd: string, name: string): Promise<Config> {
  const config = await readConfig(resolve(cwd, name), name);
  if (!config) throw new HookshiftError(`cannot read ${name}: no such file or folder`);
  return config;
}

export async function rootConfig(root: string): Promise<Config> {
  return (await readConfig(join(root, CONFIG_FILE), CONFIG_FILE)) ?? {};
}

async function readConfig(absolute: string, name: string): Promise<Config | undefined> {
  const file = readJson(absolute, name);
  if (!file) return undefined;
  const { Ajv } = await import('ajv');
  const ajv = new Ajv({ meta: false, validateSchema: false, verbose: true });
  const config = file.value;
  if (!ajv.validate<Config>(schema, config)) {
    const errors = ajv.errors ?? [];
    throw file.errorAt(errors.slice(0, 1).flatMap(pathOf), errors.map(explain).join('; '));
  }
  const folder = dirname(absolute);
  return {
    ...config,
    errorAt: file.errorAt,
    paths: config.paths?.map((path) => resolve(folder, path)),
    transforms: config.transforms?.map((transform) =>
      isTransformFile(transform) ? resolve(folder, transform) : transform,
    ),
    php: config.php && resolveCommand(folder, config.php),
  };
}

function pathOf({ instancePath, params }: ErrorObject): JsonPath {
  return [
    ...instancePath.split('/').slice(1),
    ...('additionalProperty' in params ? [String(params.additionalProperty)] : []),
  ];
}

function explain({ keyword, params, instancePath, message, data }: ErrorObject): string {
  if (keyword === 'additionalProperties') {
    const key = String(params.additionalProperty);
    const meant = nearMiss(key, Object.keys(schema.properties));
    return `unknown key "${key}"${meant ? `; did you mean "${meant}"?` : ''}`;
  }
  const key = instancePath === '' ? 'the file' : `"${instancePath.slice(1).replace(/\/(\d+)/, '[$1]')}"`;
  if (keyword === 'minItems' || keyword === 'minLength') return `${key} must not be empty`;
  const allowed: unknown = params.allowedValues;
  const requirement = Array.isArray(allowed) ? oneOf(allowed) : withArticle(message);
  return `${key} ${requirement}, not ${JSON.stringify(data)}`;
}

function oneOf(values: readonly unknown[]): string {
  return `must be ${values.map((value) => JSON.stringify(value)).join(' or ')}`;
}

/** Ajv writes "must be integer". */
function withArticle(message: string | undefined): string | undefined {
  return message?.replace(/be ([a-z])/, (_, first: string) => `be ${'aio'.includes(first) ? 'an' : 'a'} ${first}`);
}
