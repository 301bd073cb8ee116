import { type ChildProcessWithoutNullStreams, spawn, spawnSync } from 'node:child_process';
import {
  chmodSync,
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import type { Finding, Notice } from '../../src/index.js';
import type { Totals } from '../../src/report/totals.js';

export const REPOSITORY = fileURLToPath(new URL('../..', import.meta.url));
export const CLI = join(REPOSITORY, 'dist/cli.cjs');

export type Files = Record<string, string | Buffer>;

export interface RunOptions {
  /** From the sandbox's root. */
  cwd?: string;
  env?: NodeJS.ProcessEnv;
  input?: string | Buffer;
  /** A module of test/support/faults, which Node loads before the product. */
  fault?: string;
}

export interface Ran {
  code: number | null;
  signal: NodeJS.Signals | null;
  stdout: string;
  stdoutBytes: Buffer;
  stderr: string;
}

export interface Running {
  child: ChildProcessWithoutNullStreams;
  finished: Promise<Ran>;
  /** Resolves once the text has appeared on stdout or stderr, after what the last call waited for. */
  waitFor(text: string): Promise<void>;
}

export interface JsonReport {
  version: number;
  accessors: string;
  applied: boolean;
  verifyRuns: number;
  summary: Totals;
  findings: Finding[];
  notices: Notice[];
  changes: { path: string; diff: string }[];
}

export function hasCommand(name: string): boolean {
  return spawnSync('sh', ['-c', `command -v ${name}`]).status === 0;
}

/** A project in a temporary folder with a cache of its own, removed when the test ends. */
export class Sandbox {
  /** Holds the root, the cache, and whatever a test needs outside the project. */
  readonly base = realpathSync(mkdtempSync(join(tmpdir(), 'hookshift-test-')));
  readonly root = join(this.base, 'project');
  readonly cache = join(this.base, 'cache/hookshift');

  constructor(files: Files = {}) {
    mkdirSync(this.root);
    this.write(files);
    this.executable('../bin/hookshift', `#!/bin/sh\nexec '${process.execPath}' '${CLI}' "$@"\n`);
    onTestFinished(() => rmSync(this.base, { recursive: true, force: true }));
  }

  static copyOf(folder: string): Sandbox {
    const sandbox = new Sandbox();
    cpSync(join(REPOSITORY, folder), sandbox.root, { recursive: true });
    return sandbox;
  }

  path(path: string): string {
    return join(this.root, path);
  }

  write(files: Files): void {
    for (const [path, content] of Object.entries(files)) {
      mkdirSync(dirname(this.path(path)), { recursive: true });
      writeFileSync(this.path(path), content);
    }
  }

  /** What lies in `../bin` is on the PATH of every command. */
  executable(path: string, script: string): void {
    this.write({ [path]: script });
    chmodSync(this.path(path), 0o755);
  }

  read(path: string): string {
    return readFileSync(this.path(path), 'utf8');
  }

  /** Every file as latin1 text, apart from the journal and git's own. */
  files(): Record<string, string> {
    const entries = readdirSync(this.root, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
    const paths = entries
      .map((entry) => relative(this.root, join(entry.parentPath, entry.name)))
      .filter((path) => !/^\.(?:hookshift|git)\//.test(path));
    return Object.fromEntries(paths.sort().map((path) => [path, readFileSync(this.path(path), 'latin1')]));
  }

  run(args: string[], options: RunOptions = {}): Promise<Ran> {
    return finish(this.start(args, options), options);
  }

  async json(args: string[] = [], options: RunOptions = {}): Promise<JsonReport> {
    const { stdout, stderr } = await this.run([...args, '--format', 'json'], options);
    if (stdout === '') throw new Error(stderr);
    return JSON.parse(stdout) as JsonReport;
  }

  /** Runs a bash script in which `hookshift` is the built command. */
  shell(script: string, options: RunOptions = {}): Promise<Ran> {
    return finish(this.spawn('bash', ['-e', '-o', 'pipefail', '-c', script], options), options);
  }

  start(args: string[], options: RunOptions = {}): Running {
    const preload = options.fault ? ['--require', join(REPOSITORY, `test/support/faults/${options.fault}.cjs`)] : [];
    return this.spawn(process.execPath, [...preload, CLI, ...args], options);
  }

  /** Runs a command line on a pseudo-terminal, through util-linux's `script`. */
  terminal(line: string, options: RunOptions = {}): Running {
    const env = { TERM: 'xterm', SHELL: '/bin/sh', ...options.env };
    return this.spawn('script', ['-qec', `stty cols 120 rows 40; exec ${line}`, '/dev/null'], { ...options, env });
  }

  private spawn(command: string, args: string[], { cwd = '.', env }: RunOptions): Running {
    const identity = {
      GIT_AUTHOR_NAME: 'Test',
      GIT_AUTHOR_EMAIL: 'test@example.com',
      GIT_COMMITTER_NAME: 'Test',
      GIT_COMMITTER_EMAIL: 'test@example.com',
    };
    const PATH = [join(this.base, 'bin'), process.env.PATH].join(delimiter);
    const child = spawn(command, args, {
      cwd: this.path(cwd),
      env: { PATH, HOME: this.base, XDG_CACHE_HOME: dirname(this.cache), ...identity, ...env },
    });
    onTestFinished(() => void child.kill('SIGKILL'));
    return observe(child);
  }
}

function finish({ child, finished }: Running, { input }: RunOptions): Promise<Ran> {
  child.stdin.end(input);
  return finished;
}

function observe(child: ChildProcessWithoutNullStreams): Running {
  const stdout: Buffer[] = [];
  const stderr: Buffer[] = [];
  let unseen = '';
  let onOutput = (): void => undefined;
  for (const [stream, chunks] of [
    [child.stdout, stdout],
    [child.stderr, stderr],
  ] as const) {
    stream.on('data', (chunk: Buffer) => {
      chunks.push(chunk);
      unseen += chunk.toString();
      onOutput();
    });
  }
  child.stdin.on('error', () => undefined);
  const finished = new Promise<Ran>((resolve, reject) =>
    child.on('error', reject).on('close', (code, signal) => {
      const stdoutBytes = Buffer.concat(stdout);
      resolve({ code, signal, stdoutBytes, stdout: stdoutBytes.toString(), stderr: Buffer.concat(stderr).toString() });
    }),
  );
  const waitFor = (text: string): Promise<void> =>
    new Promise((resolve, reject) => {
      onOutput = () => {
        if (!unseen.includes(text)) return;
        unseen = unseen.slice(unseen.indexOf(text) + text.length);
        onOutput = () => undefined;
        resolve();
      };
      onOutput();
      finished.then(() => reject(new Error(`"${text}" never came after: ${unseen}`)), reject);
    });
  return { child, finished, waitFor };
}
