import { posix } from 'node:path';

/** The part of the engine that the tests use; its packages ship no types that resolve under Node's rules. */
interface Engine {
  mkdir(path: string): void;
  writeFile(path: string, content: string | Buffer): void;
  rmdir(path: string, options: { recursive: boolean }): void;
  runStream(request: { code: string }): Promise<{ stdoutBytes: Promise<Uint8Array>; exitCode: Promise<number> }>;
}

interface Packages {
  getPHPLoaderModule: () => Promise<unknown>;
  loadPHPRuntime: (module: unknown, options: { processId: number }) => Promise<number>;
  PHP: new (runtime: number) => Engine;
}

const REPORT_ERRORS =
  "error_reporting(-1); ini_set('display_errors', '1'); ini_set('html_errors', '0'); ini_set('log_errors', '0');";

let engine: Promise<Engine> | undefined;
let programs = 0;

async function load(): Promise<Engine> {
  const [{ getPHPLoaderModule }, { loadPHPRuntime, PHP }] = (await Promise.all(
    ['@php-wasm/node-8-4', '@php-wasm/universal'].map((name) => import(name)),
  )) as [Packages, Packages];
  return new PHP(await loadPHPRuntime(await getPHPLoaderModule(), { processId: 1 }));
}

/**
 * Runs a program on the WebAssembly build of PHP 8.4, and returns what it prints as latin1, errors
 * included. Line numbers and the program's folder are taken out, since a migration moves lines.
 */
export async function runPhp(files: Record<string, string | Buffer>, entry: string): Promise<string> {
  // The engine runs out of memory after some 1,500 programs.
  if (programs % 500 === 0) engine = undefined;
  const php = await (engine ??= load());
  const root = `/program${++programs}`;
  for (const [name, content] of Object.entries(files)) {
    php.mkdir(posix.dirname(`${root}/${name}`));
    php.writeFile(`${root}/${name}`, content);
  }
  const code = `<?php ${REPORT_ERRORS} chdir('${root}'); require '${root}/${entry}';`;
  const response = await php.runStream({ code });
  const output = Buffer.from(await response.stdoutBytes).toString('latin1');
  await response.exitCode;
  php.rmdir(root, { recursive: true });
  return output.replaceAll(root, '').replace(/ on line \d+/g, '');
}
