import * as fs from 'node:fs';
import { isAbsolute, relative, resolve } from 'node:path';
import { bytesOfPath, hasRawBytes, pathFrom } from '../base/path-bytes.js';

/** Node's file functions, for the project's paths. Node itself would garble a name that is not UTF-8. */

export const accessSync = forPaths(fs.accessSync);
export const existsSync = forPaths(fs.existsSync);
export const linkSync = forPaths(fs.linkSync, 2);
export const lstatSync = forPaths(fs.lstatSync);
export const mkdirSync = forPaths(fs.mkdirSync);
export const openSync = forPaths(fs.openSync);
export const readFileSync = forPaths(fs.readFileSync);
export const renameSync = forPaths(fs.renameSync, 2);
export const rmdirSync = forPaths(fs.rmdirSync);
export const rmSync = forPaths(fs.rmSync);
export const statSync = forPaths(fs.statSync);
export const writeFileSync = forPaths(fs.writeFileSync);

export type FolderEntry = Pick<fs.Dirent, 'name' | 'isFile' | 'isDirectory' | 'isSymbolicLink'>;

export function listFolder(path: string): FolderEntry[] {
  const entries = fs.readdirSync(forSystem(path), { withFileTypes: true });
  if (!entries.some(({ name }) => name.includes('\ufffd') || hasRawBytes(name))) return entries;
  const exact = fs.readdirSync(bytesOfPath(path), { withFileTypes: true, encoding: 'buffer' });
  return exact.map((entry) => Object.assign(entry, { name: pathFrom(entry.name) }));
}

export function realPath(path: string): string {
  return pathFrom(fs.realpathSync.native(forSystem(path), 'buffer'));
}

/** A path from the working directory, made absolute. */
export function absolutePath(path = '.'): string {
  return isAbsolute(path) ? resolve(path) : resolve(realPath('.'), path);
}

/** The folder of a child process can be given only as text. The way there from here has the fewest names. */
export function childFolder(folder: string): string {
  return hasRawBytes(folder) ? relative(absolutePath(), folder) || '.' : folder;
}

function forSystem(path: string): string | Buffer {
  return hasRawBytes(path) ? bytesOfPath(path) : path;
}

function forPaths<Call extends (...args: never[]) => unknown>(call: Call, pathCount = 1): Call {
  const converted = (value: unknown, position: number): unknown =>
    position < pathCount && typeof value === 'string' ? forSystem(value) : value;
  return ((...args: unknown[]): unknown => Reflect.apply(call, fs, args.map(converted))) as unknown as Call;
}
