import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { digest } from '../../base/digest.js';
import { describeError, HookshiftError } from '../../base/failure.js';
import { overlap } from '../../base/version-constraint.js';
import { certain } from '../../guards/evidence.js';
import type { ParseError } from '../../php/nodes.js';
import { isRewritableTemplate } from '../../workspace/discovery/file-kinds.js';
import type { Notice } from '../../workspace/notice.js';
import { HOOKS_SINCE } from '../../workspace/php-version.js';
import type { FileChange } from '../migration.js';
import type { Rejection } from '../planned.js';

const PHP_ON_PATH = ['php', 'php8.5', 'php8.4'];

/** Since 8.3, `php -l` takes many files and compiles each on its own. */
const FILES_PER_PROCESS = 200;
const TIMEOUT_MS = 120_000;

/** A PHP that knows property hooks, or the notice that there is none. */
export async function findPhp(given: string | undefined): Promise<string | Notice> {
  let older: string | undefined;
  for (const command of given === undefined ? PHP_ON_PATH : [given]) {
    const { error, output } = await run(command, ['-v']);
    const [, version] = /^PHP (\d+\.\d+)/m.exec(output) ?? [];
    if (version !== undefined && overlap(version, `>=${HOOKS_SINCE}`)) return command;
    if (version !== undefined) older ??= `${command} is PHP ${version}`;
    else if (given !== undefined) {
      throw new HookshiftError(`cannot lint with ${given}: ${error ? describeError(error) : 'it is not PHP'}`);
    }
  }
  return {
    kind: 'not-linted',
    message: `The changed files were not linted: ${older ?? 'no PHP is on PATH'}. Name a PHP 8.4 or later with --php.`,
  };
}

/** Runs `php -l` on copies of edited files, so that nothing is written before it has passed. */
export class Linter {
  /** Files that PHP rejects before the edits too, which says nothing about the edits. */
  private readonly unjudged = new Set<string>();
  private readonly verdicts = new Map<string, ParseError | undefined>();

  constructor(
    private readonly php: string,
    private readonly signal?: AbortSignal,
  ) {}

  async judge(edited: readonly FileChange[]): Promise<Map<string, Rejection>> {
    const changes = edited.filter(({ path }) => !isRewritableTemplate(path));
    await this.lint(changes.map((change) => change.after));
    const failing = changes.filter((change) => this.verdicts.get(digest(change.after)));
    await this.lint(failing.map((change) => change.before));
    const faults = new Map<string, Rejection>();
    for (const { path, before, after } of failing) {
      const error = this.verdicts.get(digest(after));
      if (this.verdicts.get(digest(before))) this.unjudged.add(path);
      else if (error) {
        const message = `would be rejected by php -l: ${error.message}.`;
        faults.set(path, certain('lint-failed', { path, line: error.line }, message));
      }
    }
    return faults;
  }

  /** Names the files that could not be judged so far. */
  notices(): Notice[] {
    return [...this.unjudged]
      .sort()
      .map((path) => ({
        kind: 'not-linted',
        message: `${path} was not linted: php -l rejects it without the edits too.`,
      }));
  }

  private async lint(contents: readonly Buffer[]): Promise<void> {
    const fresh = new Map(contents.map((bytes) => [digest(bytes), bytes]));
    const keys = [...fresh.keys()].filter((key) => !this.verdicts.has(key));
    if (keys.length === 0) return;
    const folder = mkdtempSync(join(tmpdir(), 'hookshift-lint-'));
    const copy = (key: string): string => join(folder, `${key}.php`);
    try {
      for (const key of keys) writeFileSync(copy(key), fresh.get(key) ?? '');
      for (let start = 0; start < keys.length; start += FILES_PER_PROCESS) {
        const batch = keys.slice(start, start + FILES_PER_PROCESS);
        const { error, output } = await this.compile(batch.map(copy));
        for (const key of batch) {
          const passed = !error || output.includes(`No syntax errors detected in ${copy(key)}`);
          this.verdicts.set(key, passed ? undefined : await this.errorIn(copy(key)));
        }
      }
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  }

  private async errorIn(file: string): Promise<ParseError | undefined> {
    const { error, output } = await this.compile([file]);
    if (!error) return undefined;
    const [, message, line] = /(?:Parse|Fatal) error: +(.*) in .* on line (\d+)/.exec(output) ?? [];
    const [firstLine] = output.replaceAll(file, 'the file').trim().split('\n');
    return { line: Number(line ?? 1), message: message ?? (firstLine || 'it gave no reason') };
  }

  private async compile(files: string[]): Promise<Run> {
    const result = await run(this.php, ['-d', 'display_errors=1', '-d', 'html_errors=0', '-l', ...files], this.signal);
    this.signal?.throwIfAborted();
    return result;
  }
}

interface Run {
  error: Error | null;
  /** latin1, like the source that it quotes. */
  output: string;
}

function run(command: string, args: string[], signal?: AbortSignal): Promise<Run> {
  return new Promise((resolve) => {
    const options = { encoding: 'latin1', timeout: TIMEOUT_MS, maxBuffer: Infinity, signal } as const;
    const child = execFile(command, args, options, (error, stdout, stderr) => {
      resolve({ error, output: stdout + stderr });
    });
    child.stdin?.end();
  });
}
