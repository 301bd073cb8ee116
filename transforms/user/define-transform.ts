import type { TransformApi } from './transform-api.js';

export interface TransformFile {
  /** From the root, with forward slashes. */
  path: string;
  /** Decoded as UTF-8, or as Latin-1 where the file is not valid UTF-8. Spans count its characters. */
  source: string;
}

/** Returns the new source. Returning nothing, or the same source, leaves the file alone. */
export type TransformFunction = (
  file: TransformFile,
  api: TransformApi,
  options: Readonly<Record<string, unknown>>,
) => string | null | undefined | Promise<string | null | undefined>;

export interface TransformSettings {
  /** What reports call the transform. Default: the name of its file. */
  name?: string;
  /** Makes one finding of all the files, for a change that breaks the program unless it is made everywhere. */
  atomic?: boolean;
}

export type UserTransform = TransformFunction & { readonly settings?: TransformSettings };

/** Gives a transform its types and settings. */
export function defineTransform(transform: TransformFunction, settings: TransformSettings = {}): UserTransform {
  const defined: TransformFunction = (file, api, options) => transform(file, api, options);
  return Object.assign(defined, { settings });
}
